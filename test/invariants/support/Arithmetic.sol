// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

function abs(int256 value) pure returns (uint256) {
    return uint256(value < 0 ? -value : value);
}

function min(uint256 a, uint256 b) pure returns (uint256) {
    return a < b ? a : b;
}

function max(uint256 a, uint256 b) pure returns (uint256) {
    return a > b ? a : b;
}

function divUp(uint256 dividend, uint256 divisor) pure returns (uint256) {
    return dividend / divisor + (dividend % divisor == 0 ? 0 : 1);
}
