// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";

/// @title Ownership that can move in two steps
/// @dev OpenZeppelin's `Ownable2Step` would change what `transferOwnership` does, on which programs rely.
abstract contract Owned is Ownable {
    /// @notice Who can call `acceptOwnership`, or zero. Any change of owner clears it.
    address public pendingOwner;

    event OwnershipTransferStarted(address indexed previousOwner, address indexed newOwner);

    /// @notice Offers the ownership, which stays with the caller until it is accepted. Zero takes the offer back.
    /// Prefer it to `transferOwnership`, where a wrong address loses the contract.
    function proposeOwner(address newOwner) external onlyOwner {
        pendingOwner = newOwner;

        emit OwnershipTransferStarted(msg.sender, newOwner);
    }

    function acceptOwnership() external {
        if (msg.sender != pendingOwner) revert OwnableUnauthorizedAccount(msg.sender);
        _transferOwnership(msg.sender);
    }

    function _transferOwnership(address newOwner) internal override {
        delete pendingOwner;
        super._transferOwnership(newOwner);
    }
}
