// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The part of Wormhole's core contract that publishes and verifies messages
interface IWormhole {
    struct GuardianSignature {
        bytes32 r;
        bytes32 s;
        uint8 v;
        uint8 guardianIndex;
    }

    struct Message {
        uint8 version;
        uint32 timestamp;
        uint32 nonce;
        uint16 emitterChainId;
        bytes32 emitterAddress;
        uint64 sequence;
        uint8 consistencyLevel;
        bytes payload;
        uint32 guardianSetIndex;
        GuardianSignature[] signatures;
        bytes32 hash;
    }

    /// @dev The value must be exactly `messageFee`.
    function publishMessage(
        uint32 nonce,
        bytes calldata payload,
        uint8 consistencyLevel
    ) external payable returns (uint64 sequence);

    /// @dev A message that the guardians did not sign gives `valid` false, and does not revert.
    function parseAndVerifyVM(
        bytes calldata signed
    ) external view returns (Message memory message, bool valid, string memory reason);

    function messageFee() external view returns (uint256);

    /// @notice Wormhole's own number for this chain.
    function chainId() external view returns (uint16);
}
