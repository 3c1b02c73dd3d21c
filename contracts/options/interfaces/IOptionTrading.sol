// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OptionPosition, OptionQuote} from "../OptionTypes.sol";

/// @title Trades on makers' quotes, and liquidations
interface IOptionTrading {
    /// @param position What the taker gained. The maker gained the opposite.
    event OptionTraded(
        address indexed taker,
        address indexed maker,
        uint256 indexed nonce,
        OptionPosition position,
        uint256 premium
    );
    event OptionQuoteCancelled(address indexed maker, uint256 indexed nonce);
    /// @notice One for each instrument, before the `Liquidated` that they belong to.
    /// @param position What passed to the liquidator.
    /// @param mark The value of one option.
    event PositionTakenOver(address indexed account, address indexed liquidator, OptionPosition position, uint256 mark);
    /// @param payment The cash that went to the liquidator, with the discount. Below zero if it paid.
    event Liquidated(
        address indexed account,
        address indexed liquidator,
        uint256 fraction,
        int256 payment,
        uint256 discount
    );

    /// @notice The caller is not the quote's taker, or is its maker too.
    error NotQuoteTaker();
    error OptionQuoteExpired();
    /// @notice Its nonce has been filled or cancelled.
    error OptionQuoteUsed();
    error InvalidOptionSignature();
    /// @notice The expiry, the strike or the size is not one that `OptionQuote` allows.
    error InvalidInstrument();
    /// @notice Its health factor is above 1, it has no position with a usable price, or it is the caller's own.
    error NotLiquidatable(address account);
    /// @notice The payment is below the least that the liquidator named.
    error PaymentTooLow(int256 payment);

    /// @notice Fills a quote for its taker. Each side must be left with its initial margin, unless the trade only
    /// lowers its risk: neither margin rises, its cash falls by no more than its maintenance margin does, and if it
    /// can still be liquidated, it gives away nothing against the marks.
    /// @param signature The maker's, by its key or by ERC-1271.
    function trade(OptionQuote calldata quote, bytes calldata signature) external;

    function cancelQuotes(uint256[] calldata nonces) external;

    /// @notice Takes over the same fraction of each of an account's positions, at their marks less a discount. The
    /// discount is a fifth of the gap between that part's maintenance margin and what it would cost to close.
    /// Positions that have no usable price stay with the account, and count for nothing.
    /// @param maxFraction Out of 1e18. It takes no more than brings the account's health factor above 1.
    /// @param minPayment The least cash that the caller accepts. Below zero, the most that it pays.
    function liquidate(
        address account,
        uint256 maxFraction,
        int256 minPayment
    ) external returns (uint256 fraction, int256 payment);

    /// @notice What `liquidate` would do, if its caller had the margin.
    function previewLiquidation(
        address account,
        uint256 maxFraction
    ) external view returns (uint256 fraction, int256 payment, uint256 discount);

    function isQuoteUsed(address maker, uint256 nonce) external view returns (bool);

    /// @notice The digest to sign, under the domain "SBET Options", version 1.
    function hashQuote(OptionQuote calldata quote) external view returns (bytes32);
}
