// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Assets} from "./Assets.sol";
import {Signatures} from "./Signatures.sol";

/// @notice Who signs a call, who sends it, and what the sender is paid.
/// @param sender The only account that may send it.
/// @param relayFee What `account` pays the sender, in the call's token.
/// @param nonce Any number that `account` has not used with this contract.
struct Relay {
    address account;
    address sender;
    uint256 relayFee;
    uint256 nonce;
}

/// @title Calls that one account signs and another pays the gas for
abstract contract Relayed is EIP712 {
    /// @notice Whether the account has spent or cancelled this nonce.
    mapping(address account => mapping(uint256 nonce => bool)) public isRelayNonceUsed;

    /// @notice Only for a fee above zero.
    event RelayFeePaid(
        address indexed account,
        address indexed token,
        uint256 indexed matchId,
        address sender,
        uint256 amount
    );
    event RelayNonceCancelled(address indexed account, uint256 nonce);

    /// @notice The signature names another sender.
    error NotNamedSender();
    /// @notice The account did not sign these terms for this chain and contract.
    error NotSignedByAccount();
    error RelayNonceUsed();

    /// @notice Withdraws whatever the caller has signed with this nonce.
    function cancelRelayNonce(uint256 nonce) external {
        isRelayNonceUsed[msg.sender][nonce] = true;

        emit RelayNonceCancelled(msg.sender, nonce);
    }

    /// @param structHash The EIP-712 struct hash, which must cover all of `relay`.
    function _useSignature(Relay calldata relay, bytes32 structHash, bytes calldata signature) internal {
        if (msg.sender != relay.sender) revert NotNamedSender();
        if (isRelayNonceUsed[relay.account][relay.nonce]) revert RelayNonceUsed();
        if (!Signatures.isValid(relay.account, _hashTypedDataV4(structHash), signature)) revert NotSignedByAccount();

        isRelayNonceUsed[relay.account][relay.nonce] = true;
    }

    /// @dev Pays out of tokens that this contract holds for the account.
    function _payRelayFee(Relay calldata relay, address token, uint256 matchId) internal {
        if (relay.relayFee == 0) return;

        emit RelayFeePaid(relay.account, token, matchId, msg.sender, relay.relayFee);

        Assets.send(token, msg.sender, relay.relayFee);
    }
}
