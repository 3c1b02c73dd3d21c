// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A wallet that writes two new slots when ETH or an ERC-721 token first arrives
contract StoringReceiver {
    uint256[] public receipts;

    receive() external payable {
        _note();
    }

    function onERC721Received(address, address, uint256, bytes calldata) external returns (bytes4) {
        _note();
        return this.onERC721Received.selector;
    }

    function _note() private {
        receipts.push(block.number);
    }
}
