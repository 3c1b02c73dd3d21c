// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {Ledger} from "./Ledger.sol";

/// @title What changes around the traders: fees, pauses, the allowlist, the blocklist, funds and time
abstract contract Operating is Ledger {
    function setFee(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _feeBps = dice.oneIn(3) ? dice.below(2) * 1_000 : dice.between(1, 1_000);
        _treasury.setProtocolFeeBps(_feeBps);
    }

    function sweepFees(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _sweep(dice.pick(_tokens));
    }

    /// @notice Mostly ends the stoppages. Otherwise it starts one, so that they can overlap.
    function stopOrResume(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 roll = dice.below(40);
        if (roll > 3) return _resume();

        if (roll < 2 && !_paused) {
            _sbet.pause();
            _paused = true;
        } else if (roll == 2 && _emergencyEnd == 0) {
            _sbet.emergencyPause();
            _emergencyEnd = _now + 72 hours;
        } else if (roll == 3 && _delisted == address(0)) {
            _delisted = dice.pick(_tokens);
            _treasury.removeAllowedToken(_delisted);
        }
        _hold.set(_paused || _emergencyEnd != 0, _now);
    }

    function setBlocked(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _block(dice.oneIn(3) ? address(0) : dice.pick(_actors));
    }

    /// @notice Tops up one of the actors who are not rich, or sets its allowance, often to next to nothing.
    function changeFunds(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address actor = _actors[dice.between(RICH_ACTORS, _actors.length - 1)];
        address token = dice.pick(_tokens);
        uint256 amount = dice.below(dice.oneIn(3) ? 20 : 500 * _unit(token));

        if (dice.oneIn(2)) _approve(token, actor, amount);
        else if (!_isBlocked(token, actor)) _mint(token, actor, amount);
    }

    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _waitUntil(_now + dice.below(dice.oneIn(3) ? 2 days : 1 hours));
    }

    function _sweep(address token) internal {
        _refuseIfStopped();
        if (!_call(_actors[0], abi.encodeCall(_sbet.sweepFees, (token)))) return;

        if (_fees[token] != 0) _count("sweep");
        _expectMove(token, address(_sbet), address(_treasury), _fees[token]);
        delete _fees[token];
        _checkWallets(token);
    }

    function _resume() internal {
        if (_paused) _sbet.unpause();
        if (_delisted != address(0)) _treasury.addAllowedToken(_delisted);
        if (_emergencyEnd != 0) {
            _waitUntil(_emergencyEnd);
            _sbet.clearEmergency();
        }
        (_paused, _delisted, _emergencyEnd) = (false, address(0), 0);
        _hold.set(false, _now);
    }

    /// @dev Frees whoever was blocked before. Zero blocks nobody.
    function _block(address account) internal {
        IToken(_oddToken).setBlocked(_blocked, false);
        if (account != address(0)) IToken(_oddToken).setBlocked(account, true);
        _blocked = account;
    }
}
