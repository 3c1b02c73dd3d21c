// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {FillOutcome, XChainRFQTQuote} from "../CrossChainTypes.sol";

/// @title The destination's side of a trade: it records whether the trader was paid, and reports that through Wormhole
/// @notice It knows nothing of the source chain, so a maker must see the escrow there before it pays.
interface ICrossChainFills {
    event XChainTradeReported(bytes32 indexed tradeId, FillOutcome outcome, uint64 sequence);

    /// @notice The quote names another destination chain or contract.
    error WrongDestination();
    error FillDeadlinePassed();
    error AlreadyFilled();
    /// @notice The trade can be reported from this time.
    error TooEarlyToReport(uint256 reportableAt);

    /// @notice Pays the trader from the caller's funds, and reports it. Send Wormhole's `messageFee`, plus the amount
    /// if the trader buys the chain's coin. Whoever pays, the escrow goes to the quote's maker.
    /// @dev A payment that the trader or the token refuses still counts, and waits here for `withdrawUnpaid`.
    function fill(XChainRFQTQuote calldata quote) external payable;

    /// @notice Reports a trade that was not filled by its deadline. Anyone can call it, with Wormhole's `messageFee`.
    /// The caller's address gets half of the `xChainFee` on the source, if this report is the one that is delivered.
    /// It also repeats any report that is `REPORT_INTERVAL` old, as a message lapses when the guardians change.
    function report(XChainRFQTQuote calldata quote) external payable;

    /// @return outcome `None` until a fill or a report.
    /// @return sequence Wormhole's number for the latest report, by which its signed form is fetched.
    /// @return reportedAt When that was published.
    function reports(bytes32 tradeId) external view returns (FillOutcome outcome, uint64 sequence, uint40 reportedAt);
}
