// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The treasury's lock and emergency pause
/// @notice Either stops deposits, withdrawals and module funding. The pause also stops the modules, and holds what
/// integrators have earned and what has vested for up to 90 days. Neither stops a bet, a claim, or the
/// collection of a payment that was refused.
interface ITreasuryControls {
    event LockStatusChanged(bool isLocked);
    /// @param endTime When the pause ends. `endEmergencyPause` logs the present time.
    event EmergencyPauseSet(uint256 endTime);

    error ContractIsLocked();
    error ContractPaused();
    /// @notice A pause lasts from one second to 30 days.
    error InvalidDuration();
    /// @notice The treasury has handed its funds to `successor`.
    error TreasuryMigrated();

    /// @notice Locks or unlocks. Unlocking voids a queued migration. `LOCK_MANAGER_ROLE` only.
    function setLocked(bool locked) external;

    /// @notice Pauses for `duration` seconds from now. `EMERGENCY_ADMIN_ROLE` only.
    function emergencyPause(uint256 duration) external;

    /// @notice Ends a pause early. `EMERGENCY_ADMIN_ROLE` only.
    function endEmergencyPause() external;

    function isLocked() external view returns (bool);

    function isEmergencyPaused() external view returns (bool);

    function emergencyEndTime() external view returns (uint256);

    /// @notice The treasury that this one migrated to, or zero.
    function successor() external view returns (address);
}
