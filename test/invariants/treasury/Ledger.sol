// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ITreasuryModule} from "../../../contracts/treasury/interfaces/ITreasuryModule.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {World} from "./World.sol";

interface IPayouts {
    function withdrawUnpaid(address asset, address to) external returns (uint256);

    function unpaid(address asset, address account) external view returns (uint256);
}

/// @title What each contract owes, counted without asking it
abstract contract Ledger is World {
    /// @dev Integrators' shares, unreleased schedules, or what is left of active budgets.
    mapping(address keeper => mapping(address asset => uint256)) internal _promised;
    mapping(address keeper => mapping(address asset => mapping(address payee => uint256))) internal _held;
    /// @dev The treasuries that left while an integrator was owed something. Each backs one of the hub's books.
    address[] internal _formers;

    /// @dev Calls as the handler, and counts `outcome` on success.
    function _try(address target, bytes memory data, string memory outcome) internal returns (bool ok) {
        (ok, ) = _attempt(address(this), target, data);
        if (ok) _count(outcome);
    }

    /// @dev Notes a payment, which `keeper` must hold if the payee refuses it.
    function _expectPayment(address asset, address keeper, address payee, uint256 amount) internal {
        if (!_isBlocked(asset, payee)) return _expectMove(asset, keeper, payee, amount);
        _held[keeper][asset][payee] += amount;
        if (amount != 0) _count("payment held");
    }

    function _withdrawUnpaid(address keeper, address asset, address payee) internal {
        uint256 amount = _held[keeper][asset][payee];
        if (amount == 0) return;
        address to = _isBlocked(asset, payee) ? _outsider : payee;
        _attempt(payee, keeper, abi.encodeCall(IPayouts.withdrawUnpaid, (asset, to)));
        delete _held[keeper][asset][payee];
        _expectMove(asset, keeper, to, amount);
        _count("unpaid sum withdrawn");
    }

    /// @dev Tries a call of the form `f(asset, amount)` that sends a module's free funds to the treasury.
    function _giveBack(Dice memory dice, address module, bytes4 selector, string memory refusal) internal {
        address asset = dice.pick(_assets);
        uint256 amount = _around(dice, _free(module, asset));
        _mustRefuse(amount > _free(module, asset), refusal);
        if (_try(module, abi.encodeWithSelector(selector, asset, amount), "returned to the treasury"))
            _expectMove(asset, module, address(_treasury), amount);
    }

    function _checkKeepers(address asset) internal view {
        _checkWallets(asset);
        for (uint256 i; i < _keepers.length; ++i) {
            address keeper = _keepers[i];
            Check.atLeast(_balance(asset, keeper), _owed(keeper, asset), "a balance does not cover what is owed");
            for (uint256 j; j < _actors.length; ++j) {
                Check.equal(
                    IPayouts(keeper).unpaid(asset, _actors[j]),
                    _held[keeper][asset][_actors[j]],
                    "wrong unpaid sum"
                );
            }
        }
        for (uint256 i; i < _modules.length; ++i) {
            Check.equal(
                ITreasuryModule(_modules[i]).freeBalance(asset),
                _free(_modules[i], asset),
                "wrong free balance"
            );
        }
        Check.equal(_treasury.getAvailableBalance(asset), _free(address(_treasury), asset), "wrong available balance");
    }

    function _backer(uint256 book) internal view returns (address) {
        return book < _formers.length ? _formers[book] : address(_treasury);
    }

    function _free(address keeper, address asset) internal view returns (uint256) {
        (uint256 balance, uint256 owed) = (_balance(asset, keeper), _owed(keeper, asset));
        Check.atLeast(balance, owed, "a balance does not cover what is owed");
        return balance - owed;
    }

    /// @dev Now and then a payee is the treasury, which modules pay in another way.
    function _payee(Dice memory dice) internal view returns (address) {
        return dice.oneIn(6) ? address(_treasury) : dice.pick(_actors);
    }

    /// @dev An amount to pay in: dust, or up to 1,000 whole units.
    function _income(Dice memory dice, address asset) internal view returns (uint256) {
        return dice.between(1, dice.oneIn(6) ? 20 : 1_000 * _unit(asset));
    }

    /// @dev `edge`, one more, or a part of it. Never zero.
    function _around(Dice memory dice, uint256 edge) internal pure returns (uint256) {
        uint256 kind = dice.below(6);
        if (kind == 0 || edge == 0) return edge + 1;
        return kind == 1 ? edge : 1 + dice.below(edge) / 2;
    }

    function _owed(address keeper, address asset) private view returns (uint256 owed) {
        owed = _promised[keeper][asset];
        for (uint256 i; i < _actors.length; ++i) owed += _held[keeper][asset][_actors[i]];
    }
}
