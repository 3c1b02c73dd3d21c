// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {NFTHandler} from "./NFTHandler.sol";

/// @title The invariants of NFT bets and the vault
/// @notice Whatever the order of calls:
/// - each NFT is in the vault or with its one rightful owner, and the vault's books equal what it holds (`Ledger`);
/// - SBETNFT's tokens equal its unsettled stakes plus what it holds unpaid (`Ledger`);
/// - a match takes any number of side bets, each joined or cancelled alone, within its fee limit (`SideBets`);
/// - the treasury's manager gets no staked NFT, and an emergency sends one only where it is owed (`NFTHandler`);
/// - in the end everything can be delivered, and nothing is left (`NFTHandler`).
contract NFTInvariants is Suite {
    function setUp() external {
        NFTHandler handler = new NFTHandler();
        _handler = handler;

        _action(handler.offer, 11);
        _action(handler.join, 12);
        _action(handler.cancel, 4);
        _action(handler.trade, 20);
        _action(handler.giveResult, 5);
        _action(handler.settle, 12);
        _action(handler.claimNFT, 7);
        _action(handler.withdrawUnpaid, 2);
        _action(handler.emergencyTransfer, 5);
        _action(handler.managerDeposit, 3);
        _action(handler.managerWithdraw, 9);
        _action(handler.setLocked, 4);
        _action(handler.setRefusing, 3);
        _action(handler.setBlacklisted, 3);
        _action(handler.pauseOrResume, 4);
        _action(handler.setBlocked, 2);
        _action(handler.passTime, 1);

        _setFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setFloors() private {
        _floor("side A", 75);
        _floor("side B", 20);
        _floor("further side bet", 60);
        _floor("further side bet joined", 10);
        _floor("lapsed bet displaced", 3);
        _floor("pause outlasted", 3);
        _floor("lock outlasted", 2);
        _floor("FeeAboveLimit(address,uint256)", 15);
        _floor("cancel", 19);
        _floor("order filled", 145);
        _floor("whole settlement", 80);
        _floor("partial settlement", 45);
        _floor("win", 40);
        _floor("loss", 50);
        _floor("tie", 45);
        _floor("unjoined stake returned", 25);
        _floor("settled while blacklisted", 9);
        _floor("NFT claimed", 20);
        _floor("unpaid sum withdrawn", 2);
        _floor("emergency: owed", 5);
        _floor("emergency: treasury's", 7);
        _floor("deposit", 45);
        _floor("withdrawal", 20);
        _floor("id both staked and the treasury's", 30);
        _floor("InvalidAmount()", 70);
        _floor("NotOwed()", 35);
        _floor("BetExpired()", 3);
        _floor("InvalidBetSide()", 9);
        _floor("ContractLocked()", 45);
    }
}
