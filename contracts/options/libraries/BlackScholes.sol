// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {FixedPointMathLib as Fixed} from "solady/src/utils/FixedPointMathLib.sol";

/// @title The value of a European option, at a zero rate and a 365-day year
library BlackScholes {
    int256 private constant ONE = 1e18;
    /// @dev Beyond this many deviations, the tail is below 2e-19.
    int256 private constant FAR = 9e18;

    /// @notice The value of one option. It is never below what the option would pay now.
    function mark(
        uint256 spot,
        uint256 strike,
        bool isCall,
        uint256 secondsLeft,
        uint256 vol
    ) internal pure returns (uint256) {
        int256 deviation = int256(Fixed.mulWad(vol, Fixed.sqrt((secondsLeft * 1e36) / 365 days)));
        return payoff(spot, strike, isCall) + (deviation == 0 ? 0 : _timeValue(spot, strike, deviation));
    }

    function payoff(uint256 spot, uint256 strike, bool isCall) internal pure returns (uint256) {
        return isCall ? Fixed.zeroFloorSub(spot, strike) : Fixed.zeroFloorSub(strike, spot);
    }

    /// @dev At a zero rate a call and a put share it: it is the value of whichever is out of the money.
    function _timeValue(uint256 spot, uint256 strike, int256 deviation) private pure returns (uint256) {
        (uint256 low, uint256 high) = spot < strike ? (spot, strike) : (strike, spot);
        if (low == 0) return 0;

        int256 distance = (Fixed.lnWad(int256(Fixed.divWad(high, low))) * ONE) / deviation;
        return
            Fixed.zeroFloorSub(
                Fixed.mulWad(low, _tail(distance - deviation / 2)),
                Fixed.mulWad(high, _tail(distance + deviation / 2))
            );
    }

    /// @dev The chance that a standard normal variable is above `x`, by Hart's rational approximation 5666 (1968).
    function _tail(int256 x) private pure returns (uint256) {
        if (x < 0) return uint256(ONE) - _tail(-x);
        if (x > FAR) return 0;

        // `x` is at most 9, so no product passes 1e45. A mark takes this twice, and an account up to 32 marks.
        unchecked {
            int256 top = (0.0352624965998911e18 * x) / ONE + 0.700383064443688e18;
            top = (top * x) / ONE + 6.37396220353165e18;
            top = (top * x) / ONE + 33.912866078383e18;
            top = (top * x) / ONE + 112.079291497871e18;
            top = (top * x) / ONE + 221.213596169931e18;
            top = (top * x) / ONE + 220.206867912376e18;

            int256 bottom = (0.0883883476483184e18 * x) / ONE + 1.75566716318264e18;
            bottom = (bottom * x) / ONE + 16.064177579207e18;
            bottom = (bottom * x) / ONE + 86.7807322029461e18;
            bottom = (bottom * x) / ONE + 296.564248779674e18;
            bottom = (bottom * x) / ONE + 637.333633378831e18;
            bottom = (bottom * x) / ONE + 793.826512519948e18;
            bottom = (bottom * x) / ONE + 440.413735824752e18;

            return uint256((Fixed.expWad(-(x * x) / (2 * ONE)) * top) / bottom);
        }
    }
}
