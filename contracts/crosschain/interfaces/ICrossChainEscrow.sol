// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IPermit2} from "../../swap/interfaces/IPermit2.sol";
import {EscrowStatus, XChainRFQTQuote} from "../CrossChainTypes.sol";

/// @title The source chain's side of a trade: the trader's tokens wait here
/// @notice The EIP-712 domain is `SBET CrossChainSettlement`, version `1`. A payout that its recipient refuses waits
/// for `withdrawUnpaid`.
interface ICrossChainEscrow {
    event PeerAdded(uint256 indexed chainId, uint16 wormholeChainId, address settlement);
    event XChainTradeOpened(
        bytes32 indexed tradeId,
        address indexed maker,
        address indexed srcTrader,
        XChainRFQTQuote quote
    );
    event XChainTradeClosed(bytes32 indexed tradeId, EscrowStatus status);

    /// @notice A chain's peer is set once.
    error PeerIsFixed();
    /// @notice The peer's address or its Wormhole chain id is zero.
    error InvalidPeer();
    /// @notice The quote's destination contract is not this contract's peer on that chain.
    error NotThePeer();
    /// @notice The quote names another source chain or contract.
    error WrongSource();
    /// @notice The caller is not the quote's `srcTrader`.
    error NotTrader();
    error QuoteExpired();
    error QuoteAlreadyUsed();
    error InvalidQuoteSignature();
    /// @notice The fill deadline is before the quote's expiry, or more than `MAX_FILL_WINDOW` away.
    error InvalidFillDeadline();
    error ZeroAmount();
    /// @notice The `dstTrader` is the zero address or the destination contract.
    error InvalidRecipient();
    /// @notice The trade was never opened, or has ended.
    error NoEscrow(EscrowStatus status);
    /// @notice Wormhole's core contract does not accept the message.
    error MessageNotSigned(string reason);
    /// @notice The message is from another contract or chain than the trade's destination.
    error WrongEmitter();
    /// @notice The message is about another trade.
    error WrongTrade();
    /// @notice The escrow can be taken back from this time.
    error TooEarlyToReclaim(uint256 reclaimableAt);

    /// @notice Names the contract on another chain whose reports this one believes, for good. Only the owner.
    /// @dev A false peer could release every escrow to that chain without a fill, so check it before trading.
    function addPeer(uint256 chainId, uint16 wormholeChainId, address settlement) external;

    /// @notice Puts the caller's tokens in escrow. Send `xChainFee`, plus the amount if it sells the chain's coin.
    /// @dev Tokens come on an approval of this contract, or else on a Permit2 allowance to it.
    /// @param signature The maker's, over `XChainQuote`.
    function tradeXChainRFQT(
        XChainRFQTQuote calldata quote,
        bytes calldata signature
    ) external payable returns (bytes32 tradeId);

    /// @notice `tradeXChainRFQT`, after submitting the caller's signed Permit2 allowance.
    /// @dev A permit that fails is passed over, as anyone may have submitted it first.
    function tradeXChainRFQTWithPermit2(
        XChainRFQTQuote calldata quote,
        bytes calldata signature,
        IPermit2.PermitSingle calldata permit,
        bytes calldata permitSignature
    ) external payable returns (bytes32 tradeId);

    /// @notice Ends a trade by its destination's report: the escrow goes to the maker if it paid, and else back to the
    /// trader. Anyone can call it, and gets the `xChainFee`. On a refund, half of that goes to whoever reported.
    /// @param message The report, as Wormhole's guardians signed it.
    function deliver(XChainRFQTQuote calldata quote, bytes calldata message) external;

    /// @notice Returns the escrow and the fee to the trader, once `SILENCE` has passed since the fill deadline with no
    /// report delivered. Anyone can call it. A maker that paid has no claim afterwards.
    function reclaim(XChainRFQTQuote calldata quote) external;

    function escrowStatus(bytes32 tradeId) external view returns (EscrowStatus);

    /// @notice How many of a maker's trades have an escrow here. A maker that knows of fewer has missed one.
    function heldFor(address maker) external view returns (uint256);

    /// @notice Both are zero for a chain with no peer.
    function peers(uint256 chainId) external view returns (uint16 wormholeChainId, address settlement);

    /// @notice The chains that have a peer.
    function peerChainIds() external view returns (uint256[] memory);
}
