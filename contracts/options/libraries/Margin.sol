// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {FixedPointMathLib as Fixed} from "solady/src/utils/FixedPointMathLib.sol";
import {Leg} from "../OptionTypes.sol";
import {BlackScholes} from "./BlackScholes.sol";

/// @title The cash that options on one underlying need
/// @dev Prices are at most 1e30 and sizes below 2^95, and there are at most 32 legs. Amounts round up.
library Margin {
    struct Need {
        uint256 initial;
        uint256 maintenance;
    }

    /// @notice Each expiry needs the lesser of what its shorts need one by one, and its worst loss.
    function required(uint256 spot, Leg[] memory legs) internal pure returns (uint256 initial, uint256 maintenance) {
        Need memory total;
        uint256 counted;
        for (uint256 i; i < legs.length; ++i) {
            if (legs[i].size >= 0 || (counted >> i) & 1 == 1) continue;

            (Leg[] memory group, uint256 members) = _expiringWith(legs, legs[i].secondsLeft);
            counted |= members;
            (Need memory apart, Need memory together) = (_oneByOne(spot, group), _together(spot, group));
            total.initial += Fixed.min(apart.initial, together.initial);
            total.maintenance += Fixed.min(apart.maintenance, together.maintenance);
        }
        return (total.initial, total.maintenance);
    }

    function markOf(uint256 spot, Leg memory leg) internal pure returns (uint256) {
        return BlackScholes.mark(spot, leg.strike, leg.isCall, leg.secondsLeft, leg.vol);
    }

    function _oneByOne(uint256 spot, Leg[] memory legs) private pure returns (Need memory need) {
        for (uint256 i; i < legs.length; ++i) {
            if (legs[i].size >= 0) continue;

            (uint256 initial, uint256 maintenance) = _ofShort(spot, legs[i]);
            need.initial += Fixed.mulWadUp(initial, uint256(-legs[i].size));
            need.maintenance += Fixed.mulWadUp(maintenance, uint256(-legs[i].size));
        }
    }

    /// @dev Calls sold beyond those bought have no worst loss, so they add a multiple of the spot.
    function _together(uint256 spot, Leg[] memory legs) private pure returns (Need memory) {
        int256 callsSold;
        for (uint256 i; i < legs.length; ++i) if (legs[i].isCall) callsSold -= legs[i].size;

        uint256 uncovered = callsSold > 0 ? Fixed.mulWadUp(spot, uint256(callsSold)) : 0;
        uint256 loss = _worstLoss(legs);
        return Need(loss + Fixed.mulWadUp(uncovered, 1.2e18), loss + Fixed.mulWadUp(uncovered, 1.1e18));
    }

    function _ofShort(uint256 spot, Leg memory leg) private pure returns (uint256 initial, uint256 maintenance) {
        uint256 mark = markOf(spot, leg);
        uint256 outOfTheMoney = BlackScholes.payoff(spot, leg.strike, !leg.isCall);

        maintenance = mark + Fixed.mulWadUp(leg.isCall ? spot : Fixed.max(spot, mark), 0.075e18);
        uint256 cushion = Fixed.zeroFloorSub(Fixed.mulWadUp(spot, 0.15e18), outOfTheMoney);
        initial = mark + Fixed.max(cushion, Fixed.mulWadUp(spot, 0.1e18));
        if (!leg.isCall) initial = Fixed.max(initial, Fixed.mulWadUp(maintenance, 1.05e18));
    }

    /// @dev The payoff is a straight line between strikes, so up to the highest its worst is at one of them, or at 0.
    function _worstLoss(Leg[] memory legs) private pure returns (uint256) {
        int256 worst;
        // Within the bounds above, no sum passes 1e61. This loop runs up to 1,056 times.
        unchecked {
            for (uint256 i; i <= legs.length; ++i) {
                int256 price = i < legs.length ? int256(legs[i].strike) : int256(0);
                int256 total;
                for (uint256 j; j < legs.length; ++j) {
                    Leg memory leg = legs[j];
                    int256 gain = leg.isCall ? price - int256(leg.strike) : int256(leg.strike) - price;
                    if (gain > 0) total += gain * leg.size;
                }
                if (total < worst) worst = total;
            }
        }
        return Fixed.divUp(uint256(-worst), 1e18);
    }

    /// @return group The legs that expire then.
    /// @return members A bit for the place of each.
    function _expiringWith(
        Leg[] memory legs,
        uint256 secondsLeft
    ) private pure returns (Leg[] memory group, uint256 members) {
        uint256 count;
        for (uint256 i; i < legs.length; ++i)
            if (legs[i].secondsLeft == secondsLeft) (members, count) = (members | (1 << i), count + 1);

        group = new Leg[](count);
        for (uint256 i; count != 0; ++i) if ((members >> i) & 1 == 1) group[--count] = legs[i];
    }
}
