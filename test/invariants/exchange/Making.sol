// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Order, TradeStatus} from "../../../contracts/exchange/SBETTypes.sol";
import {min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {PackedOrders} from "../support/PackedOrders.sol";
import {Book, Ledger} from "./Ledger.sol";
import {MAX_POSITION, MAX_PRICE} from "./World.sol";

/// @param forged Whether someone other than the maker signed it.
struct Signed {
    Order order;
    uint256[5] packed;
    bool forged;
}

/// @title Signing and cancelling orders, and which of them may fill
abstract contract Making is Ledger {
    struct Maker {
        uint256 lastNonce;
        uint256 lastGroup;
        uint256 minNonce;
        uint256 cancelledAt;
    }

    mapping(uint256 matchId => mapping(address token => Signed[])) private _signed;
    mapping(address => Maker) private _makers;
    mapping(uint256 fillHash => uint256) private _filled;
    mapping(uint256 fillHash => bool) private _cancelled;

    /// @notice Cancels a recent order in one of the four ways.
    function cancel(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickOpenBook(dice);
        Order memory order = _recentOrder(dice, book).order;
        Maker storage maker = _makers[order.maker];

        uint256 way = dice.below(6);
        if (way == 0) {
            _call(order.maker, abi.encodeCall(_sbet.cancelAll, ()));
            maker.cancelledAt = _now;
        } else if (way == 1) {
            uint256 nonce = order.nonce + dice.below(2);
            _mustRefuse(nonce <= maker.minNonce, "InvalidNonce()");
            if (_call(order.maker, abi.encodeCall(_sbet.cancelUpTo, (nonce)))) maker.minNonce = nonce;
        } else if (way < 4) {
            _call(order.maker, abi.encodeCall(_sbet.cancelOrderNonce, (order.nonce)));
            _cancelled[_nonceHash(order)] = true;
        } else {
            _mustRefuse(order.orderGroup == 0, "OrderNotFound()");
            if (!_call(order.maker, abi.encodeCall(_sbet.cancel, (order.token, order.amount, order.orderGroup))))
                return;
            _cancelled[_fillHash(order)] = true;
            ++maker.lastGroup;
        }
    }

    /// @dev One of the book's last few orders, whatever has become of it.
    function _recentOrder(Dice memory dice, Book storage book) internal returns (Signed memory) {
        Signed[] storage list = _signed[book.matchId][book.token];
        if (list.length == 0) return _newOrder(dice, book, uint8(dice.below(2)), _pickPrice(dice));
        return list[list.length - 1 - dice.below(min(list.length, 6))];
    }

    function _newOrder(
        Dice memory dice,
        Book storage book,
        uint8 direction,
        uint32 price
    ) internal returns (Signed memory signed) {
        Order memory order = signed.order;
        order.maker = dice.pick(_actors);
        (order.matchId, order.token, order.direction, order.price) = (book.matchId, book.token, direction, price);
        if (dice.oneIn(20)) order.taker = dice.pick(_actors);
        if (dice.oneIn(4)) order.expiry = _now + dice.below(dice.oneIn(2) ? 10 : 3 days);
        order.timestamp = dice.oneIn(20) ? dice.between(_now - 10, _now + 10) : _now;

        // A nonce that is used again shares its budget with the earlier order.
        Maker storage maker = _makers[order.maker];
        order.nonce = dice.oneIn(20) ? maker.lastNonce : ++maker.lastNonce;
        if (dice.oneIn(3)) {
            if (dice.oneIn(6)) ++maker.lastGroup;
            order.orderGroup = maker.lastGroup + 1;
            order.amount = _mixedAmount(Dice(keccak256(abi.encode(order.maker, order.orderGroup))), book.token);
        } else {
            order.amount = _pickAmount(dice, book);
        }

        signed.forged = dice.oneIn(40);
        signed.packed = PackedOrders.sign(order, _keyOf[signed.forged ? _graders[0] : order.maker], _domain);
        _signed[book.matchId][book.token].push(signed);
    }

    /// @dev Counts a stake against its order's budget.
    function _spend(Order memory order, uint256 stake) internal {
        uint256 fillHash = _fillHash(order);
        if (_filled[fillHash] != 0)
            _count(order.orderGroup == 0 ? "further fill of an order" : "further fill of a group");
        _filled[fillHash] += stake;
        Check.atMost(_filled[fillHash], order.amount, "an order or group was filled past its amount");
    }

    function _checkFilled(Order memory order) internal view {
        uint256 fillHash = _fillHash(order);
        Check.equal(_sbet.getFilledAmount(fillHash), _filled[fillHash], "wrong filled amount");
    }

    /// @return Why `caller` cannot fill the order, funds and amounts aside, or else `OK`.
    function _fault(Signed memory signed, Book storage book, address caller) internal view returns (TradeStatus) {
        Order memory order = signed.order;
        if (order.price == 0 || order.price >= MAX_PRICE) return TradeStatus.INVALID_PRICE_DIR;
        if (order.amount < 2) return TradeStatus.AMOUNT_MALFORMED;
        if (order.taker != address(0) && order.taker != caller) return TradeStatus.INVALID_TAKER;
        if (order.expiry != 0 && order.expiry < _now) return TradeStatus.ORDER_EXPIRED;
        if (signed.forged) return TradeStatus.INVALID_SIGNATURE;

        Maker storage maker = _makers[order.maker];
        if (order.nonce < maker.minNonce) return TradeStatus.INVALID_NONCE;

        uint256 termsSetAt = _matches[book.matchIndex].termsSetAt;
        bool voided = termsSetAt != 0 && (order.timestamp <= termsSetAt || order.timestamp > _now);
        bool named = _cancelled[_nonceHash(order)] || _cancelled[_fillHash(order)];
        return voided || named || order.timestamp <= maker.cancelledAt ? TradeStatus.ORDER_CANCELLED : TradeStatus.OK;
    }

    /// @dev A fill is as small as its smaller side, so some matches draw only tiny amounts and some only huge ones.
    function _pickAmount(Dice memory dice, Book storage book) internal view returns (uint256) {
        if (book.matchIndex % 7 == 3) return dice.between(1, 40);
        if (book.matchIndex % 7 == 6) return dice.between(2, MAX_POSITION);
        return _mixedAmount(dice, book.token);
    }

    /// @dev The extremes include 0 and `MAX_PRICE`, which must not trade.
    function _pickPrice(Dice memory dice) internal pure returns (uint32) {
        uint256 roll = dice.below(10);
        if (roll > 3) return uint32(dice.between(1, MAX_PRICE - 1));
        if (roll > 1) return uint32((dice.between(1, 19) * MAX_PRICE) / 20);

        uint256 margin = dice.below(10 ** dice.between(1, 7) / 2);
        return uint32(roll == 0 ? margin : MAX_PRICE - margin);
    }

    function _sidePrice(Order memory order) internal pure returns (uint256) {
        return order.direction == 0 ? order.price : MAX_PRICE - order.price;
    }

    function _mixedAmount(Dice memory dice, address token) private view returns (uint256) {
        uint256 roll = dice.below(40);
        if (roll == 0) return type(uint128).max;
        if (roll < 4) return dice.between(2, 10 ** dice.between(18, 28));
        if (roll < 8) return dice.between(1, 30);
        return dice.between(2, 500 * _unit(token));
    }

    function _fillHash(Order memory order) private pure returns (uint256) {
        if (order.orderGroup == 0) return _nonceHash(order);
        return uint256(keccak256(abi.encode(order.maker, order.token, order.amount, order.orderGroup)));
    }

    function _nonceHash(Order memory order) private pure returns (uint256) {
        return uint256(keccak256(abi.encode(order.maker, order.nonce)));
    }
}
