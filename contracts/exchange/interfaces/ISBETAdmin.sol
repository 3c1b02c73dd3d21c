// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The owner's switches
/// @notice A pause or an emergency stops trades, and holds payouts for up to 30 days. It holds them again only after
/// the exchange has run for 60 days on end. Cancelling and recording results go on.
interface ISBETAdmin {
    event TreasuryUpdated(address indexed previousTreasury, address indexed newTreasury);
    event EmergencyTriggered(uint256 endTime);
    event EmergencyCleared();
    event StalenessThresholdSet(uint256 threshold);
    event HoldsStakesSet(address indexed account, bool holds);

    error ZeroTreasury();
    /// @notice The address does not answer `isTreasury()` with true.
    error NotTreasury();
    error EmergencyActive();
    error EmergencyNotActive();
    /// @notice The staleness threshold must be from one second to 24 hours.
    error InvalidThreshold();
    /// @notice A fee is above `MAX_FEE_BPS`.
    error FeeTooHigh();
    error TokenNotAllowed();
    error DirectETHNotAccepted();
    error DirectCallNotSupported();

    /// @notice Stops trades until `unpause`, and holds payouts. Owner only.
    function pause() external;

    /// @notice Ends a pause. Owner only.
    function unpause() external;

    /// @notice As `pause`, for at least 72 hours. Owner only.
    function emergencyPause() external;

    /// @notice Ends an emergency whose 72 hours are over; it does not end by itself. Owner only.
    function clearEmergency() external;

    /// @notice Sets the source of the token allowlist and the fee, and the receiver of fees. Owner only.
    function setTreasury(address newTreasury) external;

    /// @notice Sets the greatest age, in seconds, at which a feed's answer counts. Owner only.
    /// @dev Past a match's recovery deadline the age is always 24 hours, so that this cannot force a recovery.
    function setStalenessThreshold(uint256 threshold) external;

    /// @notice Names a contract that holds its own stakes on matches, and so may call `markStaked`. Owner only.
    function setHoldsStakes(address account, bool holds) external;

    /// @notice Tells the exchange that the allowlist or the fee has changed. Ignored unless the treasury calls it.
    function expireTradeTerms() external;

    function treasury() external view returns (address);

    function holdsStakes(address account) external view returns (bool);

    /// @notice When the payouts that a pause or an emergency holds will flow again, or zero if they flow now.
    function payoutsHeldUntil() external view returns (uint256);

    function emergencyPaused() external view returns (bool);

    /// @notice When the emergency can be cleared, or zero if there is none.
    function emergencyEndTime() external view returns (uint256);

    function stalenessThreshold() external view returns (uint256);
}
