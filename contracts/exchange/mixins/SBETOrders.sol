// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {CompactSignature} from "../../common/CompactSignature.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {ISBETOrders} from "../interfaces/ISBETOrders.sol";
import {Orders} from "../libraries/Orders.sol";
import {Order, TradeStatus} from "../SBETTypes.sol";
import {SBETAdmin} from "./SBETAdmin.sol";

/// @title Which orders are valid, and how much of each is left
abstract contract SBETOrders is ISBETOrders, SBETAdmin {
    using Orders for Order;
    using Orders for uint256[5];

    struct Maker {
        uint104 minNonce;
        uint104 nextNonce;
        uint40 cancelledAt;
    }

    /// @dev Kept under a fill hash. A grouped order has two: its group's, and its nonce's for the two flags.
    struct Budget {
        uint128 filled;
        bool used;
        bool cancelled;
    }

    uint256 private constant NONCE_LIMIT = 2 ** 96;

    mapping(address => Maker) private _makers;
    mapping(uint256 fillHash => Budget) private _budgets;

    /// @inheritdoc ISBETOrders
    function getAndIncrementNonce() external returns (uint256 nonce) {
        nonce = _makers[msg.sender].nextNonce++;

        emit NonceIncremented(msg.sender, nonce + 1);
    }

    /// @inheritdoc ISBETOrders
    function cancelOrderNonce(uint256 nonce) external {
        _budgets[Orders.nonceHash(msg.sender, nonce)].cancelled = true;

        emit NonceCancelled(msg.sender, nonce);
    }

    /// @inheritdoc ISBETOrders
    function cancelUpTo(uint256 nonce) external {
        Maker storage maker = _makers[msg.sender];
        nonce = Math.min(nonce, NONCE_LIMIT);
        if (nonce <= maker.minNonce) revert InvalidNonce();

        maker.minNonce = uint104(nonce);
        maker.nextNonce = uint104(Math.max(nonce, maker.nextNonce));

        emit NonceCancelledUpTo(msg.sender, nonce);
    }

    /// @inheritdoc ISBETOrders
    function cancelAll() external {
        _makers[msg.sender].cancelledAt = uint40(block.timestamp);

        emit LogCancelAll(msg.sender, block.timestamp);
    }

    /// @inheritdoc ISBETOrders
    function cancel(address token, uint256 amount, uint256 orderGroup) external {
        if (orderGroup == 0) revert OrderNotFound();

        _budgets[Orders.groupHash(msg.sender, token, amount, orderGroup)].cancelled = true;

        emit LogCancel(msg.sender, token, amount, orderGroup);
    }

    /// @inheritdoc ISBETOrders
    function getFilledAmount(uint256 fillHash) external view returns (uint256) {
        return _budgets[fillHash].filled;
    }

    /// @inheritdoc ISBETOrders
    function isFillCancelled(uint256 fillHash) external view returns (bool) {
        return _budgets[fillHash].cancelled;
    }

    /// @inheritdoc ISBETOrders
    function isNonceUsed(address maker, uint256 nonce) external view returns (bool) {
        return _budgets[Orders.nonceHash(maker, nonce)].used;
    }

    /// @inheritdoc ISBETOrders
    function minNonce(address maker) external view returns (uint256) {
        return _makers[maker].minNonce;
    }

    /// @inheritdoc ISBETOrders
    function nextNonce(address maker) external view returns (uint256) {
        return _makers[maker].nextNonce;
    }

    /// @inheritdoc ISBETOrders
    function cancelTimestamps(address maker) external view returns (uint256) {
        return _makers[maker].cancelledAt;
    }

    /// @inheritdoc ISBETOrders
    function maxSignatureBytes() external pure returns (uint256) {
        return Orders.MAX_SIGNATURE_BYTES;
    }

    /// @inheritdoc ISBETOrders
    function nonceCancelled(address maker, uint256 nonce) public view returns (bool) {
        return _budgets[Orders.nonceHash(maker, nonce)].cancelled;
    }

    /// @dev `stake` is at most what `_checkOrder` found remaining, so the sum fits the order's 128-bit amount.
    function _recordFill(Order memory order, uint256 fillHash, uint256 stake) internal {
        Budget storage budget = _budgets[fillHash];
        (budget.filled, budget.used) = (budget.filled + uint128(stake), true);
        if (order.orderGroup != 0) _budgets[Orders.nonceHash(order.maker, order.nonce)].used = true;
    }

    /// @return status `OK`, or the first reason why the caller cannot fill the order.
    /// @return remaining What the maker may still stake under it.
    function _checkOrder(
        Order memory order,
        uint256 fillHash,
        uint256 termsSetAt,
        uint256[5] calldata packed,
        bytes calldata longSignature
    ) internal view returns (TradeStatus status, uint256 remaining) {
        if (order.direction > 1 || order.price == 0 || order.price >= MAX_PRICE) {
            return (TradeStatus.INVALID_PRICE_DIR, 0);
        }
        if (order.amount < Orders.MIN_AMOUNT) return (TradeStatus.AMOUNT_MALFORMED, 0);
        if (order.taker != address(0) && order.taker != msg.sender) return (TradeStatus.INVALID_TAKER, 0);
        if (Orders.hasPassed(order.expiry)) return (TradeStatus.ORDER_EXPIRED, 0);

        bytes32 digest = _hashTypedDataV4(order.structHash());
        if (!CompactSignature.isValid(order.maker, digest, packed.r(), packed.yParityAndS(), longSignature)) {
            return (TradeStatus.INVALID_SIGNATURE, 0);
        }
        return _checkStanding(order, fillHash, termsSetAt);
    }

    /// @dev The part of `_checkOrder` that reads what the maker has cancelled and staked.
    function _checkStanding(
        Order memory order,
        uint256 fillHash,
        uint256 termsSetAt
    ) private view returns (TradeStatus status, uint256 remaining) {
        Maker storage maker = _makers[order.maker];
        (uint256 lowestNonce, uint256 cancelledAt) = (maker.minNonce, maker.cancelledAt);
        if (order.nonce < lowestNonce) return (TradeStatus.INVALID_NONCE, 0);

        Budget storage budget = _budgets[fillHash];
        (uint256 filled, bool cancelled) = (budget.filled, budget.cancelled);
        if (
            cancelled ||
            (order.orderGroup != 0 && nonceCancelled(order.maker, order.nonce)) ||
            order.isVoided(cancelledAt, termsSetAt)
        ) return (TradeStatus.ORDER_CANCELLED, 0);

        return (TradeStatus.OK, order.amount > filled ? order.amount - filled : 0);
    }
}
