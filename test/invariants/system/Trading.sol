// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Order} from "../../../contracts/exchange/SBETTypes.sol";
import {IIntegratorApps} from "../../../contracts/partners/interfaces/IIntegratorApps.sol";
import {IIntegratorLedger} from "../../../contracts/partners/interfaces/IIntegratorLedger.sol";
import {divUp} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {BPS} from "../treasury/World.sol";
import {Matches, MAX_PRICE} from "./Matches.sol";

/// @title The order book, and its fees on their way to the treasury and integrators
abstract contract Trading is Matches {
    /// @param fees What the exchange has gathered, with all that the treasury holds.
    struct Tills {
        uint256 escrow;
        uint256 fees;
    }

    bytes32 private constant BET_TYPEHASH = keccak256(
        "Order(address maker,address taker,address token,uint256 matchId,uint256 amount,uint32 price,uint8 direction,"
        "uint256 expiry,uint256 timestamp,uint256 orderGroup,uint256 nonce,bool isNFT,address nftAddress,uint256 nftId)"
    );
    uint16 private constant INTEGRATOR_BPS = 3_000;

    uint256 private _feeBps = 100;
    /// @dev Nobody, and the two actors that have registered.
    address[] internal _integrators;
    mapping(address token => uint256) private _unswept;
    /// @dev In ten-thousandths of a base unit. A payout drops the fraction.
    mapping(address token => mapping(address integrator => uint256)) private _earned;
    mapping(address token => mapping(address integrator => uint256)) private _owedSince;

    constructor() {
        _approveFromAll(address(_sbet));
        _asAdmin(address(_treasury), abi.encodeCall(_treasury.setProtocolFeeBps, (_feeBps)));
        _asAdmin(_at["IntegratorHub"], abi.encodeCall(IIntegratorApps.setDefaultBps, (INTEGRATOR_BPS)));
        _integrators = [address(0), _actors[0], _actors[1]];
        for (uint256 i; i < 2; ++i) {
            _attempt(_actors[i], _at["IntegratorHub"], abi.encodeCall(IIntegratorApps.registerMyApp, (_actors[i], 0)));
            _asAdmin(address(_treasury), abi.encodeCall(_treasury.setPayoutVerified, (_actors[i], true)));
        }
    }

    function trade(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Match storage m = _matches[_pickMatch(dice)];
        (address taker, address integrator) = (dice.pick(_actors), dice.pick(_integrators));
        uint256[5][] memory orders = new uint256[5][](dice.between(1, 2));
        for (uint256 i; i < orders.length; ++i) orders[i] = _pack(_newOrder(dice, m, _other(dice, taker)));
        bytes memory data = abi.encodeCall(
            _sbet.tradeWith,
            (_amount(dice, m.token), 0, m.id, m.token, orders, 0, integrator, taker)
        );

        Tills memory before = _tills(m.token);
        _refuseUnlessTrading(m);
        _mayRefuseIfBlocked(m.token, taker);
        (bool ok, bytes memory result) = _attempt(taker, address(_sbet), data);
        if (ok && _noteTrade(m, before, result, integrator))
            _count(m.token == _odd ? "trade in the odd token" : "trade");
    }

    function matchOrders(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Match storage m = _matches[_pickMatch(dice)];
        Order memory left = _newOrder(dice, m, dice.pick(_actors));
        Order memory right = _newOrder(dice, m, _other(dice, left.maker));
        (left.direction, right.direction) = left.price > right.price ? (0, 1) : (1, 0);
        uint256[5][] memory rights = new uint256[5][](1);
        rights[0] = _pack(right);
        address caller = dice.pick(_actors);

        Tills memory before = _tills(m.token);
        _refuseUnlessTrading(m);
        _mayRefuseIfBlocked(m.token, left.maker);
        _mayRefuseIfBlocked(m.token, caller);
        (bool ok, ) = _attempt(
            caller,
            address(_sbet),
            abi.encodeCall(_sbet.matchOrders, (m.id, m.token, _pack(left), rights))
        );
        uint256 stake = _sbet.getFilledAmount(uint256(keccak256(abi.encode(left.maker, left.nonce))));
        if (ok) _noteFills(m, before, stake, address(0));
        if (stake != 0) _count("orders matched");
    }

    function setFee(bytes32 seed) external {
        _feeBps = _begin(seed).below(6) * 77;
        _asAdmin(address(_treasury), abi.encodeCall(_treasury.setProtocolFeeBps, (_feeBps)));
    }

    function sweepFees(bytes32 seed) external {
        _sweep(_begin(seed).pick(_tokens));
    }

    function payIntegrator(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _payIntegrator(dice.pick(_tokens), _actors[dice.below(2)]);
    }

    /// @param result What `tradeWith` returned.
    function _noteTrade(
        Match storage m,
        Tills memory before,
        bytes memory result,
        address integrator
    ) internal returns (bool filled) {
        (uint256 size, uint256 cost) = abi.decode(result, (uint256, uint256));
        // The cost is a stake plus its fee rounded up, which this undoes.
        _noteFills(m, before, (cost * BPS) / (BPS + _feeBps), integrator);
        return size != 0;
    }

    function _newOrder(Dice memory dice, Match storage m, address maker) internal returns (Order memory order) {
        (order.maker, order.token, order.matchId, order.amount) = (maker, m.token, m.id, _amount(dice, m.token));
        (order.price, order.direction) = (uint32(dice.between(1e7, MAX_PRICE - 1e7)), uint8(dice.below(2)));
        (order.timestamp, order.nonce) = (_now, ++_serial);
    }

    function _collectFees(address token) internal {
        _sweep(token);
        for (uint256 i; i < 2; ++i) _payIntegrator(token, _actors[i]);
    }

    /// @return owed What integrators are owed.
    function _checkFees(address token) internal view returns (uint256 owed) {
        owed = _earned[token][_actors[0]] / BPS + _earned[token][_actors[1]] / BPS;
        Check.equal(IIntegratorLedger(_at["IntegratorHub"]).totalOwed(token), owed, "wrong debt to integrators");
        Check.equal(_sbet.accruedFees(token), _unswept[token], "wrong fees in the exchange");
    }

    function _tills(address token) internal view returns (Tills memory) {
        return Tills(_escrow(token), _sbet.accruedFees(token) + _balance(token, address(_treasury)));
    }

    function _signOrder(Order memory order) internal view returns (uint256[2] memory) {
        return _sign(order.maker, "SBET", address(_sbet), abi.encode(BET_TYPEHASH, order));
    }

    function _pack(Order memory order) internal view returns (uint256[5] memory) {
        bytes memory words = bytes.concat(
            abi.encodePacked(order.maker, uint16(order.direction), uint80(order.timestamp)),
            abi.encodePacked(uint128(order.amount), order.price, uint96(0), order.nonce, _signOrder(order))
        );
        return abi.decode(words, (uint256[5]));
    }

    function _noteFills(Match storage m, Tills memory before, uint256 stake, address integrator) private {
        (Tills memory current, uint256 fee) = (_tills(m.token), divUp(stake * _feeBps, BPS));
        Check.equal(current.fees - before.fees, fee, "wrong fee");
        m.held = m.held + current.escrow - before.escrow;
        _checkBook(m);

        if (fee == 0) return;
        if (integrator != address(0) && !_isTreasuryPaused() && !_isBlocked(m.token, address(_treasury))) {
            if (_earned[m.token][integrator] == 0) _owedSince[m.token][integrator] = _now;
            _earned[m.token][integrator] += fee * INTEGRATOR_BPS;
            _count("fee shared with an integrator");
        } else {
            _unswept[m.token] += fee;
            if (integrator != address(0)) _count("fee declined by the treasury");
        }
    }

    function _sweep(address token) private {
        if (_unswept[token] == 0) return;
        _refuseIfStopped();
        _refuseIfBlocked(token, address(_treasury));
        if (!_try(_admin, address(_sbet), abi.encodeCall(_sbet.sweepFees, (token)), "fees swept")) return;
        if (_isTreasuryPaused()) _unbooked[token] += _unswept[token];
        _unswept[token] = 0;
    }

    function _payIntegrator(address token, address integrator) private {
        uint256 due = _earned[token][integrator] / BPS;
        if (due == 0) return;
        uint256 before = _wealth(address(_treasury), token, integrator);

        _mustRefuse(_isTreasuryPaused() && _now < _owedSince[token][integrator] + 90 days, "ContractPaused()");
        bytes memory data = abi.encodeCall(_treasury.payoutIntegrator, (integrator, token));
        if (!_try(integrator, address(_treasury), data, "integrator paid")) return;
        Check.equal(_wealth(address(_treasury), token, integrator) - before, due, "wrong payout to an integrator");
        delete _earned[token][integrator];
    }
}
