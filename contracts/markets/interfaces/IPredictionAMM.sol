// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {VoidRule} from "../MarketTypes.sol";

/// @title An LMSR market maker for each prediction market
/// @notice Shares and `b` have 18 decimals whatever the token, and 1e18 winning shares redeem for one whole token.
/// Costs, payouts and seeds are in the token's base units. Costs round up and payouts down, each to within one base
/// unit plus b / 1e15 of the exact value, before the fee. It has no owner.
interface IPredictionAMM {
    event LiquiditySeeded(uint256 indexed marketId, address indexed provider, uint256 amount, uint256 b);
    /// @param buyer Who got the shares.
    /// @param cost With the fee.
    event SharesBought(
        uint256 indexed marketId,
        uint256 outcomeIndex,
        address indexed buyer,
        uint256 shares,
        uint256 cost
    );
    /// @param payout After the fee, with any deferred part.
    event SharesSold(
        uint256 indexed marketId,
        uint256 outcomeIndex,
        address indexed seller,
        uint256 shares,
        uint256 payout
    );
    /// @notice Follows a `SharesSold` whose payout was not all paid.
    event ProfitDeferred(uint256 indexed marketId, address indexed seller, uint256 amount);
    /// @notice Winnings, or the refund of a void market.
    event SharesRedeemed(uint256 indexed marketId, address indexed user, uint256 payout);
    event LiquidityRemoved(uint256 indexed marketId, address indexed provider, uint256 amount);

    error OnlyPredictionMarket();
    error NotPoolProvider();
    error PoolAlreadySeeded();
    /// @notice The pool is not seeded, its closing time has come, its market is final, or markets are paused.
    error PoolNotActive();
    /// @notice `b` is zero, or 2^96 or more.
    error InvalidLiquidityParam();
    /// @notice The seed is below b ln(n), the most that the pool can lose.
    error InsufficientLiquidity();
    error InvalidOutcomeIndex();
    /// @notice The shares are zero, or would take the outcome past 2^112.
    error InvalidShares();
    error InsufficientShares();
    error CostExceedsMaxCost();
    error PayoutBelowMinPayout();
    error TooMuchDeferred();
    /// @notice The recipient is the zero address or the AMM.
    error InvalidRecipient();
    error ZeroAddress();
    /// @notice Nothing can be redeemed until the market is final.
    error MarketNotResolved();
    /// @notice The provider cannot withdraw until the market is final.
    error PoolNotResolved();
    /// @notice The account has no winnings or refund here, or has had them.
    error NoWinningShares();
    /// @notice The pool holds nothing beyond what traders are owed.
    error NothingToRemove();

    /// @notice Opens trading on a market that was created without liquidity. Its creator only.
    /// @param amount At least b ln(n). It is the most that the creator can lose.
    function seedLiquidity(uint256 marketId, uint256 amount, uint256 b) external;

    /// @return cost What the caller paid, fee included.
    function buy(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 maxCost
    ) external returns (uint256 cost);

    /// @notice `buy`, where the caller pays and `recipient` gets the shares and any refund.
    function buyFor(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 maxCost,
        address recipient
    ) external returns (uint256 cost);

    /// @notice Sells shares back. Under the `Even` rule all is paid at once. Under `Refund`, so is what the seller paid
    /// in, and profit while the seed covers all the profit taken so far. The rest is deferred: paid on resolution, and
    /// lost on a void.
    /// @param minPayout The least to be paid at once.
    /// @return paid What was paid at once.
    function sell(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 minPayout
    ) external returns (uint256 paid);

    /// @notice `sell`, where up to `maxDeferred` may be deferred, and counts towards `minPayout`.
    function sellDeferring(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 minPayout,
        uint256 maxDeferred
    ) external returns (uint256 paid);

    /// @notice Pays the caller's winning shares and deferred profit. On a void it pays by the pool's `VoidRule`.
    /// It works while markets are paused.
    function redeem(uint256 marketId) external returns (uint256 payout);

    /// @notice Pays `account` what `redeem` would. Anyone can call it.
    function redeemFor(uint256 marketId, address account) external returns (uint256 payout);

    /// @notice Pays the provider all that traders are not owed, fees included, without waiting for them.
    function removeLiquidity(uint256 marketId) external returns (uint256 amount);

    /// @notice The probabilities, which sum to exactly `MAX_PRICE`. Once resolved, the winner has it all.
    function getOutcomePrices(uint256 marketId) external view returns (uint256[] memory);

    /// @notice What `buy` would charge, fee included.
    function getCostToBuy(uint256 marketId, uint256 outcomeIndex, uint256 shares) external view returns (uint256);

    /// @notice What a sale would bring, after the fee.
    function getPayoutToSell(uint256 marketId, uint256 outcomeIndex, uint256 shares) external view returns (uint256);

    /// @notice The most shares that `budget` buys, fee included.
    function getSharesForBudget(uint256 marketId, uint256 outcomeIndex, uint256 budget) external view returns (uint256);

    /// @return cost With the fee.
    /// @return fee The creator's part of it.
    /// @return priceAfter The outcome's price after the purchase.
    function previewBuy(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares
    ) external view returns (uint256 cost, uint256 fee, uint256 priceAfter);

    /// @return payout After the fee.
    /// @return fee The creator's fee.
    /// @return priceAfter The outcome's price after the sale.
    /// @return deferred The part of `payout` that `seller` would not be paid at once.
    function previewSell(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        address seller
    ) external view returns (uint256 payout, uint256 fee, uint256 priceAfter, uint256 deferred);

    /// @return token The collateral.
    /// @return b The liquidity parameter.
    /// @return collateral The seed and the traders' net costs. Once the market is final, all that the pool still holds.
    /// @return provider The market's creator.
    /// @return active Whether it trades now.
    /// @return quantities The shares that traders hold of each outcome.
    function getPool(
        uint256 marketId
    )
        external
        view
        returns (
            address token,
            uint256 b,
            uint256 collateral,
            address provider,
            bool active,
            int256[] memory quantities
        );

    function sharesOf(uint256 marketId, uint256 outcomeIndex, address account) external view returns (uint256);

    /// @notice What `redeem` would pay the account now. Zero until the market is final.
    function redeemable(uint256 marketId, address account) external view returns (uint256);

    /// @notice What `removeLiquidity` would pay now. Zero until the market is final.
    function removableLiquidity(uint256 marketId) external view returns (uint256);

    /// @notice The sum of the pool's costs and payouts, before fees.
    function volumeOf(uint256 marketId) external view returns (uint256);

    function voidRuleOf(uint256 marketId) external view returns (VoidRule);

    /// @notice Whether a void now would give every trader, and the provider, exactly its own money back: nobody has
    /// traded, or under `Refund` nobody has taken out more than it paid in. It means nothing once the market is final.
    function isVoidNeutral(uint256 marketId) external view returns (bool);
}
