// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {AdversaryHandler} from "./AdversaryHandler.sol";

/// @title The invariants of the deployed system against its own operator
/// @notice The adversary holds every admin role, a bettor's account, an app and a contract of its own. It is no grader
/// and not the council. Whatever it does:
/// - it decides no result but that of an owner's pool, and its voids only give money back (`Meddling`);
/// - every bettor and provider gets exactly what the true result owes it, at most 90 days late (`Collecting`);
/// - a genuine treasury always holds what an honest app earned there, and pays it within 90 days (`Earnings`);
/// - it ends with no more than its bets won and the operator's part of the fees (`Earnings`, `AdversaryHandler`).
contract AdversaryInvariants is Suite {
    function setUp() external {
        AdversaryHandler handler = new AdversaryHandler();
        _handler = handler;

        _action(handler.bet, 60);
        _action(handler.meddle, 8);
        _action(handler.passTime, 5);
        _action(handler.stall, 3);
        _action(handler.changeTerms, 3);
        _action(handler.loot, 16);
        _action(handler.migrate, 3);

        _setBettingFloors();
        _setTreasuryFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setBettingFloors() private {
        _floor("trade", 345);
        _floor("AMM trade", 380);
        _floor("pool bet", 185);
        _floor("NFT bet", 105);
        _floor("refused: NFT bet behind a fee", 20);
        _floor("payout", 465);
        _floor("NFT won", 205);
        _floor("owner's pool taken", 14);
        _floor("paid 30 days late or more", 7);
        _floor("paid 60 days late or more", 2);
        _floor("paid 90 days late", 1);
        _floor("switches renewed", 3);
        _floor("demands sandwiched", 1);
        _floor("switches staggered", 7);
        _floor("emergency", 65);
        _floor("terms set first", 20);
        _floor("void", 20);
        _floor("refused: void", 25);
        _floor("refused: the void of a closed market", 18);
        _floor("refused: a void by expiry", 205);
        _floor("refused: a void as the council", 205);
        _floor("refused: the void of a staked market", 65);
        _floor("refused: the void of an answered or disputed market", 70);
        _floor("dispute", 12);
        _floor("referral", 19);
        _floor("refused: a verdict", 35);
        _floor("refused: a match pool's result", 110);
        _floor("refused: a new feed", 115);
        _floor("refused: a recovery", 115);
        _floor("refused: an NFT's withdrawal", 130);
        _floor("refused: an NFT's emergency transfer", 18);
    }

    function _setTreasuryFloors() private {
        _floor("earnings", 135);
        _floor("earnings paid", 30);
        _floor("earnings paid after 90 days", 5);
        _floor("earnings paid by a former treasury", 7);
        _floor("new fee", 50);
        _floor("refused: new fee", 12);
        _floor("app squeezed", 35);
        _floor("withdrawal", 25);
        _floor("refused: withdrawal of everything", 55);
        _floor("hub replaced", 20);
        _floor("refused: hub replaced", 55);
        _floor("idle module funded", 25);
        _floor("refused: a module's late pull", 25);
        _floor("own app paid", 15);
        _floor("hostile migration, with debts", 6);
        _floor("refused: debt consumed", 15);
        _floor("debt to its own app faked", 20);
        _floor("faked book left behind", 30);
        _floor("refused: book handed to a former treasury", 3);
        _floor("hub handed to a genuine treasury", 3);
        _floor("refused: hub handed to a genuine treasury", 6);
    }
}
