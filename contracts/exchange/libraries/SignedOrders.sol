// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {ISBET} from "../interfaces/ISBET.sol";
import {Order, TradeStatus} from "../SBETTypes.sol";
import {Orders} from "./Orders.sol";

/// @title Checking an order from outside the exchange, by its public views
library SignedOrders {
    using Orders for Order;

    bytes32 private constant DOMAIN_TYPEHASH = keccak256(
        "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"
    );

    /// @notice Zero for an exchange from a release without long signatures, which would read their rows as orders.
    function maxSignatureBytes(ISBET exchange) internal pure returns (uint256) {
        try exchange.maxSignatureBytes() returns (uint256 limit) {
            return limit;
        } catch {
            return 0;
        }
    }

    /// @notice What the maker signs, under the exchange's domain.
    function digest(Order memory order, ISBET exchange) internal view returns (bytes32) {
        bytes32 domain = keccak256(
            abi.encode(DOMAIN_TYPEHASH, keccak256("SBET"), keccak256("1"), block.chainid, exchange)
        );
        return MessageHashUtils.toTypedDataHash(domain, order.structHash());
    }

    /// @notice `OK`, or how the order has been cancelled.
    /// @param termsSetAt The match's field of that name.
    function cancellation(Order memory order, ISBET exchange, uint256 termsSetAt) internal view returns (TradeStatus) {
        if (order.nonce < exchange.minNonce(order.maker)) return TradeStatus.INVALID_NONCE;

        bool cancelled =
            exchange.nonceCancelled(order.maker, order.nonce) ||
                (order.orderGroup != 0 && exchange.isFillCancelled(order.fillHash())) ||
                order.isVoided(exchange.cancelTimestamps(order.maker), termsSetAt);
        return cancelled ? TradeStatus.ORDER_CANCELLED : TradeStatus.OK;
    }
}
