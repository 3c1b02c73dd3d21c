// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Order} from "../../../contracts/exchange/SBETTypes.sol";
import {Eip712} from "./Eip712.sol";

/// @title Signing an order, and packing it as the exchange takes it
library PackedOrders {
    bytes32 private constant ORDER_TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "Order(address maker,address taker,address token,uint256 matchId,uint256 amount,uint32 price,uint8 direction,uint256 expiry,uint256 timestamp,uint256 orderGroup,uint256 nonce,bool isNFT,address nftAddress,uint256 nftId)"
    );

    function sign(Order memory order, uint256 key, bytes32 domain) internal pure returns (uint256[5] memory packed) {
        uint256[2] memory signature = Eip712.sign(key, domain, keccak256(abi.encode(ORDER_TYPEHASH, order)));
        bytes memory fields = bytes.concat(
            abi.encodePacked(order.maker, uint16(order.direction), uint40(order.expiry), uint40(order.timestamp)),
            abi.encodePacked(uint128(order.amount), order.price, uint96(order.orderGroup)),
            abi.encodePacked(order.taker, uint96(order.nonce), signature)
        );
        return abi.decode(fields, (uint256[5]));
    }
}
