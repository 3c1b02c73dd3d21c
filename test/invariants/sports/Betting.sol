// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EventState} from "../../../contracts/sports/SportsTypes.sol";
import {ITreasuryTokens} from "../../../contracts/treasury/interfaces/ITreasuryTokens.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {Book, Fixture, Ledger, LINES, MAX_PRICE} from "./Ledger.sol";

/// @title Trades, closes, wash trades, fees, spreads and gifts on the lines
abstract contract Betting is Ledger {
    struct Offer {
        address maker;
        uint256 direction;
        uint256 price;
        uint256 amount;
        uint256 timestamp;
    }

    struct Before {
        uint256[4] wallets;
        uint256 fees;
        uint256 escrow;
    }

    bytes32 private constant ORDER = keccak256(
        // solhint-disable-next-line max-line-length
        "Order(address maker,address taker,address token,uint256 matchId,uint256 amount,uint32 price,uint8 direction,uint256 expiry,uint256 timestamp,uint256 orderGroup,uint256 nonce,bool isNFT,address nftAddress,uint256 nftId)"
    );

    uint256 private _nonce;

    function trade(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        address payer = dice.pick(_actors);
        uint256[5][] memory orders = new uint256[5][](dice.between(1, 3));
        for (uint256 i; i < orders.length; ++i) orders[i] = _sign(book, _offer(dice));

        _take(book, payer, dice.oneIn(4) ? dice.pick(_actors) : payer, _amount(dice), orders);
    }

    /// @dev Two accounts open at one extreme price and close at the other, which moves nearly the whole size.
    function wash(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        (address maker, address taker, uint256 size) = (dice.pick(_actors), dice.pick(_actors), 100 * _amount(dice));
        uint256[5][] memory orders = new uint256[5][](1);

        for (uint256 direction; direction < 2; ++direction) {
            uint256 price = direction == 0 ? MAX_PRICE / 100 : MAX_PRICE - MAX_PRICE / 100;
            orders[0] = _sign(book, Offer(maker, direction, price, size / 100, _now));
            if (_take(book, taker, taker, 2 * size, orders) != 0 && direction == 1) _count("wash trade");
        }
    }

    function matchOrders(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        Offer memory left = _offer(dice);
        uint256[5][] memory orders = new uint256[5][](dice.between(1, 2));
        for (uint256 i; i < orders.length; ++i) {
            Offer memory right = _offer(dice);
            right.direction = 1 - left.direction;
            orders[i] = _sign(book, right);
        }
        bytes memory data = abi.encodeCall(_sbet.matchOrders, (book.matchId, book.token, _sign(book, left), orders));

        Before memory before = _prepare(book);
        // It may hold a position, or be a maker. It must be able to pay the fee.
        address matcher = dice.pick(_actors);
        vm.prank(matcher);
        IToken(book.token).approve(address(_sbet), type(uint256).max);
        _mustRefuse(_fixtures[book.fixture].movedAt == _now, "OrderCancelled()");
        if (!_try(matcher, address(_sbet), data, "match")) return;

        int256 fee = int256(_record(book, before));
        book.owed[matcher] -= fee;
        if (_escrow(book.token) != before.escrow) _count("crossed fill");
        _checkBook(book);
    }

    /// @dev An order from before the line was moved or suspended must not fill once it trades again.
    function takeOldOrder(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        Offer memory offer = _offer(dice);
        offer.timestamp = _fixtures[book.fixture].movedAt;
        if (offer.timestamp == 0 || !_isTrading(_fixtures[book.fixture])) return;
        uint256[5][] memory orders = new uint256[5][](1);
        orders[0] = _sign(book, offer);
        address taker = dice.pick(_actors);

        Check.equal(_take(book, taker, taker, offer.amount, orders), 0, "an order outlived its line's move");
        _count("old order");
    }

    function setFee(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        ITreasuryTokens(_treasury).setProtocolFeeBps(dice.oneIn(3) ? 0 : dice.between(1, 1_000));
    }

    /// @dev An account with little or nothing approved can still close, and stake the profit that waits.
    function changeFunds(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address token, address actor) = (_pickBook(dice).token, dice.pick(_actors));
        uint256 allowance = dice.oneIn(2) ? type(uint256).max : dice.below(2) * _amount(dice);
        vm.prank(actor);
        IToken(token).approve(address(_sbet), allowance);
    }

    function _take(
        Book storage book,
        address payer,
        address recipient,
        uint256 amount,
        uint256[5][] memory orders
    ) private returns (uint256 size) {
        bytes memory data = abi.encodeCall(
            _sbet.tradeWith,
            (amount, 0, book.matchId, book.token, orders, 0, address(0), recipient)
        );
        Before memory before = _prepare(book);
        (bool ok, bytes memory result) = _attempt(payer, address(_sbet), data);
        if (!ok) return 0;

        uint256 cost;
        (size, cost) = abi.decode(result, (uint256, uint256));
        // The payer gives its stake to the recipient, which is mostly itself.
        book.owed[recipient] += int256(cost - _record(book, before));
        book.owed[payer] -= int256(cost);
        _checkBook(book);
        if (size != 0) _countFill(book, payer, recipient);
    }

    function _countFill(Book storage book, address payer, address recipient) private {
        (, int256 net) = _holding(book, recipient);
        _count(payer == recipient ? "fill" : "gift");
        if (net < 0) _count("profit that waits");
        if (IToken(book.token).allowance(payer, address(_sbet)) == 0) _count("fill with no funds left");
    }

    function _prepare(Book storage book) private returns (Before memory before) {
        Fixture storage fixture = _fixtures[book.fixture];
        _refuseIfPaused();
        _mustRefuse(!_isTrading(fixture), fixture.state >= EventState.Settled ? "MatchIsFinalized()" : "MatchClosed()");

        for (uint256 i; i < _actors.length; ++i) before.wallets[i] = IToken(book.token).balanceOf(_actors[i]);
        (before.fees, before.escrow) = (_sbet.accruedFees(book.token), _escrow(book.token));
    }

    /// @dev Adds all that each wallet lost to what it is owed. The caller takes off what was paid outright.
    function _record(Book storage book, Before memory before) private returns (uint256 fee) {
        for (uint256 i; i < _actors.length; ++i)
            book.owed[_actors[i]] += int256(before.wallets[i]) - int256(IToken(book.token).balanceOf(_actors[i]));
        book.escrow = book.escrow + _escrow(book.token) - before.escrow;

        fee = _sbet.accruedFees(book.token) - before.fees;
        if (fee != 0) _count("fee");
    }

    function _sign(Book storage book, Offer memory offer) private returns (uint256[5] memory packed) {
        bytes memory head = abi.encode(ORDER, offer.maker, 0, book.token, book.matchId, offer.amount, offer.price);
        bytes32 structHash = keccak256(
            bytes.concat(head, abi.encode(offer.direction, 0, offer.timestamp, 0, ++_nonce, 0, 0, 0))
        );
        uint256[2] memory signature = Eip712.sign(
            _keyOf[offer.maker],
            Eip712.domain("SBET", "1", address(_sbet)),
            structHash
        );

        packed[0] = (uint256(uint160(offer.maker)) << 96) | (offer.direction << 80) | offer.timestamp;
        packed[1] = (offer.amount << 128) | (offer.price << 96);
        (packed[2], packed[3], packed[4]) = (_nonce, signature[0], signature[1]);
    }

    function _offer(Dice memory dice) private view returns (Offer memory) {
        return Offer(dice.pick(_actors), dice.below(2), dice.between(1, MAX_PRICE - 1), _amount(dice), _now);
    }

    /// @dev Mostly a line that trades.
    function _pickBook(Dice memory dice) private view returns (Book storage) {
        Fixture storage fixture = _pickFixture(dice);
        if (!_isTrading(fixture) && !dice.oneIn(3)) fixture = _fixtures[_fixtures.length - 1];
        return _books[fixture.firstBook + dice.below(LINES)];
    }

    function _amount(Dice memory dice) private pure returns (uint256) {
        return dice.between(2, dice.oneIn(4) ? 50 : 1e6);
    }
}
