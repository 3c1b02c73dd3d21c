// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {INFTPayouts} from "../../nft/interfaces/INFTPayouts.sol";
import {ISBETPool} from "../../pools/ISBETPool.sol";
import {ISBET} from "../interfaces/ISBET.sol";
import {MatchIds} from "../libraries/MatchIds.sol";
import {Refunds} from "../libraries/Refunds.sol";

/// @title The contracts that the queries read
abstract contract QueryBase {
    uint256 private constant MAX_BATCH_SIZE = 100;

    ISBET internal immutable EXCHANGE;
    ISBETPool internal immutable POOLS;
    address internal immutable NFT_BETS;
    address internal immutable VAULT;

    /// @notice One of the three addresses is not a contract.
    error InvalidSBETAddress();
    /// @notice A list has more than 100 entries, or 50 orders.
    error InvalidBatchSize();

    constructor(address exchange, address pools, address nftBets) {
        if (exchange.code.length == 0 || pools.code.length == 0 || nftBets.code.length == 0)
            revert InvalidSBETAddress();
        (EXCHANGE, POOLS, NFT_BETS, VAULT) = (ISBET(exchange), ISBETPool(pools), nftBets, INFTPayouts(nftBets).vault());
    }

    function getContracts() external view returns (address exchange, address pools, address nftBets, address vault) {
        return (address(EXCHANGE), address(POOLS), NFT_BETS, VAULT);
    }

    /// @return refundable Whether a void would return the match's stakes.
    /// @return refundShare How much of it was void, out of `MAX_PRICE`. Zero until it is final.
    function getRefundTerms(uint256 matchId) public view returns (bool refundable, uint32 refundShare) {
        if (MatchIds.belongsToResolver(matchId)) return Refunds.termsOf(EXCHANGE.getMatchState(matchId), matchId);
    }

    /// @dev An exchange without refundable matches has no `netPaid`.
    function _netOf(uint256 matchId, address token, address account) internal view returns (int256) {
        (bool refundable, ) = getRefundTerms(matchId);
        return refundable ? EXCHANGE.netPaid(matchId, token, account) : int256(0);
    }

    function _bounded(uint256 length) internal pure returns (uint256) {
        if (length > MAX_BATCH_SIZE) revert InvalidBatchSize();
        return length;
    }
}
