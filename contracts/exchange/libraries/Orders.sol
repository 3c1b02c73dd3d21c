// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Hashes} from "@openzeppelin/contracts/utils/cryptography/Hashes.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Order} from "../SBETTypes.sol";
import {FillMath} from "./FillMath.sol";

/// @title The packed form of an order, and its hashes
/// @dev The only place that knows the layout. Bits, high to low:
///   word 0  maker 160, zero 8, direction 8, expiry 40, timestamp 40
///   word 1  amount 128, price 32, orderGroup 96
///   word 2  taker 160, nonce 96
///   word 3  r
///   word 4  yParityAndS
/// A wallet's signature of another form is long. Its order has 1 in the zero byte, zero for r, and the length in
/// bytes as word 4. The bytes fill as many of the following rows as they need. The first release fills no order
/// with that byte set, so every order that it fills means the same here.
library Orders {
    uint256 internal constant MIN_AMOUNT = 2;
    uint256 internal constant MAX_SIGNATURE_BYTES = 2048;
    uint256 private constant ROW_BYTES = 160;
    bytes32 internal constant TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "Order(address maker,address taker,address token,uint256 matchId,uint256 amount,uint32 price,uint8 direction,uint256 expiry,uint256 timestamp,uint256 orderGroup,uint256 nonce,bool isNFT,address nftAddress,uint256 nftId)"
    );

    /// @notice A long signature is empty, is longer than the exchange takes, or runs past the last row.
    error InvalidSignatureLength();

    /// @notice Writes a packed order's fields into `order`, leaving its token, match and NFT fields as they are.
    /// @dev One struct serves a whole batch. Stray bits in the zero byte give a direction that no check accepts.
    /// @return The order's fill hash.
    function unpackInto(uint256[5] calldata packed, Order memory order) internal pure returns (uint256) {
        uint256 word = packed[0];
        order.maker = address(uint160(word >> 96));
        order.direction = uint8(word >> 88) > SafeCast.toUint(packed[3] == 0) ? type(uint8).max : uint8(word >> 80);
        order.expiry = uint40(word >> 40);
        order.timestamp = uint40(word);

        word = packed[1];
        order.amount = word >> 128;
        order.price = uint32(word >> 96);
        order.orderGroup = uint96(word);

        word = packed[2];
        order.taker = address(uint160(word >> 96));
        order.nonce = uint96(word);
        return fillHash(order);
    }

    function r(uint256[5] calldata packed) internal pure returns (bytes32) {
        return bytes32(packed[3]);
    }

    function yParityAndS(uint256[5] calldata packed) internal pure returns (bytes32) {
        return bytes32(packed[4]);
    }

    /// @notice The first row, and those after it. There must be one.
    /// @dev In assembly, as SBET has no room for Solidity's checked slices.
    function takeOrder(
        uint256[5][] calldata rows
    ) internal pure returns (uint256[5] calldata packed, uint256[5][] calldata rest) {
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            packed := rows.offset
            rest.offset := add(rows.offset, ROW_BYTES)
            rest.length := sub(rows.length, 1)
        }
    }

    /// @notice The order's long signature from the front of `rows`, or no bytes if it has none, and the other rows.
    /// @param maxBytes The exchange's limit.
    function takeSignature(
        uint256[5] calldata packed,
        uint256[5][] calldata rows,
        uint256 maxBytes
    ) internal pure returns (bytes calldata signature, uint256[5][] calldata rest) {
        (signature, rest) = (msg.data[:0], rows);
        // It is long if r is zero and the byte is 1. One comparison takes less code than two.
        if (packed[3] | (uint8(packed[0] >> 88) ^ 1) != 0) return (signature, rest);

        uint256 length = packed[4];
        bool isFaulty;
        // Rows lie end to end, but Solidity has no conversion from them to bytes. A length of zero wraps around, and
        // is refused with those that are too large.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let count := add(div(sub(length, 1), ROW_BYTES), 1)
            isFaulty := or(iszero(lt(sub(length, 1), maxBytes)), gt(count, rows.length))
            signature.offset := rows.offset
            signature.length := length
            rest.offset := add(rows.offset, mul(count, ROW_BYTES))
            rest.length := sub(rows.length, count)
        }
        if (isFaulty) revert InvalidSignatureLength();
    }

    /// @notice Whether an expiry, of which zero is none, is in the past.
    function hasPassed(uint256 expiry) internal view returns (bool) {
        return expiry != 0 && block.timestamp > expiry;
    }

    /// @notice Whether the order's date falls foul of its maker's `cancelAll` or of the owner's terms.
    function isVoided(Order memory order, uint256 cancelledAt, uint256 termsSetAt) internal view returns (bool) {
        if (cancelledAt != 0 && order.timestamp <= cancelledAt) return true;
        // A postdated order would outlive terms that the owner slips in ahead of its taker's transaction.
        return termsSetAt != 0 && (order.timestamp <= termsSetAt || order.timestamp > block.timestamp);
    }

    /// @notice What the maker pays per `MAX_PRICE` of payout.
    function sidePrice(Order memory order) internal pure returns (uint256) {
        return order.direction == 0 ? order.price : FillMath.opposite(order.price);
    }

    /// @notice The EIP-712 struct hash.
    /// @dev In memory the struct already has its ABI encoding. Assembly copies it whole, where `abi.encode` would
    /// clean and copy fourteen fields for every order.
    function structHash(Order memory order) internal pure returns (bytes32 result) {
        bytes32 typehash = TYPEHASH;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let scratch := mload(0x40)
            mstore(scratch, typehash)
            mcopy(add(scratch, 0x20), order, mul(14, 0x20))
            result := keccak256(scratch, mul(15, 0x20))
        }
    }

    /// @notice The key under which the order's stakes are counted.
    function fillHash(Order memory order) internal pure returns (uint256) {
        if (order.orderGroup == 0) return nonceHash(order.maker, order.nonce);
        return groupHash(order.maker, order.token, order.amount, order.orderGroup);
    }

    /// @notice `keccak256(abi.encode(maker, nonce))`.
    function nonceHash(address maker, uint256 nonce) internal pure returns (uint256) {
        return uint256(Hashes.efficientKeccak256(bytes32(uint256(uint160(maker))), bytes32(nonce)));
    }

    /// @dev The preimage is twice as long as a nonce's, so the two kinds of hash cannot coincide.
    function groupHash(address maker, address token, uint256 amount, uint256 group) internal pure returns (uint256) {
        return uint256(keccak256(abi.encode(maker, token, amount, group)));
    }
}
