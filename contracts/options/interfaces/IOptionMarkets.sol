// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MarketTerms, OptionMarket} from "../OptionTypes.sol";

/// @title The underlyings on which options trade, and their prices
interface IOptionMarkets {
    event MarketAdded(uint256 indexed marketId, string symbol, address feed, uint256 opensAt);
    event VolatilitySet(uint256 indexed marketId, uint256 vol);
    /// @param outageSince Zero when the outage has ended.
    event FeedChecked(uint256 indexed marketId, uint256 outageSince);
    event MarketClosed(uint256 indexed marketId, uint256 price);

    error UnknownOptionMarket(uint256 marketId);
    /// @notice The symbol is malformed or taken, `maxAge` is out of bounds, the feed has over 18 decimals, or there
    /// are 16 markets already.
    error InvalidMarketTerms();
    /// @notice The exchange holds cash.
    error MarketsAreFixed();
    /// @notice It is outside 0.1 to 3, or over 0.1 from the last.
    error InvalidVolatility();
    error VolatilityTooSoon(uint256 allowedAt);
    /// @notice The market has yet to open, or has been wound up.
    error OptionMarketNotOpen(uint256 marketId);
    /// @notice The feed is stale or failing, or the sequencer is down or came back within the hour.
    error NoUsablePrice(uint256 marketId);
    /// @notice `checkFeed` did not find it failing between 7 and 14 days ago, or it has worked since.
    error FeedNotDead(uint256 marketId);

    /// @notice Admin only. A false feed could run up a loss for everyone, so a market can be added only while the
    /// exchange holds nothing. It opens 7 days later, so that it cannot be slipped in ahead of the first deposit.
    function addMarket(MarketTerms calldata terms) external returns (uint256 marketId);

    /// @notice Risk role only. By at most 0.1, at most once a day, and only while there is a usable price.
    function setVolatility(uint256 marketId, uint256 vol) external;

    /// @notice Notes whether the market has a usable price. Anyone can call it.
    function checkFeed(uint256 marketId) external;

    /// @notice Winds up a market that has had no usable price for 7 days. Anyone can call it. Each of its options
    /// then settles at its mark, on the feed's last price.
    function closeMarket(uint256 marketId) external;

    function marketCount() external view returns (uint256);

    function getMarket(uint256 marketId) external view returns (OptionMarket memory);

    /// @notice The underlying's price, or zero if there is no usable one.
    function spotOf(uint256 marketId) external view returns (uint256);

    /// @notice Chainlink's feed of the sequencer's state, or zero on a chain that has none.
    function sequencerFeed() external view returns (address);
}
