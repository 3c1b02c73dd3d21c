// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MatchStatus, Order, TradeStatus} from "../../../contracts/exchange/SBETTypes.sol";
import {abs, divUp, min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {Filling, Taking} from "./Filling.sol";
import {Book, Match} from "./Ledger.sol";
import {Signed} from "./Making.sol";
import {BPS, MAX_POSITION, MAX_PRICE} from "./World.sol";

/// @title The four ways to trade
abstract contract Trading is Filling {
    address private constant INTEGRATOR = address(0x1234);

    function trade(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickOpenBook(dice);
        Taking memory taking = _newTaking(dice, book);
        uint256 amount = _pickAmount(dice, book);
        uint256 expiry = dice.oneIn(10) ? _now + 1 - dice.below(3) : 0;

        _mustRefuse(expiry != 0 && expiry < _now, "TradeExpired()");
        _take(
            book,
            taking,
            amount,
            abi.encodeCall(_sbet.trade, (amount, expiry, book.matchId, book.token, _packed(taking)))
        );
    }

    /// @notice One time in four, `tradeExact`.
    function tradeWith(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickOpenBook(dice);
        Taking memory taking = _newTaking(dice, book);
        if (!dice.oneIn(3)) taking.account = dice.pick(_actors);
        uint256 amount = _pickAmount(dice, book);
        if (uint256(seed) % 4 == 0) return _tradeExact(dice, book, taking, amount);

        uint256 minFill = dice.oneIn(4) ? dice.below(amount) : 0;
        address integrator = dice.oneIn(2) ? INTEGRATOR : address(0);

        _mayRefuse(minFill != 0, "TradeNotOK()");
        bytes memory data = abi.encodeCall(
            _sbet.tradeWith,
            (amount, 0, book.matchId, book.token, _packed(taking), minFill, integrator, taking.account)
        );
        (bool ok, bytes memory result, uint256 cost) = _take(book, taking, amount, data);
        if (!ok) return;

        Check.atLeast(taking.size, minFill, "less than the minimum was filled");
        require(keccak256(result) == keccak256(abi.encode(taking.size, cost)), "wrong size or cost returned");
        if (taking.size != 0 && taking.account != taking.caller) _count("trade for a recipient");
    }

    function matchOrders(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickOpenBook(dice);
        Signed memory left = _anyOrder(dice, book);
        Taking memory taking;
        (taking.caller, taking.payer, taking.account) = (dice.pick(_actors), left.order.maker, left.order.maker);
        taking.left = left.order;
        taking.orders = new Signed[](dice.between(1, 3));
        for (uint256 i; i < taking.orders.length; ++i) {
            taking.orders[i] = dice.oneIn(4) ? _recentOrder(dice, book) : _crossingOrder(dice, book, left.order);
        }

        _refuseLeftOrder(_fault(left, book, taking.caller));
        _mayRefuseFee(book.token, taking);
        bytes memory data = abi.encodeCall(_sbet.matchOrders, (book.matchId, book.token, left.packed, _packed(taking)));
        (bool ok, ) = _submit(book, taking, data);
        if (!ok) return;

        if (taking.size != 0) {
            _spend(left.order, taking.staked);
            _payOut(book, taking.caller, taking.staked + taking.makersStaked - taking.size);
            _enterFee(book, taking);
            _count("matched orders");
        }
        _checkFilled(left.order);
        _checkTrade(book, taking);
    }

    function _tradeExact(Dice memory dice, Book storage book, Taking memory taking, uint256 amount) private {
        uint256 size = dice.below(min(2 * amount, _sizeOffered(taking)) + 1);

        _mustRefuse(size == 0, "TradeNotOK()");
        _mayRefuse(true, "TradeNotOK()");
        bytes memory data = abi.encodeCall(
            _sbet.tradeExact,
            (amount, 0, book.matchId, book.token, _packed(taking), size, address(0), taking.account)
        );
        (bool ok, , ) = _take(book, taking, amount, data);
        if (!ok) return;

        Check.equal(taking.size, size, "another size was filled");
        _count("exact trade");
    }

    function _take(
        Book storage book,
        Taking memory taking,
        uint256 amount,
        bytes memory data
    ) private returns (bool ok, bytes memory result, uint256 cost) {
        _mustRefuse(amount < 2, "AmountTooSmall(uint256)");
        (ok, result) = _submit(book, taking, data);
        if (!ok) return (false, result, 0);

        cost = taking.staked + _enterFee(book, taking);
        Check.atMost(cost, amount, "a taker paid more than its amount");
        _checkTrade(book, taking);
    }

    function _submit(
        Book storage book,
        Taking memory taking,
        bytes memory data
    ) private returns (bool ok, bytes memory result) {
        Match storage game = _matches[book.matchIndex];
        _refuseIfStopped();
        _mustRefuse(book.token == _delisted, "TokenNotAllowed()");
        _mustRefuse(game.status == MatchStatus.Finalized, "MatchIsFinalized()");
        _mustRefuse(game.status != MatchStatus.Finalized && !_isOpen(game), "MatchClosed()");
        _mayRefuse(_isBlocked(book.token, taking.caller) || _isBlocked(book.token, taking.account), "Blocked(address)");
        _mayRefuse(abs(book.positions[taking.account]) + _sizeOffered(taking) > MAX_POSITION, "PositionTooLarge()");

        vm.recordLogs();
        (ok, result) = _attempt(taking.caller, address(_sbet), data);
        if (ok) _enterFills(book, taking);
    }

    function _refuseLeftOrder(TradeStatus fault) private {
        _mustRefuse(fault == TradeStatus.INVALID_PRICE_DIR, "InvalidPrice()");
        _mustRefuse(fault == TradeStatus.AMOUNT_MALFORMED, "AmountMalformed()");
        _mustRefuse(fault == TradeStatus.INVALID_TAKER, "InvalidTaker()");
        _mustRefuse(fault == TradeStatus.ORDER_EXPIRED, "TradeExpired()");
        _mustRefuse(fault == TradeStatus.INVALID_SIGNATURE, "InvalidOrderSignature()");
        _mustRefuse(fault == TradeStatus.INVALID_NONCE, "InvalidNonce()");
        _mustRefuse(fault == TradeStatus.ORDER_CANCELLED, "OrderCancelled()");
    }

    /// @dev Fills are not sized to a matcher's funds, so it may be short of the fee once its own orders have paid.
    function _mayRefuseFee(address token, Taking memory taking) private {
        if (_feeBps == 0) return;

        address caller = taking.caller;
        uint256 most = divUp(taking.left.amount * _feeBps, BPS);
        if (taking.left.maker == caller) most += taking.left.amount;
        for (uint256 i; i < taking.orders.length; ++i) {
            if (taking.orders[i].order.maker == caller) most += taking.orders[i].order.amount;
        }
        _mayRefuse(IToken(token).balanceOf(caller) < most, "ERC20InsufficientBalance(address,uint256,uint256)");
        _mayRefuse(
            IToken(token).allowance(caller, address(_sbet)) < most,
            "ERC20InsufficientAllowance(address,uint256,uint256)"
        );
    }

    function _newTaking(Dice memory dice, Book storage book) private returns (Taking memory taking) {
        taking.orders = new Signed[](dice.between(1, 4));
        for (uint256 i; i < taking.orders.length; ++i) taking.orders[i] = _anyOrder(dice, book);

        // With so few actors, a second draw keeps self-trades from crowding out fills.
        address caller = dice.pick(_actors);
        if (caller == taking.orders[0].order.maker) caller = dice.pick(_actors);
        (taking.caller, taking.payer, taking.account) = (caller, caller, caller);
    }

    function _anyOrder(Dice memory dice, Book storage book) private returns (Signed memory) {
        if (dice.below(5) < 2) return _recentOrder(dice, book);
        return _newOrder(dice, book, uint8(dice.below(2)), _pickPrice(dice));
    }

    /// @dev An opposite order at the left one's price, or at a better one.
    function _crossingOrder(Dice memory dice, Book storage book, Order memory left) private returns (Signed memory) {
        uint256 spread = dice.oneIn(3) ? 0 : dice.below(MAX_PRICE / 5);
        uint256 price =
            left.direction == 0
                ? left.price - min(spread, left.price / 2)
                : left.price + min(spread, (MAX_PRICE - left.price) / 2);
        return _newOrder(dice, book, 1 - left.direction, uint32(price));
    }

    function _checkTrade(Book storage book, Taking memory taking) private view {
        for (uint256 i; i < taking.orders.length; ++i) _checkFilled(taking.orders[i].order);
        _checkBook(book);
        _checkWallets(book.token);
    }

    function _sizeOffered(Taking memory taking) private pure returns (uint256 size) {
        for (uint256 i; i < taking.orders.length; ++i) {
            Order memory order = taking.orders[i].order;
            if (_sidePrice(order) != 0) size += (order.amount * MAX_PRICE) / _sidePrice(order);
        }
    }

    function _packed(Taking memory taking) private pure returns (uint256[5][] memory packed) {
        packed = new uint256[5][](taking.orders.length);
        for (uint256 i; i < packed.length; ++i) packed[i] = taking.orders[i].packed;
    }
}
