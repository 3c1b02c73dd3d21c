// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {SystemHandler} from "./SystemHandler.sol";

/// @title The invariants of the whole system, as the deploy steps leave it
/// @notice Four actors move ETH and four tokens through every area, under pauses and a changing blocklist. Whatever
/// the order of calls:
/// - positions sum to zero, escrow is the sum of the longs, and each claim pays its payoff (`Matches`);
/// - each fee is in the exchange or the treasury, and integrators get their exact share (`Trading`);
/// - the AMM covers every outcome, and a market's matches are final, at the right price, when it is (`Markets`);
/// - pools and NFT bets hold their stakes, and pay their winners (`Pools`, `NFTBets`);
/// - the treasury and its modules cover their debts, and the admin gains only the treasury's own funds (`Treasury`);
/// - routers, venues and settlements end each call empty, but for ETH deposits (`Routes`, `Settlements`);
/// - no asset appears or vanishes, and in the end all is withdrawn but the rounding of payouts (`SystemHandler`).
/// forge-config: deep.invariant.runs = 1000
contract SystemInvariants is Suite {
    function setUp() external {
        SystemHandler handler = new SystemHandler();
        _handler = handler;

        _action(handler.trade, 20);
        _action(handler.matchOrders, 4);
        _action(handler.gradeOrRecover, 4);
        _action(handler.claim, 4);
        _action(handler.setFee, 1);
        _action(handler.sweepFees, 3);
        _action(handler.payIntegrator, 2);

        _action(handler.buyOrSellShares, 12);
        _action(handler.resolveMarket, 5);
        _action(handler.redeem, 2);
        _action(handler.joinPool, 8);
        _action(handler.endOrClaimPool, 2);
        _action(handler.betTokensAgainstNFT, 3);
        _action(handler.betNFTAgainstNFT, 2);
        _action(handler.settleNFTs, 2);
        _action(handler.spendThroughModule, 5);
        _action(handler.releaseOrRecall, 2);
        _action(handler.collectEthFees, 1);
        _action(handler.withdrawUnpaid, 1);
        _action(handler.takeAsAdmin, 2);
        _action(handler.swap, 3);
        _action(handler.swapAndTrade, 3);
        _action(handler.swapAndBuy, 3);
        _action(handler.rebalance, 1);
        _action(handler.fillQuote, 2);
        _action(handler.fillAuction, 3);
        _action(handler.settleBatch, 1);
        _action(handler.stopOrResume, 3);
        _action(handler.setBlocked, 2);
        _action(handler.passTime, 1);

        _setBettingFloors();
        _setTreasuryAndSwapFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setBettingFloors() private {
        _floor("trade in the odd token", 40);
        _floor("trade", 220);
        _floor("orders matched", 45);
        _floor("fee shared with an integrator", 155);
        _floor("fee declined by the treasury", 20);
        _floor("fees swept", 20);
        _floor("ContractPaused()", 9);
        _floor("integrator paid", 16);
        _floor("MatchIsFinalized()", 35);
        _floor("MatchClosed()", 25);
        _floor("graded result", 20);
        _floor("recovery", 25);
        _floor("Blocked(address)", 50);
        _floor("claim on an outcome", 90);
        _floor("claim on a graded match", 60);
        _floor("grader's fees", 10);
        _floor("EnforcedPause()", 105);
        _floor("pause outlasted", 13);
        _floor("shares sold", 30);
        _floor("shares bought", 135);
        _floor("PoolNotActive()", 45);
        _floor("market fees", 7);
        _floor("market", 40);
        _floor("undisputed answer", 18);
        _floor("verdict", 7);
        _floor("void market", 10);
        _floor("liquidity removed", 20);
        _floor("shares redeemed", 40);
        _floor("PoolClosed()", 25);
        _floor("pool bet", 70);
        _floor("pool", 25);
        _floor("pool refund", 8);
        _floor("pool winnings", 8);
        _floor("NFT against tokens", 35);
        _floor("NFT against NFT", 9);
        _floor("NotOwed()", 3);
        _floor("MustBeLocked()", 25);
        _floor("ContractLocked()", 7);
        _floor("NFT bet tied", 5);
        _floor("NFT bet won", 25);
        _floor("held NFT claimed", 4);
    }

    function _setTreasuryAndSwapFloors() private {
        _floor("module funded", 50);
        _floor("investment", 9);
        _floor("InsufficientFunds(address,uint256,uint256)", 17);
        _floor("withdrawal by the admin", 12);
        _floor("budget spent", 9);
        _floor("fees split", 5);
        _floor("transfer by vote", 14);
        _floor("vested funds released", 15);
        _floor("NFT fees collected", 11);
        _floor("investment recalled", 1);
        _floor("unpaid sum withdrawn", 4);
        _floor("swap for an exact output", 15);
        _floor("swap of an exact input", 35);
        _floor("TradeNotOK()", 2);
        _floor("swap and trade", 35);
        _floor("swap and buy", 40);
        _floor("rebalance", 20);
        _floor("affiliate paid", 5);
        _floor("paid through Permit2", 55);
        _floor("permit used", 25);
        _floor("routed over a quote", 55);
        _floor("routed over v2", 60);
        _floor("routed over v3", 70);
        _floor("quote filled", 30);
        _floor("auction filled from ETH", 11);
        _floor("batch settled", 19);
        _floor("auction cancelled", 11);
        _floor("auction filled from a wallet", 20);
        _floor("auction filled from venues", 25);
        _floor("TransferFailed(address,address,uint256)", 20);
        _floor("EmergencyActive()", 65);
        _floor("ContractIsLocked()", 6);
    }
}
