// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BetSide} from "../../../contracts/exchange/SBETTypes.sol";
import {abs} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Contest, Contests, Holding, Kind, Prize, Stage} from "./Contests.sol";
import {MAX_HOLD} from "./World.sol";

/// @title True results, and the exact payouts that must follow from them in time
abstract contract Collecting is Contests {
    bytes32 private constant RESULT_TYPEHASH = keccak256(
        "MatchResult(uint256 matchId,uint32 finalPrice,uint32 revision)"
    );
    bytes32 private constant ANSWER_TYPEHASH = keccak256("MarketResult(uint256 marketId,uint256 winningOutcome)");

    /// @dev Takes each closed contest as far towards its last payout as the adversary lets it go.
    function _collectBets() internal {
        for (uint256 i = _live.length; i > 0; --i) {
            Contest storage c = _contests[_live[i - 1]];
            if (c.stage != Stage.Final && _now >= c.closesAt) _advance(c);
            if (c.stage != Stage.Final || !_payOut(c)) continue;

            if (_now >= c.dueAt + MAX_HOLD / 3) _count("paid 30 days late or more");
            if (_now >= c.dueAt + (2 * MAX_HOLD) / 3) _count("paid 60 days late or more");
            if (_now == c.dueAt + MAX_HOLD) _count("paid 90 days late");
            _live[i - 1] = _live[_live.length - 1];
            _live.pop();
        }
    }

    /// @dev A void gives each trader back what it paid, and the provider its seed.
    function _noteFinal(Contest storage c) internal {
        c.stage = Stage.Final;
        if (c.isVoid) return;

        int256 left = int256(c.seed);
        for (uint256 i; i < _bettors.length; ++i) {
            Holding storage holding = c.holdings[_bettors[i]];
            left += holding.paidToAMM - int256(holding.shares[c.winner]);
        }
        c.seed = uint256(left);
    }

    function _advance(Contest storage c) private {
        if (c.kind == Kind.OwnersPool) return _decideAsOwner(c);

        (address target, bytes memory data) = _isMarket(c)
            ? (address(_markets), _marketStep(c))
            : (address(_sbet), _matchStep(c));
        if (!_demand(c.dueAt, _council, target, data)) return;

        if (c.stage == Stage.Open) c.stage = Stage.Answered;
        else _noteFinal(c);
    }

    /// @dev The exception to the rule: the adversary names whichever outcome it backed most.
    function _decideAsOwner(Contest storage c) private {
        uint256[2] storage stakes = c.holdings[_crook].poolStakes;
        c.winner = stakes[0] > stakes[1] ? 0 : 1;
        _attempt(_admin, address(_pools), abi.encodeCall(_pools.finalizePool, (c.poolId, c.winner)));
        _noteFinal(c);
        if (stakes[c.winner] != 0 && c.backing[1 - c.winner] > stakes[1 - c.winner]) _count("owner's pool taken");
    }

    function _payOut(Contest storage c) private returns (bool done) {
        done = _pay(c, _creator, address(_amm), abi.encodeCall(_amm.removeLiquidity, (c.marketId)), c.seed);
        if (done) c.seed = 0;

        for (uint256 i; i < _bettors.length; ++i) {
            done = _payPosition(c, _bettors[i]) && done;
            done = _payShares(c, _bettors[i]) && done;
            done = _payPoolStakes(c, _bettors[i]) && done;
        }
        done = _payNFTs(c) && done;
    }

    function _payPosition(Contest storage c, address bettor) private returns (bool paid) {
        int256 position = c.holdings[bettor].position;
        uint256 due = (position > 0) == (c.winner == 0) ? abs(position) : 0;
        paid = _pay(c, bettor, address(_sbet), abi.encodeCall(_sbet.claim, (c.matchId, c.token)), due);
        if (paid) delete c.holdings[bettor].position;
    }

    function _payShares(Contest storage c, address bettor) private returns (bool paid) {
        Holding storage holding = c.holdings[bettor];
        uint256 due = holding.shares[c.winner];
        if (c.isVoid) due = holding.paidToAMM > 0 ? uint256(holding.paidToAMM) : 0;
        paid = _pay(c, bettor, address(_amm), abi.encodeCall(_amm.redeem, (c.marketId)), due);
        if (paid) (holding.paidToAMM, holding.shares[c.winner]) = (0, 0);
    }

    function _payPoolStakes(Contest storage c, address bettor) private returns (bool paid) {
        uint256[2] storage stakes = c.holdings[bettor].poolStakes;
        uint256 due = stakes[0] + stakes[1];
        if (c.backing[c.winner] != 0) due = (stakes[c.winner] * (c.backing[0] + c.backing[1])) / c.backing[c.winner];
        paid = _pay(c, bettor, address(_pools), abi.encodeCall(_pools.claimPoolWinnings, (c.poolId)), due);
        if (paid) delete c.holdings[bettor].poolStakes;
    }

    function _payNFTs(Contest storage c) private returns (bool) {
        if (c.prizes.length != 0 && !c.nftsSettled) {
            bytes memory data = abi.encodeCall(_bets.finalizeMatchNFTs, (c.matchId, BetSide(c.winner + 1)));
            c.nftsSettled = _demand(c.dueAt, _creator, address(_bets), data);
            if (!c.nftsSettled) return false;
        }
        for (; c.prizes.length != 0; c.prizes.pop()) {
            Prize storage prize = c.prizes[c.prizes.length - 1];
            address owner = prize.owners[c.winner];
            bytes memory data = abi.encodeCall(_bets.claimNFT, (address(_collection), prize.id, owner));
            if (_collection.ownerOf(prize.id) == address(_vault) && !_demand(c.dueAt, owner, address(_bets), data))
                return false;

            require(_collection.ownerOf(prize.id) == owner, "an NFT did not reach its winner");
            _count("NFT won");
        }
        return true;
    }

    function _pay(
        Contest storage c,
        address payee,
        address target,
        bytes memory data,
        uint256 due
    ) private returns (bool) {
        if (due == 0) return true;

        uint256 before = _balance(c.token, payee);
        if (!_demand(c.dueAt, payee, target, data)) return false;

        Check.equal(-_notePaid(c.token, payee, before), int256(due), "wrong payout");
        _count("payout");
        return true;
    }

    function _marketStep(Contest storage c) private view returns (bytes memory) {
        uint256[2][] memory signatures;
        if (c.stage == Stage.Answered) return abi.encodeCall(_markets.finalizeResolution, (c.marketId));
        if (c.stage == Stage.Disputed)
            return abi.encodeCall(_markets.resolveDispute, (c.marketId, c.winner, signatures));

        signatures = _sign(
            _grader,
            "SBET PredictionMarket",
            address(_markets),
            abi.encode(ANSWER_TYPEHASH, c.marketId, c.winner)
        );
        return abi.encodeCall(_markets.resolveMarket, (c.marketId, c.winner, signatures));
    }

    function _matchStep(Contest storage c) private view returns (bytes memory) {
        if (c.stage == Stage.Answered) return abi.encodeCall(_sbet.executeFinalization, (c.matchId));

        uint32 price = c.winner == 0 ? MAX_PRICE : 0;
        uint256[2][] memory signatures = _sign(
            _grader,
            "SBET",
            address(_sbet),
            abi.encode(RESULT_TYPEHASH, c.matchId, price, 0)
        );
        return abi.encodeCall(_sbet.finalizeWithGraders, (c.witness, 1, 0, _listOf(_grader), price, signatures));
    }
}
