// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MAX_PRICE} from "../common/Units.sol";
import {ISBETMatches} from "../exchange/interfaces/ISBETMatches.sol";
import {ISBETResolvers} from "../exchange/interfaces/ISBETResolvers.sol";
import {Feeds, Round} from "./libraries/Feeds.sol";

/// @title Bets that a Chainlink feed is at or above a price at a time
/// @notice It has no owner and holds nothing. Each bet is a refundable match on the exchange, whose long side is "at
/// or above". Anyone can open one on any contract, so a bettor must check that the feed is the one that it trusts.
contract PriceResolver {
    using Feeds for address;
    using Feeds for Round;

    /// @param closesAt When trading stops, before `time`.
    /// @param maxAge If the feed's answer at `time` is older than this many seconds, the stakes are refunded. From an
    /// hour to 2 days. Allow more than the feed's heartbeat.
    /// @param price In the feed's own decimals.
    struct PriceBet {
        address feed;
        uint32 time;
        uint32 closesAt;
        uint32 maxAge;
        int256 price;
    }

    enum Verdict {
        Pending,
        AtOrAbove,
        Below,
        Refund
    }

    /// @dev A feed that does not answer at all gets this long to come back.
    uint256 private constant PATIENCE = 7 days;
    uint256 private constant MAX_TERM = 5 * 365 days;

    ISBETResolvers private immutable EXCHANGE;

    mapping(uint256 matchId => PriceBet) private _bets;

    event PriceBetOpened(uint256 indexed matchId, address indexed feed, address indexed opener, PriceBet bet);
    /// @param roundId The round that was in force, and `answer` its price. Both are zero if there was none.
    event PriceBetSettled(uint256 indexed matchId, Verdict verdict, uint256 roundId, int256 answer);

    /// @notice The exchange has no refundable matches.
    error InvalidSBETAddress();
    /// @notice It does not close before its time, its time is over 5 years away, or `maxAge` is out of bounds.
    error InvalidPriceBet();
    /// @notice The feed has no answer now that is within `maxAge`.
    error FeedNotLive();
    error UnknownPriceBet();
    /// @notice Its time has not passed, or its feed does not answer and has yet to fail for 7 days.
    error PriceBetPending();

    constructor(address exchangeAddress) {
        bytes memory probe = abi.encodeCall(ISBETMatches.netPaid, (0, address(0), address(0)));
        (bool answers, bytes memory answer) = exchangeAddress.staticcall(probe);
        if (!answers || answer.length != 32) revert InvalidSBETAddress();

        EXCHANGE = ISBETResolvers(exchangeAddress);
    }

    /// @notice Opens the bet's match. The same terms always give the same match, so they open only once.
    function open(PriceBet calldata bet) external returns (uint256 matchId) {
        if (bet.closesAt >= bet.time || bet.time > block.timestamp + MAX_TERM) revert InvalidPriceBet();
        if (bet.maxAge < 1 hours || bet.maxAge > 2 days) revert InvalidPriceBet();
        if (!bet.feed.latest().isFresh(block.timestamp, bet.maxAge)) revert FeedNotLive();

        matchId = EXCHANGE.openRefundable(_keyOf(bet), bet.closesAt);
        _bets[matchId] = bet;

        emit PriceBetOpened(matchId, bet.feed, msg.sender, bet);
    }

    /// @notice Settles a bet whose time has passed. Anyone can call it. The contract finds the round that was in force
    /// and checks it against the next, so the caller has no choice of price.
    function settle(uint256 matchId) external returns (Verdict verdict) {
        uint256 roundId;
        int256 answer;
        (verdict, roundId, answer) = previewSettlement(matchId);
        if (verdict == Verdict.Pending) revert PriceBetPending();

        emit PriceBetSettled(matchId, verdict, roundId, answer);

        uint32 finalPrice = verdict == Verdict.AtOrAbove ? uint32(MAX_PRICE) : 0;
        EXCHANGE.finalizeWithRefund(
            _keyOf(_bets[matchId]),
            finalPrice,
            verdict == Verdict.Refund ? uint32(MAX_PRICE) : 0
        );
    }

    function exchange() external view returns (address) {
        return address(EXCHANGE);
    }

    function computeMatchId(PriceBet calldata bet) external view returns (uint256) {
        return EXCHANGE.resolverMatchId(address(this), _keyOf(bet));
    }

    function getBet(uint256 matchId) public view returns (PriceBet memory bet) {
        bet = _bets[matchId];
        if (bet.time == 0) revert UnknownPriceBet();
    }

    /// @notice What `settle` would decide now. For a bet that is settled, read its match on the exchange.
    function previewSettlement(uint256 matchId) public view returns (Verdict verdict, uint256 roundId, int256 answer) {
        PriceBet memory bet = getBet(matchId);
        if (block.timestamp <= bet.time) return (Verdict.Pending, 0, 0);

        Round memory round = bet.feed.inForceAt(bet.time, bet.maxAge);
        if (round.updatedAt == 0)
            return (block.timestamp > bet.time + PATIENCE ? Verdict.Refund : Verdict.Pending, 0, 0);
        if (!round.isFresh(bet.time, bet.maxAge)) return (Verdict.Refund, round.id, round.answer);
        return (round.answer >= bet.price ? Verdict.AtOrAbove : Verdict.Below, round.id, round.answer);
    }

    function _keyOf(PriceBet memory bet) private pure returns (bytes32) {
        return keccak256(abi.encode(bet));
    }
}
