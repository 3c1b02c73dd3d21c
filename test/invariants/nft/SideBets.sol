// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BetSide} from "../../../contracts/exchange/SBETTypes.sol";
import {NFTRef, SideBetTerms} from "../../../contracts/nft/interfaces/INFTSideBets.sol";
import {FeeLimit} from "../../../contracts/nft/interfaces/INFTStakes.sol";
import {Dice} from "../support/Dice.sol";
import {Betting} from "./Betting.sol";
import {Match, Stake} from "./Ledger.sol";

/// @title Bets of one NFT against another, named by their index or by the match's first place
abstract contract SideBets is Betting {
    function offer(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Match storage game = _pickMatch(dice);
        Stake memory stake = _newStake(dice, game, BetSide.SideA);
        NFTRef memory nft = _ref(stake);

        bytes memory data = abi.encodeCall(_betting.createBetWithNFT, (game.id, nft.collection, nft.id));
        if (dice.oneIn(2)) {
            SideBetTerms memory terms;
            stake.lapsed = dice.oneIn(3);
            if (stake.lapsed) terms.expiry = 1;
            data = abi.encodeCall(_betting.offerSideBet, (game.id, nft, terms, _someLimit(dice)));
        }
        if (!_call(stake.owner, data, "side A")) return;

        stake.isOffer = true;
        _noteStake(game, stake, stake.owner);
        _noteFirstPlace(game);
    }

    function join(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Match storage game = _pickMatch(dice);
        (bool found, uint256 index) = _pickOffer(dice, game);
        if (!found) return;

        Stake storage against = game.stakes[index];
        Stake memory stake = _newStake(dice, game, BetSide.SideB);
        _mustRefuse(against.opponent != address(0), "SideBAlreadyFilled()");
        _mustRefuse(against.lapsed, "BetExpired()");
        _mustRefuse(stake.owner == against.owner, "CannotSelfBet()");
        _mustRefuse(_items[stake.item].nft != _items[against.item].nft, "WrongCollection(address)");
        if (!_call(stake.owner, _joinCall(dice, game, index, _ref(stake)), "side B")) return;

        (against.opponent, stake.opponent) = (stake.owner, against.owner);
        _noteStake(game, stake, stake.owner);
        if (index + 1 != game.first) _count("further side bet joined");
    }

    function cancel(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Match storage game = _pickMatch(dice);
        (bool found, uint256 index) = _pickOffer(dice, game);
        if (!found) return;

        Stake memory stake = game.stakes[index];
        address user = dice.oneIn(5) ? dice.pick(_actors) : stake.owner;
        bytes memory data = abi.encodeCall(_betting.cancelSideBet, (game.id, index));
        if (index + 1 == game.first && user == stake.owner && stake.opponent == address(0) && dice.oneIn(2))
            data = abi.encodeCall(_betting.cancelNFTBet, (game.id));

        _mustRefuse(stake.opponent != address(0), "SideBAlreadyFilled()");
        _mustRefuse(user != stake.owner, "CallerNotNFTOwner()");
        _mustRefuse(stake.settled, "NFTNotStaked()");
        if (!_call(user, data, "cancel")) return;

        // Later stakes keep their places, which matters to settlement by range.
        if (index == game.stakes.length - 1) game.stakes.pop();
        else (game.stakes[index].settled, game.stakes[index].isOffer) = (true, false);
        if (index + 1 == game.first) (game.first, game.firstLeftAt) = (0, _now);
        _release(game, _items[stake.item], user);
    }

    function _newStake(Dice memory dice, Match storage game, BetSide side) private returns (Stake memory stake) {
        (stake.owner, stake.item) = _pickHolding(dice, false);
        stake.side = side;
        _foreseeStake(game, stake);
    }

    /// @dev The newest stake takes the place if that is empty, or its offer has lapsed.
    function _noteFirstPlace(Match storage game) private {
        if (game.first != 0) {
            if (!game.stakes[game.first - 1].lapsed) return _count("further side bet");
            game.firstLeftAt = _now;
            _count("lapsed bet displaced");
        }
        game.first = game.stakes.length;
    }

    function _joinCall(
        Dice memory dice,
        Match storage game,
        uint256 index,
        NFTRef memory nft
    ) private returns (bytes memory) {
        if (index + 1 == game.first && dice.oneIn(2)) {
            _mustRefuse(game.firstLeftAt == _now, "TermsChanged()");
            return abi.encodeCall(_betting.joinBetWithNFT, (game.id, nft.collection, nft.id));
        }
        NFTRef memory against = _ref(game.stakes[index]);
        FeeLimit memory limit = _someLimit(dice);
        return abi.encodeCall(_betting.joinSideBet, (game.id, index, nft, against, limit));
    }

    /// @dev Mostly the fee. Otherwise one base unit less, or as much of another token.
    function _someLimit(Dice memory dice) private returns (FeeLimit memory) {
        uint256 roll = dice.below(12);
        _mustRefuse(roll < 2, "FeeAboveLimit(address,uint256)");
        return FeeLimit(_tokens[roll == 0 ? 2 : 1], roll == 1 ? FEE - 1 : FEE);
    }

    /// @dev Mostly one that nobody has joined.
    function _pickOffer(Dice memory dice, Match storage game) private view returns (bool found, uint256 index) {
        uint256 seen;
        bool evenJoined = dice.oneIn(6);
        for (uint256 i; i < game.stakes.length; ++i) {
            Stake storage stake = game.stakes[i];
            if (stake.isOffer && (evenJoined || stake.opponent == address(0)) && dice.oneIn(++seen)) index = i;
        }
        found = seen != 0;
    }

    function _ref(Stake memory stake) private view returns (NFTRef memory) {
        return NFTRef(_items[stake.item].nft, _items[stake.item].id);
    }
}
