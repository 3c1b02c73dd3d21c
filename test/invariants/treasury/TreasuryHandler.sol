// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Handler} from "../support/Handler.sol";
import {Budgets} from "./Budgets.sol";
import {Donations} from "./Donations.sol";
import {FeeManager} from "./FeeManager.sol";
import {Funds} from "./Funds.sol";
import {Integrators} from "./Integrators.sol";
import {MultiSig} from "./MultiSig.sol";
import {NFTFees} from "./NFTFees.sol";
import {Vesting} from "./Vesting.sol";
import {Yield} from "./Yield.sol";

/// @title The actions that concern every contract, the check of the whole state, and the end of a run
contract TreasuryHandler is Funds, Integrators, Vesting, Budgets, Yield, FeeManager, MultiSig, NFTFees, Donations {
    function withdrawUnpaid(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address asset, address payee) = (dice.pick(_assets), dice.pick(_actors));
        for (uint256 i; i < _keepers.length; ++i) {
            if (dice.oneIn(2)) _withdrawUnpaid(_keepers[i], asset, payee);
        }
    }

    function setRefusing(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _setRefusing(dice.pick(_actors), dice.oneIn(2));
    }

    function lockOrPause(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _setControls(dice.oneIn(8), dice.oneIn(6) ? dice.between(1, 3 days) : 0);
    }

    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (!dice.oneIn(12)) return _waitUntil(_now + (dice.oneIn(3) ? 1 days : dice.below(3 days)));

        // Into a pause, with debts old enough to be paid through it.
        _waitUntil(_now + dice.between(80 days, 110 days));
        _setControls(_locked, 3 days);
    }

    /// @inheritdoc Handler
    function windDown() external override {
        _setControls(false, 0);
        // The longest wait between two payouts of these integrators.
        _waitUntil(_now + 7 days);
        _payAllIntegrators();
        _releaseAll();
        _closeBudgets();
        _leaveVaults();
        for (uint256 i; i < _keepers.length; ++i) {
            for (uint256 j; j < _assets.length; ++j) {
                for (uint256 k; k < _actors.length; ++k) _withdrawUnpaid(_keepers[i], _assets[j], _actors[k]);
                Check.equal(_free(_keepers[i], _assets[j]), _balance(_assets[j], _keepers[i]), "a debt is left");
            }
        }
        checkInvariants();
    }

    /// @inheritdoc Handler
    function checkInvariants() public view override {
        for (uint256 i; i < _assets.length; ++i) {
            _checkKeepers(_assets[i]);
            _checkIntegrators(_assets[i]);
            _checkYield(_assets[i]);
            _checkDonations(_assets[i]);
        }
        _checkVesting();
        _checkBudgets();
    }
}
