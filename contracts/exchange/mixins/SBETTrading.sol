// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {TokenCalls} from "../../common/TokenCalls.sol";
import {ISBETTrading} from "../interfaces/ISBETTrading.sol";
import {FillMath} from "../libraries/FillMath.sol";
import {Fills, Taker} from "../libraries/Fills.sol";
import {Orders} from "../libraries/Orders.sol";
import {Holding, Positions} from "../libraries/Positions.sol";
import {Refunds} from "../libraries/Refunds.sol";
import {Order, TradeStatus} from "../SBETTypes.sol";
import {SBETFees} from "./SBETFees.sol";
import {SBETFills} from "./SBETFills.sol";

/// @title The four ways to trade
abstract contract SBETTrading is ISBETTrading, SBETFills, SBETFees {
    using FillMath for uint256;
    using Orders for Order;
    using Orders for uint256[5];
    using SafeERC20 for IERC20;
    using TokenCalls for IERC20;

    /// @inheritdoc ISBETTrading
    function trade(
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders
    ) external nonReentrant {
        Taker memory taker;
        _beginTrade(taker, amount, expiry, matchId, token, msg.sender);
        _fillOrders(taker, matchId, token, packedOrders);
        _settleTrader(taker, IERC20(token), address(0));
    }

    /// @inheritdoc ISBETTrading
    function tradeWith(
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders,
        uint256 minFill,
        address integrator,
        address recipient
    ) external returns (uint256 size, uint256 cost) {
        Taker memory taker;
        return _tradeFor(taker, amount, expiry, matchId, token, packedOrders, minFill, integrator, recipient);
    }

    /// @inheritdoc ISBETTrading
    function tradeExact(
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders,
        uint256 exactSize,
        address integrator,
        address recipient
    ) external returns (uint256 size, uint256 cost) {
        if (exactSize == 0) revert TradeNotOK();

        Taker memory taker;
        taker.maxSize = exactSize;
        return _tradeFor(taker, amount, expiry, matchId, token, packedOrders, exactSize, integrator, recipient);
    }

    /// @inheritdoc ISBETTrading
    function matchOrders(
        uint256 matchId,
        address token,
        uint256[5] calldata packedLeftOrder,
        uint256[5][] calldata packedRightOrders
    ) external nonReentrant {
        Taker memory taker;
        uint256 feeBps = _requireTradable(token);
        taker.termsSetAt = _requireTrading(matchId);
        Order memory left;
        (left.matchId, left.token) = (matchId, token);
        uint256 fillHash = packedLeftOrder.unpackInto(left);

        {
            bytes calldata long;
            (long, packedRightOrders) = packedLeftOrder.takeSignature(packedRightOrders, Orders.MAX_SIGNATURE_BYTES);
            (TradeStatus status, uint256 rest) = _checkOrder(left, fillHash, taker.termsSetAt, packedLeftOrder, long);
            if (status != TradeStatus.OK) _refuseLeftOrder(status, left);
            taker.limit = left.direction == 0 ? int256(left.sidePrice()) : -int256(left.sidePrice());
            _fund(taker, IERC20(token), left.maker, left.maker, rest);
        }

        _fillOrders(taker, matchId, token, packedRightOrders);
        if (taker.size == 0) return;
        _recordFill(left, fillHash, taker.staked);

        // The prices cross and the left stake rounds up, so the two stakes cover the size.
        uint256 spread = taker.staked + taker.makersStaked - taker.size;
        uint256 fee = taker.staked.feeUp(feeBps);

        emit LeftOrderFilled(fillHash, taker.staked);
        emit LogMatchOrders(msg.sender, matchId, token, taker.staked, taker.makersStaked, int256(spread) - int256(fee));

        if (taker.refundable && spread != 0) spread = _bookSpread(matchId, token, spread);
        _settle(IERC20(token), left.maker, taker.staked, taker.freed);
        _settle(IERC20(token), msg.sender, fee, spread);
        if (fee != 0) _collectFee(IERC20(token), fee, address(0));
    }

    /// @param taker Empty but for any `maxSize`, which as an argument would cost 55 bytes of code.
    function _tradeFor(
        Taker memory taker,
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders,
        uint256 minSize,
        address integrator,
        address recipient
    ) private nonReentrant returns (uint256 size, uint256 cost) {
        if (recipient == address(0) || recipient == address(this)) revert InvalidRecipient();

        _beginTrade(taker, amount, expiry, matchId, token, recipient);
        _fillOrders(taker, matchId, token, packedOrders);
        if (taker.size < minSize) revert TradeNotOK();
        return (taker.size, _settleTrader(taker, IERC20(token), integrator));
    }

    function _beginTrade(
        Taker memory taker,
        uint256 amount,
        uint256 expiry,
        uint256 matchId,
        address token,
        address recipient
    ) private {
        if (Orders.hasPassed(expiry)) revert TradeExpired();
        if (amount < Orders.MIN_AMOUNT) revert AmountTooSmall(amount);
        if (amount > type(uint128).max) revert AmountTooLarge(amount);

        taker.feeBps = _requireTradable(token);
        taker.termsSetAt = _requireTrading(matchId);
        _fund(taker, IERC20(token), msg.sender, recipient, amount);

        emit LogRequestTrade(msg.sender);
    }

    /// @dev A void must give both orders their whole stakes. If the spread were paid now, a matcher who signed one of
    /// the orders could make it as large as the other's stake, and so take that refund.
    /// @return freed What it frees of the matcher's own stakes.
    function _bookSpread(uint256 matchId, address token, uint256 spread) private returns (uint256 freed) {
        mapping(address => Holding) storage book = _positions[matchId][token];
        (int256 position, int256 net) = (book[msg.sender].position(), book[msg.sender].net());
        book[msg.sender] = Positions.pack(position, net - int256(spread));

        emit SpreadBooked(msg.sender, matchId, token, spread, position);
        return Math.min(spread, Refunds.held(net));
    }

    function _settleTrader(Taker memory taker, IERC20 token, address integrator) private returns (uint256 cost) {
        uint256 fee = taker.staked.feeUp(taker.feeBps);
        cost = taker.staked + fee;

        if (taker.account == msg.sender) {
            _settle(token, msg.sender, cost, taker.freed);
        } else {
            _settle(token, msg.sender, cost, 0);
            _settle(token, taker.account, 0, taker.freed);
        }
        if (fee != 0) _collectFee(token, fee, integrator);
    }

    /// @dev Moves the difference between what `account` owes and what it is due.
    function _settle(IERC20 token, address account, uint256 owes, uint256 due) private {
        if (owes > due) token.safeTransferFrom(account, address(this), owes - due);
        else if (due > owes) token.safeTransfer(account, due - owes);
    }

    /// @dev The payer's funds are read beforehand: it pays last, when the makers' fills can no longer shrink.
    function _fund(Taker memory taker, IERC20 token, address payer, address account, uint256 amount) private view {
        uint256 funds = token.spendable(payer, address(this));
        taker.payer = payer;
        taker.account = account;
        taker.maxStake = amount.stakeWithin(taker.feeBps);
        taker.funds = funds < amount ? funds : Fills.AMPLE;
    }

    function _refuseLeftOrder(TradeStatus status, Order memory left) private pure {
        if (left.direction > 1) revert InvalidDirection();
        if (status == TradeStatus.INVALID_PRICE_DIR) revert InvalidPrice();
        if (status == TradeStatus.AMOUNT_MALFORMED) revert AmountMalformed();
        if (status == TradeStatus.INVALID_TAKER) revert InvalidTaker();
        if (status == TradeStatus.ORDER_EXPIRED) revert TradeExpired();
        if (status == TradeStatus.INVALID_SIGNATURE) revert InvalidOrderSignature();
        if (status == TradeStatus.INVALID_NONCE) revert InvalidNonce();
        revert OrderCancelled();
    }
}
