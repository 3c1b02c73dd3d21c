// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

/// @title ERC-2098 signatures from a key or an ERC-1271 wallet
library CompactSignature {
    /// @dev The gas that a wallet gets to answer, so that one wallet cannot use up a batch's gas. It is fixed, as
    /// a view cannot measure the chain. The wallet only reads, so the price of new storage does not touch it.
    uint256 internal constant WALLET_GAS_LIMIT = 200_000;

    /// @notice Whether `signer` signed `digest`. Never reverts.
    /// @dev The key is tried first: that spares plain accounts a code lookup, and serves EIP-7702 accounts.
    /// A wallet is given the signature as 65 bytes, or none if both words are zero.
    function isValid(address signer, bytes32 digest, bytes32 r, bytes32 yParityAndS) internal view returns (bool) {
        (address recovered, , ) = ECDSA.tryRecover(digest, r, yParityAndS);
        if (recovered == signer) return signer != address(0);

        bytes memory signature;
        if (r | yParityAndS != 0) {
            signature = abi.encodePacked(r, (yParityAndS << 1) >> 1, uint8(27 + (uint256(yParityAndS) >> 255)));
        }
        return _walletAccepts(signer, abi.encodeCall(IERC1271.isValidSignature, (digest, signature)));
    }

    /// @dev In assembly to cap the gas and to copy one word of the answer, however long it is. The whole word is
    /// compared, so an address that echoes its input does not pass.
    function _walletAccepts(address wallet, bytes memory query) private view returns (bool accepted) {
        bytes32 magicValue = IERC1271.isValidSignature.selector;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let ok := staticcall(WALLET_GAS_LIMIT, wallet, add(query, 0x20), mload(query), 0x00, 0x20)
            accepted := and(and(ok, gt(returndatasize(), 0x1f)), eq(mload(0x00), magicValue))
        }
    }
}
