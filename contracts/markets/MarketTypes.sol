// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

uint256 constant MIN_OUTCOMES = 2;
uint256 constant MAX_OUTCOMES = 20;

/// @notice `Paused` is how an active market shows while the contract is paused. `Resolved` and `Voided` are final.
enum MarketStatus {
    Active,
    Paused,
    ResolutionPending,
    Resolved,
    Disputed,
    Voided
}

/// @notice What a void pays at the AMM.
/// `Refund` returns what each trader paid in, less what it took out, so profit beyond the seed waits for the result.
/// `Even` pays 1 / n of a token a share, as the order book does, so no profit waits and a wash trade gains nothing.
enum VoidRule {
    Refund,
    Even
}

enum MarketType {
    Binary,
    MultiOutcome
}

/// @param question From 1 to 1,024 bytes.
/// @param outcomeLabels From 2 to 20, each of 1 to 128 bytes.
/// @param category At most 128 bytes.
/// @param resolutionSource Where graders look for the answer. At most 1,024 bytes.
/// @param resolutionTime When trading stops and graders can answer.
/// @param expiryTime The graders' last second, at most 365 days later, plus up to 30 days of pauses. One that
/// leaves them less than a day counts as a day. After it anyone can void the market.
/// @param token An ERC-20 with at most 18 decimals.
/// @param creatorFeeBps Charged on each purchase and sale at the AMM. At most 50.
/// @param graderFee An amount of `token`, prepaid by the creator, for the graders whose result stands.
/// @param initialLiquidity The AMM's seed, or zero to seed later.
struct MarketParams {
    string question;
    string[] outcomeLabels;
    string category;
    string resolutionSource;
    uint256 resolutionTime;
    uint256 expiryTime;
    address token;
    uint256 creatorFeeBps;
    uint256 graderQuorum;
    uint256 graderFee;
    address[] graders;
    uint256 initialLiquidity;
}

/// @param subMarketMatchIds Each outcome's match on the exchange.
/// @param totalVolume Costs and payouts at the AMM, before fees.
/// @param resolvedAt When graders answered, or zero.
/// @param winningOutcome The pending or final answer. It means nothing until there is one, or once void.
struct MarketView {
    uint256 marketId;
    address creator;
    MarketType marketType;
    MarketStatus status;
    string question;
    string[] outcomeLabels;
    string category;
    string resolutionSource;
    uint256 resolutionTime;
    uint256 expiryTime;
    address token;
    uint256 creatorFeeBps;
    uint256 numOutcomes;
    uint256[] subMarketMatchIds;
    uint256 totalVolume;
    uint256 createdAt;
    uint256 resolvedAt;
    uint256 winningOutcome;
}

/// @notice Who decides a market, on the terms that were fixed when it was created.
/// @param deadline The last second for an answer, a dispute or a verdict, whichever is awaited. Each pause moves it
/// on. Zero once the market is final.
struct ResolutionTerms {
    address[] graders;
    uint256 graderQuorum;
    uint256 graderFee;
    address[] council;
    uint256 councilQuorum;
    uint256 disputeBond;
    uint256 disputeWindow;
    address disputer;
    uint256 deadline;
}
