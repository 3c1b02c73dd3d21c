// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Orders} from "../exchange/libraries/Orders.sol";
import {Order} from "../exchange/SBETTypes.sol";

/// @title Makes the order unpacker callable
contract OrdersHarness {
    /// @param fields The order, ABI-encoded.
    struct Unpacked {
        bytes fields;
        uint256 fillHash;
        bytes32 structHash;
        bytes32 r;
        bytes32 yParityAndS;
    }

    /// @dev One struct serves the whole batch, as in the exchange.
    function unpack(
        uint256 matchId,
        address token,
        uint256[5][] calldata packed
    ) external pure returns (Unpacked[] memory results) {
        results = new Unpacked[](packed.length);
        Order memory order;
        (order.matchId, order.token) = (matchId, token);
        for (uint256 i; i < packed.length; ++i) {
            Unpacked memory result = results[i];
            result.fillHash = Orders.unpackInto(packed[i], order);
            (result.fields, result.structHash) = (abi.encode(order), Orders.structHash(order));
            (result.r, result.yParityAndS) = (Orders.r(packed[i]), Orders.yParityAndS(packed[i]));
        }
    }
}
