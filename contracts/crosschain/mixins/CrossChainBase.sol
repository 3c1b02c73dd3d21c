// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Payouts} from "../../common/Payouts.sol";
import {IPermit2} from "../../swap/interfaces/IPermit2.sol";
import {IWormhole} from "../interfaces/IWormhole.sol";

/// @title What both sides of a trade use: Wormhole, and taking the caller's payment
abstract contract CrossChainBase is Payouts {
    IWormhole internal immutable WORMHOLE;
    address internal immutable PERMIT2;

    /// @notice Wormhole's address is not a contract.
    error InvalidWiring();
    /// @notice The account lacks the tokens, or has approved neither this contract nor Permit2 for it.
    error TransferFailed(address token, address from, uint256 amount);

    constructor(address wormholeAddress, address permit2Address) {
        if (wormholeAddress.code.length == 0) revert InvalidWiring();
        (WORMHOLE, PERMIT2) = (IWormhole(wormholeAddress), permit2Address);
    }

    /// @notice Wormhole's core contract.
    function wormhole() external view returns (address) {
        return address(WORMHOLE);
    }

    function permit2() external view returns (address) {
        return PERMIT2;
    }

    /// @dev Takes exactly `amount` from the caller, and `fee` in the chain's coin. Only for `nonReentrant` functions.
    function _collect(address asset, uint256 amount, uint256 fee) internal {
        if (msg.value != (asset == ETH ? amount + fee : fee)) revert Assets.IncorrectETHValue();
        if (asset == ETH) return;

        uint256 before = Assets.held(asset);
        if (!SafeERC20.trySafeTransferFrom(IERC20(asset), msg.sender, address(this), amount)) {
            // The balance below catches an amount that was cut to 160 bits, or an address with no Permit2.
            bytes memory call = abi.encodeCall(
                IPermit2.transferFrom,
                (msg.sender, address(this), uint160(amount), asset)
            );
            LowLevelCall.callNoReturn(PERMIT2, call);
        }
        uint256 received = Assets.held(asset) - before;
        if (received == 0) revert TransferFailed(asset, msg.sender, amount);
        if (received != amount) revert Assets.InexactTransfer(asset, amount, received);
    }
}
