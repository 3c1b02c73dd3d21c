// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {CompactSignature} from "../../common/CompactSignature.sol";
import {TokenCalls} from "../../common/TokenCalls.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {INFTOrders} from "../../nft/interfaces/INFTOrders.sol";
import {FillMath} from "../libraries/FillMath.sol";
import {Orders} from "../libraries/Orders.sol";
import {Refunds} from "../libraries/Refunds.sol";
import {SignedOrders} from "../libraries/SignedOrders.sol";
import {SBETMath} from "../SBETMath.sol";
import {MatchState, Order, TradeStatus} from "../SBETTypes.sol";
import {QueryMatches} from "./QueryMatches.sol";
import {QuerySystem} from "./QuerySystem.sol";

/// @title Orders and nonces
abstract contract QueryOrders is QueryMatches, QuerySystem {
    using FillMath for uint256;
    using Orders for Order;
    using Orders for uint256[5];
    using SignedOrders for Order;

    /// @param status What a funded taker whom the order admits would meet. `MATCH_FINALIZED` stands for any match
    /// that has stopped trading, and `INVALID` for a pause or a token that is not allowed.
    /// @param filled What the maker has staked under `fillHash`.
    /// @param fillable What the maker would stake if the order were taken whole now.
    /// @param size The payout of that fill.
    struct OrderState {
        TradeStatus status;
        uint256 fillHash;
        uint256 filled;
        uint256 fillable;
        uint256 size;
    }

    uint256 private constant MAX_ORDERS = 50;

    // A line through the benchmark's figures for 1 and 10 orders. The benchmark checks that they still agree.
    uint256 private constant CALL_GAS = 57_600;
    uint256 private constant ORDER_GAS = 54_900;
    uint256 private constant NEW_POSITION_GAS = 17_100;

    uint256 private immutable MAX_SIGNATURE_BYTES;

    constructor() {
        MAX_SIGNATURE_BYTES = SignedOrders.maxSignatureBytes(EXCHANGE);
    }

    /// @notice Each order's state, as if it were the only one. Orders of one maker or group share funds and budget.
    /// @dev A token's blocklist is not foreseen. The rows of a long signature have no state of their own.
    function getOrderStates(
        uint256 matchId,
        address token,
        uint256[5][] calldata packedOrders
    ) external view returns (OrderState[] memory states) {
        if (packedOrders.length > MAX_ORDERS) revert InvalidBatchSize();
        MatchState memory state = EXCHANGE.getMatchState(matchId);
        TradeStatus callStatus = _callStatus(matchId, token, state);

        states = new OrderState[](packedOrders.length);
        Order memory order;
        (order.matchId, order.token) = (matchId, token);
        uint256 count;
        for (; packedOrders.length != 0; ++count) {
            states[count].status = callStatus;
            packedOrders = _readState(packedOrders, order, states[count], state.termsSetAt);
        }
        // Solidity cannot shorten an array in memory.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(states, count)
        }
    }

    /// @notice The first nonce from the maker's `nextNonce` that is available. Reverts if the next 100 are not.
    function getNextAvailableNonce(address maker) external view returns (uint256 nonce) {
        uint256 first = nonce = EXCHANGE.nextNonce(maker);
        while (!isNonceAvailable(maker, nonce)) _bounded(++nonce - first + 1);
    }

    function getNonceStatus(
        address maker
    ) external view returns (uint256 minNonce, uint256 nextNonce, uint256 cancelTimestamp) {
        return (EXCHANGE.minNonce(maker), EXCHANGE.nextNonce(maker), EXCHANGE.cancelTimestamps(maker));
    }

    /// @notice About what `trade` uses for ungrouped orders signed by keys, in a plain token, with no fee, on a match
    /// that has traded before, where a new storage slot costs 22,100 gas. It is good for comparing trades on such a
    /// chain, and several times too low under EIP-8037. Never use it as a transaction's limit: ask the node, as the
    /// SDK's `estimateTradeGas` does.
    /// @param newPositions How many of the parties, the taker included, hold no position in the match yet.
    function estimateTradeGas(uint256 orderCount, uint256 newPositions) external pure returns (uint256) {
        if (orderCount > MAX_ORDERS) revert InvalidBatchSize();
        return CALL_GAS + orderCount * ORDER_GAS + Math.min(newPositions, orderCount + 1) * NEW_POSITION_GAS;
    }

    /// @notice Whether the nonce fits an order, and is not used, cancelled or below the maker's minimum. An order
    /// that is signed and has had no fill is not known on chain.
    function isNonceAvailable(address maker, uint256 nonce) public view returns (bool) {
        if (nonce > type(uint96).max || nonce < EXCHANGE.minNonce(maker)) return false;
        if (EXCHANGE.isNonceUsed(maker, nonce) || EXCHANGE.nonceCancelled(maker, nonce)) return false;
        return !INFTOrders(NFT_BETS).isNFTOrderFilled(Orders.nonceHash(maker, nonce));
    }

    function _callStatus(uint256 matchId, address token, MatchState memory state) private view returns (TradeStatus) {
        if (!_isTrading(matchId, state)) return TradeStatus.MATCH_FINALIZED;
        (bool operational, ) = isSystemOperational();
        return operational && isTokenAllowed(token) ? TradeStatus.OK : TradeStatus.INVALID;
    }

    /// @param result Holds the call's status, which stands unless it is `OK`.
    /// @return rest The rows after its order.
    function _readState(
        uint256[5][] calldata rows,
        Order memory order,
        OrderState memory result,
        uint256 termsSetAt
    ) private view returns (uint256[5][] calldata rest) {
        uint256[5] calldata packed;
        bytes calldata long;
        (packed, rest) = Orders.takeOrder(rows);
        (long, rest) = packed.takeSignature(rest, MAX_SIGNATURE_BYTES);

        result.fillHash = packed.unpackInto(order);
        result.filled = EXCHANGE.getFilledAmount(result.fillHash);
        if (result.status == TradeStatus.OK) result.status = _validity(order, packed, long, termsSetAt);
        if (result.status == TradeStatus.OK) _size(order, result);
    }

    function _validity(
        Order memory order,
        uint256[5] calldata packed,
        bytes calldata long,
        uint256 termsSetAt
    ) private view returns (TradeStatus) {
        if (order.direction > 1 || order.price == 0 || order.price >= MAX_PRICE) return TradeStatus.INVALID_PRICE_DIR;
        if (order.amount < Orders.MIN_AMOUNT) return TradeStatus.AMOUNT_MALFORMED;
        if (Orders.hasPassed(order.expiry)) return TradeStatus.ORDER_EXPIRED;
        if (!CompactSignature.isValid(order.maker, order.digest(EXCHANGE), packed.r(), packed.yParityAndS(), long))
            return TradeStatus.INVALID_SIGNATURE;
        return order.cancellation(EXCHANGE, termsSetAt);
    }

    function _size(Order memory order, OrderState memory result) private view {
        (uint256 price, bool isLong) = (order.sidePrice(), order.direction == 0);
        int256 position = EXCHANGE.getPositionDirect(order.matchId, order.token, order.maker);
        uint256 room = uint256(int256(SBETMath.MAX_POSITION_MAGNITUDE) - (isLong ? position : -position));
        uint256 size = Math.min(room, Math.saturatingSub(order.amount, result.filled).sizeDown(price));
        if (size.stakeDown(price) == 0) {
            result.status = TradeStatus.TRADE_TOO_SMALL;
            return;
        }

        uint256 funds = SBETMath.effectiveBalance(
            TokenCalls.spendable(IERC20(order.token), order.maker, address(EXCHANGE)),
            position,
            price,
            isLong
        );
        funds = Math.saturatingAdd(funds, Refunds.waiting(_netOf(order.matchId, order.token, order.maker)));
        if (funds < size.stakeDown(price)) size = funds.sizeDown(price);

        result.fillable = size.stakeDown(price);
        if (result.fillable == 0) result.status = TradeStatus.ORDER_NO_BALANCE;
        else result.size = size;
    }
}
