// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Arrays} from "@openzeppelin/contracts/utils/Arrays.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ITreasuryLink} from "../interfaces/ITreasuryLink.sol";
import {ITreasuryVesting, VestingSchedule} from "../interfaces/ITreasuryVesting.sol";
import {TreasuryModule} from "./TreasuryModule.sol";

/// @title The treasury's vesting schedules
contract TreasuryVesting is ITreasuryVesting, TreasuryModule {
    /// @dev What had vested at a schedule's start, and at each extension or revocation. It vests in a straight line
    /// from each of these points to the next, and from the last to its end.
    struct History {
        uint256[] times;
        uint256[] vested;
    }

    bytes32 public constant VESTING_ADMIN_ROLE = keccak256("VESTING_ADMIN_ROLE");
    bytes32 public constant VESTING_MANAGER_ROLE = keccak256("VESTING_MANAGER_ROLE");
    uint256 public constant MIN_DURATION = 1 days;
    uint256 public constant MAX_DURATION = 10 * 365 days;
    uint256 private constant MAX_SCHEDULES = 100;
    /// @dev How long a pause lasts, and how long any run of pauses can hold what has vested.
    uint256 private constant PAUSE_DURATION = 90 days;

    /// @inheritdoc ITreasuryVesting
    uint256 public nextVestingId;
    /// @inheritdoc ITreasuryVesting
    mapping(address token => uint256) public totalVestedByToken;
    /// @inheritdoc ITreasuryVesting
    mapping(address token => uint256) public totalReleasedByToken;
    uint256 private _pausedUntil;
    mapping(uint256 vestingId => VestingSchedule) private _schedules;
    mapping(uint256 vestingId => History) private _histories;
    /// @dev Fixed at creation, since a migration could name any beneficiary as the treasury.
    mapping(uint256 vestingId => bool) private _paysTreasury;
    mapping(address beneficiary => uint256[]) private _ids;

    constructor(address admin, address initialTreasury) TreasuryModule(admin, initialTreasury, VESTING_ADMIN_ROLE) {
        _addRole(VESTING_MANAGER_ROLE, admin);
    }

    /// @inheritdoc ITreasuryVesting
    function deposit(address token, uint256 amount) external payable {
        _deposit(token, amount);
    }

    /// @inheritdoc ITreasuryVesting
    function createVesting(
        address beneficiary,
        address token,
        uint256 amount,
        uint256 duration,
        uint256 cliff,
        bool revocable
    ) external onlyRole(VESTING_MANAGER_ROLE) whenNotPaused nonReentrant returns (uint256 vestingId) {
        if (!_isRecipient(beneficiary)) revert InvalidBeneficiary();
        if (_ids[beneficiary].length == MAX_SCHEDULES) revert TooManySchedules();
        if (duration < MIN_DURATION) revert InvalidDuration();
        if (duration > MAX_DURATION) revert DurationTooLong();
        if (cliff > duration) revert CliffExceedsDuration();
        _requireAccepted(token);
        if (amount == 0) revert InvalidAmount();
        _requireFree(token, amount);

        vestingId = nextVestingId++;
        _schedules[vestingId] = VestingSchedule(
            beneficiary,
            token,
            amount,
            0,
            block.timestamp,
            duration,
            cliff,
            revocable,
            false
        );
        _record(vestingId, block.timestamp, 0);
        _paysTreasury[vestingId] = _isTreasury(beneficiary);
        _ids[beneficiary].push(vestingId);
        totalVestedByToken[token] += amount;

        emit VestingCreated(vestingId, beneficiary, token, amount, block.timestamp, duration, cliff, revocable);
    }

    /// @inheritdoc ITreasuryVesting
    function release(uint256 vestingId) external nonReentrant {
        if (_releaseVested(vestingId)) return;

        uint256 cliffEnd = _schedules[vestingId].startTime + _schedules[vestingId].cliffDuration;
        if (block.timestamp < cliffEnd) revert CliffNotReached(cliffEnd, block.timestamp);
        revert NothingToRelease();
    }

    /// @inheritdoc ITreasuryVesting
    function batchRelease(uint256[] calldata vestingIds) external nonReentrant {
        if (vestingIds.length > MAX_BATCH_SIZE) revert BatchSizeTooLarge();

        for (uint256 i; i < vestingIds.length; ++i) _releaseVested(vestingIds[i]);
    }

    /// @inheritdoc ITreasuryVesting
    function revoke(uint256 vestingId) external onlyRole(VESTING_ADMIN_ROLE) nonReentrant {
        VestingSchedule storage schedule = _revocable(vestingId);
        uint256 unvested = schedule.totalAmount - vestedAmount(vestingId);

        schedule.totalAmount -= unvested;
        schedule.revoked = true;
        _record(vestingId, Math.min(block.timestamp, schedule.startTime + schedule.duration), schedule.totalAmount);
        totalVestedByToken[schedule.token] -= unvested;

        emit VestingScheduleRevoked(vestingId, schedule.beneficiary, unvested);

        _returnToTreasury(schedule.token, unvested);
    }

    /// @inheritdoc ITreasuryVesting
    function extendVesting(uint256 vestingId, uint256 newDuration) external onlyRole(VESTING_ADMIN_ROLE) {
        VestingSchedule storage schedule = _revocable(vestingId);
        if (newDuration <= schedule.duration || block.timestamp >= schedule.startTime + schedule.duration)
            revert InvalidDuration();
        if (newDuration > MAX_DURATION) revert DurationTooLong();

        uint256 vested = vestedAmount(vestingId);
        if (vested != 0) _record(vestingId, block.timestamp, vested);
        schedule.duration = newDuration;

        emit VestingExtended(vestingId, newDuration);
    }

    /// @inheritdoc ITreasuryVesting
    function emergencyWithdraw(address token, uint256 amount) external onlyRole(VESTING_ADMIN_ROLE) nonReentrant {
        _requireFree(token, amount);
        _returnToTreasury(token, amount);
    }

    /// @inheritdoc ITreasuryVesting
    function pauseVesting() external onlyRole(VESTING_ADMIN_ROLE) {
        _pausedUntil = block.timestamp + PAUSE_DURATION;

        emit VestingIsPaused();
    }

    /// @inheritdoc ITreasuryVesting
    function unpauseVesting() external onlyRole(VESTING_ADMIN_ROLE) {
        delete _pausedUntil;

        emit VestingUnpaused();
    }

    /// @inheritdoc ITreasuryVesting
    function getVestingSchedule(uint256 vestingId) external view returns (VestingSchedule memory) {
        return _schedule(vestingId);
    }

    /// @inheritdoc ITreasuryVesting
    function getVestingIds(address beneficiary) external view returns (uint256[] memory) {
        return _ids[beneficiary];
    }

    /// @inheritdoc ITreasuryVesting
    function getActiveVestingIds(address beneficiary) external view returns (uint256[] memory) {
        uint256[] memory ids = _ids[beneficiary];
        uint256 count;
        for (uint256 i; i < ids.length; ++i) {
            if (!_schedules[ids[i]].revoked) ids[count++] = ids[i];
        }
        return Arrays.slice(ids, 0, count);
    }

    /// @inheritdoc ITreasuryVesting
    function getTotalVested(address beneficiary, address token) external view returns (uint256 total) {
        uint256[] storage ids = _ids[beneficiary];
        for (uint256 i; i < ids.length; ++i) {
            if (_schedules[ids[i]].token == token) total += vestedAmount(ids[i]);
        }
    }

    /// @inheritdoc ITreasuryVesting
    function vestingPaused() public view returns (bool) {
        return block.timestamp < _pausedUntil;
    }

    /// @inheritdoc ITreasuryVesting
    function vestedAmount(uint256 vestingId) public view returns (uint256) {
        return _schedule(vestingId).revoked ? _schedules[vestingId].totalAmount : _vestedAt(vestingId, block.timestamp);
    }

    /// @inheritdoc ITreasuryVesting
    function releasableAmount(uint256 vestingId) public view returns (uint256) {
        return vestedAmount(vestingId) - _schedules[vestingId].released;
    }

    function _logDeposit(address token, uint256 amount) internal override {
        emit VestingDeposit(token, msg.sender, amount);
    }

    function _promised(address token) internal view override returns (uint256) {
        return totalVestedByToken[token];
    }

    function _releaseVested(uint256 vestingId) private returns (bool released) {
        VestingSchedule storage schedule = _schedule(vestingId);
        (address beneficiary, address token) = (schedule.beneficiary, schedule.token);
        if (msg.sender != beneficiary && !hasRole(VESTING_MANAGER_ROLE, msg.sender)) revert NotBeneficiary();
        uint256 amount = vestingPaused() || _treasuryHolds() ? _overdue(vestingId) : releasableAmount(vestingId);
        if (amount == 0) return false;

        schedule.released += amount;
        totalVestedByToken[token] -= amount;
        totalReleasedByToken[token] = Math.saturatingAdd(totalReleasedByToken[token], amount);

        emit VestingReleased(vestingId, beneficiary, token, amount);

        if (_paysTreasury[vestingId]) _returnToTreasury(token, amount);
        else _payOrHold(token, beneficiary, amount);
        return true;
    }

    function _record(uint256 vestingId, uint256 time, uint256 vested) private {
        _histories[vestingId].times.push(time);
        _histories[vestingId].vested.push(vested);
    }

    /// @dev What had vested 90 days ago and is still unpaid. With none, the pause stands.
    function _overdue(uint256 vestingId) private view returns (uint256 amount) {
        amount = Math.saturatingSub(
            _vestedAt(vestingId, block.timestamp - PAUSE_DURATION),
            _schedules[vestingId].released
        );
        if (amount != 0) return amount;

        _requireNotPaused();
        revert VestingPaused();
    }

    function _vestedAt(uint256 vestingId, uint256 time) private view returns (uint256) {
        VestingSchedule storage schedule = _schedules[vestingId];
        if (time < schedule.startTime + schedule.cliffDuration) return 0;
        (uint256 end, uint256 total) = (schedule.startTime + schedule.duration, schedule.totalAmount);
        if (time >= end) return total;

        History storage history = _histories[vestingId];
        uint256 next = Arrays.upperBound(history.times, time);
        if (next < history.times.length) (end, total) = (history.times[next], history.vested[next]);
        (uint256 start, uint256 vested) = (history.times[next - 1], history.vested[next - 1]);
        return vested + Math.mulDiv(total - vested, time - start, end - start);
    }

    /// @dev A migration can name any contract, and one that does not answer must not hold a release for good.
    function _treasuryHolds() private view returns (bool) {
        (bool ok, bytes32 paused, ) = LowLevelCall.staticcallReturn64Bytes(
            treasury,
            abi.encodeCall(ITreasuryLink.isEmergencyPaused, ())
        );
        return !ok || LowLevelCall.returnDataSize() != 32 || paused != 0;
    }

    function _schedule(uint256 vestingId) private view returns (VestingSchedule storage) {
        if (vestingId >= nextVestingId) revert ScheduleDoesNotExist();
        return _schedules[vestingId];
    }

    function _revocable(uint256 vestingId) private view returns (VestingSchedule storage schedule) {
        schedule = _schedule(vestingId);
        if (!schedule.revocable) revert VestingNotRevocable();
        if (schedule.revoked) revert VestingAlreadyRevoked();
    }

    function _requireFree(address token, uint256 amount) private view {
        uint256 free = freeBalance(token);
        if (amount > free) revert InsufficientVestingBalance(token, amount, free);
    }
}
