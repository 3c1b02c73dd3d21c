// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {EnumerableSet} from "@openzeppelin/contracts/utils/structs/EnumerableSet.sol";
import {Assets} from "../common/Assets.sol";
import {BPS} from "../common/Units.sol";
import {ITreasuryIntegrators} from "../treasury/interfaces/ITreasuryIntegrators.sol";
import {ITreasuryLink} from "../treasury/interfaces/ITreasuryLink.sol";
import {IntegratorApps} from "./IntegratorApps.sol";
import {AppView, IIntegratorLedger, Period} from "./interfaces/IIntegratorLedger.sol";

/// @title The apps that bring trades, and their shares of the fees
/// @notice It holds no money: the treasury backs its ledger and makes its payments.
/// @dev Each treasury has a book of its own, which no other can write to or close.
contract IntegratorHub is IIntegratorLedger, IntegratorApps, ReentrancyGuardTransient {
    using EnumerableSet for EnumerableSet.AddressSet;

    /// @param share The app's part of `accrued`, times BPS, so that many small fees round down only once.
    /// @param since When the oldest part of `accrued` came in.
    struct Account {
        uint176 accrued;
        uint40 since;
        uint40 lastSweep;
        uint256 share;
    }

    /// @param backer Zero while the book is the present treasury's.
    struct Book {
        address backer;
        mapping(address token => uint256) owed;
        mapping(address router => mapping(address token => Account)) accounts;
    }

    uint256 private constant MAX_BATCH_SIZE = 50;
    /// @dev Bounds the loop that carries the debt through a migration.
    uint256 private constant MAX_OWED_TOKENS = 100;
    uint256 private constant MAX_FORMER_TREASURIES = 16;
    uint256 private constant MAX_WAIT = 90 days;

    /// @inheritdoc IIntegratorLedger
    mapping(address router => uint256) public totalAccruedOf;
    mapping(uint256 index => Book) private _books;
    EnumerableSet.AddressSet private _owedTokens;

    modifier onlyTreasury() {
        if (msg.sender != treasury) revert NotTreasury();
        _;
    }

    constructor(address initialOwner, address initialTreasury) IntegratorApps(initialOwner, initialTreasury) {}

    /// @inheritdoc IIntegratorLedger
    function accrue(address router, address token, uint256 fee) external nonReentrant {
        if (!isAccrualSource(msg.sender)) revert NotAccruer();
        if (!accrualsEnabled) revert AccrualsPaused();
        AppView storage app = _registered(router);
        if (!app.active) revert InactiveApp();
        if (fee == 0 || fee < minAccrualOf(token)) revert AmountTooSmall();

        Book storage book = _books[_book];
        Account storage account = book.accounts[router][token];
        uint256 share = account.share + fee * (app.bps == 0 ? defaultBps : app.bps);
        if (account.accrued == 0) account.since = uint40(block.timestamp);
        book.owed[token] += share / BPS - account.share / BPS;
        (account.accrued, account.share) = (SafeCast.toUint176(account.accrued + fee), share);
        totalAccruedOf[router] += fee;
        if (book.owed[token] != 0 && _owedTokens.add(token) && _owedTokens.length() > MAX_OWED_TOKENS)
            revert TooManyOwedTokens();

        emit Accrued(router, token, fee);

        // The treasury has pulled the fees that it reports. Any other source pays its own in.
        if (msg.sender != treasury) _collectForTreasury(token, fee);
    }

    /// @inheritdoc IIntegratorLedger
    function consumeAccrued(address router, address token) external returns (uint256 toIntegrator, uint256 toTreasury) {
        uint256 index = _bookOf(msg.sender);
        if (index > _book) revert NotTreasury();
        if (_books[index].accounts[router][token].accrued == 0) revert NothingAccrued();
        if (!_isDue(index, router, token)) revert SweepNotDue();
        return _consume(index, router, token);
    }

    /// @inheritdoc IIntegratorLedger
    function batchConsume(
        address[] calldata routers,
        address[] calldata tokens
    ) external onlyTreasury returns (uint256[] memory toIntegrator, uint256[] memory toTreasury) {
        _requireBatch(routers.length, tokens.length);

        (toIntegrator, toTreasury) = (new uint256[](routers.length), new uint256[](routers.length));
        for (uint256 i; i < routers.length; ++i) {
            if (_isDue(_book, routers[i], tokens[i]))
                (toIntegrator[i], toTreasury[i]) = _consume(_book, routers[i], tokens[i]);
        }
    }

    /// @inheritdoc IIntegratorLedger
    function setTreasury(address newTreasury) external onlyTreasury {
        // The caller may have made its debts up, and the next treasury would pay them out of others' earnings.
        if (_owedTokens.length() != 0) revert DebtsOpen();
        _setTreasury(newTreasury);
    }

    /// @inheritdoc IIntegratorLedger
    function retireTreasury(address newTreasury) external onlyTreasury {
        if (_owedTokens.length() != 0) {
            if (_book == MAX_FORMER_TREASURIES) revert TooManyTreasuries();
            _books[_book++].backer = msg.sender;
        }
        _setTreasury(newTreasury);
    }

    /// @inheritdoc IIntegratorLedger
    function collectFromFormer(address router, address token) external returns (bool paid) {
        bytes memory payout = abi.encodeCall(ITreasuryIntegrators.payoutIntegrator, (router, token));
        // One that refuses must not hold up what the others owe.
        for (uint256 i; i < _book; ++i) {
            if (_isDue(i, router, token) && LowLevelCall.callNoReturn(_books[i].backer, payout)) paid = true;
        }
    }

    /// @inheritdoc IIntegratorLedger
    function appOf(address router) external view returns (AppView memory) {
        return _apps[router];
    }

    /// @inheritdoc IIntegratorLedger
    function batchAccruedOf(
        address[] calldata routers,
        address[] calldata tokens
    ) external view returns (uint256[] memory amounts) {
        _requireBatch(routers.length, tokens.length);

        amounts = new uint256[](routers.length);
        for (uint256 i; i < routers.length; ++i) amounts[i] = accruedOf(routers[i], tokens[i]);
    }

    /// @inheritdoc IIntegratorLedger
    function isPayable(address router, address token) external view returns (bool) {
        for (uint256 i; i <= _book; ++i) if (_isDue(i, router, token)) return true;
        return false;
    }

    /// @inheritdoc IIntegratorLedger
    function isOverdue(address router, address token) external view returns (bool) {
        return _books[_book].accounts[router][token].accrued != 0 && _isUnrestricted(_book, router, token);
    }

    /// @inheritdoc IIntegratorLedger
    function owedBy(address backer, address token) external view returns (uint256) {
        return _books[_bookOf(backer)].owed[token];
    }

    /// @inheritdoc IIntegratorLedger
    function isSweepDue(address router) external view returns (bool) {
        return _apps[router].period != Period.None && block.timestamp >= _apps[router].lastSweep + _interval(router);
    }

    /// @inheritdoc IIntegratorLedger
    function owedTokens() external view returns (address[] memory) {
        return _owedTokens.values();
    }

    /// @inheritdoc IIntegratorLedger
    function pendingOf(address router, address token) public view returns (uint256 iDue, uint256 tDue) {
        for (uint256 i; i <= _book; ++i) iDue += _books[i].accounts[router][token].share / BPS;
        tDue = accruedOf(router, token) - iDue;
    }

    /// @inheritdoc IIntegratorLedger
    function accruedOf(address router, address token) public view returns (uint256) {
        uint256 accrued;
        for (uint256 i; i <= _book; ++i) accrued += _books[i].accounts[router][token].accrued;
        return accrued;
    }

    /// @inheritdoc IIntegratorLedger
    function totalOwed(address token) public view returns (uint256) {
        uint256 owed;
        for (uint256 i; i <= _book; ++i) owed += _books[i].owed[token];
        return owed;
    }

    function _consume(
        uint256 index,
        address router,
        address token
    ) private returns (uint256 toIntegrator, uint256 toTreasury) {
        Account storage account = _books[index].accounts[router][token];
        uint256 due = account.share / BPS;
        uint256 limit = _isUnrestricted(index, router, token) ? 0 : payoutLimitOf(router, token, due);
        (toIntegrator, toTreasury) = (limit == 0 ? due : Math.min(due, limit), account.accrued - due);

        due -= toIntegrator;
        (account.accrued, account.share, account.lastSweep) = (uint176(due), due * BPS, uint40(block.timestamp));
        totalAccruedOf[router] -= toIntegrator + toTreasury;
        _books[index].owed[token] -= toIntegrator;
        if (totalOwed(token) == 0) _owedTokens.remove(token);
        AppView storage app = _apps[router];
        (app.lastSweep, app.paid) = (uint64(block.timestamp), app.paid || toIntegrator != 0);

        emit Consumed(router, token, toIntegrator, toTreasury);
        emit LastSweepUpdated(router, uint64(block.timestamp));
    }

    function _setTreasury(address newTreasury) private {
        treasury = newTreasury;

        emit TreasuryUpdated(msg.sender, newTreasury);
    }

    function _collectForTreasury(address token, uint256 fee) private {
        if (!ITreasuryLink(treasury).isTokenAllowed(token)) revert InvalidFeeToken();
        // A treasury that has another hub would not keep this one's debts back.
        if (ITreasuryLink(treasury).integratorHub() != address(this)) revert InvalidTreasury();

        Assets.pull(token, msg.sender, fee);
        Assets.offer(token, treasury, fee);
        ITreasuryLink(treasury).receiveFunds(token, fee);
        Assets.offer(token, treasury, 0);
    }

    /// @return index One past the present book, if `backer` has none.
    function _bookOf(address backer) private view returns (uint256 index) {
        while (index < _book && _books[index].backer != backer) ++index;
        if (index == _book && backer != treasury) ++index;
    }

    function _isDue(uint256 index, address router, address token) private view returns (bool) {
        Account storage account = _books[index].accounts[router][token];
        if (account.accrued == 0) return false;
        if (_isUnrestricted(index, router, token)) return true;

        // A limit would mean nothing to an app that could ask again at once, so with one `None` waits a day.
        uint256 least = payoutLimitOf(router, token, account.share / BPS) == 0 ? 0 : 1 days;
        return block.timestamp >= account.lastSweep + Math.max(_interval(router), least);
    }

    /// @dev A former treasury pays in full, and so does the present one once the debt is overdue.
    function _isUnrestricted(uint256 index, address router, address token) private view returns (bool) {
        return index != _book || block.timestamp >= _books[index].accounts[router][token].since + MAX_WAIT;
    }

    function _interval(address router) private view returns (uint256) {
        Period period = _apps[router].period;
        if (period == Period.Monthly) return 30 days;
        if (period == Period.Weekly) return 7 days;
        return period == Period.Daily ? 1 days : 0;
    }

    function _requireBatch(uint256 length, uint256 otherLength) private pure {
        if (length != otherLength) revert LengthMismatch();
        if (length > MAX_BATCH_SIZE) revert BatchTooLarge();
    }
}
