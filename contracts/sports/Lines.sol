// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MAX_PRICE} from "../common/Units.sol";
import {Line, LineKind} from "./SportsTypes.sol";

/// @title How a line is stored, and how a score settles it
library Lines {
    uint32 internal constant WHOLE = uint32(MAX_PRICE);
    uint32 internal constant HALF = WHOLE / 2;

    /// @notice Each bet has one spelling, so it has one match.
    function isValid(Line memory line) internal pure returns (bool) {
        if (line.kind == LineKind.Over) return line.quarters > 0;
        return line.kind == LineKind.Handicap || line.quarters == 0;
    }

    /// @notice Ten of these share a storage slot.
    function pack(Line memory line) internal pure returns (uint24) {
        return (uint24(uint8(line.kind)) << 16) | uint16(line.quarters);
    }

    function unpack(uint24 packed) internal pure returns (Line memory) {
        return Line(LineKind(packed >> 16), int16(uint16(packed)));
    }

    /// @notice The line's key on the exchange.
    function keyOf(Line memory line, bytes32 eventId) internal pure returns (bytes32) {
        return keccak256(abi.encode(eventId, line.kind, line.quarters));
    }

    /// @notice The arguments of the exchange's `finalizeWithRefund`.
    /// @dev A quarter line is half a stake on each of the lines beside it. So at one quarter from the score, one half
    /// lands exactly and is refunded.
    function settlement(Line memory line, uint16 home, uint16 away) internal pure returns (uint32 price, uint32 share) {
        if (line.kind == LineKind.Home) return (home > away ? WHOLE : 0, 0);
        if (line.kind == LineKind.Draw) return (home == away ? WHOLE : 0, 0);
        if (line.kind == LineKind.Away) return (home < away ? WHOLE : 0, 0);
        if (line.kind == LineKind.BothScore) return (home != 0 && away != 0 ? WHOLE : 0, 0);

        (int256 homeQuarters, int256 awayQuarters) = (4 * int256(uint256(home)), 4 * int256(uint256(away)));
        int256 lead =
            line.kind == LineKind.Over
                ? homeQuarters + awayQuarters - line.quarters
                : homeQuarters - awayQuarters + line.quarters;

        if (lead == 0) return (HALF, WHOLE);
        return (lead > 0 ? WHOLE : 0, lead == 1 || lead == -1 ? HALF : 0);
    }
}
