// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice How often an app can be paid. With `None` it is paid only on request.
enum Period {
    None,
    Daily,
    Weekly,
    Monthly
}

/// @param payout Zero if the app is not registered.
/// @param bps The app's share of a fee, or zero for the default.
/// @param lastSweep When it was last paid, in any token.
/// @param active Whether it earns fees.
/// @param paid Whether it has ever been paid.
struct AppView {
    address payout;
    uint16 bps;
    Period period;
    uint64 lastSweep;
    bool active;
    bool paid;
}

/// @title The ledger of what integrators are owed
/// @notice The treasury holds the money. A fee is split when it accrues, so no later setting reduces what is owed.
/// Each treasury backs the fees that it took in, so a migration cannot put them in other hands. Earnings that have
/// waited 90 days are overdue, and no limit or period holds them. A batch has at most 50 entries.
interface IIntegratorLedger {
    event Accrued(address indexed router, address indexed token, uint256 amount);
    event Consumed(address indexed router, address indexed token, uint256 toIntegrator, uint256 toTreasury);
    event LastSweepUpdated(address indexed router, uint64 when);
    event TreasuryUpdated(address indexed oldTreasury, address indexed newTreasury);

    error NotAccruer();
    error NotTreasury();
    error AccrualsPaused();
    error InactiveApp();
    /// @notice The fee is zero, or below `minAccrualOf` its token.
    error AmountTooSmall();
    /// @notice Debts are open in 100 tokens already.
    error TooManyOwedTokens();
    /// @notice The hub has left debts with 16 treasuries. Pay the present one's before migrating.
    error TooManyTreasuries();
    /// @notice A treasury of the first release must pay the integrators before it migrates.
    error DebtsOpen();
    error NothingAccrued();
    /// @notice The app was paid in this token less than a period ago.
    error SweepNotDue();
    error LengthMismatch();
    error BatchTooLarge();

    /// @notice Credits an app with a fee. The treasury only, or an accrual source, from whose allowance to the hub
    /// the fee then goes to the treasury.
    function accrue(address router, address token, uint256 fee) external;

    /// @notice Closes what has accrued, for the treasury to pay. What exceeds the app's limit carries forward.
    /// A treasury only, for its own debts: call its `payoutIntegrator`.
    function consumeAccrued(address router, address token) external returns (uint256 toIntegrator, uint256 toTreasury);

    /// @notice `consumeAccrued` for each pair, giving zeros where it would revert. The treasury only.
    function batchConsume(
        address[] calldata routers,
        address[] calldata tokens
    ) external returns (uint256[] memory toIntegrator, uint256[] memory toTreasury);

    /// @notice Follows a migration, while nothing is owed. The treasury only.
    function setTreasury(address newTreasury) external;

    /// @notice Follows a migration, and leaves the caller's debts with it. The treasury only.
    function retireTreasury(address newTreasury) external;

    /// @notice Has each former treasury pay what it owes the app. Anyone can call it.
    /// @return paid Whether any did.
    function collectFromFormer(address router, address token) external returns (bool paid);

    function appOf(address router) external view returns (AppView memory);

    /// @return iDue What the app is owed.
    /// @return tDue The treasury's part of the same fees.
    function pendingOf(address router, address token) external view returns (uint256 iDue, uint256 tDue);

    /// @notice The sum of `pendingOf`'s two parts.
    function accruedOf(address router, address token) external view returns (uint256);

    function batchAccruedOf(
        address[] calldata routers,
        address[] calldata tokens
    ) external view returns (uint256[] memory);

    /// @notice The sum of `accruedOf` over all tokens, in their mixed base units.
    function totalAccruedOf(address router) external view returns (uint256);

    /// @notice Whether a period has passed since the app was last paid in any token. False for `Period.None`.
    function isSweepDue(address router) external view returns (bool);

    /// @notice Whether `payoutIntegrator` has something to pay. Each token has its own period.
    function isPayable(address router, address token) external view returns (bool);

    /// @notice Whether the present treasury has owed the app some of this token for 90 days.
    function isOverdue(address router, address token) external view returns (bool);

    /// @notice What all apps are owed in `token`, by the treasury and by former ones.
    function totalOwed(address token) external view returns (uint256);

    /// @notice The part of `totalOwed` that this treasury backs, and never spends.
    function owedBy(address backer, address token) external view returns (uint256);

    /// @notice The tokens in which something is owed.
    function owedTokens() external view returns (address[] memory);
}
