// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Pausable} from "@openzeppelin/contracts/utils/Pausable.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Hold} from "../../common/Holds.sol";
import {Owned} from "../../common/Owned.sol";
import {Treasuries} from "../../common/Treasuries.sol";
import {MAX_FEE_BPS} from "../../common/Units.sol";
import {IExchangeTreasury} from "../interfaces/IExchangeTreasury.sol";
import {ISBETAdmin} from "../interfaces/ISBETAdmin.sol";
import {TermsCache} from "../libraries/TermsCache.sol";

/// @title Ownership, pauses and settings
/// @dev Pausable comes last among the bases with storage, so that its flag shares a slot with the emergency.
abstract contract SBETAdmin is ISBETAdmin, ReentrancyGuardTransient, Owned, EIP712, Pausable {
    using TermsCache for TermsCache.Cache;

    uint256 private constant EMERGENCY_DURATION = 72 hours;
    uint256 internal constant MAX_STALENESS = 24 hours;

    /// @inheritdoc ISBETAdmin
    address public treasury;
    uint40 private _emergencyEndTime;
    /// @inheritdoc ISBETAdmin
    uint256 public stalenessThreshold = 1 hours;
    /// @dev Lets a trade check the pauses, the allowlist and the fee in one read. A token is entered only while the
    /// exchange runs, and every change to any of the three clears it.
    TermsCache.Cache private _terms;
    /// @dev The pause and the emergency are one switch.
    Hold private _hold;
    /// @inheritdoc ISBETAdmin
    mapping(address account => bool) public holdsStakes;

    /// @inheritdoc ISBETAdmin
    function pause() external onlyOwner {
        _terms.clear();
        _hold.turnOn();
        _pause();
    }

    /// @inheritdoc ISBETAdmin
    function unpause() external onlyOwner {
        _unpause();
        if (!emergencyPaused()) _hold.turnOff();
    }

    /// @inheritdoc ISBETAdmin
    function emergencyPause() external onlyOwner {
        if (emergencyPaused()) revert EmergencyActive();

        uint256 endTime = block.timestamp + EMERGENCY_DURATION;
        _emergencyEndTime = uint40(endTime);
        _terms.clear();
        _hold.turnOn();

        emit EmergencyTriggered(endTime);
    }

    /// @inheritdoc ISBETAdmin
    function clearEmergency() external onlyOwner {
        if (!emergencyPaused()) revert EmergencyNotActive();
        if (block.timestamp < _emergencyEndTime) revert EmergencyActive();

        delete _emergencyEndTime;
        if (!paused()) _hold.turnOff();

        emit EmergencyCleared();
    }

    /// @inheritdoc ISBETAdmin
    function setTreasury(address newTreasury) external onlyOwner {
        _setTreasury(newTreasury);
    }

    /// @inheritdoc ISBETAdmin
    function setStalenessThreshold(uint256 threshold) external onlyOwner {
        if (threshold == 0 || threshold > MAX_STALENESS) revert InvalidThreshold();

        stalenessThreshold = threshold;

        emit StalenessThresholdSet(threshold);
    }

    /// @inheritdoc ISBETAdmin
    function setHoldsStakes(address account, bool holds) external onlyOwner {
        holdsStakes[account] = holds;

        emit HoldsStakesSet(account, holds);
    }

    /// @inheritdoc ISBETAdmin
    function expireTradeTerms() external {
        // A former treasury still calls this, and a revert would freeze its settings.
        if (msg.sender == treasury) _terms.clear();
    }

    /// @inheritdoc ISBETAdmin
    function emergencyEndTime() external view returns (uint256) {
        return _emergencyEndTime;
    }

    /// @inheritdoc ISBETAdmin
    function payoutsHeldUntil() external view returns (uint256) {
        return _hold.isHolding() ? _hold.endsAt : 0;
    }

    /// @notice Refused during a pause or an emergency, which nobody could then end.
    function renounceOwnership() public override {
        _requireRunning();
        super.renounceOwnership();
    }

    /// @inheritdoc ISBETAdmin
    function emergencyPaused() public view returns (bool) {
        return _emergencyEndTime != 0;
    }

    function _setTreasury(address newTreasury) internal {
        if (newTreasury == address(0)) revert ZeroTreasury();
        if (!Treasuries.isTreasury(newTreasury)) revert NotTreasury();

        emit TreasuryUpdated(treasury, newTreasury);

        treasury = newTreasury;
        _terms.clear();
    }

    /// @dev Reverts unless the exchange is running and the token is allowed.
    function _requireTradable(address token) internal returns (uint256) {
        TermsCache.Entry storage known = _terms.entries[token];
        if (known.tradable) return known.feeBps;

        _requireRunning();
        (bool allowed, uint256 feeBps, bool willExpire) = IExchangeTreasury(treasury).tradeTerms(token);
        if (!allowed) revert TokenNotAllowed();
        // The owner can swap the treasury, so its cap is not relied on.
        if (feeBps > MAX_FEE_BPS) revert FeeTooHigh();

        if (willExpire) _terms.add(token, uint16(feeBps));
        return feeBps;
    }

    /// @dev The flags come first, as they spare a claim the hold's slot.
    function _requirePaying() internal view {
        (bool isPaused, bool isEmergency) = (paused(), emergencyPaused());
        if ((isPaused || isEmergency) && _hold.isHolding()) _requireRunning();
    }

    function _requireRunning() internal view {
        (bool isPaused, bool isEmergency) = (paused(), emergencyPaused());
        if (isPaused) revert EnforcedPause();
        if (isEmergency) revert EmergencyActive();
    }
}
