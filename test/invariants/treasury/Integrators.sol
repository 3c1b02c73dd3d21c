// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IIntegratorApps} from "../../../contracts/partners/interfaces/IIntegratorApps.sol";
import {IIntegratorLedger} from "../../../contracts/partners/interfaces/IIntegratorLedger.sol";
import {ITreasuryIntegrators} from "../../../contracts/treasury/interfaces/ITreasuryIntegrators.sol";
import {max, min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Ledger} from "./Ledger.sol";
import {BPS} from "./World.sol";

/// @title Fees, and the integrators' shares of them
/// @dev Each actor is a router that is paid at its own address.
abstract contract Integrators is Ledger {
    /// @param share The sum of each fee times the basis points of its time.
    /// @param since When the oldest of the fees came in.
    struct Account {
        uint256 fees;
        uint256 share;
        uint256 since;
        uint256 paidAt;
    }

    uint16 private _defaultBps = 9_500;
    mapping(address router => uint16) private _bps;
    mapping(address router => uint256) private _limit;
    mapping(address router => uint256) private _interval;
    mapping(uint256 book => mapping(address router => mapping(address token => Account))) private _accounts;

    constructor() {
        for (uint8 i; i < _actors.length; ++i) IIntegratorApps(_hub).ownerRegister(_actors[i], _actors[i], i);
        (_interval[_actors[1]], _interval[_actors[2]]) = (1 days, 7 days);
    }

    function accrue(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address token = _assets[dice.below(2)];
        address router = dice.oneIn(5) ? address(0) : dice.pick(_actors);
        uint256 fee = _income(dice, token);
        _refuseIfPaused();
        if (!_try(address(_treasury), abi.encodeCall(ITreasuryIntegrators.accrueFeeFor, (router, token, fee)), "fee"))
            return;
        _expectMove(token, address(this), address(_treasury), fee);
        if (router == address(0)) return;

        Account storage account = _accounts[_formers.length][router][token];
        if (account.fees == 0) account.since = _now;
        account.fees += fee;
        _setShare(
            _formers.length,
            router,
            token,
            account.share + fee * (_bps[router] == 0 ? _defaultBps : _bps[router])
        );
    }

    function payIntegrator(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _payIntegrator(dice.pick(_actors), _assets[dice.below(2)], dice.oneIn(3));
    }

    function setTerms(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address router, IIntegratorApps hub) = (dice.pick(_actors), IIntegratorApps(_hub));
        hub.setDefaultBps(_defaultBps = uint16(dice.between(0, BPS)));
        hub.setAppBps(router, _bps[router] = dice.oneIn(3) ? 0 : uint16(dice.between(1, BPS)));
        hub.setMaxPayoutLimit(router, _limit[router] = dice.oneIn(3) ? 0 : 1 + _income(dice, dice.pick(_assets)) / 10);
    }

    function _payAllIntegrators() internal {
        for (uint256 i; i < _actors.length; ++i) {
            address router = _actors[i];
            IIntegratorApps(_hub).setMaxPayoutLimit(router, _limit[router] = 0);
            for (uint256 j; j < 2; ++j) _payIntegrator(router, _assets[j], true);
        }
    }

    function _checkIntegrators(address token) internal view {
        for (uint256 i; i < _actors.length; ++i) {
            (uint256 due, ) = IIntegratorLedger(_hub).pendingOf(_actors[i], token);
            uint256 expected;
            for (uint256 book; book <= _formers.length; ++book)
                expected += _accounts[book][_actors[i]][token].share / BPS;
            Check.equal(due, expected, "wrong integrator's share");
        }
    }

    function _payIntegrator(address router, address token, bool batched) private {
        bytes memory data = abi.encodeCall(ITreasuryIntegrators.payoutIntegrator, (router, token));
        if (batched) {
            // The second entry must pay nothing more.
            (address[] memory routers, address[] memory tokens) = (new address[](2), new address[](2));
            for (uint256 i; i < 2; ++i) (routers[i], tokens[i]) = (router, token);
            data = abi.encodeCall(ITreasuryIntegrators.batchPayoutIntegrators, (routers, tokens));
        }
        bool anyDue;
        for (uint256 book; book <= _formers.length; ++book) anyDue = anyDue || _isDue(book, router, token);
        require(IIntegratorLedger(_hub).isPayable(router, token) == anyDue, "wrong about whether a payout is due");

        Account storage account = _accounts[_formers.length][router][token];
        if (batched || !_isOverdue(account)) _refuseIfPaused();
        _mustRefuse(!batched && !anyDue, account.fees == 0 ? "NothingAccrued()" : "SweepNotDue()");
        (bool ok, ) = _attempt(router, address(_treasury), data);
        if (!ok) return;

        // An overdue payout calls no former treasury.
        uint256 first = !batched && _isOverdue(account) ? _formers.length : 0;
        for (uint256 book = first; book <= _formers.length; ++book)
            if (_isDue(book, router, token)) _expectPayout(book, router, token);
    }

    function _expectPayout(uint256 book, address router, address token) private {
        Account storage account = _accounts[book][router][token];
        (uint256 due, uint256 limit) = (account.share / BPS, _limitOf(book, router, token));
        uint256 paid = limit == 0 ? due : min(due, limit);
        if (book < _formers.length) _count("payout by a former treasury");
        else if (_isOverdue(account)) _count("overdue payout");
        else _count(paid < due ? "payout carried forward" : "payout in full");

        (account.fees, account.paidAt) = (due - paid, _now);
        _setShare(book, router, token, (due - paid) * BPS);
        _expectPayment(token, _backer(book), router, paid);
    }

    function _setShare(uint256 book, address router, address token, uint256 share) private {
        Account storage account = _accounts[book][router][token];
        _promised[_backer(book)][token] += share / BPS;
        _promised[_backer(book)][token] -= account.share / BPS;
        account.share = share;
    }

    function _isDue(uint256 book, address router, address token) private view returns (bool) {
        Account storage account = _accounts[book][router][token];
        if (account.fees == 0) return false;
        if (book < _formers.length || _isOverdue(account)) return true;
        return _now >= account.paidAt + max(_interval[router], _limitOf(book, router, token) == 0 ? 0 : 1 days);
    }

    /// @dev Zero for none. A limit below a millionth of a token does not hold back a debt above that.
    function _limitOf(uint256 book, address router, address token) private view returns (uint256) {
        Account storage account = _accounts[book][router][token];
        if (book < _formers.length || _isOverdue(account)) return 0;

        uint256 speck = _unit(token) / 1e6;
        return _limit[router] < speck && account.share / BPS >= speck ? 0 : _limit[router];
    }

    function _isOverdue(Account storage account) private view returns (bool) {
        return account.fees != 0 && _now >= account.since + 90 days;
    }
}
