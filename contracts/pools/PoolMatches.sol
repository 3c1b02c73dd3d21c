// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {MAX_PRICE} from "../common/Units.sol";
import {ISBET} from "../exchange/interfaces/ISBET.sol";
import {Refunds} from "../exchange/libraries/Refunds.sol";
import {MatchState, MatchStatus} from "../exchange/SBETTypes.sol";

enum Stage {
    Undecided,
    Decided,
    Void
}

/// @title What a match pool's matches say of it
library PoolMatches {
    /// @return stage Undecided until every match is final.
    /// @return winner It means nothing unless the stage is `Decided`.
    function result(ISBET exchange, uint256[] storage matchIds) internal view returns (Stage stage, uint256 winner) {
        (uint256 won, uint256 lost) = (0, 0);
        for (uint256 i; i < matchIds.length; ++i) {
            MatchState memory state = exchange.getMatchState(matchIds[i]);
            if (state.status != MatchStatus.Finalized) return (Stage.Undecided, 0);

            (, uint32 refundShare) = Refunds.termsOf(state, matchIds[i]);
            if (refundShare == 0 && state.price == 0) ++lost;
            if (refundShare == 0 && state.price == MAX_PRICE) (won, winner) = (won + 1, i);
        }
        return won == 1 && lost == matchIds.length - 1 ? (Stage.Decided, winner) : (Stage.Void, 0);
    }

    /// @return closesAt The earliest of the matches' closing times. One that was settled before its time closes now.
    function closing(ISBET exchange, uint256[] storage matchIds) internal view returns (uint256 closesAt) {
        closesAt = type(uint256).max;
        for (uint256 i; i < matchIds.length; ++i) closesAt = Math.min(closesAt, closingOf(exchange, matchIds[i]));
    }

    /// @return Zero for a match that has not been opened.
    function closingOf(ISBET exchange, uint256 matchId) internal view returns (uint256) {
        MatchState memory state = exchange.getMatchState(matchId);
        return state.status == MatchStatus.Open ? state.closesAt : Math.min(state.closesAt, block.timestamp);
    }
}
