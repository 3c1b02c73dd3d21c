// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice What became of one order in a call. Everything but `OK` is logged in `LogTradeError`.
/// @dev `INVALID`, `TRADE_EXPIRED` and `MATCH_FINALIZED` only keep the numbering: a fault in the call reverts.
enum TradeStatus {
    INVALID,
    OK,
    TAKER_NO_BALANCE,
    TRADE_EXPIRED,
    MATCH_FINALIZED,
    TRADE_TOO_SMALL,
    ORDER_NO_BALANCE,
    ORDER_EXPIRED,
    ORDER_CANCELLED,
    AMOUNT_MALFORMED,
    SELF_TRADE,
    INVALID_SIGNATURE,
    INVALID_NONCE,
    INVALID_PRICE_DIR,
    INVALID_TAKER
}

/// @notice The side that a final price favours. Side A is long; `None` is a tie at one half.
enum BetSide {
    None,
    SideA,
    SideB
}

/// @notice How far a match is on the way to its result. Only an `Open` match trades.
enum MatchStatus {
    Open,
    FeedPending,
    GradedPending,
    Finalized
}

/// @notice An offer to bet, as its maker signs it under EIP-712.
/// @param taker The only account that may submit the order, or zero for anyone.
/// @param amount The most that the maker stakes.
/// @param price The long side's probability, strictly between 0 and `MAX_PRICE`.
/// @param direction 0 makes the maker long, 1 short.
/// @param expiry The last second in which the order fills, or zero for no limit.
/// @param timestamp When the order was signed. `cancelAll` and the owner's terms are compared with it.
/// @param orderGroup Zero, or a number under which orders of one token and amount share that amount.
struct Order {
    address maker;
    address taker;
    address token;
    uint256 matchId;
    uint256 amount;
    uint32 price;
    uint8 direction;
    uint256 expiry;
    uint256 timestamp;
    uint256 orderGroup;
    uint256 nonce;
    bool isNFT;
    address nftAddress;
    uint256 nftId;
}

/// @notice All that a trade or a claim needs to know of a match, in one storage slot.
/// @param staked Whether the match has ever had a stake.
/// @param committed Whether its recovery terms come from its id, which shuts the owner out. On a resolver's
/// match, whether it is refundable.
/// @param price The pending graded result, or the final price.
/// @param graderFee Basis points of each payout that go to the graders who signed `price`.
/// @param nextRevision The revision that graders sign next: the number of graded results so far.
/// @param unlockTime When the pending result can be executed.
/// @param closesAt When trading stops: the resolver's closing time, or else the recovery deadline. Zero if unset.
/// @param termsSetAt When the owner's terms were last set or dropped, or the resolver last moved the close. Orders
/// dated at or before it are void.
/// @param recoveryPrice The price at which recovery settles. On a resolver's match, the share that was refunded.
struct MatchState {
    MatchStatus status;
    bool staked;
    bool committed;
    uint32 price;
    uint16 graderFee;
    uint32 nextRevision;
    uint40 unlockTime;
    uint40 closesAt;
    uint40 termsSetAt;
    uint32 recoveryPrice;
}
