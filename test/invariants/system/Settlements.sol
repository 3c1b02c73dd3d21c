// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AuctionOrder, IAuctionSettlement} from "../../../contracts/swap/interfaces/IAuctionSettlement.sol";
import {BatchTrade, IBatchSettlement, Interaction} from "../../../contracts/swap/interfaces/IBatchSettlement.sol";
import {IRfqSettlement, RFQTQuote} from "../../../contracts/swap/interfaces/IRfqSettlement.sol";
import {IFiller, IMovable, IRouters, Swap, VenueOrder} from "../routing/Interfaces.sol";
import {min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {ETH} from "../support/Wallets.sol";
import {Routes} from "./Routes.sol";

/// @title Firm quotes, auctions and batches. The filler and the solver find their tokens on the venues.
abstract contract Settlements is Routes {
    bytes32 private constant AUCTION_TYPEHASH = keccak256(
        "Order(uint256 salt,address maker,address receiver,address makerAsset,address takerAsset,"
        "uint256 makingAmount,uint256 takingAmount,uint256 makerTraits)"
    );
    bytes32 private constant BATCH_TYPEHASH = keccak256(
        "Order(address sellToken,address buyToken,address receiver,uint256 sellAmount,uint256 buyAmount,"
        "uint32 validTo,bytes32 appData,uint256 feeAmount,string kind,bool partiallyFillable,"
        "string sellTokenBalance,string buyTokenBalance)"
    );
    uint256 private constant MULTIPLE_FILLS = 1 << 254;
    uint256 private constant FUNDED = 1 << 246;

    IAuctionSettlement private _auctions;
    IBatchSettlement private _batch;
    address private _solver;
    address private _executor;

    /// @dev One auction runs at a time.
    AuctionOrder private _order;
    bytes private _extension;
    uint256 private _unsold;

    constructor() {
        _auctions = IAuctionSettlement(_at["AuctionSettlement"]);
        _batch = IBatchSettlement(_at["BatchSettlement"]);
        _solver = _actors[0];
        _asAdmin(address(_batch), abi.encodeCall(_batch.setSolver, (_solver, true)));
        _everyone.push(_executor = _batch.executorOf(_solver));
    }

    function fillQuote(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address trader, address base) = (dice.pick(_actors), dice.pick(_assets));
        RFQTQuote memory q = _newQuote(_other(dice, trader), base, _otherAsset(dice, _assets, base), _sum(dice, base));
        q.trader = trader;
        uint256[2] memory before = [_balance(_wrapped(base), q.pool), _balance(q.quoteToken, trader)];

        _refuseEitherAtProxy(base, q.quoteToken, trader, q.pool);
        bytes memory data = abi.encodeCall(IRfqSettlement.tradeRFQT, (_signQuote(q)));
        (bool ok, ) = _attempt(trader, _rfq, base == ETH ? q.baseTokenAmount : 0, data);
        if (!ok) return;
        Check.equal(_balance(_wrapped(base), q.pool) - before[0], q.baseTokenAmount, "wrong payment to a maker");
        Check.equal(_balance(q.quoteToken, trader) - before[1], q.quoteTokenAmount, "wrong payment by a maker");
        _checkConduits(_wrapped(base), _wrapped(q.quoteToken));
        _count("quote filled");
    }

    function fillAuction(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (dice.oneIn(5)) _cancelAuction();
        if (_unsold == 0) _openAuction(dice);
        AuctionOrder memory order = _order;
        (address taker, uint256 making) = (_other(dice, order.maker), min(_unsold, order.makingAmount / 2));
        uint256 before = _balance(order.takerAsset, order.maker);

        if (!(dice.oneIn(2) ? _fillFromVenues(dice, taker, making) : _fillFromWallet(taker, making))) return;
        Check.atLeast(
            (_balance(order.takerAsset, order.maker) - before) * order.makingAmount,
            making * order.takingAmount,
            "an auction paid less than its limit"
        );
        _unsold -= making;
        _checkConduits(order.makerAsset, order.takerAsset);
        if (order.makerTraits & FUNDED != 0) _count("auction filled from ETH");
    }

    /// @dev One sell order, whose fee goes to the treasury. The solver keeps what the venues pay above its limit.
    function settleBatch(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address owner, address[] memory tokens) = (dice.pick(_actors), new address[](2));
        tokens[0] = dice.pick(_tokens);
        tokens[1] = _otherAsset(dice, _tokens, tokens[0]);
        Swap memory s = _newSwap(dice, _executor, tokens[0], tokens[1]);
        // A quote from the order's owner would hide what it is paid.
        s.orders[0] = s.orders[s.orders.length - 1];
        uint256 before = _balance(tokens[1], owner);

        _refuseIfBlockedAtProxy(tokens[0], owner);
        _refuseIfBlockedAtProxy(tokens[0], address(_treasury));
        _refuseIfBlocked(tokens[1], owner);
        if (!_try(_solver, address(_batch), _batchOf(owner, tokens, s), "batch settled")) return;
        Check.equal(_balance(tokens[1], owner) - before, s.minAmountOut, "wrong proceeds of a batch");
        _unbooked[tokens[0]] += s.amountIn / 100;
        _checkConduits(tokens[0], tokens[1]);
    }

    function _closeSettlements() internal {
        _cancelAuction();
        Interaction[] memory calls = new Interaction[](_tokens.length);
        for (uint256 t; t < calls.length; ++t) {
            uint256 profit = _balance(_tokens[t], _executor);
            calls[t] = Interaction(_tokens[t], 0, abi.encodeCall(IMovable.transfer, (_solver, profit)));
        }
        _attempt(_solver, _executor, abi.encodeWithSignature("interact((address,uint256,bytes)[])", calls));
    }

    function _checkAuctions(address asset) internal view {
        uint256 deposit = asset == ETH && _order.makerTraits & FUNDED != 0 ? _unsold : 0;
        Check.equal(_balance(asset, address(_auctions)), deposit, "the auctions do not hold their deposits");
    }

    function _openAuction(Dice memory dice) private {
        address sold = dice.pick(_assets);
        // Its price starts 10% above its limit, and falls for a day.
        _extension = abi.encodePacked(uint32(_now), uint24(1 days), uint24(1e6), bytes14(0));
        AuctionOrder memory order;
        order.salt = (++_serial << 160) | uint160(uint256(keccak256(_extension)));
        (order.maker, order.makerAsset) = (dice.pick(_actors), _wrapped(sold));
        (order.takerAsset, order.makingAmount) = (_otherAsset(dice, _tokens, sold), 2 * _sum(dice, sold));
        order.takingAmount = (_worth(order.makingAmount, sold, order.takerAsset) * 3) / 4;
        order.makerTraits = MULTIPLE_FILLS | (sold == ETH ? FUNDED : 0);
        (_order, _unsold) = (order, order.makingAmount);
        if (sold == ETH)
            _attempt(order.maker, address(_auctions), _unsold, abi.encodeCall(_auctions.depositForOrder, (order)));
    }

    function _cancelAuction() private {
        if (_unsold == 0) return;
        _try(_order.maker, address(_auctions), abi.encodeCall(_auctions.cancelOrder, (_order)), "auction cancelled");
        _unsold = 0;
    }

    function _fillFromWallet(address taker, uint256 making) private returns (bool) {
        _refuseEitherAtProxy(_order.makerAsset, _order.takerAsset, _order.maker, taker);
        bytes memory data = abi.encodeCall(
            _auctions.fillOrder,
            (_order, _extension, _signAuction(), making, type(uint256).max, "")
        );
        return _try(taker, address(_auctions), data, "auction filled from a wallet");
    }

    function _fillFromVenues(Dice memory dice, address caller, uint256 making) private returns (bool) {
        address filler = _at["AuctionFiller"];
        VenueOrder[] memory venues = new VenueOrder[](1);
        venues[0] = _overUniswap(dice, _order.makerAsset, _order.takerAsset);

        _refuseEitherAtProxy(_order.makerAsset, _order.takerAsset, _order.maker, filler);
        _refuseIfBlocked(_order.takerAsset, caller);
        bytes memory data = abi.encodeCall(IFiller.fill, (_order, _extension, _signAuction(), making, venues));
        return _try(caller, filler, data, "auction filled from venues");
    }

    function _refuseEitherAtProxy(address tokenA, address tokenB, address first, address second) private {
        address token = tokenA == _odd ? tokenA : tokenB;
        _refuseIfBlockedAtProxy(token, first);
        _refuseIfBlockedAtProxy(token, second);
    }

    function _signAuction() private view returns (bytes memory) {
        bytes memory encoded = abi.encode(AUCTION_TYPEHASH, _order);
        return abi.encode(_sign(_order.maker, "SBET AuctionSettlement", address(_auctions), encoded));
    }

    function _batchOf(address owner, address[] memory tokens, Swap memory s) private returns (bytes memory) {
        BatchTrade[] memory trades = new BatchTrade[](1);
        BatchTrade memory t = trades[0];
        (t.buyTokenIndex, t.sellAmount, t.buyAmount) = (1, s.amountIn, s.minAmountOut);
        (t.validTo, t.appData, t.feeAmount) = (uint32(_now), bytes32(++_serial), s.amountIn / 100);
        bytes memory encoded = bytes.concat(
            abi.encode(BATCH_TYPEHASH, tokens[0], tokens[1], 0, t.sellAmount, t.buyAmount, t.validTo, t.appData),
            abi.encode(t.feeAmount, keccak256("sell"), false, keccak256("erc20"), keccak256("erc20"))
        );
        t.signature = abi.encode(_sign(owner, "SBET BatchSettlement", address(_batch), encoded));

        uint256[] memory prices = new uint256[](2);
        (prices[0], prices[1]) = (t.buyAmount, t.sellAmount);
        Interaction[][3] memory calls;
        calls[1] = new Interaction[](2);
        calls[1][0] = Interaction(tokens[0], 0, abi.encodeCall(IToken.approve, (_proxy, s.amountIn)));
        calls[1][1] = Interaction(_swapAndBet, 0, abi.encodeCall(IRouters.swapExactIn, (s, tokens[1])));
        return abi.encodeCall(_batch.settle, (tokens, prices, trades, calls));
    }
}
