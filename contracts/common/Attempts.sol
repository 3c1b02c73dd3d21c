// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {TransientSlot} from "@openzeppelin/contracts/utils/TransientSlot.sol";
import {GasSchedule} from "./GasSchedule.sol";

/// @param limit The gas to give the call.
/// @param newSlots How many storage slots it may create.
/// @param gasBefore What was left just before it.
struct Attempt {
    uint256 limit;
    uint256 newSlots;
    uint256 gasBefore;
}

/// @title Calls that are allowed to fail, but not for want of gas
/// @dev Without this, a gas estimate would settle on the cheaper path on which the call is starved and passed over.
library Attempts {
    using TransientSlot for bytes32;
    using TransientSlot for TransientSlot.BooleanSlot;

    bytes32 private constant LIMITS_RAISED = keccak256("sbet.Attempts.limitsRaised");
    /// @dev A starved transfer leaves a 64th of its gas for each frame, which is far less than this.
    uint256 private constant LEFT_AFTER_REFUSAL = 50_000;

    /// @notice A step that may fail ran out of the transaction's gas. Send it with more.
    error InsufficientGas();

    /// @notice Call it just before the call.
    /// @param baseGas The call's limit on a chain with no surcharge.
    function begin(uint256 baseGas, uint256 newSlots) internal returns (Attempt memory) {
        // With less than that left, the call gets all there is, and a higher limit would change nothing.
        uint256 limit = gasleft() > baseGas ? baseGas + GasSchedule.surcharge(newSlots) : baseGas;
        return Attempt(limit, newSlots, gasleft());
    }

    /// @notice Call it after a failure. A call that had its whole limit has failed on its own account.
    /// @param reason What the call reverted with.
    function requireNotStarved(Attempt memory attempt, bytes memory reason) internal {
        if (attempt.gasBefore > attempt.limit + attempt.limit / 8) return;
        if (bytes4(reason) == InsufficientGas.selector) revert InsufficientGas();

        // Each frame on the way to one that runs out keeps back a 64th, so this sees sixteen frames deep.
        uint256 keptBack = attempt.gasBefore / 4;
        requireGas(keptBack);
        // Under EIP-8037 those frames also hand back what they paid for new slots.
        uint256 left = gasleft();
        if (left < keptBack + GasSchedule.surcharge(attempt.newSlots)) revert InsufficientGas();
    }

    /// @notice For payments, where measuring the chain first would cost every success. Call it after one has failed.
    /// @return raised Whether `paymentLimit` has just risen, so that the payment deserves a second try.
    function raisePaymentLimits() internal returns (bool raised) {
        raised = !LIMITS_RAISED.asBoolean().tload() && GasSchedule.surcharge(1) != 0;
        if (raised) LIMITS_RAISED.asBoolean().tstore(true);
    }

    /// @notice The gas to give a payment that is held if it fails: `baseGas`, or twice that once raised.
    /// @dev It rises no further, so that a batch has a bound on any chain. What is held can be taken with no limit.
    function paymentLimit(uint256 baseGas) internal view returns (uint256 limit) {
        if (!LIMITS_RAISED.asBoolean().tload()) return baseGas;

        limit = 2 * baseGas;
        requireGas(limit + limit / 8);
    }

    /// @notice Call it after a token has failed a transfer for which it had all the gas.
    function requireRefused() internal view {
        requireGas(LEFT_AFTER_REFUSAL);
    }

    function requireGas(uint256 least) internal view {
        if (gasleft() < least) revert InsufficientGas();
    }
}
