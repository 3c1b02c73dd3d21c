// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MarketParams, MarketView, ResolutionTerms, VoidRule} from "../MarketTypes.sol";

/// @title Creating and finding prediction markets
/// @notice Ids count up from zero. A page holds at most 100.
interface IMarketRegistry {
    event MarketCreated(uint256 indexed marketId, address indexed creator, string question, uint256 numOutcomes);

    error AMMNotSet();
    /// @notice A market without a council could not be disputed.
    error DisputeCouncilNotSet();
    error InsufficientCreationFee();
    error TooFewOutcomes();
    error TooManyOutcomes();
    error PastResolutionTime();
    error ExpiryBeforeResolution();
    /// @notice The expiry is over 365 days after the resolution time, or past 2^40 - 1.
    error ExpiryTooLate();
    /// @notice The quorum is zero or above the number of graders, or the graders are more than 32, or one of them
    /// is zero or repeated.
    error InvalidGraderQuorum();
    error CreatorFeeTooHigh();
    /// @notice A text is too long, or the question or a label is empty.
    error InvalidTextLength();
    /// @notice The token does not report 18 decimals or fewer.
    error UnsupportedToken();
    error MarketDoesNotExist();
    error InvalidOutcomeIndex();

    /// @notice Creates a market, with one match on the exchange for each outcome. Anyone can call it.
    /// @dev Send `creationFee` in ETH; more is returned. This contract pulls `graderFee` and `initialLiquidity`.
    /// The seed gets the largest `b` that it covers.
    function createMarket(MarketParams calldata params) external payable returns (uint256 marketId);

    /// @notice `createMarket`, with a choice of what a void pays. `createMarket` takes `Refund`, under which two
    /// accounts can pass the seed between them and keep it on a void. Prefer `Even`.
    function createMarketWith(
        MarketParams calldata params,
        VoidRule voidRule
    ) external payable returns (uint256 marketId);

    function getMarket(uint256 marketId) external view returns (MarketView memory);

    function getResolutionTerms(uint256 marketId) external view returns (ResolutionTerms memory);

    function getMarketCount() external view returns (uint256);

    function getMarketsByCategory(
        string calldata category,
        uint256 offset,
        uint256 limit
    ) external view returns (uint256[] memory);

    function getMarketsByCreator(
        address creator,
        uint256 offset,
        uint256 limit
    ) external view returns (uint256[] memory);

    /// @notice The match whose long side wins if this outcome does.
    function getOutcomeMatchId(uint256 marketId, uint256 outcomeIndex) external view returns (uint256);

    /// @notice Whether the market exists, is neither paused nor void, and has not reached its resolution time.
    function isMarketActive(uint256 marketId) external view returns (bool);
}
