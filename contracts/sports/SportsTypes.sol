// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice Where an event stands. `Scored` and `Voided` can still be corrected. `Settled` and `Refunded` are final.
enum EventState {
    Unlisted,
    Scheduled,
    Suspended,
    Scored,
    Voided,
    Settled,
    Refunded
}

/// @notice What the long side of a line backs. The short side backs the opposite: under, or the away team's handicap.
enum LineKind {
    Home,
    Draw,
    Away,
    BothScore,
    Over,
    Handicap
}

/// @notice One bet on an event.
/// @param quarters In quarters of a point: the total for `Over` (10 is over 2.5), and what is added to the home team's
/// score for `Handicap` (-3 is home -0.75). Zero for the other kinds.
struct Line {
    LineKind kind;
    int16 quarters;
}

/// @notice What an event's id commits to, beside its lister. Each text has at most 128 bytes.
/// @param firstStartsAt The kick-off at which it was listed. It tells one meeting of two teams from the next.
/// @param graders From 1 to 32 distinct keys.
/// @param window For how many seconds a score or a void can be corrected: from 10 minutes to 7 days.
struct EventTerms {
    string sport;
    string league;
    string home;
    string away;
    uint40 firstStartsAt;
    address[] graders;
    uint8 quorum;
    uint32 window;
}

/// @notice What can change about an event.
/// @param startsAt The kick-off: lines close then, and scores are accepted from then.
/// @param deadline The last second for a first score. After it, anyone can have the stakes refunded.
/// @param settlesAt When the pending score or void can no longer be corrected. Zero if there has been none.
/// @param revision What graders sign next. Each ruling and each suspension raises it.
struct EventProgress {
    EventState state;
    uint40 startsAt;
    uint40 deadline;
    uint40 settlesAt;
    uint32 revision;
    uint16 homeScore;
    uint16 awayScore;
}
