// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Cancelling orders, and reading how far they are filled
/// @notice Every form of cancellation is final, and works while the exchange is paused.
interface ISBETOrders {
    event LogCancel(address indexed account, address token, uint256 amount, uint256 orderGroup);
    event LogCancelAll(address indexed account, uint256 timestamp);
    event NonceIncremented(address indexed maker, uint256 newNonce);
    event NonceCancelled(address indexed maker, uint256 nonce);
    event NonceCancelledUpTo(address indexed maker, uint256 nonce);

    /// @notice The nonce is below the maker's minimum, or would not raise it.
    error InvalidNonce();
    /// @notice Group 0 names no orders: cancel an ungrouped order by its nonce.
    error OrderNotFound();

    /// @notice Hands out the caller's nonces in sequence. Using it is optional: any unused nonce is valid.
    function getAndIncrementNonce() external returns (uint256 nonce);

    /// @notice Cancels the caller's orders with this nonce.
    function cancelOrderNonce(uint256 nonce) external;

    /// @notice Cancels the caller's orders with a nonce below `nonce`, which must exceed the present minimum.
    /// @dev Nonces have 96 bits, so a larger argument counts as 2^96 and ends the account's making for good.
    function cancelUpTo(uint256 nonce) external;

    /// @notice Cancels the caller's orders whose timestamp is this second or earlier.
    function cancelAll() external;

    /// @notice Cancels the caller's orders that share this token, amount and group.
    function cancel(address token, uint256 amount, uint256 orderGroup) external;

    /// @notice What the maker has staked so far under `fillHash`.
    /// @param fillHash `keccak256(abi.encode(maker, nonce))`, or for a grouped order
    /// `keccak256(abi.encode(maker, token, amount, orderGroup))`.
    function getFilledAmount(uint256 fillHash) external view returns (uint256);

    /// @notice Whether the nonce or the group behind `fillHash` was cancelled by name.
    function isFillCancelled(uint256 fillHash) external view returns (bool);

    /// @notice Whether an order with this nonce has had a fill. The rest of that order can still fill.
    function isNonceUsed(address maker, uint256 nonce) external view returns (bool);

    /// @notice Whether `cancelOrderNonce` was called for this nonce.
    function nonceCancelled(address maker, uint256 nonce) external view returns (bool);

    function minNonce(address maker) external view returns (uint256);

    /// @notice What `getAndIncrementNonce` returns next. Never below `minNonce`.
    function nextNonce(address maker) external view returns (uint256);

    /// @notice When the maker last called `cancelAll`, or zero.
    function cancelTimestamps(address maker) external view returns (uint256);

    /// @notice The longest signature that a packed order can have.
    function maxSignatureBytes() external pure returns (uint256);
}
