// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Fees that come in, and integrators' shares that go out
/// @notice The hub keeps the ledger and the treasury holds the money.
interface ITreasuryIntegrators {
    event IntegratorHubUpdated(address indexed prev, address indexed curr);
    event AccruerUpdated(address indexed accr, bool allowed);
    event PayoutAddressVerified(address indexed payout, bool verified);
    event IntegratorPayout(
        address indexed router,
        address indexed token,
        address indexed payout,
        uint256 toIntegrator,
        uint256 toTreasury
    );

    error NotAccruer();
    error NoIntegratorHub();
    /// @notice The hub cannot be replaced until its integrators are paid. Nor can the treasury, with the first
    /// release's hub.
    error HubHasDebts();
    /// @notice The address is zero or the treasury, or the router has none.
    error InvalidPayoutAddress();
    error PayoutAddressNotVerified();
    /// @notice The app is paid only when it, its payout address or an admin asks.
    error ManualPayoutOnly();

    /// @notice `ADMIN_ROLE` only.
    function setIntegratorHub(address hub) external;

    /// @notice Lets a contract, such as the exchange, call `accrueFeeFor`. `ADMIN_ROLE` only.
    function setAccruer(address accruer, bool allowed) external;

    /// @notice Lets integrators be paid at this address. Their fees accrue meanwhile. `ADMIN_ROLE` only.
    function setPayoutVerified(address payout, bool verified) external;

    /// @notice Pulls a fee from an accruer and has the hub credit `router`, or nobody if it is zero.
    /// @dev It works while the treasury is locked.
    function accrueFeeFor(address router, address token, uint256 fee) external;

    /// @notice Pays an integrator what is due, up to its limit. Anyone can call it, once in the app's period.
    /// @dev A payment that the address refuses waits for `withdrawUnpaid`. It works while the treasury is locked.
    /// Earnings that have waited 90 days are paid in full, through a pause and to an unverified address. So is all that
    /// a treasury owes once it has migrated, for which the app can ask either treasury.
    function payoutIntegrator(address router, address token) external;

    /// @notice `payoutIntegrator` for up to 50 pairs, passing over those that are unverified or not due.
    function batchPayoutIntegrators(address[] calldata routers, address[] calldata tokens) external;

    function isAccruer(address account) external view returns (bool);

    function isPayoutVerified(address payout) external view returns (bool);
}
