// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @param totalAmount After a revocation, what had vested by then.
struct VestingSchedule {
    address beneficiary;
    address token;
    uint256 totalAmount;
    uint256 released;
    uint256 startTime;
    uint256 duration;
    uint256 cliffDuration;
    bool revocable;
    bool revoked;
}

/// @title Linear vesting, funded before it is promised
/// @notice Ids count up from zero. A beneficiary has at most 100 schedules.
interface ITreasuryVesting {
    event VestingCreated(
        uint256 indexed vestingId,
        address indexed beneficiary,
        address indexed token,
        uint256 amount,
        uint256 startTime,
        uint256 duration,
        uint256 cliff,
        bool revocable
    );
    event VestingReleased(
        uint256 indexed vestingId,
        address indexed beneficiary,
        address indexed token,
        uint256 amount
    );
    event VestingScheduleRevoked(uint256 indexed vestingId, address indexed beneficiary, uint256 amountUnvested);
    event VestingExtended(uint256 indexed vestingId, uint256 newDuration);
    event VestingDeposit(address indexed token, address indexed depositor, uint256 amount);
    event VestingIsPaused();
    event VestingUnpaused();

    error InvalidBeneficiary();
    /// @notice The duration is under a day, or an extension does not lengthen a running schedule.
    error InvalidDuration();
    error DurationTooLong();
    error CliffExceedsDuration();
    error TooManySchedules();
    error InsufficientVestingBalance(address token, uint256 required, uint256 available);
    error ScheduleDoesNotExist();
    error NotBeneficiary();
    error CliffNotReached(uint256 cliffEndTs, uint256 nowTs);
    error NothingToRelease();
    error VestingNotRevocable();
    error VestingAlreadyRevoked();
    error VestingPaused();

    /// @notice Funds future schedules. Anyone can call it.
    function deposit(address token, uint256 amount) external payable;

    /// @notice Starts a schedule now, out of the free balance. `VESTING_MANAGER_ROLE` only.
    /// @param duration From a day to 3,650 days.
    /// @param cliff Seconds before which nothing vests. At the cliff, all that has built up does.
    function createVesting(
        address beneficiary,
        address token,
        uint256 amount,
        uint256 duration,
        uint256 cliff,
        bool revocable
    ) external returns (uint256 vestingId);

    /// @notice Pays the beneficiary what has vested. The beneficiary or `VESTING_MANAGER_ROLE` only.
    /// @dev During its own pause or the treasury's, it pays only what had vested 90 days ago.
    function release(uint256 vestingId) external;

    /// @notice `release` for each schedule, passing over those with nothing due.
    function batchRelease(uint256[] calldata vestingIds) external;

    /// @notice Sends the unvested part to the treasury. The vested part stays claimable. `VESTING_ADMIN_ROLE` only.
    function revoke(uint256 vestingId) external;

    /// @notice Spreads a revocable schedule's unvested part over a longer time. `VESTING_ADMIN_ROLE` only.
    /// @param newDuration From the schedule's start.
    function extendVesting(uint256 vestingId, uint256 newDuration) external;

    /// @notice Sends funds that no schedule needs to the treasury. `VESTING_ADMIN_ROLE` only.
    function emergencyWithdraw(address token, uint256 amount) external;

    /// @notice Holds releases for 90 days. Vesting itself goes on. `VESTING_ADMIN_ROLE` only.
    function pauseVesting() external;

    function unpauseVesting() external;

    function getVestingSchedule(uint256 vestingId) external view returns (VestingSchedule memory);

    function vestedAmount(uint256 vestingId) external view returns (uint256);

    function releasableAmount(uint256 vestingId) external view returns (uint256);

    function getVestingIds(address beneficiary) external view returns (uint256[] memory);

    /// @notice The schedules that are not revoked.
    function getActiveVestingIds(address beneficiary) external view returns (uint256[] memory);

    /// @notice What has vested in all of a beneficiary's schedules in `token`, released or not.
    function getTotalVested(address beneficiary, address token) external view returns (uint256);

    function vestingPaused() external view returns (bool);

    function nextVestingId() external view returns (uint256);

    /// @notice What schedules have yet to release.
    function totalVestedByToken(address token) external view returns (uint256);

    function totalReleasedByToken(address token) external view returns (uint256);
}
