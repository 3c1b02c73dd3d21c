// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EscrowStatus, FillOutcome, XChainRFQTQuote} from "../../../contracts/crosschain/CrossChainTypes.sol";
import {ICrossChainEscrow} from "../../../contracts/crosschain/interfaces/ICrossChainEscrow.sol";
import {ICrossChainFills} from "../../../contracts/crosschain/interfaces/ICrossChainFills.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Handler} from "../support/Handler.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";

interface ISettlement is ICrossChainEscrow, ICrossChainFills {
    function withdrawUnpaid(address asset, address to) external;

    function unpaid(address asset, address account) external view returns (uint256);
}

interface IMessages {
    function published(address emitter, uint256 sequence) external view returns (bytes memory);
}

contract CrossChainHandler is Handler {
    struct Trade {
        XChainRFQTQuote quote;
        bytes32 id;
        EscrowStatus status;
        FillOutcome outcome;
        uint256 reportedAt;
        bytes[] messages;
        address[] reporters;
    }

    bytes32 private constant TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "XChainQuote(uint256 srcChainId,address srcSettlement,uint256 dstChainId,address dstSettlement,address maker,address srcTrader,address dstTrader,address baseToken,address quoteToken,uint256 baseTokenAmount,uint256 quoteTokenAmount,uint256 xChainFee,uint256 quoteExpiry,uint256 fillDeadline,bytes32 txid)"
    );
    address private constant ETH = address(0);
    uint256 private constant MESSAGE_FEE = 5;
    uint256 private constant START = 1e30;

    address private immutable WORMHOLE;
    address[] private _settlements;
    address[] private _assets;
    address[] private _accounts;
    Trade[] private _trades;
    mapping(address => uint256) private _keys;
    mapping(address asset => mapping(address account => bool)) private _blocked;
    /// @dev The model: what each account and contract has, and what waits for each account.
    mapping(address asset => mapping(address holder => uint256)) private _has;
    mapping(address settlement => mapping(address asset => mapping(address account => uint256))) private _waits;
    mapping(address settlement => mapping(address maker => uint256)) private _held;

    constructor() {
        vm.warp(_now);
        WORMHOLE = Artifacts.deploy("test/MockWormhole.sol", "MockWormhole", abi.encode(2, MESSAGE_FEE));
        bytes memory args = abi.encode(address(this), WORMHOLE, address(0));
        _assets.push(ETH);
        for (uint256 i; i < 2; ++i) {
            _settlements.push(Artifacts.deploy("crosschain/CrossChainSettlement.sol", "CrossChainSettlement", args));
            _assets.push(Artifacts.deploy("test/OddToken.sol", "OddToken", abi.encode(i == 0 ? 6 : 18)));
            IToken(_assets[i + 1]).setAnswer(uint8(i + 1));
        }
        for (uint256 i; i < 2; ++i) ISettlement(_settlements[i]).addPeer(block.chainid, 2, _settlements[1 - i]);
        for (uint256 key = 1; key <= 4; ++key) _addAccount(key);
    }

    function trade(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        XChainRFQTQuote memory q = _draw(dice);
        bytes32 id = keccak256(abi.encode(TYPEHASH, q));
        bytes32 domain = Eip712.domain("SBET CrossChainSettlement", "1", q.srcSettlement);
        bytes memory signature = abi.encodePacked(Eip712.sign(_keys[q.maker], domain, id));

        _mustRefuse(_blocked[q.baseToken][q.srcTrader], "TransferFailed(address,address,uint256)");
        uint256 value = q.xChainFee + (q.baseToken == ETH ? q.baseTokenAmount : 0);
        bytes memory data = abi.encodeCall(ICrossChainEscrow.tradeXChainRFQT, (q, signature));
        (bool ok, ) = _attempt(q.srcTrader, q.srcSettlement, value, data);
        if (!ok) return;

        Trade storage t = _trades.push();
        (t.quote, t.id, t.status) = (q, id, EscrowStatus.Held);
        ++_held[q.srcSettlement][q.maker];
        _move(q.baseToken, q.srcTrader, q.srcSettlement, q.baseTokenAmount);
        _move(ETH, q.srcTrader, q.srcSettlement, q.xChainFee);
        _count("trade");
    }

    function fill(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_trades.length == 0) return;
        Trade storage t = _recent(dice, 3);
        XChainRFQTQuote memory q = t.quote;
        if (dice.oneIn(6)) _waitUntil(q.fillDeadline + dice.below(2));
        address payer = dice.oneIn(4) ? dice.pick(_accounts) : q.maker;

        _mustRefuse(_now > q.fillDeadline, "FillDeadlinePassed()");
        _mustRefuse(t.outcome != FillOutcome.None, "AlreadyFilled()");
        _mustRefuse(_blocked[q.quoteToken][payer], "TransferFailed(address,address,uint256)");
        uint256 value = MESSAGE_FEE + (q.quoteToken == ETH ? q.quoteTokenAmount : 0);
        (bool ok, ) = _attempt(payer, q.dstSettlement, value, abi.encodeCall(ICrossChainFills.fill, (q)));
        if (!ok) return;

        _move(q.quoteToken, payer, q.dstSettlement, q.quoteTokenAmount);
        _pay(q.dstSettlement, q.quoteToken, q.dstTrader, q.quoteTokenAmount);
        _reported(t, FillOutcome.Filled, payer);
        _count(_now == q.fillDeadline ? "fill at the deadline" : "fill");
    }

    function report(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_trades.length == 0) return;
        Trade storage t = _recent(dice, 10);
        (address caller, bool isFirst) = (dice.pick(_accounts), t.outcome == FillOutcome.None);

        _mustRefuse(isFirst ? _now <= t.quote.fillDeadline : _now < t.reportedAt + 1 days, "TooEarlyToReport(uint256)");
        bytes memory data = abi.encodeCall(ICrossChainFills.report, (t.quote));
        (bool ok, ) = _attempt(caller, t.quote.dstSettlement, MESSAGE_FEE, data);
        if (!ok) return;

        _reported(t, isFirst ? FillOutcome.Unfilled : t.outcome, caller);
        _count(isFirst ? "unfilled" : "repeated report");
    }

    /// @dev Any of the trade's messages, or one of another's.
    function deliver(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_trades.length == 0) return;
        Trade storage t = _recent(dice, 10);
        Trade storage about = dice.oneIn(5) ? _recent(dice, 10) : t;
        if (about.messages.length == 0) return;
        XChainRFQTQuote memory q = t.quote;
        address courier = dice.pick(_accounts);

        _mustRefuse(t.status != EscrowStatus.Held, "NoEscrow(uint8)");
        _mustRefuse(about.quote.dstSettlement != q.dstSettlement, "WrongEmitter()");
        _mustRefuse(about.id != t.id, "WrongTrade()");
        uint256 at = dice.below(about.messages.length);
        bytes memory data = abi.encodeCall(ICrossChainEscrow.deliver, (q, about.messages[at]));
        (bool ok, ) = _attempt(courier, q.srcSettlement, data);
        if (!ok) return;

        bool isFilled = t.outcome == FillOutcome.Filled;
        _end(t, isFilled ? EscrowStatus.Released : EscrowStatus.Refunded, isFilled ? q.maker : q.srcTrader, courier);
        if (!isFilled) _move(ETH, courier, t.reporters[at], q.xChainFee / 2);
        _count(isFilled ? "released" : "refunded");
    }

    function reclaim(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_trades.length != 0) _reclaim(_recent(dice, 30), dice.pick(_accounts));
    }

    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _waitUntil(
            _now +
                dice.below(
                    dice.oneIn(5)
                        ? 40 days
                        : dice.oneIn(3)
                            ? 2 days
                            : 1 hours
                )
        );
    }

    function setBlocked(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _setBlocked(_assets[dice.between(1, 2)], dice.pick(_accounts), dice.oneIn(3));
    }

    function withdrawUnpaid(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address asset, address to) = (dice.pick(_assets), dice.pick(_accounts));
        if (!_blocked[asset][to]) _withdrawAll(asset, to);
    }

    function windDown() external override {
        _waitUntil(_now + 32 days);
        for (uint256 i; i < _trades.length; ++i) _reclaim(_trades[i], _accounts[0]);
        for (uint256 a; a < _assets.length; ++a) {
            if (_assets[a] != ETH) _setBlocked(_assets[a], _accounts[0], false);
            _withdrawAll(_assets[a], _accounts[0]);
            for (uint256 s; s < 2; ++s) Check.equal(_balance(_assets[a], _settlements[s]), 0, "funds were left");
        }
    }

    function checkInvariants() external view override {
        for (uint256 a; a < _assets.length; ++a) {
            address asset = _assets[a];
            for (uint256 i; i < _accounts.length; ++i) {
                address account = _accounts[i];
                Check.equal(_balance(asset, account), _has[asset][account], "an account's balance is wrong");
                for (uint256 s; s < 2; ++s) {
                    uint256 unpaid = ISettlement(_settlements[s]).unpaid(asset, account);
                    Check.equal(unpaid, _waits[_settlements[s]][asset][account], "what waits is wrong");
                }
            }
            for (uint256 s; s < 2; ++s)
                Check.equal(_balance(asset, _settlements[s]), _has[asset][_settlements[s]], "the escrow is wrong");
        }
        for (uint256 i; i < _trades.length; ++i) {
            Trade storage t = _trades[i];
            require(ISettlement(t.quote.srcSettlement).escrowStatus(t.id) == t.status, "a status is wrong");
            uint256 held = ISettlement(t.quote.srcSettlement).heldFor(t.quote.maker);
            Check.equal(held, _held[t.quote.srcSettlement][t.quote.maker], "a maker's count is wrong");
            (FillOutcome outcome, , ) = ISettlement(t.quote.dstSettlement).reports(t.id);
            require(outcome == t.outcome, "an outcome is wrong");
        }
    }

    function _reclaim(Trade storage t, address caller) private {
        _mustRefuse(t.status != EscrowStatus.Held, "NoEscrow(uint8)");
        _mustRefuse(_now < t.quote.fillDeadline + 30 days, "TooEarlyToReclaim(uint256)");
        (bool ok, ) = _attempt(caller, t.quote.srcSettlement, abi.encodeCall(ICrossChainEscrow.reclaim, (t.quote)));
        if (!ok) return;

        _end(t, EscrowStatus.Reclaimed, t.quote.srcTrader, t.quote.srcTrader);
        _count(t.outcome == FillOutcome.Filled ? "reclaimed after a fill" : "reclaimed");
    }

    function _reported(Trade storage t, FillOutcome outcome, address payer) private {
        (, uint64 sequence, ) = ISettlement(t.quote.dstSettlement).reports(t.id);
        t.messages.push(IMessages(WORMHOLE).published(t.quote.dstSettlement, sequence));
        t.reporters.push(payer);
        (t.outcome, t.reportedAt) = (outcome, _now);
        _move(ETH, payer, WORMHOLE, MESSAGE_FEE);
    }

    function _end(Trade storage t, EscrowStatus status, address payee, address feePayee) private {
        XChainRFQTQuote storage q = t.quote;
        t.status = status;
        _move(ETH, q.srcSettlement, feePayee, q.xChainFee);
        --_held[q.srcSettlement][q.maker];
        _pay(q.srcSettlement, q.baseToken, payee, q.baseTokenAmount);
    }

    function _pay(address settlement, address asset, address payee, uint256 amount) private {
        if (!_blocked[asset][payee]) return _move(asset, settlement, payee, amount);

        _waits[settlement][asset][payee] += amount;
        _count("held");
    }

    function _withdrawAll(address asset, address to) private {
        for (uint256 i; i < 2 * _accounts.length; ++i) {
            (address settlement, address account) = (_settlements[i % 2], _accounts[i / 2]);
            uint256 amount = _waits[settlement][asset][account];
            _mustRefuse(amount == 0, "NothingUnpaid()");
            _attempt(account, settlement, abi.encodeCall(ISettlement.withdrawUnpaid, (asset, to)));
            delete _waits[settlement][asset][account];
            _move(asset, settlement, to, amount);
        }
    }

    function _setBlocked(address asset, address account, bool isBlocked) private {
        IToken(asset).setBlocked(account, isBlocked);
        _blocked[asset][account] = isBlocked;
    }

    function _move(address asset, address from, address to, uint256 amount) private {
        _has[asset][from] -= amount;
        _has[asset][to] += amount;
    }

    function _addAccount(uint256 key) private {
        address account = vm.addr(key);
        _accounts.push(account);
        _keys[account] = key;
        vm.deal(account, START);
        for (uint256 a; a < _assets.length; ++a) {
            _has[_assets[a]][account] = START;
            if (_assets[a] == ETH) continue;
            IToken(_assets[a]).mint(account, START);
            for (uint256 s; s < 2; ++s) {
                vm.prank(account);
                IToken(_assets[a]).approve(_settlements[s], type(uint256).max);
            }
        }
    }

    function _draw(Dice memory dice) private view returns (XChainRFQTQuote memory q) {
        uint256 from = dice.below(2);
        (q.srcChainId, q.srcSettlement) = (block.chainid, _settlements[from]);
        (q.dstChainId, q.dstSettlement) = (block.chainid, _settlements[1 - from]);
        (q.maker, q.srcTrader, q.dstTrader) = (dice.pick(_accounts), dice.pick(_accounts), dice.pick(_accounts));
        (q.baseToken, q.quoteToken) = (dice.pick(_assets), dice.pick(_assets));
        (q.baseTokenAmount, q.quoteTokenAmount) = (dice.between(1, 1e21), dice.between(1, 1e21));
        q.xChainFee = dice.oneIn(4) ? 0 : dice.below(1e16);
        q.quoteExpiry = _now + dice.below(30);
        q.fillDeadline = q.quoteExpiry + dice.below(2 hours);
        q.txid = bytes32(_trades.length);
    }

    /// @dev One of the latest `count`.
    function _recent(Dice memory dice, uint256 count) private view returns (Trade storage) {
        return _trades[_trades.length - 1 - dice.below(count < _trades.length ? count : _trades.length)];
    }

    function _balance(address asset, address holder) private view returns (uint256) {
        return asset == ETH ? holder.balance : IToken(asset).balanceOf(holder);
    }
}
