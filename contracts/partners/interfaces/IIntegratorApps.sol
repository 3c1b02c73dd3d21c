// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Registering the apps that route trades, and the owner's settings for them
/// @notice An app is known by its router: the address that trades name as their integrator.
interface IIntegratorApps {
    event RegistrationFeeSet(address indexed token, uint256 amount);
    event DefaultBpsSet(uint16 oldBps, uint16 newBps);
    event AccrualSourceSet(address indexed caller, bool allowed);
    event AccrualsStatusChanged(bool enabled);
    event MinAccrualAmountSet(uint256 amount);
    event MaxPayoutLimitSet(address indexed router, uint256 limit);
    event TokenMinAccrualSet(address indexed token, uint256 amount);
    event TokenPayoutLimitSet(address indexed router, address indexed token, uint256 limit);
    event AppRegistered(address indexed router, address indexed payout, uint8 period);
    event AppUpdated(address indexed router, address payout, uint16 bps, uint8 period, bool active);
    event AppBanSet(address indexed router, bool banned);

    error ZeroAddress();
    error InvalidTreasury();
    /// @notice The payout address is the treasury or the hub, which could never be paid.
    error InvalidPayout();
    error AlreadyRegistered();
    error NotRegistered();
    /// @notice The ETH sent is not exactly the registration fee.
    error RegistrationFeeMismatch();
    /// @notice The treasury refused the registration fee, as it does while locked or paused.
    error ETHTransferFailed();
    error FeeTokenNotERC20();
    /// @notice The fee token is not on the treasury's allowlist.
    error InvalidFeeToken();
    error UnsupportedPeriod();
    /// @notice A share is above 10,000.
    error FeeTooHigh();
    error AlreadyActive();
    error NotActive();
    error AppBanned();
    error UnexpectedETH();

    /// @notice Registers the caller as a router, paying the registration fee to the treasury. Anyone can call it.
    /// @param period A `Period`.
    function registerMyApp(address payout, uint8 period) external payable;

    /// @notice Takes effect on what is already owed too. The treasury must verify the new address.
    function updateMyPayout(address payout) external;

    function updateMyPeriod(uint8 period) external;

    function deactivateMyApp() external;

    /// @notice Undoes a deactivation, but not a ban.
    function reactivateMyApp() external;

    /// @notice Registers an app with no fee. Owner only, like all the setters below.
    function ownerRegister(address router, address payout, uint8 period) external;

    /// @param feeToken An allowed token, or zero for ETH.
    function setRegistrationFee(address feeToken, uint256 amount) external;

    /// @notice Sets the share of future fees for apps that have none of their own.
    function setDefaultBps(uint16 bps) external;

    /// @notice Sets an app's share of future fees. Zero gives it the default.
    function setAppBps(address router, uint16 bps) external;

    /// @notice An inactive app earns nothing, and is still paid what it has earned.
    function setAppActive(address router, bool active) external;

    /// @notice Deactivates an app so that it cannot reactivate itself, or lifts that.
    function setAppBanned(address router, bool banned) external;

    /// @notice Caps each payout to an app in one token. Zero removes the cap.
    function setTokenPayoutLimit(address router, address token, uint256 limit) external;

    /// @notice Sets the least fee that is credited in one token. Zero removes it.
    function setTokenMinAccrual(address token, uint256 amount) external;

    /// @notice Caps payouts in each token that has no cap of its own. Prefer `setTokenPayoutLimit`.
    /// @dev It names no token, so it is passed over where it is plainly in another's units: where it is less than a
    /// millionth of a token, and more than that is owed.
    function setMaxPayoutLimit(address router, uint256 limit) external;

    /// @notice Lets an account besides the treasury credit apps, with fees that it pays in.
    function setAccrualSource(address source, bool allowed) external;

    function setAccrualsEnabled(bool enabled) external;

    /// @notice Sets the least fee in each token that has no minimum of its own. Prefer `setTokenMinAccrual`.
    /// @dev It is passed over where it would be more than a million whole tokens.
    function setMinAccrualAmount(uint256 amount) external;

    function treasury() external view returns (address);

    function registrationFee() external view returns (address token, uint256 amount);

    function defaultBps() external view returns (uint16);

    function accrualsEnabled() external view returns (bool);

    function minAccrualAmount() external view returns (uint256);

    function maxPayoutLimit(address router) external view returns (uint256);

    /// @notice The cap that applies when the app is owed `owed` of this token, or zero for none.
    function payoutLimitOf(address router, address token, uint256 owed) external view returns (uint256);

    /// @notice The least fee that is credited in this token.
    function minAccrualOf(address token) external view returns (uint256);

    function isAccrualSource(address account) external view returns (bool);

    function isBanned(address router) external view returns (bool);

    function payoutOf(address router) external view returns (address);
}
