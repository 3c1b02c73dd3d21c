// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Proxy} from "@openzeppelin/contracts/proxy/Proxy.sol";

/// @title Demands a swap's sixth argument, as the Universal Router does from 2.1.1, and then runs an earlier router
contract HopPriceRouter is Proxy {
    address private immutable EARLIER;

    event HopPrices(uint256[] minHopPriceX36);

    constructor(address earlier) {
        EARLIER = earlier;
    }

    receive() external payable {
        _fallback();
    }

    function execute(bytes calldata commands, bytes[] calldata inputs, uint256) external payable {
        for (uint256 i; i < commands.length; ++i) {
            // The swaps are 0x00, 0x01, 0x08 and 0x09. The fourth word is where the path is.
            if (commands[i] & 0x76 != 0) continue;
            (, , , , , uint256[] memory prices) = abi.decode(
                inputs[i],
                (address, uint256, uint256, uint256, bool, uint256[])
            );
            emit HopPrices(prices);
        }
        _fallback();
    }

    function _implementation() internal view override returns (address) {
        return EARLIER;
    }
}
