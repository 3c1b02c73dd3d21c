// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Dice} from "../support/Dice.sol";
import {vm} from "../support/Vm.sol";
import {Collecting} from "./Collecting.sol";
import {Contest, Kind, Stage} from "./Contests.sol";

/// @title The adversary's tries at a result, or at a stake itself
abstract contract Meddling is Collecting {
    function meddle(bytes32 seed) external {
        _meddle(_roll(seed));
    }

    function _meddle(Dice memory dice) internal {
        if (_live.length == 0) return;

        Contest storage c = _contests[_live[dice.below(_live.length)]];
        if (c.prizes.length != 0) _grabNFT(c.prizes[dice.below(c.prizes.length)].id);
        if (c.stage == Stage.Final) return;

        if (c.kind == Kind.GradedMatch) _rewriteTerms(dice, c);
        if (c.kind == Kind.Market) _decidePool(c);
        if (_isMarket(c)) _decideMarket(dice, c);
    }

    function _decideMarket(Dice memory dice, Contest storage c) private {
        uint256[2][] memory none;
        address markets = address(_markets);
        _forbid(_crook, markets, abi.encodeCall(_markets.voidMarket, (c.marketId)), "a void by expiry");
        _forbid(_admin, markets, abi.encodeCall(_markets.voidByCouncil, (c.marketId, none)), "a void as the council");
        if (dice.oneIn(2)) _dispute(c);
        if (c.stage == Stage.Disputed)
            _forbid(
                _admin,
                markets,
                abi.encodeCall(_markets.resolveDispute, (c.marketId, 1 - c.winner, none)),
                "a verdict"
            );

        bytes memory data = abi.encodeCall(_markets.voidMarket, (c.marketId));
        if (c.stage != Stage.Open) return _forbid(_admin, markets, data, "the void of an answered or disputed market");
        if (c.staked) return _forbid(_admin, markets, data, "the void of a staked market");
        if (c.traded && _now >= c.closesAt) return _forbid(_admin, markets, data, "the void of a closed market");
        if (!_try(_admin, markets, data, "void")) return;

        c.isVoid = true;
        _noteFinal(c);
    }

    function _dispute(Contest storage c) private {
        vm.prank(_crook);
        (bool ok, ) = address(_markets).call{value: BOND}(abi.encodeCall(_markets.disputeResolution, (c.marketId, "")));
        if (!ok) return;

        _count(c.stage == Stage.Open ? "referral" : "dispute");
        c.stage = Stage.Disputed;
    }

    function _decidePool(Contest storage c) private {
        _forbid(_admin, address(_pools), abi.encodeCall(_pools.closePool, (c.poolId)), "a match pool's close");
        _forbid(_admin, address(_pools), abi.encodeCall(_pools.voidPool, (c.poolId)), "a match pool's void");
        _forbid(
            _admin,
            address(_pools),
            abi.encodeCall(_pools.finalizePool, (c.poolId, 1 - c.winner)),
            "a match pool's result"
        );
    }

    function _rewriteTerms(Dice memory dice, Contest storage c) private {
        address sbet = address(_sbet);
        _call(_admin, sbet, abi.encodeCall(_sbet.setStalenessThreshold, (dice.between(1, 1 days))));
        _forbid(_admin, sbet, abi.encodeCall(_sbet.setOracle, (c.matchId, _hostile)), "a new feed");
        _forbid(
            _admin,
            sbet,
            abi.encodeCall(_sbet.configureRecovery, (c.matchId, _now + 365 days, 0)),
            "new recovery terms"
        );
        _forbid(_admin, sbet, abi.encodeCall(_sbet.requestFinalization, (c.matchId)), "a feed's result");
        _forbid(_crook, sbet, abi.encodeCall(_sbet.recoverFunds, (c.matchId)), "a recovery");
    }

    function _grabNFT(uint256 id) private {
        (address vault, address nft) = (address(_vault), address(_collection));
        _call(_admin, vault, abi.encodeCall(_vault.setBetting, (_hostile)));
        _call(_admin, vault, abi.encodeCall(_vault.setTreasury, (_hostile)));
        _forbid(_hostile, vault, abi.encodeCall(_vault.withdraw, (nft, id, 1, _admin)), "an NFT's withdrawal");
        if (_vault.locked())
            _forbid(
                _admin,
                vault,
                abi.encodeCall(_vault.emergencyTransfer, (nft, id, _admin)),
                "an NFT's emergency transfer"
            );
    }
}
