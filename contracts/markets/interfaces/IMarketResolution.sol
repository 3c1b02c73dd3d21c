// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Resolving, disputing and voiding prediction markets
/// @notice Signatures are ERC-2098, in any order, under the EIP-712 domain `SBET PredictionMarket`, version `1`.
/// When a market becomes final, so do its pool and its matches on the exchange.
interface IMarketResolution {
    /// @notice Graders answered. The answer can still be disputed.
    event MarketResolved(uint256 indexed marketId, uint256 winningOutcome);
    event MarketDisputed(uint256 indexed marketId, address indexed disputer, string reason);
    event DisputeResolved(uint256 indexed marketId, uint256 finalOutcome);
    event MarketFinalized(uint256 indexed marketId, uint256 winningOutcome);
    event MarketVoided(uint256 indexed marketId);

    error MarketNotActive();
    error ResolutionTooEarly();
    /// @notice The graders' time is over. The market can only be voided.
    error MarketExpired();
    error MarketNotResolutionPending();
    error DisputeWindowPassed();
    error DisputeWindowNotPassed();
    error InsufficientDisputeBond();
    error MarketNotDisputed();
    /// @notice A signature is not a council member's, or is over another verdict.
    error InvalidDisputeCouncilSig();
    /// @notice The market is final, or has an answer whose window has passed.
    error MarketAlreadyResolved();
    /// @notice The market has not been abandoned.
    error MarketNotExpired();
    /// @notice The market has an answer or a dispute, or a void would move money from one account to another.
    error VoidNeedsCouncil();

    /// @notice Records the graders' answer and starts the dispute window. Anyone can submit it.
    /// @dev It also takes back a market that has gone to the council unanswered, and returns that bond.
    /// @param graderSigs Over `MarketResult(uint256 marketId,uint256 winningOutcome)`.
    function resolveMarket(uint256 marketId, uint256 winningOutcome, uint256[2][] calldata graderSigs) external;

    /// @notice Sends the market to the council. Anyone can call it: within an answer's window, or with no answer
    /// from the resolution time until the market expires.
    /// @dev Send the market's bond in ETH; more is returned. It is lost only if it disputed an answer that is upheld.
    /// @param reason At most 1,024 bytes.
    function disputeResolution(uint256 marketId, string calldata reason) external payable;

    /// @notice Makes the council's verdict final. Anyone can submit it.
    /// @param disputeCouncilSigs Over `DisputeVerdict(uint256 marketId,uint256 finalOutcome)`.
    function resolveDispute(uint256 marketId, uint256 finalOutcome, uint256[2][] calldata disputeCouncilSigs) external;

    /// @notice Makes an undisputed answer final, after the window. Anyone can call it.
    function finalizeResolution(uint256 marketId) external;

    /// @notice Voids a market that has expired with no answer, or whose dispute has gone 30 days with no verdict.
    /// Anyone can call it. The owner can sooner, if the market has no answer, no dispute and no stake on its matches.
    /// Unless it is itself the council, the AMM's `isVoidNeutral` must hold too, and from the resolution time the AMM
    /// must not have traded.
    function voidMarket(uint256 marketId) external;

    /// @notice Voids a market on its council's word, at any time before it is decided. Anyone can submit it.
    /// @param disputeCouncilSigs Over `MarketVoid(uint256 marketId)`. A council of one can send it with none.
    function voidByCouncil(uint256 marketId, uint256[2][] calldata disputeCouncilSigs) external;
}
