// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MarketStatus} from "../../../contracts/markets/MarketTypes.sol";
import {min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Ledger, Market, Stake} from "./Ledger.sol";

/// @title Actions at the AMM
abstract contract Trading is Ledger {
    struct Trade {
        address account;
        uint256 outcome;
        uint256 shares;
    }

    function seedLater(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _awaitsSeed, true);
        uint256 amount = _someSeed(dice, market);
        // 1 / ln(n) lies between 0.33 and 1.45.
        bool tooDeep = dice.oneIn(8);
        uint256 b = (amount * market.sharesPerUnit * (tooDeep ? 145 : dice.between(1, 33))) / 100;

        _mustRefuse(market.b != 0, "PoolAlreadySeeded()");
        _mustRefuse(_paused || !_isOpen(market), "PoolNotActive()");
        _mustRefuse(tooDeep, "InsufficientLiquidity()");
        _refuseIfBlocked(market.token, market.creator);
        (bool ok, uint256 moved) = _move(
            market,
            market.creator,
            market.creator,
            abi.encodeCall(_amm.seedLiquidity, (market.id, amount, b))
        );
        if (!ok) return;

        Check.equal(moved, amount, "wrong seed taken");
        (market.seed, market.b) = (amount, b);
        _count("late seed");
    }

    function buy(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _isTrading, true);
        Trade memory trade = _someTrade(dice, market);
        _buy(market, dice.oneIn(4) ? dice.pick(_actors) : trade.account, trade);
    }

    function sell(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _isTrading, true);
        Trade memory trade = _someTrade(dice, market);
        for (uint256 i; i < 12 && _owned(market, trade) == 0; ++i) trade = _someTrade(dice, market);

        uint256 owned = _owned(market, trade);
        if (owned != 0) trade.shares = dice.oneIn(2) ? owned : dice.between(1, owned + 1);
        _sell(market, trade, !dice.oneIn(3));
    }

    /// @notice Buys in up to three pieces, and sells them as one.
    function roundTrip(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _isTrading, true);
        Trade memory trade = _someTrade(dice, market);
        uint256 pieces = dice.between(1, 3);
        uint256 cost;
        for (uint256 i; i < pieces; ++i) cost += _buy(market, trade.account, trade);
        if (cost == 0) return;

        trade.shares *= pieces;
        Check.atMost(_sell(market, trade, true), cost, "a round trip made a profit");
        _count("round trip");
    }

    /// @notice Two accounts buy opposite outcomes and sell in the same order. The second gains what the first loses,
    /// which is mostly more than the seed.
    function passProfit(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _isTrading, true);
        uint256 shares = 1 + market.b * dice.between(1, 5000);
        Trade memory loser = Trade(dice.pick(_actors), dice.below(2), shares);
        Trade memory gainer = Trade(dice.pick(_actors), 1 - loser.outcome, shares);

        _buy(market, loser.account, loser);
        _buy(market, gainer.account, gainer);
        _sell(market, loser, true);
        _sell(market, gainer, !dice.oneIn(4));
    }

    /// @notice Everyone sells everything, which should leave the pool its seed.
    function sellOut(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _isTrading, true);
        if (_paused || !_isTrading(market) || _isBlocked(market.token, _blocked)) return;

        uint256 sales;
        for (uint256 i; i < _actors.length * market.outcomes; ++i) {
            Trade memory trade = Trade(_actors[i / market.outcomes], i % market.outcomes, 0);
            trade.shares = _owned(market, trade);
            if (trade.shares == 0) continue;
            _sell(market, trade, true);
            ++sales;
        }
        if (sales > 1) _count("sell-out");
    }

    function redeem(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _owesTraders, true);
        address account = dice.pick(_actors);
        for (uint256 i; i < 3 && _redeemable(market, account) == 0; ++i) account = dice.pick(_actors);
        _redeem(market, dice.oneIn(2) ? account : dice.pick(_actors), account);
    }

    function removeLiquidity(bytes32 seed) external {
        _removeLiquidity(_pick(_begin(seed), _owesProvider, true));
    }

    function _redeem(Market storage market, address caller, address account) internal {
        uint256 due = _redeemable(market, account);
        _mustRefuse(!_isFinal(market), "MarketNotResolved()");
        _mustRefuse(due == 0, "NoWinningShares()");
        _refuseIfBlocked(market.token, account);
        bytes memory data =
            caller == account
                ? abi.encodeCall(_amm.redeem, (market.id))
                : abi.encodeCall(_amm.redeemFor, (market.id, account));
        (bool ok, uint256 paid) = _move(market, caller, account, data);
        if (!ok) return;

        Check.equal(paid, due, "wrong redemption");
        Stake storage stake = market.stakes[account];
        if (market.status == MarketStatus.Voided && market.isEven) {
            for (uint256 i; i < market.outcomes; ++i) market.quantities[i] -= stake.shares[i];
            delete stake.shares;
            ++market.paidWinners;
            _count("even payout");
        } else if (market.status == MarketStatus.Voided) {
            stake.netPaid = 0;
            _count("refund");
        } else {
            _count(stake.deferred == 0 ? "winnings" : "deferred profit paid");
            market.quantities[market.outcome] -= stake.shares[market.outcome];
            (stake.shares[market.outcome], stake.deferred) = (0, 0);
            ++market.paidWinners;
        }
        _checkSolvent(market);
    }

    function _removeLiquidity(Market storage market) internal {
        uint256 due = _checkSolvent(market);
        _mustRefuse(!_isFinal(market), "PoolNotResolved()");
        _mustRefuse(due == 0, "NothingToRemove()");
        _refuseIfBlocked(market.token, market.creator);
        (bool ok, uint256 paid) = _move(
            market,
            market.creator,
            market.creator,
            abi.encodeCall(_amm.removeLiquidity, (market.id))
        );
        if (!ok) return;

        Check.equal(paid, due, "wrong sum paid to the provider");
        market.providerLeft = true;
        _count(paid < market.seed ? "provider's loss" : "provider's gain");
    }

    /// @dev From a ten-thousandth of a token to a million tokens.
    function _someSeed(Dice memory dice, Market storage market) internal view returns (uint256) {
        return dice.between(1e14, 10 ** dice.between(15, 24)) / market.sharesPerUnit;
    }

    function _buy(Market storage market, address payer, Trade memory trade) private returns (uint256 cost) {
        bool open = !_paused && _isTrading(market);
        uint256 quote = open ? _amm.getCostToBuy(market.id, trade.outcome, trade.shares) : 0;
        _mustRefuse(!open, "PoolNotActive()");
        _refuseIfBlocked(market.token, payer);
        bytes memory data =
            payer == trade.account
                ? abi.encodeCall(_amm.buy, (market.id, trade.outcome, trade.shares, quote))
                : abi.encodeCall(_amm.buyFor, (market.id, trade.outcome, trade.shares, quote, trade.account));
        if (open) require(quote != 0, "shares are free");
        bool ok;
        (ok, cost) = _move(market, payer, payer, data);
        if (!ok) return 0;

        Check.equal(cost, quote, "the cost is not the quote");
        market.stakes[trade.account].netPaid += int256(cost);
        market.stakes[trade.account].shares[trade.outcome] += trade.shares;
        market.quantities[trade.outcome] += trade.shares;
        market.traded = true;
        _afterTrade(market, trade);
        _count(payer == trade.account ? "purchase" : "purchase for another");
    }

    /// @dev Asks for the whole quote, so `sell` must refuse whatever `sellDeferring` would defer.
    /// @return payout With any deferred part.
    function _sell(Market storage market, Trade memory trade, bool deferring) private returns (uint256 payout) {
        Stake storage stake = market.stakes[trade.account];
        bool open = !_paused && _isTrading(market);
        uint256 atOnce;
        if (open && trade.shares <= _owned(market, trade)) {
            payout = _amm.getPayoutToSell(market.id, trade.outcome, trade.shares);
            atOnce = market.isEven ? payout : min(payout, _refund(stake) + market.held - _owedOnVoid(market));
        }

        _mustRefuse(!open, "PoolNotActive()");
        _mustRefuse(trade.shares > _owned(market, trade), "InsufficientShares()");
        _mustRefuse(!deferring && atOnce < payout, "PayoutBelowMinPayout()");
        if (atOnce != 0) _refuseIfBlocked(market.token, trade.account);
        (bool ok, uint256 paid) = _move(
            market,
            trade.account,
            trade.account,
            _saleCall(market.id, trade, payout, deferring)
        );
        if (!ok) return 0;

        stake.netPaid -= int256(paid);
        stake.deferred += payout - paid;
        stake.shares[trade.outcome] -= trade.shares;
        market.quantities[trade.outcome] -= trade.shares;
        _afterTrade(market, trade);
        Check.equal(paid, atOnce, "wrong sum paid at once");
        _count(paid < payout ? "deferred profit" : "sale");
    }

    function _afterTrade(Market storage market, Trade memory trade) private {
        _checkSolvent(market);
        _checkPrices(market);
        Check.equal(_amm.sharesOf(market.id, trade.outcome, trade.account), _owned(market, trade), "wrong shares");
        if (trade.shares < market.sharesPerUnit) _count("trade below one base unit");
        if (trade.shares > 1000 * market.b) _count("trade above 1,000 b");
    }

    /// @dev Most trades are in the first two outcomes, so that traders move each other's prices.
    function _someTrade(Dice memory dice, Market storage market) private view returns (Trade memory) {
        uint256[5] memory limits = [10, 3 * market.sharesPerUnit, market.b, 5 * market.b, 5000 * market.b];
        uint256 shares = 1 + dice.below(limits[dice.below(limits.length)] + 1);
        return Trade(dice.pick(_actors), dice.below(dice.oneIn(4) ? market.outcomes : 2), shares);
    }

    function _owned(Market storage market, Trade memory trade) private view returns (uint256) {
        return market.stakes[trade.account].shares[trade.outcome];
    }

    function _awaitsSeed(Market storage market) private view returns (bool) {
        return market.b == 0 && _isOpen(market);
    }

    function _owesTraders(Market storage market) private view returns (bool owes) {
        for (uint256 i; i < _actors.length && !owes; ++i) owes = _redeemable(market, _actors[i]) != 0;
    }

    function _owesProvider(Market storage market) private view returns (bool) {
        return _isFinal(market) && market.b != 0 && !market.providerLeft;
    }

    function _saleCall(
        uint256 id,
        Trade memory trade,
        uint256 least,
        bool deferring
    ) private view returns (bytes memory) {
        if (deferring) return abi.encodeCall(_amm.sellDeferring, (id, trade.outcome, trade.shares, least, least));
        return abi.encodeCall(_amm.sell, (id, trade.outcome, trade.shares, least));
    }
}
