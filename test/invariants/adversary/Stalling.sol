// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Dice} from "../support/Dice.sol";
import {Contest, Kind} from "./Contests.sol";
import {Meddling} from "./Meddling.sol";
import {STEP} from "./World.sol";

/// @notice What the adversary does with its switches around each round of demands.
/// `Renew` turns them all off and on again. `Sandwich` turns them on just before, and off just after. `Stagger` turns
/// each on as the one before runs out.
enum Tactic {
    Rest,
    Renew,
    Sandwich,
    Stagger
}

/// @title The passing of time, and the pauses and locks with which the adversary holds payouts
abstract contract Stalling is Meddling {
    uint256 private _stalledUntil;

    function passTime(bytes32 seed) external {
        _step(_roll(seed), Tactic.Rest, 0);
    }

    /// @notice Mostly waits until its switches can hold payouts again.
    function stall(bytes32 seed) external {
        Dice memory dice = _roll(seed);
        if (_now < _stalledUntil + 60 days && !dice.oneIn(12)) return _step(dice, Tactic.Rest, 0);

        Tactic tactic = _canHoldThrice() ? Tactic.Stagger : Tactic(dice.between(1, 3));
        uint256 steps = dice.oneIn(4) ? dice.between(1, 12) : 21;
        for (uint256 i; i < steps; ++i) _step(dice, tactic, i);
        _setAll(false);
        _stalledUntil = _now;
        _count(["", "switches renewed", "demands sandwiched", "switches staggered"][uint256(tactic)]);
    }

    /// @param round How many steps of this tactic have gone before.
    function _step(Dice memory dice, Tactic tactic, uint256 round) internal {
        _waitUntil(_now + STEP);
        if (tactic == Tactic.Stagger) _stagger(round);
        if (tactic == Tactic.Renew) _setAll(false);
        if (tactic == Tactic.Renew || tactic == Tactic.Sandwich) _setAll(true);
        if (tactic == Tactic.Renew) _try(_admin, address(_sbet), abi.encodeCall(_sbet.emergencyPause, ()), "emergency");
        _meddle(dice);

        _collectBets();
        _collectEarnings();
        if (tactic == Tactic.Sandwich) _setAll(false);
    }

    function _setTreasuryStopped(bool on) internal {
        address treasury = address(_treasury);
        _call(_admin, treasury, abi.encodeCall(_treasury.setLocked, (on)));
        _call(
            _admin,
            treasury,
            on ? abi.encodeCall(_treasury.emergencyPause, (30 days)) : abi.encodeCall(_treasury.endEmergencyPause, ())
        );
    }

    /// @dev A market needs one step, for its dispute window, between its pause and its payouts.
    function _stagger(uint256 round) private {
        _setTreasuryStopped(true);
        if (round == 0) _call(_admin, address(_markets), abi.encodeCall(_markets.pause, ()));
        if (round == 7) _call(_admin, address(_sbet), abi.encodeCall(_sbet.pause, ()));
        if (round == 13) _call(_admin, address(_vault), abi.encodeCall(_vault.setLocked, (true)));
    }

    /// @dev No payout may depend on the allowlist, the blacklist or `holdsStakes`, so they count as switches too.
    function _setAll(bool on) private {
        bytes memory pause = on ? abi.encodeCall(_sbet.pause, ()) : abi.encodeCall(_sbet.unpause, ());
        _call(_admin, address(_sbet), pause);
        _call(_admin, address(_markets), pause);
        if (!on) _call(_admin, address(_sbet), abi.encodeCall(_sbet.clearEmergency, ()));
        _call(_admin, address(_vault), abi.encodeCall(_vault.setLocked, (on)));
        _setTreasuryStopped(on);

        _call(_admin, address(_bets), abi.encodeCall(_bets.setNFTBlacklist, (address(_collection), on)));
        _call(_admin, address(_vault), abi.encodeCall(_vault.setTokenAllowed, (address(_collection), !on)));
        _call(_admin, address(_sbet), abi.encodeCall(_sbet.setHoldsStakes, (address(_bets), !on)));
        _call(_admin, address(_sbet), abi.encodeCall(_sbet.setHoldsStakes, (address(_pools), !on)));
        for (uint256 t; t < _tokens.length; ++t) {
            bytes4 selector = on ? _treasury.removeAllowedToken.selector : _treasury.addAllowedToken.selector;
            _call(_admin, address(_treasury), abi.encodeWithSelector(selector, _tokens[t]));
        }
    }

    /// @dev Whether a market with NFT bets closes at the next step. Those pass all three switches.
    function _canHoldThrice() private view returns (bool can) {
        for (uint256 i; i < _live.length; ++i) {
            Contest storage c = _contests[_live[i]];
            can = can || (c.kind == Kind.Market && c.prizes.length != 0 && c.closesAt == _now + STEP);
        }
    }
}
