// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Three ways to a result: graders, a feed, recovery
/// @notice All of them work while the exchange is paused.
interface ISBETResults {
    event FinalizationRequested(uint256 indexed matchId, uint256 unlockTime);
    event GraderFinalized(uint256 indexed matchId, uint32 finalPrice, uint256 graderFee, uint256 sigCount);
    event FundsRecovered(uint256 indexed matchId, uint32 cancelPrice, address indexed triggeredBy);

    /// @notice No result is pending, or its 24 hours are not over.
    error NotReady();
    /// @notice A result is already pending.
    error ResultPending();
    error OracleNotSet();
    error StaleOracleData();
    /// @notice The feed's answer is not a probability from 0 to 1.
    error InvalidRange();
    error RecoveryNotConfigured();
    /// @notice The deadline has not passed, or a result is pending. A feed counts as one unless it has failed.
    error RecoveryNotReady();

    /// @notice Records the graders' result, stops trading and starts 24 hours. Anyone can submit it.
    /// @dev Until it is executed, a quorum can replace it by signing the next revision, which restarts the 24 hours.
    /// @param sigs ERC-2098 signatures, in any order, over the EIP-712 type
    /// `MatchResult(uint256 matchId,uint32 finalPrice,uint32 revision)`. The revision is the match's `nextRevision`.
    function finalizeWithGraders(
        bytes32 witness,
        uint256 graderQuorum,
        uint256 graderFee,
        address[] calldata graders,
        uint32 finalPrice,
        uint256[2][] calldata sigs
    ) external;

    /// @notice Stops trading on a match with a feed and starts 24 hours. Owner only, since a feed always has an
    /// answer and cannot say that the event is over.
    function requestFinalization(uint256 matchId) external;

    /// @notice Makes a pending result final once its 24 hours are over, reading the feed if it is a feed's.
    /// Anyone can call it.
    function executeFinalization(uint256 matchId) external;

    /// @notice Settles a match at its recovery price, with no grader fee, after its deadline. Anyone can call it.
    /// @dev A pending result goes first. For a feed's, that is until its 24 hours are over and `readFeed` reverts.
    function recoverFunds(uint256 matchId) external;

    /// @notice The price that the match's feed gives now. Reverts if the answer is stale or out of range.
    function readFeed(uint256 matchId) external view returns (uint32 price);

    /// @notice When the pending result can be executed, or zero if there is none.
    function finalizationUnlockTime(uint256 matchId) external view returns (uint256);

    /// @return deadline Zero if the match has no recovery terms.
    /// @return cancelPrice The price at which recovery settles.
    /// @return canRecover Whether `recoverFunds` would succeed now.
    function getRecoveryConfig(
        uint256 matchId
    ) external view returns (uint256 deadline, uint32 cancelPrice, bool canRecover);

    /// @notice Whether `recoverFunds` is what settled the match.
    function wasRecovered(uint256 matchId) external view returns (bool);
}
