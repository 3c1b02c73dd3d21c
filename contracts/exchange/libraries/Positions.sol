// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice What one account has in one match and token, in one storage slot: its position, and on a refundable match
/// its net, which is its stakes less what closing has freed.
/// @dev The word is `net * 2^128 + position`, so on a plain match it is the position. A position is at most 1e27, and
/// a fill moves a net by at most 2e27, so it would take 2^36 fills to bring either near 2^127.
type Holding is int256;

using Positions for Holding global;

/// @title Packing a position with its net
library Positions {
    function pack(int256 newPosition, int256 newNet) internal pure returns (Holding) {
        // Unchecked for the gas, as it runs for each order.
        unchecked {
            return Holding.wrap((newNet << 128) + newPosition);
        }
    }

    function position(Holding holding) internal pure returns (int256) {
        return int128(Holding.unwrap(holding));
    }

    function net(Holding holding) internal pure returns (int256) {
        unchecked {
            return (Holding.unwrap(holding) - position(holding)) >> 128;
        }
    }

    function isEmpty(Holding holding) internal pure returns (bool) {
        return Holding.unwrap(holding) == 0;
    }
}
