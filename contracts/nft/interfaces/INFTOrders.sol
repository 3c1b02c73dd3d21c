// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Order} from "../../exchange/SBETTypes.sol";
import {FeeLimit} from "./INFTStakes.sol";

/// @title An NFT against tokens, by signed order
interface INFTOrders {
    event NFTOrderFilled(
        uint256 indexed matchId,
        uint256 indexed fillHash,
        uint256 index,
        address token,
        uint256 amount
    );

    error NotAnNFTOrder();
    /// @notice The order's maker is the zero address.
    error InvalidFrom();
    error InvalidDirection();
    /// @notice The amount is below 2.
    error AmountMalformed();
    error InvalidTaker();
    error TradeExpired();
    error InvalidOrderSignature();
    /// @notice The nonce is below the maker's minimum, or has more than 96 bits.
    error InvalidNonce();
    error OrderCancelled();
    /// @notice The order, or another of its group, has been filled.
    error OrderAlreadyFilled();

    /// @notice Stakes `order.amount` of the caller's tokens against the maker's NFT. The winner takes both.
    /// @dev The order is signed under the exchange's domain and cancelled there. Its price is not used. The caller
    /// pays the collection's fee.
    /// @param signature 64 or 65 bytes from a key, or whatever an ERC-1271 wallet takes.
    function tradeNFT(Order calldata order, bytes calldata signature) external payable;

    /// @notice `tradeNFT`, only if the fee is within `limit`. Prefer it.
    function tradeNFTWithin(Order calldata order, bytes calldata signature, FeeLimit calldata limit) external payable;

    function isNFTOrderFilled(uint256 fillHash) external view returns (bool);
}
