// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Proxy} from "@openzeppelin/contracts/proxy/Proxy.sol";

/// @title Reads each single v4 swap as the Universal Router does from 2.1.1, and then runs an earlier router
contract V4HopPriceRouter is Proxy {
    struct Single {
        bytes32[5] poolKey;
        bool zeroForOne;
        uint128 amount;
        uint128 limit;
        uint256 minHopPriceX36;
        bytes hookData;
    }

    address private immutable EARLIER;

    event HopPrice(uint256 minHopPriceX36, bytes hookData);

    constructor(address earlier) {
        EARLIER = earlier;
    }

    receive() external payable {
        _fallback();
    }

    function execute(bytes calldata commands, bytes[] calldata inputs, uint256) external payable {
        for (uint256 i; i < commands.length; ++i) if (commands[i] == 0x10) _read(inputs[i]);
        _fallback();
    }

    function _implementation() internal view override returns (address) {
        return EARLIER;
    }

    function _read(bytes calldata input) private {
        (bytes memory actions, bytes[] memory params) = abi.decode(input, (bytes, bytes[]));
        for (uint256 i; i < actions.length; ++i) {
            if (actions[i] != 0x06 && actions[i] != 0x08) continue;
            Single memory single = abi.decode(params[i], (Single));
            emit HopPrice(single.minHopPriceX36, single.hookData);
        }
    }
}
