// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IMarketAdmin} from "../../../contracts/markets/interfaces/IMarketAdmin.sol";
import {IMarketRegistry} from "../../../contracts/markets/interfaces/IMarketRegistry.sol";
import {IMarketResolution} from "../../../contracts/markets/interfaces/IMarketResolution.sol";
import {INFTOrders} from "../../../contracts/nft/interfaces/INFTOrders.sol";
import {INFTPayouts} from "../../../contracts/nft/interfaces/INFTPayouts.sol";
import {INFTSideBets} from "../../../contracts/nft/interfaces/INFTSideBets.sol";
import {INFTStakes} from "../../../contracts/nft/interfaces/INFTStakes.sol";

/* solhint-disable no-empty-blocks */
interface IMarkets is IMarketAdmin, IMarketRegistry, IMarketResolution {}

interface INFTBets is INFTOrders, INFTPayouts, INFTSideBets, INFTStakes {}
/* solhint-enable no-empty-blocks */

/// @dev `Payouts` has no interface file.
interface IPayouts {
    function withdrawUnpaid(address asset, address to) external;
    function pushUnpaid(address asset, address account) external;
    function unpaid(address asset, address account) external view returns (uint256);
    function totalUnpaid(address asset) external view returns (uint256);
}

/// @dev TestERC721 and TestERC1155.
interface ICollection {
    function mint(address to, uint256 id) external;
    function mint(address to, uint256 id, uint256 amount) external;
    function setApprovalForAll(address operator, bool approved) external;
    function ownerOf(uint256 id) external view returns (address);
    function balanceOf(address account, uint256 id) external view returns (uint256);
}

/// @dev Uniswap's v2 and v3 factories.
interface IFactory {
    function getPair(address a, address b) external view returns (address);
    function getPool(address a, address b, uint24 fee) external view returns (address);
}
