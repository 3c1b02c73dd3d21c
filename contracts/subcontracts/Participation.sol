// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Attempt, Attempts} from "../common/Attempts.sol";

/// @title Turns a fill that reverts into one that returns false
abstract contract Participation {
    uint256 private constant FILL_GAS = 1_200_000;
    uint256 private constant FILL_SLOTS = 18;

    /// @dev Runs one of this contract's own functions for the same caller, and undoes it if it reverts. No function
    /// of an heir may be payable, as it would see the same ETH twice.
    function _attempt(bytes memory ownCall, uint256 extraGas, uint256 extraSlots) internal returns (bool succeeded) {
        Attempt memory attempt = Attempts.begin(FILL_GAS + extraGas, FILL_SLOTS + extraSlots);
        bytes memory reason;
        // solhint-disable-next-line avoid-low-level-calls
        (succeeded, reason) = address(this).delegatecall{gas: attempt.limit}(ownCall);
        if (!succeeded) Attempts.requireNotStarved(attempt, reason);
    }
}
