// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {VoidRule} from "../MarketTypes.sol";

/// @title How PredictionMarket keeps the AMM in step
/// @notice The AMM holds its own copy of what a trade needs to know, and so never calls back. Only the
/// PredictionMarket can call these.
interface IPoolRegistry {
    /// @param seed What the AMM is to pull from the caller for the pool, or zero.
    function openPool(
        uint256 marketId,
        address creator,
        address token,
        uint8 decimals,
        uint8 outcomes,
        uint40 closesAt,
        uint8 feeBps,
        uint256 seed
    ) external;

    /// @notice Comes just before `openPool`, for any rule but the first.
    function setVoidRule(uint256 marketId, VoidRule rule) external;

    function resolvePool(uint256 marketId, uint8 winner) external;

    function voidPool(uint256 marketId) external;

    function setPaused(bool isPaused) external;

    function predictionMarket() external view returns (address);
}
