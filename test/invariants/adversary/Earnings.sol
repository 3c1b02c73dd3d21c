// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IIntegratorApps} from "../../../contracts/partners/interfaces/IIntegratorApps.sol";
import {IIntegratorLedger} from "../../../contracts/partners/interfaces/IIntegratorLedger.sol";
import {ITreasuryIntegrators} from "../../../contracts/treasury/interfaces/ITreasuryIntegrators.sol";
import {min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {ITreasury} from "../treasury/World.sol";
import {MAX_HOLD, World} from "./World.sol";

/// @title What an honest integrator has earned, and what that leaves for the adversary
/// @dev Only fees that reach a genuine treasury earn anything. The adversary has an app too, at `_admin`.
abstract contract Earnings is World {
    struct Debt {
        uint256 amount;
        uint256 since;
    }

    address internal _app;
    address internal _hub;
    /// @dev The last of `_treasuries`, and the one that the exchange uses.
    ITreasury internal _treasury;
    address[] internal _treasuries;

    mapping(address treasury => mapping(address token => Debt)) private _debts;
    /// @dev All fees so far, less the honest integrator's part.
    mapping(address token => uint256) private _operatorsFees;

    constructor() {
        _app = _newAccount();
        _useHub(_at["IntegratorHub"]);
        _useTreasury(_at["SBETTreasury"]);
    }

    function _useHub(address hub) internal {
        _hub = hub;
        _attempt(_app, hub, abi.encodeCall(IIntegratorApps.registerMyApp, (_app, 0)));
        _attempt(_admin, hub, abi.encodeCall(IIntegratorApps.registerMyApp, (_admin, 0)));
    }

    function _useTreasury(address treasury) internal {
        _treasuries.push(address(_treasury = ITreasury(treasury)));
        _attempt(_admin, treasury, abi.encodeCall(_treasury.setProtocolFeeBps, (300)));
        _attempt(_admin, treasury, abi.encodeCall(_treasury.setPayoutVerified, (_app, true)));
        _attempt(_admin, treasury, abi.encodeCall(_treasury.setPayoutVerified, (_admin, true)));
    }

    function _noteFee(address token, uint256 fee, uint256 earned) internal {
        _operatorsFees[token] += fee - earned;
        if (earned == 0) return;

        Debt storage debt = _debts[address(_treasury)][token];
        if (debt.amount == 0) debt.since = _now;
        debt.amount += earned;
        _count("earnings");
    }

    /// @dev Oldest treasury first, so that a later one has nothing to fetch from them.
    function _collectEarnings() internal {
        for (uint256 i; i < _treasuries.length; ++i) {
            for (uint256 t; t < _tokens.length; ++t) _collect(_treasuries[i], _tokens[t]);
        }
    }

    function _checkEarnings(address token) internal view {
        for (uint256 i; i < _treasuries.length; ++i)
            Check.atLeast(
                _balance(token, _treasuries[i]),
                _debts[_treasuries[i]][token].amount,
                "an integrator's earnings are gone"
            );
        Check.atMost(
            _balance(token, _admin) + _balance(token, _hostile),
            _operatorsFees[token],
            "the adversary has more than the operator's fees"
        );
    }

    function _owesEarnings(address treasury) internal view returns (bool) {
        return _debts[treasury][_tokens[0]].amount + _debts[treasury][_tokens[1]].amount != 0;
    }

    function _pending(address token) internal view returns (uint256 due) {
        (due, ) = IIntegratorLedger(_hub).pendingOf(_app, token);
    }

    function _collect(address treasury, address token) private {
        Debt storage debt = _debts[treasury][token];
        if (debt.amount == 0) return;

        uint256 before = _balance(token, _app);
        _call(_app, treasury, abi.encodeCall(ITreasuryIntegrators.payoutIntegrator, (_app, token)));
        // It may be paid a debt that the adversary made up, too.
        debt.amount -= min(debt.amount, uint256(-_notePaid(token, _app, before)));

        bool overdue = _now >= debt.since + MAX_HOLD;
        require(debt.amount == 0 || !overdue, "an integrator's earnings are held past 90 days");
        if (debt.amount != 0) return;

        if (ITreasury(treasury).successor() != address(0)) _count("earnings paid by a former treasury");
        else _count(overdue ? "earnings paid after 90 days" : "earnings paid");
    }
}
