// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MarketStatus} from "../../../contracts/markets/MarketTypes.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {MAX_PRICE, World} from "./World.sol";

/// @param netPaid What was paid in for the account, less what it took out before the market was final.
struct Stake {
    int256 netPaid;
    uint256 deferred;
    uint256[20] shares;
}

/// @param sharesPerUnit How many winning shares redeem for one base unit.
/// @param held What the AMM's balance rose by in calls on this market, less what it fell by.
/// @param deadline On the clock that stops while a pause holds payouts.
/// @param signers The answer was signed by this many of the first actors. Zero if there is none.
/// @param isEven Whether a void pays 1 / n a share, and not refunds.
struct Market {
    uint256 id;
    address creator;
    address token;
    uint256 sharesPerUnit;
    uint256 outcomes;
    uint256 closesAt;
    uint256 expiry;
    uint256 graderFee;
    uint256 bond;
    uint256 window;
    uint256 seed;
    uint256 b;
    uint256 held;
    MarketStatus status;
    uint256 outcome;
    uint256 deadline;
    uint256 signers;
    address disputer;
    uint256 paidWinners;
    bool providerLeft;
    bool isEven;
    bool traded;
    uint256[20] quantities;
    mapping(address account => Stake) stakes;
}

/// @title What each market ought to hold and owe
abstract contract Ledger is World {
    Market[] internal _markets;

    /// @dev Makes a call that moves a pool's tokens to or from `party`, and books what really moved.
    function _move(
        Market storage market,
        address caller,
        address party,
        bytes memory data
    ) internal returns (bool ok, uint256 moved) {
        uint256 before = _balance(market.token, address(_amm));
        bytes memory result;
        (ok, result) = _attempt(caller, address(_amm), data);
        uint256 balance = _balance(market.token, address(_amm));

        if (balance >= before) {
            market.held += moved = balance - before;
            _expectMove(market.token, party, address(_amm), moved);
        } else {
            Check.atMost(moved = before - balance, market.held, "a market spent another's collateral");
            market.held -= moved;
            _expectMove(market.token, address(_amm), party, moved);
        }
        if (ok && result.length != 0)
            Check.equal(abi.decode(result, (uint256)), moved, "reported another amount than moved");
    }

    /// @dev Mostly the oldest market that is `wanted`, or with `anyOf` a random one. Otherwise any market at all.
    function _pick(
        Dice memory dice,
        function(Market storage) view returns (bool) wanted,
        bool anyOf
    ) internal view returns (Market storage market) {
        market = _markets[dice.below(_markets.length)];
        if (dice.oneIn(12)) return market;

        uint256 found;
        for (uint256 i; i < _markets.length; ++i) {
            if (!wanted(_markets[i])) continue;
            if (!anyOf) return _markets[i];
            if (dice.oneIn(++found)) market = _markets[i];
        }
    }

    function _isFinal(Market storage market) internal view returns (bool) {
        return market.status == MarketStatus.Resolved || market.status == MarketStatus.Voided;
    }

    function _isOpen(Market storage market) internal view returns (bool) {
        return market.status == MarketStatus.Active && _now < market.closesAt;
    }

    function _isTrading(Market storage market) internal view returns (bool) {
        return _isOpen(market) && market.b != 0;
    }

    function _refund(Stake storage stake) internal view returns (uint256) {
        return stake.netPaid > 0 ? uint256(stake.netPaid) : 0;
    }

    function _redeemable(Market storage market, address account) internal view returns (uint256) {
        Stake storage stake = market.stakes[account];
        if (market.status == MarketStatus.Voided)
            return market.isEven ? _evenValue(market, stake.shares) : _refund(stake);
        if (market.status != MarketStatus.Resolved) return 0;
        return stake.shares[market.outcome] / market.sharesPerUnit + stake.deferred;
    }

    function _evenValue(Market storage market, uint256[20] storage shares) internal view returns (uint256) {
        return _sum(market, shares) / market.outcomes / market.sharesPerUnit;
    }

    function _sum(Market storage market, uint256[20] storage shares) internal view returns (uint256 sum) {
        for (uint256 i; i < market.outcomes; ++i) sum += shares[i];
    }

    function _owedOnVoid(Market storage market) internal view returns (uint256 owed) {
        if (market.isEven) return _evenValue(market, market.quantities);
        for (uint256 i; i < _actors.length; ++i) owed += _refund(market.stakes[_actors[i]]);
    }

    function _owedOnWin(Market storage market, uint256 shares) internal view returns (uint256 owed) {
        owed = shares / market.sharesPerUnit;
        for (uint256 i; i < _actors.length; ++i) owed += market.stakes[_actors[i]].deferred;
    }

    /// @dev The provider pays in only the seed, so a pool that passes cannot cost it more.
    /// @return spare What a final market holds beyond its debts to traders.
    function _checkSolvent(Market storage market) internal view returns (uint256 spare) {
        if (_isFinal(market)) {
            uint256 owed =
                market.status == MarketStatus.Voided
                    ? _owedOnVoid(market)
                    : _owedOnWin(market, market.quantities[market.outcome]);
            Check.atLeast(market.held, owed, "a final market cannot pay");
            return market.held - owed;
        }

        uint256 most;
        for (uint256 i; i < market.outcomes; ++i) if (market.quantities[i] > most) most = market.quantities[i];
        Check.atLeast(market.held, _owedOnWin(market, most), "the pool could not pay the winners");
        Check.atLeast(market.held, _owedOnVoid(market), "the pool could not refund a void");
        if (most == 0) Check.atLeast(market.held, market.seed + _owedOnWin(market, 0), "round trips ate into the seed");
    }

    function _checkMarket(Market storage market) internal view {
        Check.equal(_amm.removableLiquidity(market.id), _checkSolvent(market), "wrong sum for the provider");
        for (uint256 i; i < _actors.length; ++i) {
            Check.equal(_amm.redeemable(market.id, _actors[i]), _redeemable(market, _actors[i]), "wrong sum to redeem");
        }

        MarketStatus shown = _paused && market.status == MarketStatus.Active ? MarketStatus.Paused : market.status;
        require(_registry.getMarket(market.id).status == shown, "wrong status");
        (, , , , , int256[] memory quantities) = _amm.getPool(market.id);
        for (uint256 i; i < market.outcomes; ++i) {
            Check.equal(uint256(quantities[i]), market.quantities[i], "wrong quantity");
            _checkMatch(market, i);
        }
        if (market.b != 0) _checkPrices(market);
    }

    function _checkPrices(Market storage market) internal view {
        uint256[] memory prices = _amm.getOutcomePrices(market.id);
        uint256 sum;
        for (uint256 i; i < prices.length; ++i) sum += prices[i];
        Check.equal(sum, MAX_PRICE, "wrong sum of prices");
    }

    function _checkMatch(Market storage market, uint256 outcome) private view {
        uint256 matchId = _registry.getOutcomeMatchId(market.id, outcome);
        require(_sbet.isMatchFinalized(matchId) == _isFinal(market), "a match is out of step with its market");
        if (!_isFinal(market)) return;

        uint256 price = outcome == market.outcome ? MAX_PRICE : 0;
        if (market.status == MarketStatus.Voided) price = MAX_PRICE / market.outcomes;
        Check.equal(_sbet.getFinalPrice(matchId), price, "wrong final price");
    }
}
