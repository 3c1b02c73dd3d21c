// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Taking and matching signed orders
/// @notice A fault in the call reverts. A fault in one of the listed orders is logged and that order is skipped.
/// A call takes at most 50 rows. An order is one row, and a long signature one more for each 160 bytes.
interface ISBETTrading {
    event LogRequestTrade(address indexed sender);

    /// @notice With `LogTrade`, which names only the right orders, it lets every order's fills be read from logs.
    event LeftOrderFilled(uint256 orderFillHash, uint256 stake);

    /// @param leftFilled The left order's stake.
    /// @param rightFilled The sum of the right orders' stakes.
    /// @param callerDelta The spread less the fee.
    event LogMatchOrders(
        address indexed caller,
        uint256 indexed matchId,
        address token,
        uint256 leftFilled,
        uint256 rightFilled,
        int256 callerDelta
    );
    /// @notice Follows the `LogMatchOrders` of a refundable match. The spread comes off the matcher's net, and is part
    /// of the left order's, beyond the amounts in `LogTrade`.
    /// @param position The matcher's, which this does not change.
    event SpreadBooked(
        address indexed matcher,
        uint256 indexed matchId,
        address indexed token,
        uint256 spread,
        int256 position
    );

    /// @notice The call's expiry, or the left order's, has passed.
    error TradeExpired();
    error AmountTooSmall(uint256 amount);
    error AmountTooLarge(uint256 amount);
    /// @notice The recipient is the zero address or the exchange.
    error InvalidRecipient();
    /// @notice Less than `minFill` or `exactSize` could be filled, or `exactSize` is zero.
    error TradeNotOK();
    /// @notice The left order's signature is not its maker's.
    error InvalidOrderSignature();
    /// @notice The left order is reserved for another caller.
    error InvalidTaker();
    /// @notice The left order's price is not strictly between 0 and `MAX_PRICE`.
    error InvalidPrice();
    /// @notice The left order's direction is neither 0 nor 1.
    error InvalidDirection();
    /// @notice The left order's amount is below 2.
    error AmountMalformed();
    /// @notice The left order is cancelled, or voided by the owner's terms.
    error OrderCancelled();

    /// @notice Takes the other side of `packedOrders`, in order, until `amount` is used up.
    /// @dev Each fill is the largest that both amounts and both parties' funds permit. A fill against one's own
    /// position closes it and frees one token per unit, which counts as funds. On a refundable match, what
    /// that frees beyond the net waits: it can pay for stakes in the match, but not for a fee.
    /// @param amount The most that the caller stakes, fee included. From 2 to 2^128 - 1.
    /// @param expiry The last second in which the call succeeds, or zero for no limit.
    function trade(
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders
    ) external;

    /// @notice `trade`, with a minimum, an integrator and a recipient.
    /// @param minFill The least size, in units of payout, that the fills must add up to.
    /// @param integrator Who is credited with the fee, or zero.
    /// @param recipient Who gets the position and anything that it frees. The caller pays.
    /// @return size The sum of the fills, in units of payout.
    /// @return cost The caller's stakes and fee, before anything freed.
    function tradeWith(
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders,
        uint256 minFill,
        address integrator,
        address recipient
    ) external returns (uint256 size, uint256 cost);

    /// @notice `tradeWith`, for one size: it fills exactly that for at most `amount`, or reverts.
    /// @dev One more unit of `amount` can buy many units of size, so no amount closes every position exactly.
    /// @param exactSize What the fills must add up to, in units of payout.
    function tradeExact(
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders,
        uint256 exactSize,
        address integrator,
        address recipient
    ) external returns (uint256 size, uint256 cost);

    /// @notice Fills one order against opposite orders whose prices cross it, each at its own price.
    /// @dev The caller gets the spread and no position, and pays the fee on the left order's stake. Nothing can fill
    /// without the left order, so a fault in it reverts. A fee above the spread is pulled from the caller, whose
    /// allowance is therefore the most that it can lose. On a refundable match the spread is taken off the caller's
    /// net, so it waits for the result as any profit does, and the fee is pulled now.
    /// @param packedRightOrders If the left order has a long signature, its rows come first, and are not among the 50.
    function matchOrders(
        uint256 matchId,
        address token,
        uint256[5] calldata packedLeftOrder,
        uint256[5][] calldata packedRightOrders
    ) external;
}
