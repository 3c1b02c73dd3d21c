// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

// Prices, strikes, sizes, volatilities and margins have 18 decimals. Only deposits, withdrawals and premiums are in
// the token's base units.

/// @param symbol One to ten of A-Z and 0-9, such as "ETH".
/// @param feed A Chainlink feed of the underlying's price in dollars.
/// @param maxAge How old its price can be, in seconds, from 10 minutes to 2 days. Allow more than its heartbeat.
/// @param vol The yearly volatility, from 0.1 to 3.
struct MarketTerms {
    string symbol;
    address feed;
    uint32 maxAge;
    uint64 vol;
}

/// @param opensAt The first second in which it trades.
/// @param lastPrice The last usable price that the exchange saw.
/// @param outageSince When `checkFeed` found no usable price. Zero if one has been seen since.
/// @param closedAt When it was wound up for a dead feed, or zero.
struct OptionMarket {
    address feed;
    uint8 decimals;
    uint24 maxAge;
    uint64 vol;
    uint104 lastPrice;
    uint32 opensAt;
    uint32 volSetAt;
    uint32 outageSince;
    uint32 closedAt;
    string symbol;
}

/// @param size Above zero for a long.
struct OptionPosition {
    uint8 marketId;
    uint32 expiry;
    uint96 strike;
    bool isCall;
    int96 size;
}

/// @notice A maker's offer to one taker, which fills whole or not at all.
/// @param expiry 08:00 UTC on a day within the next 366.
/// @param strike With at most 8 decimals, up to a billion.
/// @param size What the taker buys, or below zero sells, in steps of 0.01.
/// @param premium What the buyer pays for all of it.
/// @param nonce Any number that the maker has not used or cancelled.
/// @param deadline The last second in which it fills.
struct OptionQuote {
    address maker;
    address taker;
    uint256 marketId;
    uint256 expiry;
    uint256 strike;
    bool isCall;
    int256 size;
    uint256 premium;
    uint256 nonce;
    uint256 deadline;
}

/// @notice A position as the margin rules see it. Legs with the same `secondsLeft` expire together.
struct Leg {
    uint256 secondsLeft;
    uint256 strike;
    bool isCall;
    int256 size;
    uint256 vol;
}

/// @param cash Below zero for a debt that others have already covered.
/// @param value What the positions are worth at their marks. Unset unless it was asked for.
struct Standing {
    int256 cash;
    uint256 initial;
    uint256 maintenance;
    int256 value;
}

/// @notice Why nobody can withdraw just now. In each case a loss may exist that has not been shared yet.
enum WithdrawalHold {
    None,
    /// @dev An expiry's sellers are not all settled. Anyone ends it with `settleExpiry`.
    UnsettledExpiry,
    /// @dev A market in which options are open has no usable price.
    NoPrice,
    /// @dev Such a market's price is over 5% from where it was 15 minutes ago.
    PriceJump,
    /// @dev `checkSolvency` has found an account that cannot pay for its positions.
    Insolvency
}
