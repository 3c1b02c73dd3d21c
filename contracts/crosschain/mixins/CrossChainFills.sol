// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Assets} from "../../common/Assets.sol";
import {FillOutcome, XChainQuotes, XChainRFQTQuote} from "../CrossChainTypes.sol";
import {ICrossChainFills} from "../interfaces/ICrossChainFills.sol";
import {CrossChainBase} from "./CrossChainBase.sol";

/// @title Paying traders on the destination, and reporting it
abstract contract CrossChainFills is ICrossChainFills, CrossChainBase {
    using XChainQuotes for XChainRFQTQuote;

    struct Report {
        FillOutcome outcome;
        uint64 sequence;
        uint40 reportedAt;
    }

    /// @notice How long a report stands before it can be repeated. Without this, a trader who had been paid could keep
    /// the latest report too new to be signed, until it could take the escrow back as well.
    uint256 public constant REPORT_INTERVAL = 1 days;
    /// @dev The guardians sign only once the block is final, so a reorganisation cannot undo what was reported.
    uint8 private constant FINALIZED = 1;

    /// @inheritdoc ICrossChainFills
    mapping(bytes32 tradeId => Report) public reports;

    /// @inheritdoc ICrossChainFills
    function fill(XChainRFQTQuote calldata quote) external payable nonReentrant {
        bytes32 tradeId = _idAtDestination(quote);
        // `report` waits for a later second, so no trade is reported both ways.
        if (block.timestamp > quote.fillDeadline) revert FillDeadlinePassed();
        if (reports[tradeId].outcome != FillOutcome.None) revert AlreadyFilled();

        uint256 messageFee = WORMHOLE.messageFee();
        _collect(quote.quoteToken, quote.quoteTokenAmount, messageFee);
        _publish(tradeId, FillOutcome.Filled, messageFee);

        // A recipient that could refuse would choose, as the price moves, whether the trade happens.
        _payOrHold(quote.quoteToken, quote.dstTrader, quote.quoteTokenAmount);
    }

    /// @inheritdoc ICrossChainFills
    function report(XChainRFQTQuote calldata quote) external payable nonReentrant {
        bytes32 tradeId = _idAtDestination(quote);
        Report memory last = reports[tradeId];
        bool isFirst = last.outcome == FillOutcome.None;
        uint256 reportableAt = isFirst ? quote.fillDeadline + 1 : last.reportedAt + REPORT_INTERVAL;
        if (block.timestamp < reportableAt) revert TooEarlyToReport(reportableAt);
        if (msg.value != WORMHOLE.messageFee()) revert Assets.IncorrectETHValue();

        _publish(tradeId, isFirst ? FillOutcome.Unfilled : last.outcome, msg.value);
    }

    function _publish(bytes32 tradeId, FillOutcome outcome, uint256 messageFee) private {
        bytes memory payload = abi.encode(tradeId, outcome, msg.sender);
        uint64 sequence = WORMHOLE.publishMessage{value: messageFee}(0, payload, FINALIZED);
        reports[tradeId] = Report(outcome, sequence, uint40(block.timestamp));

        emit XChainTradeReported(tradeId, outcome, sequence);
    }

    function _idAtDestination(XChainRFQTQuote calldata quote) private view returns (bytes32) {
        if (quote.dstChainId != block.chainid || quote.dstSettlement != address(this)) revert WrongDestination();
        return quote.id();
    }
}
