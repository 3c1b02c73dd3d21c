// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {ETH} from "../../common/Assets.sol";
import {Owned} from "../../common/Owned.sol";
import {Signatures} from "../../common/Signatures.sol";
import {IPermit2} from "../../swap/interfaces/IPermit2.sol";
import {EscrowStatus, FillOutcome, XChainQuotes, XChainRFQTQuote} from "../CrossChainTypes.sol";
import {ICrossChainEscrow} from "../interfaces/ICrossChainEscrow.sol";
import {IWormhole} from "../interfaces/IWormhole.sol";
import {CrossChainBase} from "./CrossChainBase.sol";

/// @title Holding traders' tokens on the source chain, until the destination reports
abstract contract CrossChainEscrow is ICrossChainEscrow, CrossChainBase, Owned, EIP712 {
    using XChainQuotes for XChainRFQTQuote;

    struct Peer {
        uint16 wormholeChainId;
        address settlement;
    }

    /// @notice The longest that a quote can give its maker to pay.
    uint256 public constant MAX_FILL_WINDOW = 1 days;
    /// @notice How long after its fill deadline an escrow waits for a report.
    uint256 public constant SILENCE = 30 days;

    /// @inheritdoc ICrossChainEscrow
    mapping(uint256 chainId => Peer) public peers;
    /// @inheritdoc ICrossChainEscrow
    mapping(bytes32 tradeId => EscrowStatus) public escrowStatus;
    /// @inheritdoc ICrossChainEscrow
    mapping(address maker => uint256) public heldFor;

    uint256[] private _peerChainIds;

    /// @inheritdoc ICrossChainEscrow
    function addPeer(uint256 chainId, uint16 wormholeChainId, address settlement) external onlyOwner {
        if (peers[chainId].settlement != address(0)) revert PeerIsFixed();
        if (wormholeChainId == 0 || settlement == address(0)) revert InvalidPeer();

        peers[chainId] = Peer(wormholeChainId, settlement);
        _peerChainIds.push(chainId);

        emit PeerAdded(chainId, wormholeChainId, settlement);
    }

    /// @inheritdoc ICrossChainEscrow
    function tradeXChainRFQTWithPermit2(
        XChainRFQTQuote calldata quote,
        bytes calldata signature,
        IPermit2.PermitSingle calldata permit,
        bytes calldata permitSignature
    ) external payable returns (bytes32 tradeId) {
        LowLevelCall.callNoReturn(PERMIT2, abi.encodeCall(IPermit2.permit, (msg.sender, permit, permitSignature)));
        return tradeXChainRFQT(quote, signature);
    }

    /// @inheritdoc ICrossChainEscrow
    function deliver(XChainRFQTQuote calldata quote, bytes calldata message) external nonReentrant {
        bytes32 tradeId = _heldId(quote);
        (FillOutcome outcome, address reporter) = _readReport(tradeId, peers[quote.dstChainId], message);
        bool isFilled = outcome == FillOutcome.Filled;
        // Otherwise a stranger could have a keeper pay for reports of its own trades, and take each fee back.
        uint256 reportFee = isFilled ? 0 : quote.xChainFee / 2;

        _close(tradeId, quote.maker, isFilled ? EscrowStatus.Released : EscrowStatus.Refunded);

        _payOrHold(quote.baseToken, isFilled ? quote.maker : quote.srcTrader, quote.baseTokenAmount);
        _payOrHold(ETH, reporter, reportFee);
        _payOrHold(ETH, msg.sender, quote.xChainFee - reportFee);
    }

    /// @inheritdoc ICrossChainEscrow
    function reclaim(XChainRFQTQuote calldata quote) external nonReentrant {
        bytes32 tradeId = _heldId(quote);
        uint256 reclaimableAt = quote.fillDeadline + SILENCE;
        if (block.timestamp < reclaimableAt) revert TooEarlyToReclaim(reclaimableAt);

        _close(tradeId, quote.maker, EscrowStatus.Reclaimed);

        _payOrHold(quote.baseToken, quote.srcTrader, quote.baseTokenAmount);
        _payOrHold(ETH, quote.srcTrader, quote.xChainFee);
    }

    /// @inheritdoc ICrossChainEscrow
    function peerChainIds() external view returns (uint256[] memory) {
        return _peerChainIds;
    }

    /// @inheritdoc ICrossChainEscrow
    function tradeXChainRFQT(
        XChainRFQTQuote calldata quote,
        bytes calldata signature
    ) public payable nonReentrant returns (bytes32 tradeId) {
        _checkTerms(quote);
        tradeId = quote.id();
        if (escrowStatus[tradeId] != EscrowStatus.None) revert QuoteAlreadyUsed();
        if (!Signatures.isValid(quote.maker, _hashTypedDataV4(tradeId), signature)) revert InvalidQuoteSignature();

        escrowStatus[tradeId] = EscrowStatus.Held;
        ++heldFor[quote.maker];

        emit XChainTradeOpened(tradeId, quote.maker, msg.sender, quote);

        _collect(quote.baseToken, quote.baseTokenAmount, quote.xChainFee);
    }

    function _close(bytes32 tradeId, address maker, EscrowStatus status) private {
        escrowStatus[tradeId] = status;
        --heldFor[maker];

        emit XChainTradeClosed(tradeId, status);
    }

    function _checkTerms(XChainRFQTQuote calldata quote) private view {
        if (quote.srcChainId != block.chainid || quote.srcSettlement != address(this)) revert WrongSource();
        address peer = peers[quote.dstChainId].settlement;
        if (peer == address(0) || peer != quote.dstSettlement) revert NotThePeer();
        if (msg.sender != quote.srcTrader) revert NotTrader();
        if (quote.dstTrader == address(0) || quote.dstTrader == peer) revert InvalidRecipient();
        if (quote.baseTokenAmount == 0 || quote.quoteTokenAmount == 0) revert ZeroAmount();
        if (block.timestamp > quote.quoteExpiry) revert QuoteExpired();
        if (quote.fillDeadline < quote.quoteExpiry || quote.fillDeadline > block.timestamp + MAX_FILL_WINDOW)
            revert InvalidFillDeadline();
    }

    /// @dev A message cannot be used twice, as the first use ends the one trade that it is about.
    function _heldId(XChainRFQTQuote calldata quote) private view returns (bytes32 tradeId) {
        tradeId = quote.id();
        if (escrowStatus[tradeId] != EscrowStatus.Held) revert NoEscrow(escrowStatus[tradeId]);
    }

    function _readReport(
        bytes32 tradeId,
        Peer memory peer,
        bytes calldata signed
    ) private view returns (FillOutcome outcome, address reporter) {
        (IWormhole.Message memory message, bool valid, string memory reason) = WORMHOLE.parseAndVerifyVM(signed);
        if (!valid) revert MessageNotSigned(reason);
        if (
            message.emitterChainId != peer.wormholeChainId ||
            uint256(message.emitterAddress) != uint160(peer.settlement)
        ) revert WrongEmitter();

        bytes32 reportedId;
        (reportedId, outcome, reporter) = abi.decode(message.payload, (bytes32, FillOutcome, address));
        if (reportedId != tradeId) revert WrongTrade();
    }
}
