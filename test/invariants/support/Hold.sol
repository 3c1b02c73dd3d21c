// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice The model of a pause or a lock: it holds payouts for 30 days, and again only after 60 days off.
struct Hold {
    bool isOn;
    uint256 endsAt;
    uint256 offSince;
}

using {set, holdsAt} for Hold global;

/// @return isNew Whether this starts another 30 days.
function set(Hold storage hold, bool isOn, uint256 time) returns (bool isNew) {
    if (isOn == hold.isOn) return false;

    hold.isOn = isOn;
    isNew = isOn && time >= hold.offSince + 60 days;
    if (isNew) hold.endsAt = time + 30 days;
    if (!isOn) hold.offSince = time;
}

function holdsAt(Hold storage hold, uint256 time) view returns (bool) {
    return hold.isOn && time < hold.endsAt;
}
