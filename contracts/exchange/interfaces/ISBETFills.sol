// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title What filling a list of orders logs and refuses
interface ISBETFills {
    /// @notice One fill.
    /// @param takerAccount Who got the position opposite the maker's.
    /// @param price The maker's price.
    /// @param longAmount The long side's stake at that price.
    /// @param shortAmount The short side's. The two add up to the fill's size.
    /// @param longBalanceDelta What the fill freed for the long side, less its stake and any spread. Not fees.
    /// @param shortBalanceDelta The same for the short side.
    event LogTrade(
        address indexed takerAccount,
        address indexed makerAccount,
        uint256 indexed matchId,
        address token,
        uint256 orderFillHash,
        uint8 orderDirection,
        uint32 price,
        uint256 longAmount,
        int256 newLongPosition,
        uint256 shortAmount,
        int256 newShortPosition,
        int256 longBalanceDelta,
        int256 shortBalanceDelta
    );

    /// @notice One order was skipped.
    /// @param status A `TradeStatus`.
    event LogTradeError(
        address indexed takerAccount,
        address indexed makerAccount,
        uint256 indexed matchId,
        address token,
        uint256 orderFillHash,
        uint16 status
    );

    /// @notice Comes before the `LogTradeError` of an order whose signature is not its maker's.
    event SignatureRejected(address indexed maker, uint256 fillHash);

    /// @notice Follows the `LogTrade` of a fill that freed something: it closed some of an earlier position, or on
    /// a refundable match staked profit that was waiting.
    /// @param exposureDelta The change in the match's escrow.
    /// @param adjustmentType 1 if it freed something for the long side, 2 for the short side, 3 for both.
    event ExposureAdjustment(
        uint256 indexed matchId,
        address indexed token,
        address longAddr,
        address shortAddr,
        int256 exposureDelta,
        uint8 adjustmentType
    );

    error EmptyPackedOrders();
    /// @notice The taker's position would pass 1e27.
    error PositionTooLarge();
}
