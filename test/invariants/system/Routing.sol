// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Order} from "../../../contracts/exchange/SBETTypes.sol";
import {IAffiliateRegistry} from "../../../contracts/partners/interfaces/IAffiliateRegistry.sol";
import {IRfqSettlement, RFQTQuote} from "../../../contracts/swap/interfaces/IRfqSettlement.sol";
import {Bet, IAffiliate, IRouters, Purchase, Swap, Trade} from "../routing/Interfaces.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {ETH} from "../support/Wallets.sol";
import {Markets} from "./Markets.sol";
import {Routes} from "./Routes.sol";
import {Trading} from "./Trading.sol";

/// @title Swaps, rebalances, and bets that are paid for in another asset
abstract contract Routing is Trading, Markets, Routes {
    address private _affiliate;
    uint256 private _affiliateFees;

    constructor() {
        _everyone.push(
            _affiliate = IAffiliateRegistry(_at["AffiliateRegistry"]).registerAffiliate(_actors[1], 0.01e18)
        );
    }

    function swap(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address user, address out) = (dice.pick(_actors), dice.pick(_assets));
        Swap memory s = _newSwap(dice, user, _otherAsset(dice, _assets, out), out);
        bool exactOut = dice.oneIn(3);
        bytes memory data = abi.encodeCall(IRouters.swapExactIn, (s, out));
        if (exactOut) data = abi.encodeCall(IRouters.swapExactOut, (s, out));
        uint256[2] memory before = [_balance(s.tokenIn, user), _balance(out, user)];

        _refuseIfBlocked(out, user);
        (bool ok, bytes memory result) = _swap(user, s, out, data);
        if (!ok) return;
        (uint256 spent, uint256 received) = abi.decode(result, (uint256, uint256));
        Check.equal(before[0] - _balance(s.tokenIn, user), exactOut ? spent : s.amountIn, "wrong cost of a swap");
        Check.equal(_balance(out, user) - before[1], received, "wrong proceeds of a swap");
        _count(exactOut ? "swap for an exact output" : "swap of an exact input");
    }

    function swapAndTrade(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Match storage m = _matches[_pickMatch(dice)];
        address user = dice.pick(_actors);
        Swap memory s = _newSwap(dice, user, _otherAsset(dice, _assets, m.token), m.token);
        Order memory order = _newOrder(dice, m, _other(dice, user));
        order.amount = _sum(dice, m.token);
        Bet memory bet = Bet(m.id, m.token, _sum(dice, m.token), new uint256[5][](1), 0, dice.pick(_integrators));
        bet.packedOrders[0] = _pack(order);

        Tills memory before = _tills(m.token);
        _refuseUnlessTrading(m);
        _mayRefuse(_isBlocked(m.token, order.maker), "TradeNotOK()");
        _mayRefuseIfBlocked(m.token, user);
        (bool ok, bytes memory result) = _swap(user, s, m.token, abi.encodeCall(IRouters.swapAndTrade, (s, bet)));
        if (ok && _noteTrade(m, before, result, bet.integrator)) _count("swap and trade");
    }

    function swapAndBuy(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (!_findMarket(dice)) return;
        Purchase memory p;
        p.marketId = _listed.length - 1;
        Market storage market = _listed[p.marketId];
        (p.outcomeIndex, p.amount) = (dice.below(market.outcomes), _sum(dice, market.token));
        address user = dice.pick(_actors);
        Swap memory s = _newSwap(dice, user, _otherAsset(dice, _assets, market.token), market.token);
        uint256 before = _amm.sharesOf(p.marketId, p.outcomeIndex, user);

        _refuseUnlessActive(market);
        _mayRefuseIfBlocked(market.token, user);
        (bool ok, bytes memory result) = _swap(user, s, market.token, abi.encodeCall(IRouters.swapAndBuy, (s, p)));
        if (!ok) return;
        (uint256 shares, uint256 cost) = abi.decode(result, (uint256, uint256));
        Check.equal(_amm.sharesOf(p.marketId, p.outcomeIndex, user) - before, shares, "the user lacks its shares");
        market.held += cost;
        _count("swap and buy");
    }

    /// @dev Sells one token, and buys another for half as much.
    function rebalance(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address user, uint256 place) = (dice.pick(_actors), dice.below(3));
        (address sold, address bought) = (_tokens[place], _tokens[(place + 1) % 3]);
        uint256 amount = _sum(dice, sold);
        Trade[] memory trades = new Trade[](2);
        trades[0] = _newTrade(true, sold, amount);
        trades[0].orders = _route(dice, user, sold, _weth, amount);
        amount = _worth(amount, sold, bought) / 2;
        trades[1] = _newTrade(false, bought, amount);
        amount = _worth(amount, bought, _weth);
        trades[1].orders = _route(dice, user, _weth, bought, amount);

        _refuseIfBlockedAtProxy(sold, user);
        _refuseIfBlocked(bought, user);
        bytes memory data = abi.encodeCall(IRouters.performRebalance, (trades, _affiliate, _now));
        (bool ok, bytes memory result) = _attempt(user, _at["Rebalancer"], data);
        if (!ok) return;
        // The first word is the offset of the trades' results.
        (, amount) = abi.decode(result, (uint256, uint256));
        _affiliateFees += amount;
        _checkConduits(sold, bought);
        _checkConduits(_weth, ETH);
        _count("rebalance");
    }

    /// @dev The protocol's third goes to the treasury, or waits while that refuses ETH.
    function _payAffiliate() internal {
        uint256 before = _actors[1].balance;
        IAffiliate(_affiliate).payout();
        Check.equal(_actors[1].balance - before, (_affiliateFees * 2) / 3, "wrong payout to an affiliate");
        bool refused = _treasuryLocked || _isTreasuryPaused();
        Check.equal(_affiliate.balance, refused ? IAffiliate(_affiliate).protocolOwed() : 0, "fees are left unpaid");
        if (_affiliateFees != 0) _count("affiliate paid");
        _affiliateFees = 0;
    }

    function _swap(
        address user,
        Swap memory s,
        address out,
        bytes memory data
    ) private returns (bool ok, bytes memory result) {
        (uint256 nonce, uint256 quoted) = (_permitNonce(user, s.tokenIn), _lastQuoteUsed(s));
        _refuseIfBlockedAtProxy(s.tokenIn, user);
        (ok, result) = _attempt(user, _swapAndBet, s.tokenIn == ETH ? s.amountIn : 0, data);
        if (!ok) return (ok, result);

        _checkConduits(_wrapped(s.tokenIn), _wrapped(out));
        _checkAllowances(_wrapped(out));
        if (s.tokenIn != ETH && _usesPermit2(user)) _count("paid through Permit2");
        if (_permitNonce(user, s.tokenIn) > nonce) _count("permit used");
        if (_lastQuoteUsed(s) > quoted) _count("routed over a quote");
        (, uint24[] memory fees) = abi.decode(s.orders[s.orders.length - 1].genericPayload, (address[], uint24[]));
        _count(fees.length == 0 ? "routed over v2" : "routed over v3");
    }

    /// @dev The last nonce that the maker of the swap's quote has had filled for this user, if there is a quote.
    function _lastQuoteUsed(Swap memory s) private view returns (uint256) {
        if (s.orders.length == 1) return 0;
        RFQTQuote memory quote = abi.decode(s.orders[0].genericPayload, (RFQTQuote));
        return IRfqSettlement(_rfq).lastNonce(quote.pool, quote.trader, quote.effectiveTrader);
    }

    /// @dev All of `amount` or nothing, at any rate.
    function _newTrade(bool isSell, address token, uint256 amount) private pure returns (Trade memory t) {
        (t.isSell, t.tokenAddress, t.tokenAmount) = (isSell, token, amount);
        (t.minimumExchangeRate, t.minimumAcceptableTokenAmount) = (1, amount);
    }
}
