// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title What new storage costs on this chain, found by writing some
library GasSchedule {
    /// @dev keccak256("sbet.GasSchedule.probe"). It is zero outside `_newSlotGas`.
    bytes32 private constant PROBE_SLOT = 0x64339cc25dfa3de06a435ffa8c99148d805fcafdff864c0c30ba3c47b0e370db;
    /// @dev The readings, warm and cold, on the schedule for which this project's base figures were chosen.
    uint256 private constant BASE_LEAST = 20_000;
    uint256 private constant BASE_MOST = 22_200;
    /// @dev Under EIP-8037, gas beyond a transaction's cap pays for storage unseen by `gas()`, until it runs out. A
    /// reading can then be too low, so none on another schedule counts as less than this.
    uint256 private constant REPRICED_LEAST = 110_000;

    /// @notice What to add to a base figure for work that creates this many slots. Zero on the base schedule.
    function surcharge(uint256 newSlots) internal returns (uint256) {
        uint256 price = _newSlotGas();
        if (price >= BASE_LEAST && price <= BASE_MOST) return 0;
        return newSlots * (price > REPRICED_LEAST ? price : REPRICED_LEAST);
    }

    /// @dev In assembly so that only the write is measured. Clearing the slot refunds most of its cost.
    function _newSlotGas() private returns (uint256 price) {
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            price := gas()
            sstore(PROBE_SLOT, 1)
            price := sub(price, gas())
            // Always true. Without it, the optimizer would drop the write above as overwritten.
            if price {
                sstore(PROBE_SLOT, 0)
            }
        }
    }
}
