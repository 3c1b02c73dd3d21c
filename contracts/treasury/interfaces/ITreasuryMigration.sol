// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Moving to a new treasury
interface ITreasuryMigration {
    event MigrationQueued(address indexed newTreasury, uint256 eta);
    event MigrationExecuted(address indexed newTreasury);
    event ForwardedToSuccessor(address indexed token, uint256 amount);

    error TreasuryNotLocked();
    error MigrationNotSet();
    error MigrationNotReady();
    /// @notice The treasury was unlocked after the migration was queued. Queue it again.
    error MigrationLockInterrupted();
    /// @notice The new treasury must name the same hub, or integrators would earn nothing more.
    error SuccessorNotReady();

    /// @notice Starts two days, throughout which the treasury must stay locked. `ADMIN_ROLE` only.
    function queueMigration(address newTreasury) external;

    /// @notice Moves the ETH and the allowed tokens, and points the hub and the modules at the new treasury. A token
    /// that refuses is left for `forwardToSuccessor`. `ADMIN_ROLE` only.
    /// @dev What integrators have earned stays here, and is paid from here.
    function executeMigration() external;

    /// @notice After a migration, sends on what is still here or has come since. Anyone can call it.
    function forwardToSuccessor(address token) external;

    function pendingMigration() external view returns (address);

    function migrationEta() external view returns (uint256);
}
