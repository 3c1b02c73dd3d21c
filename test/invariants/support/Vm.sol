// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The cheat codes that the suites use
interface Vm {
    struct Log {
        bytes32[] topics;
        bytes data;
        address emitter;
    }

    function prank(address sender) external;

    function warp(uint256 timestamp) external;

    function deal(address account, uint256 balance) external;

    function etch(address account, bytes calldata code) external;

    function setNonceUnsafe(address account, uint64 nonce) external;

    function recordLogs() external;

    function getRecordedLogs() external returns (Log[] memory);

    function snapshotState() external returns (uint256 id);

    function revertToState(uint256 id) external returns (bool);

    function getCode(string calldata artifactPath) external view returns (bytes memory);

    function exists(string calldata path) external view returns (bool);

    function readFileBinary(string calldata path) external view returns (bytes memory);

    function addr(uint256 key) external pure returns (address);

    function signCompact(uint256 key, bytes32 digest) external pure returns (bytes32 r, bytes32 yParityAndS);

    function toString(int256 value) external pure returns (string memory);
}

Vm constant vm = Vm(address(uint160(uint256(keccak256("hevm cheat code")))));
