// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice How long one switch may keep payouts waiting.
/// @param endsAt When payouts flow again, whatever the switch says.
/// @param renewsAt From when turning the switch on starts a new hold. Never, while it is on.
struct Hold {
    uint40 endsAt;
    uint40 renewsAt;
}

using Holds for Hold global;

/// @title The limit on every pause and lock that holds payouts
/// @notice A switch holds payouts for 30 days from when it is turned on. It can do so again only after it has been off
/// for 60 days on end. No payout depends on more than three switches, so together they hold it for 90 days at most.
/// @dev The days are counted on the clock, whether the switch stays on or not. A count of the time that it is on would
/// not stop an owner who turns it on just ahead of each claim, and off just after.
library Holds {
    uint256 internal constant LENGTH = 30 days;
    uint256 private constant REST = 60 days;

    /// @return isNew Whether this starts a hold, rather than continuing one that may be over.
    function turnOn(Hold storage hold) internal returns (bool isNew) {
        isNew = block.timestamp >= hold.renewsAt;
        if (isNew) hold.endsAt = uint40(block.timestamp + LENGTH);
        hold.renewsAt = type(uint40).max;
    }

    function turnOff(Hold storage hold) internal {
        if (hold.renewsAt == type(uint40).max) hold.renewsAt = uint40(block.timestamp + REST);
    }

    /// @notice Whether the switch is on, and within its 30 days.
    function isHolding(Hold storage hold) internal view returns (bool) {
        return hold.renewsAt == type(uint40).max && block.timestamp < hold.endsAt;
    }
}
