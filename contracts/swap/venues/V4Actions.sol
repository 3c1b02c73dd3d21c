// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";

/// @notice What tells one v4 pool of a pair from the others.
/// @param fee In millionths, or 0x800000 where the hook sets it.
/// @param hooks The zero address for none.
struct V4Tier {
    uint24 fee;
    int24 tickSpacing;
    address hooks;
}

/// @title The input of the Universal Router's `V4_SWAP`
/// @dev Routers 2.0, 2.1.0 and 2.1.1 each read a path of several pools differently, so a path goes as single swaps,
/// each of which takes up what the one before left open.
library V4Actions {
    struct Single {
        address currency0;
        address currency1;
        V4Tier tier;
        bool zeroForOne;
        uint128 amount;
        uint128 limit;
        uint256 minHopPriceX36;
        bytes hookData;
    }

    bytes1 private constant SWAP_EXACT_IN_SINGLE = 0x06;
    bytes1 private constant SWAP_EXACT_OUT_SINGLE = 0x08;
    bytes1 private constant SETTLE = 0x0b;
    bytes1 private constant TAKE = 0x0e;
    /// @dev As an amount: all that is owed, to the pools or by them.
    uint128 private constant OPEN_DELTA = 0;
    /// @dev Routers before 2.1.1 have no `minHopPriceX36`, and read that word as the place of `hookData`, so it is
    /// that place. Later ones read a least price of 320 base units for 1e36, which is as good as none.
    uint256 private constant PLACE_OF_HOOK_DATA = 10 * 32;

    /// @notice A swap that the Universal Router pays for from its own balance, which is the limit of an exact output.
    /// @param amount Of the first currency, or with `isExactOut` of the last. It is not zero.
    function encode(
        address[] memory path,
        V4Tier[] memory tiers,
        bool isExactOut,
        uint256 amount,
        address recipient
    ) internal pure returns (bytes memory) {
        uint256 hops = tiers.length;
        bytes memory actions = new bytes(hops + 2);
        bytes[] memory params = new bytes[](hops + 2);

        for (uint256 i; i < hops; ++i) {
            // An exact output is routed from its end.
            uint256 hop = isExactOut ? hops - 1 - i : i;
            Single memory single = _single(path[hop], path[hop + 1], tiers[hop]);
            single.amount = i == 0 ? SafeCast.toUint128(amount) : OPEN_DELTA;
            single.limit = isExactOut ? type(uint128).max : 0;
            actions[i] = isExactOut ? SWAP_EXACT_OUT_SINGLE : SWAP_EXACT_IN_SINGLE;
            params[i] = abi.encode(single);
        }
        (actions[hops], params[hops]) = (SETTLE, abi.encode(path[0], OPEN_DELTA, false));
        (actions[hops + 1], params[hops + 1]) = (TAKE, abi.encode(path[hops], recipient, OPEN_DELTA));
        return abi.encode(actions, params);
    }

    function _single(address from, address to, V4Tier memory tier) private pure returns (Single memory single) {
        single.zeroForOne = from < to;
        (single.currency0, single.currency1) = single.zeroForOne ? (from, to) : (to, from);
        single.tier = tier;
        single.minHopPriceX36 = PLACE_OF_HOOK_DATA;
    }
}
