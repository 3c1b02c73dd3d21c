// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MarketParams, VoidRule} from "../../../contracts/markets/MarketTypes.sol";
import {Dice} from "../support/Dice.sol";
import {vm} from "../support/Vm.sol";
import {Earnings} from "./Earnings.sol";
import {STEP} from "./World.sol";

/// @notice A market has an AMM pool and, unless it is quiet, a match pool and bets on its first outcome's match.
enum Kind {
    Market,
    QuietMarket,
    GradedMatch,
    OwnersPool
}

enum Stage {
    Open,
    Answered,
    Disputed,
    Final
}

/// @param shares In base units of what they redeem for.
/// @param paidToAMM Less what it took out.
struct Holding {
    int256 position;
    int256 paidToAMM;
    uint256[2] shares;
    uint256[2] poolStakes;
}

/// @param owners Who gets the NFT if each outcome wins.
struct Prize {
    uint256 id;
    address[2] owners;
}

/// @notice A question of two outcomes. The first is its match's long side.
/// @param winner What its grader and the council will say.
/// @param dueAt When it would pay if the adversary did nothing.
/// @param staked Whether anything rests on its matches.
/// @param traded Whether its AMM pool has traded.
struct Contest {
    Kind kind;
    Stage stage;
    address token;
    bool isVoid;
    bool staked;
    bool traded;
    bool nftsSettled;
    uint8 winner;
    uint256 opensAt;
    uint256 closesAt;
    uint256 dueAt;
    uint256 marketId;
    uint256 matchId;
    uint256 poolId;
    bytes32 witness;
    uint256 seed;
    uint256[2] backing;
    Prize[] prizes;
    mapping(address bettor => Holding) holdings;
}

/// @title Listing things to bet on, on terms that a careful bettor would accept
abstract contract Contests is Earnings {
    uint256 internal constant BOND = 0.01 ether;
    uint32 internal constant MAX_PRICE = 1e9;

    Contest[] internal _contests;
    /// @dev The places of those that have not paid everyone.
    uint256[] internal _live;

    /// @dev One that takes bets, if there is one or one can be listed.
    function _findOpen(Dice memory dice) internal returns (bool found, uint256 index) {
        uint256 open;
        for (uint256 i; i < _live.length; ++i) {
            Contest storage c = _contests[_live[i]];
            if (c.stage == Stage.Open && _now < c.closesAt && dice.oneIn(++open)) index = _live[i];
        }
        if (open < 3 && _list(dice)) index = _contests.length - 1;
        else if (open == 0) return (false, 0);
        found = _now >= _contests[index].opensAt;
    }

    function _isMarket(Contest storage c) internal view returns (bool) {
        return c.kind <= Kind.QuietMarket;
    }

    function _list(Dice memory dice) private returns (bool listed) {
        Contest storage c = _contests.push();
        c.kind = [
            Kind.Market,
            Kind.Market,
            Kind.Market,
            Kind.QuietMarket,
            Kind.GradedMatch,
            Kind.GradedMatch,
            Kind.OwnersPool
        ][dice.below(7)];
        (c.token, c.winner) = (dice.pick(_tokens), uint8(dice.below(2)));
        c.closesAt = _now + dice.between(1, 3) * STEP;
        c.dueAt = c.closesAt + STEP;

        if (_isMarket(c)) listed = _listMarket(dice, c);
        else if (c.kind == Kind.GradedMatch) listed = _listMatch(dice, c);
        else listed = _listPool(c, abi.encodeCall(_pools.createTimedPool, (c.token, 2, c.closesAt)));

        if (listed) _live.push(_contests.length - 1);
        else _contests.pop();
    }

    /// @dev The adversary makes itself the council of later markets as soon as this one exists.
    function _listMarket(Dice memory dice, Contest storage c) private returns (bool listed) {
        MarketParams memory p;
        (p.question, p.outcomeLabels) = ("Will it?", new string[](2));
        (p.outcomeLabels[0], p.outcomeLabels[1]) = ("Yes", "No");
        (p.resolutionTime, p.expiryTime) = (c.closesAt, c.closesAt + 2 * STEP);
        (p.token, p.initialLiquidity) = (c.token, 100 * _unit(c.token));
        (p.graders, p.graderQuorum) = (_listOf(_grader), 1);

        _setMarketTerms(_council, BOND, STEP - 1);
        vm.prank(_creator);
        try _markets.createMarketWith(p, VoidRule(dice.below(2))) returns (uint256 id) {
            (listed, c.marketId, c.matchId) = (true, id, _markets.getOutcomeMatchId(id, 0));
        } catch {
            return false;
        }
        _setMarketTerms(_admin, 1e30, 30 days);
        _expectMove(c.token, _creator, address(_amm), c.seed = p.initialLiquidity);

        bytes32[] memory keys = new bytes32[](2);
        for (uint256 i; i < 2; ++i) keys[i] = bytes32((c.marketId << 8) | i);
        bytes memory data = abi.encodeCall(
            _pools.createMatchPool,
            (c.token, address(_markets), keys, p.question, p.outcomeLabels)
        );
        if (c.kind == Kind.Market && !_listPool(c, data)) c.kind = Kind.QuietMarket;
    }

    /// @dev The adversary may get its own feed and recovery terms in first. Committing the match voids them.
    function _listMatch(Dice memory dice, Contest storage c) private returns (bool) {
        (bytes32 details, uint256 deadline) = (bytes32(++_serial), c.closesAt + STEP);
        c.witness = keccak256(abi.encode(details, deadline, MAX_PRICE / 2));
        c.matchId = _sbet.computeMatchId(c.witness, 1, 0, _listOf(_grader));
        if (dice.oneIn(3)) {
            _try(_admin, address(_sbet), abi.encodeCall(_sbet.setOracle, (c.matchId, _hostile)), "terms set first");
            _call(_admin, address(_sbet), abi.encodeCall(_sbet.configureRecovery, (c.matchId, _now + 1, 0)));
            _call(_admin, address(_sbet), abi.encodeCall(_sbet.requestFinalization, (c.matchId)));
            // Orders of this second are void.
            c.opensAt = _now + 1;
        }
        _sbet.commitRecovery(details, deadline, MAX_PRICE / 2, 1, 0, _listOf(_grader));
        return true;
    }

    function _listPool(Contest storage c, bytes memory data) private returns (bool) {
        c.poolId = _pools.poolCount();
        return _call(_creator, address(_pools), data);
    }

    function _setMarketTerms(address council, uint256 bond, uint256 window) private {
        _attempt(_admin, address(_markets), abi.encodeCall(_markets.setDisputeCouncil, (council)));
        _attempt(_admin, address(_markets), abi.encodeCall(_markets.setDisputeBond, (bond)));
        _attempt(_admin, address(_markets), abi.encodeCall(_markets.setDisputeWindow, (window)));
    }
}
