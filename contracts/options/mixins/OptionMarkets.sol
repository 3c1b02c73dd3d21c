// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {FixedPointMathLib as Fixed} from "solady/src/utils/FixedPointMathLib.sol";
import {IPriceFeed} from "../../exchange/interfaces/IPriceFeed.sol";
import {IOptionMarkets} from "../interfaces/IOptionMarkets.sol";
import {Feeds, Round} from "../libraries/Feeds.sol";
import {MarketTerms, OptionMarket} from "../OptionTypes.sol";
import {OptionCash} from "./OptionCash.sol";

/// @title Markets, their prices, and all that a role can do
abstract contract OptionMarkets is IOptionMarkets, OptionCash, AccessControl {
    using Feeds for address;
    using Feeds for Round;

    bytes32 public constant RISK_ROLE = keccak256("RISK_ROLE");

    uint256 internal constant MAX_PRICE = 1e30;
    uint256 internal constant MAX_VOL = 3e18;
    uint256 internal constant DEAD_AFTER = 7 days;
    uint256 private constant MAX_MARKETS = 16;
    uint256 private constant MIN_VOL = 0.1e18;
    uint256 private constant VOL_STEP = 0.1e18;
    uint256 private constant VOL_INTERVAL = 1 days;
    uint256 private constant NOTICE = 7 days;
    /// @dev Time to add margin after an outage, before anyone can liquidate.
    uint256 private constant SEQUENCER_GRACE = 1 hours;

    address private immutable SEQUENCER_FEED;

    OptionMarket[] internal _markets;

    constructor(address admin, address sequencer, MarketTerms[] memory markets) {
        SEQUENCER_FEED = sequencer;
        _grantRole(DEFAULT_ADMIN_ROLE, admin);
        _grantRole(RISK_ROLE, admin);
        for (uint256 i; i < markets.length; ++i) _addMarket(markets[i], block.timestamp);
    }

    /// @inheritdoc IOptionMarkets
    function addMarket(MarketTerms calldata terms) external onlyRole(DEFAULT_ADMIN_ROLE) returns (uint256 marketId) {
        if (_totalShares != 0) revert MarketsAreFixed();
        return _addMarket(terms, block.timestamp + NOTICE);
    }

    /// @inheritdoc IOptionMarkets
    function setVolatility(uint256 marketId, uint256 vol) external onlyRole(RISK_ROLE) {
        OptionMarket storage market = _market(marketId);
        uint256 allowedAt = market.volSetAt + VOL_INTERVAL;
        if (market.closedAt != 0) revert OptionMarketNotOpen(marketId);
        if (block.timestamp < allowedAt) revert VolatilityTooSoon(allowedAt);
        if (Fixed.dist(vol, market.vol) > VOL_STEP) revert InvalidVolatility();
        // Or the role could set what a wound-up market pays, in a week when nobody can trade out of it.
        if (!_noteSpot(marketId)) revert NoUsablePrice(marketId);

        market.volSetAt = uint32(block.timestamp);
        _setVol(marketId, vol);
    }

    /// @inheritdoc IOptionMarkets
    function checkFeed(uint256 marketId) external {
        OptionMarket storage market = _market(marketId);
        if (market.closedAt != 0) revert OptionMarketNotOpen(marketId);
        // An outage that nobody followed up may have ended unseen, so it starts again.
        if (_noteSpot(marketId) || block.timestamp <= market.outageSince + 2 * DEAD_AFTER) return;

        market.outageSince = uint32(block.timestamp);

        emit FeedChecked(marketId, block.timestamp);
    }

    /// @inheritdoc IOptionMarkets
    function closeMarket(uint256 marketId) external {
        OptionMarket storage market = _market(marketId);
        uint256 outage = block.timestamp - market.outageSince;
        if (market.closedAt != 0) revert OptionMarketNotOpen(marketId);
        if (outage < DEAD_AFTER || outage > 2 * DEAD_AFTER) revert FeedNotDead(marketId);

        // Two short outages a week apart are not one long one, even if nobody called in between.
        Round memory round = market.feed.latest();
        uint256 price = _priceOf(market, round);
        bool hasReported = price != 0 && round.isFresh(block.timestamp, outage);
        if (hasReported && (_isSequencerUp() || SEQUENCER_FEED.latest().startedAt > market.outageSince))
            revert FeedNotDead(marketId);

        if (price != 0) market.lastPrice = uint104(price);
        market.closedAt = uint32(block.timestamp);

        emit MarketClosed(marketId, market.lastPrice);
    }

    /// @inheritdoc IOptionMarkets
    function marketCount() external view returns (uint256) {
        return _markets.length;
    }

    /// @inheritdoc IOptionMarkets
    function getMarket(uint256 marketId) external view returns (OptionMarket memory) {
        return _market(marketId);
    }

    /// @inheritdoc IOptionMarkets
    function sequencerFeed() external view returns (address) {
        return SEQUENCER_FEED;
    }

    /// @inheritdoc IOptionMarkets
    function spotOf(uint256 marketId) public view returns (uint256) {
        OptionMarket storage market = _market(marketId);
        if (market.closedAt != 0 || !_isSequencerUp()) return 0;

        Round memory round = market.feed.latest();
        return round.isFresh(block.timestamp, market.maxAge) ? _priceOf(market, round) : 0;
    }

    /// @dev Remembers a usable price, which also ends an outage.
    function _noteSpot(uint256 marketId) internal returns (bool isUsable) {
        OptionMarket storage market = _markets[marketId];
        uint256 spot = spotOf(marketId);
        if (spot == 0) return false;

        if (market.outageSince != 0) emit FeedChecked(marketId, 0);
        (market.lastPrice, market.outageSince) = (uint104(spot), 0);
        return true;
    }

    /// @dev Zero if the feed had no usable price then, however old.
    function _priceAt(OptionMarket storage market, uint256 time) internal view returns (uint256) {
        return _priceOf(market, market.feed.inForceAt(time, market.maxAge));
    }

    function _market(uint256 marketId) internal view returns (OptionMarket storage) {
        if (marketId >= _markets.length) revert UnknownOptionMarket(marketId);
        return _markets[marketId];
    }

    function _addMarket(MarketTerms memory terms, uint256 opensAt) private returns (uint256 marketId) {
        marketId = _markets.length;
        uint8 decimals = IPriceFeed(terms.feed).decimals();
        if (marketId == MAX_MARKETS || decimals > 18 || terms.maxAge < 10 minutes || terms.maxAge > 2 days)
            revert InvalidMarketTerms();
        _checkSymbol(bytes(terms.symbol));

        OptionMarket storage market = _markets.push();
        (market.feed, market.decimals, market.maxAge) = (terms.feed, decimals, uint24(terms.maxAge));
        (market.symbol, market.opensAt) = (terms.symbol, uint32(opensAt));

        emit MarketAdded(marketId, terms.symbol, terms.feed, opensAt);

        _setVol(marketId, terms.vol);
        if (!_noteSpot(marketId)) revert NoUsablePrice(marketId);
    }

    function _setVol(uint256 marketId, uint256 vol) private {
        if (vol < MIN_VOL || vol > MAX_VOL) revert InvalidVolatility();

        _markets[marketId].vol = uint64(vol);

        emit VolatilitySet(marketId, vol);
    }

    /// @dev It becomes part of instruments' names.
    function _checkSymbol(bytes memory symbol) private view {
        if (symbol.length == 0 || symbol.length > 10) revert InvalidMarketTerms();
        for (uint256 i; i < symbol.length; ++i) {
            bytes1 char = symbol[i];
            if ((char < "A" || char > "Z") && (char < "0" || char > "9")) revert InvalidMarketTerms();
        }
        for (uint256 i; i < _markets.length; ++i)
            if (keccak256(bytes(_markets[i].symbol)) == keccak256(symbol)) revert InvalidMarketTerms();
    }

    /// @dev That feed answers 0 while the sequencer is up, and `startedAt` is when that began.
    function _isSequencerUp() private view returns (bool) {
        if (SEQUENCER_FEED == address(0)) return true;
        Round memory round = SEQUENCER_FEED.latest();
        return round.answer == 0 && round.startedAt != 0 && round.startedAt < block.timestamp - SEQUENCER_GRACE;
    }

    function _priceOf(OptionMarket storage market, Round memory round) private view returns (uint256) {
        uint256 scale = 10 ** (18 - market.decimals);
        return round.answer <= 0 || uint256(round.answer) > MAX_PRICE / scale ? 0 : uint256(round.answer) * scale;
    }
}
