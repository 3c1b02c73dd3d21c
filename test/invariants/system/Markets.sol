// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IPredictionAMM} from "../../../contracts/markets/interfaces/IPredictionAMM.sol";
import {MarketParams, MarketStatus} from "../../../contracts/markets/MarketTypes.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {ETH} from "../support/Wallets.sol";
import {Matches, MAX_PRICE} from "./Matches.sol";

/// @title Prediction markets and the AMM. Their outcomes join the matches that the book and NFT bets pick from.
abstract contract Markets is Matches {
    /// @dev `held` is what went into the AMM for this market, less what came out.
    struct Market {
        address token;
        MarketStatus status;
        uint8 outcomes;
        uint8 answer;
        uint32 firstMatch;
        uint40 closesAt;
        address creator;
        address grader;
        uint256 graderFee;
        uint256 held;
    }

    bytes32 private constant ANSWER_TYPEHASH = keccak256("MarketResult(uint256 marketId,uint256 winningOutcome)");
    uint256 private constant CREATION_FEE = 0.002 ether;
    uint256 private constant BOND = 0.01 ether;

    IPredictionAMM internal _amm;
    Market[] internal _listed;
    /// @dev Markets become final in order. These are the first that is not, and the first that is not paid out.
    uint256 private _nextToResolve;
    uint256 private _nextToRedeem;
    uint256 private _marketFees;

    constructor() {
        _amm = IPredictionAMM(_at["PredictionAMM"]);
        _approveFromAll(address(_markets));
        _approveFromAll(address(_amm));
        _asAdmin(address(_markets), abi.encodeCall(_markets.setCreationFee, (CREATION_FEE)));
        _asAdmin(address(_markets), abi.encodeCall(_markets.setDisputeBond, (BOND)));
    }

    function buyOrSellShares(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (!_findMarket(dice)) return;
        uint256 id = _listed.length - 1;
        Market storage market = _listed[id];
        (address actor, uint256 outcome) = (dice.pick(_actors), dice.below(market.outcomes));
        uint256 shares = _amm.sharesOf(id, outcome, actor);
        bool sells = shares != 0 && !dice.oneIn(3);
        shares =
            sells
                ? dice.between(1, shares)
                : _amount(dice, market.token) * 10 ** (18 - IToken(market.token).decimals());

        _refuseUnlessActive(market);
        _mayRefuseIfBlocked(market.token, actor);
        bytes memory data =
            sells
                ? abi.encodeCall(_amm.sellDeferring, (id, outcome, shares, 0, type(uint256).max))
                : abi.encodeCall(_amm.buy, (id, outcome, shares, type(uint256).max));
        _callAMM(market, actor, data, sells ? "shares sold" : "shares bought");
    }

    /// @dev Takes the oldest market one step towards its result.
    function resolveMarket(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_nextToResolve == _listed.length) return;
        Market storage market = _listed[_nextToResolve];
        if (dice.oneIn(10) || _now > market.closesAt + 300 days) return _void();
        if (_marketsPaused) return;

        if (market.status == MarketStatus.Active) _answer(market, uint8(dice.below(market.outcomes)));
        else if (market.status == MarketStatus.Disputed) _giveVerdict(market, uint8(dice.below(market.outcomes)));
        else _disputeOrFinalize(dice, market);
    }

    function redeem(bytes32 seed) external {
        _begin(seed);
        if (_nextToRedeem < _nextToResolve) _redeemNext();
    }

    /// @dev Makes the last market one that trades, most of the time.
    /// @return Whether there is a market.
    function _findMarket(Dice memory dice) internal returns (bool) {
        bool closed = _nextToResolve == _listed.length || _now >= _listed[_listed.length - 1].closesAt;
        if (closed ? !dice.oneIn(4) : dice.oneIn(30)) _create(dice);
        return _listed.length != 0;
    }

    function _refuseUnlessActive(Market storage market) internal {
        bool closed = _marketsPaused || market.status != MarketStatus.Active || _now >= market.closesAt;
        _mustRefuse(closed, "PoolNotActive()");
    }

    function _withdrawMarketFees() internal {
        if (_marketFees == 0) return;
        _mustRefuse(_treasuryLocked || _isTreasuryPaused(), "EthTransferFailed()");
        if (_try(_admin, address(_markets), abi.encodeCall(_markets.withdrawFees, ()), "market fees")) _marketFees = 0;
    }

    function _closeMarkets() internal {
        while (_nextToResolve < _listed.length) _void();
        while (_nextToRedeem < _listed.length) require(_redeemNext(), "a redemption is stuck");
    }

    function _checkMarkets(address asset) internal view {
        (uint256 held, uint256 owed) = (0, asset == ETH ? _marketFees : 0);
        for (uint256 id; id < _listed.length; ++id) {
            Market storage market = _listed[id];
            if (asset == ETH && market.status == MarketStatus.Disputed) owed += BOND;
            if (market.token != asset) continue;
            held += market.held;
            if (id < _nextToResolve) continue;

            owed += market.graderFee;
            (, , , , , int256[] memory quantities) = _amm.getPool(id);
            uint256 sharesPerUnit = 10 ** (18 - IToken(asset).decimals());
            for (uint256 i; i < quantities.length; ++i)
                Check.atMost(uint256(quantities[i]) / sharesPerUnit, market.held, "an outcome is not covered");
        }
        Check.equal(_balance(asset, address(_amm)), held, "the AMM does not hold its pools' funds");
        owed += _totalUnpaid(address(_markets), asset);
        Check.equal(_balance(asset, address(_markets)), owed, "the markets do not hold their bonds and fees");
    }

    function _create(Dice memory dice) private {
        MarketParams memory p;
        (p.question, p.outcomeLabels) = ("Who wins?", new string[](dice.between(2, 3)));
        for (uint256 i; i < p.outcomeLabels.length; ++i) p.outcomeLabels[i] = string(abi.encodePacked(uint8(65 + i)));
        (p.resolutionTime, p.expiryTime) = (_now + dice.between(3 days, 12 days), _now + 365 days);
        (p.token, p.creatorFeeBps, p.graderQuorum) = (dice.pick(_tokens), dice.below(51), 1);
        (p.graders, p.graderFee) = (_listOf(dice.pick(_actors)), _amount(dice, p.token));
        p.initialLiquidity = dice.between(50, 500) * _dollar[p.token];
        address creator = dice.pick(_actors);

        _mustRefuse(_marketsPaused, "EnforcedPause()");
        _refuseIfBlocked(p.token, creator);
        (bool ok, ) = _attempt(
            creator,
            address(_markets),
            2 * CREATION_FEE,
            abi.encodeCall(_markets.createMarket, (p))
        );
        if (ok) _noteMarket(p, creator);
    }

    function _noteMarket(MarketParams memory p, address creator) private {
        Market storage market = _listed.push();
        (market.token, market.creator, market.grader) = (p.token, creator, p.graders[0]);
        (market.outcomes, market.firstMatch) = (uint8(p.outcomeLabels.length), uint32(_matches.length));
        (market.closesAt, market.graderFee, market.held) = (uint40(p.resolutionTime), p.graderFee, p.initialLiquidity);
        for (uint256 i; i < market.outcomes; ++i) {
            Match storage m = _matches.push();
            (m.id, m.token, m.closesAt) = (_markets.getOutcomeMatchId(_listed.length - 1, i), p.token, market.closesAt);
        }
        _marketFees += CREATION_FEE;
        _count("market");
    }

    /// @dev Books what the actor's own balance lost or gained, which must be the amount that the call returns.
    function _callAMM(
        Market storage market,
        address actor,
        bytes memory data,
        string memory outcome
    ) private returns (bool) {
        uint256 before = _balance(market.token, actor);
        (bool ok, bytes memory result) = _attempt(actor, address(_amm), data);
        if (!ok) return false;

        uint256 current = _balance(market.token, actor);
        Check.equal(current > before ? current - before : before - current, uint256(bytes32(result)), "wrong amount");
        market.held = market.held + before - current;
        _count(outcome);
        return true;
    }

    function _answer(Market storage market, uint8 answer) private {
        _waitUntil(market.closesAt);
        bytes memory encoded = abi.encode(ANSWER_TYPEHASH, _nextToResolve, answer);
        uint256[2][] memory signatures = new uint256[2][](1);
        signatures[0] = _sign(market.grader, "SBET PredictionMarket", address(_markets), encoded);
        _markets.resolveMarket(_nextToResolve, answer, signatures);
        (market.status, market.answer) = (MarketStatus.ResolutionPending, answer);
    }

    function _disputeOrFinalize(Dice memory dice, Market storage market) private {
        uint256 deadline = _markets.getResolutionTerms(_nextToResolve).deadline;
        if (_now <= deadline && dice.oneIn(2)) {
            bytes memory data = abi.encodeCall(_markets.disputeResolution, (_nextToResolve, ""));
            _attempt(dice.pick(_actors), address(_markets), BOND, data);
            market.status = MarketStatus.Disputed;
        } else {
            _waitUntil(deadline + 1);
            _finalize();
        }
    }

    function _giveVerdict(Market storage market, uint8 verdict) private {
        uint256[2][] memory none;
        _asAdmin(address(_markets), abi.encodeCall(_markets.resolveDispute, (_nextToResolve, verdict, none)));
        if (verdict == market.answer) _marketFees += BOND;
        market.answer = verdict;
        _noteFinal(MarketStatus.Resolved, "verdict");
    }

    /// @dev The admin is the council, and cannot void an answer whose window has passed.
    function _void() private {
        bool answered = _listed[_nextToResolve].status == MarketStatus.ResolutionPending;
        if (answered && _now > _markets.getResolutionTerms(_nextToResolve).deadline) return _finalize();

        uint256[2][] memory none;
        _asAdmin(address(_markets), abi.encodeCall(_markets.voidByCouncil, (_nextToResolve, none)));
        _noteFinal(MarketStatus.Voided, "void market");
    }

    function _finalize() private {
        _markets.finalizeResolution(_nextToResolve);
        _noteFinal(MarketStatus.Resolved, "undisputed answer");
    }

    function _noteFinal(MarketStatus status, string memory outcome) private {
        Market storage market = _listed[_nextToResolve++];
        market.status = status;
        for (uint256 i; i < market.outcomes; ++i) {
            uint32 price = i == market.answer ? MAX_PRICE : 0;
            bool isVoid = _matches[market.firstMatch + i].isVoid = status == MarketStatus.Voided;
            _noteResult(market.firstMatch + i, isVoid ? MAX_PRICE / market.outcomes : price);
        }
        _count(outcome);
    }

    /// @dev The provider goes first, so that it would take from the traders if it could.
    function _redeemNext() private returns (bool done) {
        (uint256 id, Market storage market) = (_nextToRedeem, _listed[_nextToRedeem]);
        done = true;
        if (_amm.removableLiquidity(id) != 0) {
            _refuseIfBlocked(market.token, market.creator);
            done = _callAMM(market, market.creator, abi.encodeCall(_amm.removeLiquidity, (id)), "liquidity removed");
        }
        for (uint256 i; i < _actors.length; ++i) {
            if (_amm.redeemable(id, _actors[i]) == 0) continue;
            _refuseIfBlocked(market.token, _actors[i]);
            done = _callAMM(market, _actors[i], abi.encodeCall(_amm.redeem, (id)), "shares redeemed") && done;
        }
        if (!done) return false;
        Check.atMost(market.held, _actors.length - 1, "more than rounding is left in a market");
        ++_nextToRedeem;
    }
}
