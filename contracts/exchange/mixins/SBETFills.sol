// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {Attempts} from "../../common/Attempts.sol";
import {TokenCalls} from "../../common/TokenCalls.sol";
import {ISBETFills} from "../interfaces/ISBETFills.sol";
import {FillMath} from "../libraries/FillMath.sol";
import {Fill, Fills, Taker} from "../libraries/Fills.sol";
import {Orders} from "../libraries/Orders.sol";
import {Holding, Positions} from "../libraries/Positions.sol";
import {Refunds} from "../libraries/Refunds.sol";
import {SBETMath} from "../SBETMath.sol";
import {Order, TradeStatus} from "../SBETTypes.sol";
import {SBETMatches} from "./SBETMatches.sol";
import {SBETOrders} from "./SBETOrders.sol";

/// @title Filling a list of orders against one taker
/// @dev A maker's tokens move before its fill is recorded, because whether they move decides the size. Every
/// function that moves tokens or sets the owner's terms is `nonReentrant`, so a callback can do neither in between.
abstract contract SBETFills is ISBETFills, SBETMatches, SBETOrders {
    using FillMath for uint256;
    using Fills for Fill;
    using Orders for Order;
    using Orders for uint256[5];
    using SafeERC20 for IERC20;
    using TokenCalls for IERC20;

    /// @dev At its worst an order costs 100,000 gas and its wallet 200,000, so 50 fit in one transaction. A row
    /// of a signature costs less than an order, so long signatures do not raise that bound.
    uint256 private constant MAX_ROWS = 50;

    /// @dev Settles the makers and stores the taker's position. The caller then settles the taker's tokens.
    function _fillOrders(
        Taker memory taker,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders
    ) internal {
        if (packedOrders.length == 0) revert EmptyPackedOrders();
        if (packedOrders.length > MAX_ROWS) revert InvalidBatchSize();

        mapping(address => Holding) storage book = _positions[matchId][token];
        _load(taker, matchId, book[taker.account]);

        Order memory order;
        (order.matchId, order.token) = (matchId, token);
        while (packedOrders.length != 0) {
            uint256[5] calldata packed;
            bytes calldata long = msg.data[:0];
            (packed, packedOrders) = Orders.takeOrder(packedOrders);
            // Asking this first spares a key's order the call.
            if (packed.r() == 0) (long, packedOrders) = packed.takeSignature(packedOrders, Orders.MAX_SIGNATURE_BYTES);
            uint256 fillHash = packed.unpackInto(order);

            (TradeStatus status, uint256 remaining) = _checkOrder(order, fillHash, taker.termsSetAt, packed, long);
            if (status == TradeStatus.OK) status = _fill(book, taker, order, fillHash, remaining);

            if (status != TradeStatus.OK) _logSkip(taker.account, order, fillHash, status);
            else if (taker.staked == taker.maxStake || taker.size == taker.maxSize) break;
        }

        if (taker.size == 0) return;
        if (!SBETMath.isPositionValid(taker.position)) revert PositionTooLarge();
        book[taker.account] = Positions.pack(taker.position, taker.net);
        _markStaked(matchId);
    }

    function _load(Taker memory taker, uint256 matchId, Holding holding) private view {
        taker.position = holding.position();
        if (Refunds.isRefundable(_matches[matchId], matchId)) (taker.refundable, taker.net) = (true, holding.net());
    }

    function _fill(
        mapping(address => Holding) storage book,
        Taker memory taker,
        Order memory order,
        uint256 fillHash,
        uint256 remaining
    ) private returns (TradeStatus) {
        address maker = order.maker;
        if (maker == taker.account || maker == taker.payer) return TradeStatus.SELF_TRADE;

        Fill memory fill;
        fill.makerIsLong = order.direction == 0;
        fill.makerPrice = order.sidePrice();
        fill.takerPrice = fill.makerPrice.opposite();
        if (taker.limit != 0) {
            uint256 limitPrice = SignedMath.abs(taker.limit);
            if ((taker.limit > 0) == fill.makerIsLong || limitPrice < fill.takerPrice)
                return TradeStatus.INVALID_PRICE_DIR;
            fill.takerPrice = limitPrice;
        }
        Holding holding = book[maker];
        (fill.makerPosition, fill.makerNet) = (holding.position(), holding.net());

        if (!fill.resize(taker, fill.largestSize(taker, remaining))) return TradeStatus.TRADE_TOO_SMALL;
        if (taker.funds != Fills.AMPLE && !fill.resize(taker, fill.affordable(taker, fill.size)))
            return TradeStatus.TAKER_NO_BALANCE;
        IERC20 token = IERC20(order.token);
        if (!_trySettleMaker(token, maker, fill) && !_retryWithinFunds(token, maker, fill, taker)) {
            Attempts.requireRefused();
            return TradeStatus.ORDER_NO_BALANCE;
        }

        fill.commit(taker);
        book[maker] = Positions.pack(fill.makerPosition, fill.makerNet);
        _recordFill(order, fillHash, fill.makerStake);

        _logFill(taker, order, fillHash, fill);
        return TradeStatus.OK;
    }

    function _trySettleMaker(IERC20 token, address maker, Fill memory fill) private returns (bool) {
        int256 delta = fill.makerDelta();
        if (delta < 0) return token.trySafeTransferFrom(maker, address(this), SignedMath.abs(delta));
        return delta == 0 || token.trySafeTransfer(maker, uint256(delta));
    }

    /// @dev A maker's funds are read only once its transfer has failed. If they were enough, the token refuses it.
    function _retryWithinFunds(
        IERC20 token,
        address maker,
        Fill memory fill,
        Taker memory taker
    ) private returns (bool) {
        uint256 funds = SBETMath.effectiveBalance(
            Math.saturatingAdd(token.spendable(maker, address(this)), Refunds.waiting(fill.makerNet)),
            fill.makerPosition,
            fill.makerPrice,
            fill.makerIsLong
        );
        if (funds >= fill.makerStake) return false;

        return
            fill.resize(taker, fill.affordable(taker, funds.sizeDown(fill.makerPrice))) &&
            _trySettleMaker(token, maker, fill);
    }

    function _logFill(Taker memory taker, Order memory order, uint256 fillHash, Fill memory fill) private {
        uint256 rest = fill.size - fill.makerStake;
        if (fill.makerIsLong) {
            emit LogTrade(
                taker.account,
                order.maker,
                order.matchId,
                order.token,
                fillHash,
                0,
                order.price,
                fill.makerStake,
                fill.makerPosition,
                rest,
                taker.position,
                fill.makerDelta(),
                fill.takerDelta()
            );
        } else {
            emit LogTrade(
                taker.account,
                order.maker,
                order.matchId,
                order.token,
                fillHash,
                1,
                order.price,
                rest,
                taker.position,
                fill.makerStake,
                fill.makerPosition,
                fill.takerDelta(),
                fill.makerDelta()
            );
        }
        if (fill.makerFreed | fill.takerFreed != 0) _logNetting(taker.account, order, fill);
    }

    function _logNetting(address takerAccount, Order memory order, Fill memory fill) private {
        (address long, address short, uint256 longFreed, uint256 shortFreed) = fill.makerIsLong
            ? (order.maker, takerAccount, fill.makerFreed, fill.takerFreed)
            : (takerAccount, order.maker, fill.takerFreed, fill.makerFreed);
        int256 escrowChange = int256(fill.size) - int256(longFreed + shortFreed);
        uint8 closedSides = (longFreed == 0 ? 0 : 1) | (shortFreed == 0 ? 0 : 2);

        emit ExposureAdjustment(order.matchId, order.token, long, short, escrowChange, closedSides);
    }

    function _logSkip(address takerAccount, Order memory order, uint256 fillHash, TradeStatus status) private {
        if (status == TradeStatus.INVALID_SIGNATURE) emit SignatureRejected(order.maker, fillHash);
        emit LogTradeError(takerAccount, order.maker, order.matchId, order.token, fillHash, uint16(status));
    }
}
