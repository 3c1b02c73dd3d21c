// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Betting} from "./Betting.sol";
import {Looting} from "./Looting.sol";
import {Migrating} from "./Migrating.sol";
import {Tactic} from "./Stalling.sol";
import {MAX_HOLD, STEP} from "./World.sol";

/// @title The checks on the whole state, and an end in which the adversary never relents
contract AdversaryHandler is Betting, Looting, Migrating {
    /// @dev The last contest is due four steps from now at most.
    function windDown() external override {
        Dice memory dice = _roll(bytes32(_serial));
        Tactic tactic = Tactic(dice.between(1, 3));
        _setSqueezed(true, true, true);
        for (uint256 round; round < 4 + MAX_HOLD / STEP; ++round) _step(dice, tactic, round);

        Check.equal(_live.length, 0, "contests have not paid out");
        for (uint256 i; i < _treasuries.length; ++i) require(!_owesEarnings(_treasuries[i]), "earnings are unpaid");
        checkInvariants();
    }

    function checkInvariants() public view override {
        for (uint256 t; t < _tokens.length; ++t) {
            _checkWallets(_tokens[t]);
            _checkEarnings(_tokens[t]);
        }
    }
}
