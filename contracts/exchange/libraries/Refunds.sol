// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {MatchState} from "../SBETTypes.sol";
import {FillMath} from "./FillMath.sol";
import {MatchIds} from "./MatchIds.sol";

/// @title The rules of a refundable match
/// @notice An account's net is its stakes less what closing has freed. The exchange holds a positive net, and a
/// negative one is profit that waits for the result. The nets add up to the longs, so what is held pays for either
/// a result or a void, exactly.
/// @dev Unchecked for the bytes and the gas. Nets and sizes are below 2^127, and prices at most `MAX_PRICE`.
library Refunds {
    /// @dev A match's one slot is full. A resolver's match has no recovery terms, so it uses their two fields.
    function isRefundable(MatchState storage state, uint256 matchId) internal view returns (bool) {
        return MatchIds.belongsToResolver(matchId) && state.committed;
    }

    /// @notice The part of a final match that is refunded, out of `MAX_PRICE`. Zero on any plain match.
    function shareOf(MatchState storage state, uint256 matchId) internal view returns (uint256) {
        return MatchIds.belongsToResolver(matchId) ? state.recoveryPrice : 0;
    }

    /// @notice `isRefundable` and `shareOf`, for a state that the exchange has returned.
    function termsOf(MatchState memory state, uint256 matchId) internal pure returns (bool refundable, uint32 share) {
        refundable = MatchIds.belongsToResolver(matchId) && state.committed;
        if (refundable) share = state.recoveryPrice;
    }

    /// @notice What a void would return.
    function held(int256 net) internal pure returns (uint256) {
        return net > 0 ? uint256(net) : 0;
    }

    /// @notice The profit that only a result pays.
    function waiting(int256 net) internal pure returns (uint256) {
        unchecked {
            return net < 0 ? uint256(-net) : 0;
        }
    }

    /// @notice What comes back from a fill that stakes `stake` and closes `closed`: the stake, less the rise in `held`.
    function freed(int256 net, uint256 stake, uint256 closed) internal pure returns (uint256) {
        unchecked {
            return Math.min(closed + waiting(net), stake + held(net));
        }
    }

    /// @notice What a final match pays: `share` of a void, and the rest of the result. With no net and no share, that
    /// is a plain match's payoff.
    function payoutDown(int256 position, int256 net, uint256 price, uint256 share) internal pure returns (uint256) {
        unchecked {
            uint256 onResult = FillMath.payoffDown(position, price) + waiting(net);
            return (onResult * (MAX_PRICE - share) + held(net) * share) / MAX_PRICE;
        }
    }
}
