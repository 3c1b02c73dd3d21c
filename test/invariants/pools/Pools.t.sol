// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {PoolsHandler} from "./PoolsHandler.sol";

/// @title The invariants of pools
/// @notice Whatever the order of calls:
/// - a pool never pays more than it took, and each claim is the exact share, once;
/// - the balance of each token is what its pools took and have not paid;
/// - a match pool closes and ends with its matches, and the owner has no say in it;
/// - in the end a decided pool keeps at most one base unit for each winner, and a void one nothing.
contract PoolsInvariants is Suite {
    function setUp() external {
        PoolsHandler handler = new PoolsHandler();
        _handler = handler;

        _action(handler.create, 8);
        _action(handler.createMatchPool, 3);
        _action(handler.join, 66);
        _action(handler.close, 3);
        _action(handler.finalize, 8);
        _action(handler.voidPool, 3);
        _action(handler.claim, 28);
        _action(handler.passTime, 2);
        _action(handler.pauseOrResume, 5);
        _action(handler.setBlocked, 3);

        // Each is at most half of what the actions reach, which `forge test -vv` prints.
        _floor("pool", 130);
        _floor("bet", 370);
        _floor("closed", 20);
        _floor("decided", 25);
        _floor("void: no winner", 35);
        _floor("void: owner", 9);
        _floor("void: overdue", 12);
        _floor("single claim", 19);
        _floor("batch claim", 20);
        _floor("winnings", 11);
        _floor("huge winnings", 7);
        _floor("refund", 25);
        _floor("match pool", 50);
        _floor("decided by matches", 8);
        _floor("void: by matches", 20);
        _floor("paid by a match pool", 13);
        _floor("pause outlasted", 10);
        _floor("PoolFollowsMatches()", 50);
        _floor("PoolClosed()", 250);
        _floor("PoolNotOverdue()", 9);
        _floor("NoWinningStake()", 295);
        _floor("EnforcedPause()", 100);
        _floor("Blocked(address)", 30);
    }
}
