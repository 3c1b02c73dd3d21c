// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

/// @title ERC-2098 signatures from a key or an ERC-1271 wallet, and a wallet's longer ones
library CompactSignature {
    /// @dev The gas that a wallet gets to answer, so that one wallet cannot use up a batch's gas. It is fixed, as
    /// a view cannot measure the chain. The wallet only reads, so the price of new storage does not touch it.
    uint256 internal constant WALLET_GAS_LIMIT = 200_000;

    /// @notice Whether `signer` signed `digest`. Never reverts.
    function isValid(address signer, bytes32 digest, bytes32 r, bytes32 yParityAndS) internal view returns (bool) {
        return isValid(signer, digest, r, yParityAndS, msg.data[:0]);
    }

    /// @notice The same, for a signer that may be a wallet with a signature of another form.
    /// @dev The key is tried first: that spares plain accounts a code lookup, and serves EIP-7702 accounts.
    /// @param long What a wallet is given if `r` is zero. If it is empty, the wallet is given the two words as 65
    /// bytes, or nothing if both are zero.
    function isValid(
        address signer,
        bytes32 digest,
        bytes32 r,
        bytes32 yParityAndS,
        bytes calldata long
    ) internal view returns (bool) {
        (address recovered, , ) = ECDSA.tryRecover(digest, r, yParityAndS);
        if (recovered == signer) return signer != address(0);
        return _walletAccepts(signer, digest, r, yParityAndS, long);
    }

    /// @dev In assembly to cap the gas, to copy one word of the answer however long it is, and because SBET has no
    /// room for `abi.encodeCall`. The whole word is compared, so an address that echoes its input does not pass.
    function _walletAccepts(
        address wallet,
        bytes32 digest,
        bytes32 r,
        bytes32 yParityAndS,
        bytes calldata long
    ) private view returns (bool accepted) {
        // ERC-1271's answer for a good signature is the function's own selector.
        bytes32 selector = IERC1271.isValidSignature.selector;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let query := mload(0x40)
            let length := long.length
            calldatacopy(add(query, 0x64), long.offset, length)
            if iszero(or(length, iszero(or(r, yParityAndS)))) {
                length := 65
                mstore(add(query, 0x64), r)
                mstore(add(query, 0x84), shr(1, shl(1, yParityAndS)))
                mstore8(add(query, 0xa4), add(27, shr(255, yParityAndS)))
            }
            mstore(query, selector)
            mstore(add(query, 0x04), digest)
            mstore(add(query, 0x24), 0x40)
            mstore(add(query, 0x44), length)
            // The bytes are padded with zeros to a whole word.
            mstore(add(add(query, 0x64), length), 0)
            length := add(0x64, and(add(length, 0x1f), not(0x1f)))

            accepted := staticcall(WALLET_GAS_LIMIT, wallet, query, length, 0x00, 0x20)
            accepted := and(and(accepted, gt(returndatasize(), 0x1f)), eq(mload(0x00), selector))
        }
    }
}
