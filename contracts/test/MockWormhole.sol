// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IWormhole} from "../crosschain/interfaces/IWormhole.sol";

/// @title A Wormhole with no guardians, for the suites that run without the real one
/// @notice A message is `abi.encode(emitterChainId, emitter, sequence, payload)`. It verifies if it was published here,
/// or was given to `vouchFor`.
contract MockWormhole is IWormhole {
    uint16 public chainId;
    uint256 public messageFee;
    mapping(address emitter => bytes[]) public published;
    mapping(bytes message => bool) private _signed;

    error WrongFee();

    constructor(uint16 chainId_, uint256 messageFee_) {
        (chainId, messageFee) = (chainId_, messageFee_);
    }

    function vouchFor(bytes calldata message) external {
        _signed[message] = true;
    }

    function publishMessage(uint32, bytes calldata payload, uint8) external payable returns (uint64 sequence) {
        if (msg.value != messageFee) revert WrongFee();
        sequence = uint64(published[msg.sender].length);
        bytes memory message = abi.encode(chainId, msg.sender, sequence, payload);
        published[msg.sender].push(message);
        _signed[message] = true;
    }

    function parseAndVerifyVM(bytes calldata signed) external view returns (Message memory m, bool, string memory) {
        (m.emitterChainId, m.emitterAddress, m.sequence, m.payload) = abi.decode(
            signed,
            (uint16, bytes32, uint64, bytes)
        );
        return (m, _signed[signed], _signed[signed] ? "" : "no quorum");
    }
}
