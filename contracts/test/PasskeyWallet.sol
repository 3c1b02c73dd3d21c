// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SignerP256} from "@openzeppelin/contracts/utils/cryptography/signers/SignerP256.sol";
import {SignerWebAuthn} from "@openzeppelin/contracts/utils/cryptography/signers/SignerWebAuthn.sol";

/// @title An ERC-1271 wallet that accepts one passkey's WebAuthn assertions
contract PasskeyWallet is IERC1271, SignerWebAuthn {
    constructor(bytes32 qx, bytes32 qy, IERC20 token, address[] memory spenders) SignerP256(qx, qy) {
        for (uint256 i; i < spenders.length; ++i) token.approve(spenders[i], type(uint256).max);
    }

    function isValidSignature(bytes32 digest, bytes calldata signature) external view returns (bytes4) {
        return _rawSignatureValidation(digest, signature) ? IERC1271.isValidSignature.selector : bytes4(0);
    }
}
