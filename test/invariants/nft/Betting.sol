// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BetSide, Order} from "../../../contracts/exchange/SBETTypes.sol";
import {min} from "../support/Arithmetic.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Item, Ledger, Match, Stake} from "./Ledger.sol";

/// @title Staking NFTs, and settling the stakes
/// @dev The handler is the resolver. A match's key is its place in `_matches`.
abstract contract Betting is Ledger {
    bytes32 private constant ORDER_TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "Order(address maker,address taker,address token,uint256 matchId,uint256 amount,uint32 price,uint8 direction,uint256 expiry,uint256 timestamp,uint256 orderGroup,uint256 nonce,bool isNFT,address nftAddress,uint256 nftId)"
    );

    /// @dev What a void market of three outcomes settles at.
    uint32 private constant VOID_PRICE = 333_333_333;

    /// @dev The places of the two matches that have no result yet.
    uint256[2] internal _open;
    uint256 private _fills;

    constructor() {
        _open = [_list(), _list()];
    }

    /// @notice Fills a signed order. A second fill must then fail.
    function trade(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Match storage game = _pickMatch(dice);
        Stake memory stake;
        (stake.owner, stake.item) = _pickHolding(dice, false);
        (stake.side, stake.opponent) = (BetSide(dice.between(1, 2)), dice.pick(_actors));
        (stake.token, stake.amount) = (dice.pick(_tokens), dice.between(2, dice.oneIn(2) ? 9 : 1e30));
        bytes memory data = _signOrder(game.id, stake);

        _foreseeStake(game, stake);
        _refuseIfBlocked(stake.token, stake.opponent);
        _mustRefuse(stake.owner == stake.opponent, "CannotSelfBet()");
        // An account that refuses NFTs has code, and so may be taken for a wallet.
        _mayRefuse(_refuses[stake.owner], "InvalidOrderSignature()");
        if (!_call(stake.opponent, data, "order filled")) return;

        ++_fills;
        _atStake[stake.token] += stake.amount;
        _expectMove(stake.token, stake.opponent, address(_betting), stake.amount);
        _noteStake(game, stake, stake.opponent);
        _mustRefuse(true, "OrderAlreadyFilled()");
        _call(stake.opponent, data, "");
    }

    function giveResult(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 slot = dice.below(2);
        _decide(_open[slot], [uint32(0), 5e8 - 1, 5e8, VOID_PRICE, 5e8 + 1, 1e9][dice.below(6)]);
        _open[slot] = _list();
    }

    function settle(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 index = dice.below(_matches.length);
        for (uint256 left = dice.oneIn(8) ? 0 : _matches.length; left > 0; --left) {
            if (_matches[index].over && _matches[index].unsettled != 0) break;
            index = (index + 1) % _matches.length;
        }
        Match storage game = _matches[index];
        BetSide outcome = dice.oneIn(8) ? BetSide(dice.below(3)) : game.winner;
        (uint256 from, uint256 to) = (0, game.stakes.length);
        if (dice.oneIn(2)) to = dice.between(from = dice.below(to / 2 + 1), to);
        _settle(game, outcome, from, to);
    }

    function _decide(uint256 index, uint32 price) internal {
        _sbet.finalizeAsResolver(bytes32(index), price);
        _matches[index].over = true;
        if (price != 5e8 && price != VOID_PRICE) _matches[index].winner = price > 5e8 ? BetSide.SideA : BetSide.SideB;
    }

    function _settle(Match storage game, BetSide outcome, uint256 from, uint256 to) internal {
        bool whole = to - from == game.stakes.length;
        bytes memory data =
            whole
                ? abi.encodeCall(_betting.finalizeMatchNFTs, (game.id, outcome))
                : abi.encodeCall(_betting.finalizeMatchNFTsBatch, (game.id, outcome, from, to));
        _refuseIfHeld();
        _mustRefuse(!game.over, "MatchNotFinalized()");
        _mustRefuse(outcome != game.winner, "InvalidBetSide()");
        _mustRefuse(game.stakes.length == 0, "NoNFTStaked()");
        _mustRefuse(to - from > 30, "InvalidBatchSize()");
        if (!_call(_actors[3], data, whole ? "whole settlement" : "partial settlement")) return;

        for (uint256 i = from; i < to; ++i) {
            if (!game.stakes[i].settled) _noteSettled(game, game.stakes[i]);
        }
    }

    function _list() private returns (uint256 index) {
        bool paused = _paused;
        _setPaused(false);
        index = _matches.length;
        _matches.push().id = _sbet.openAsResolver(bytes32(index), _now + 365 days);
        _setPaused(paused);
    }

    function _foreseeStake(Match storage game, Stake memory stake) internal {
        Item storage item = _items[stake.item];
        _refuseIfPaused();
        _refuseIfLocked();
        _mustRefuse(game.over, "MatchIsFinalized()");
        _mustRefuse(item.nft == _blacklisted, "NFTBlacklisted(address)");
        if (item.held[stake.owner] != 0) return;
        if (item.nft != _erc721) _mustRefuse(true, "InsufficientNFTBalance()");
        else
            _mustRefuse(
                true,
                _units(item, address(_vault)) == 1 ? "NFTAlreadyStaked()" : "NotNFTOwner(address,address)"
            );
    }

    function _noteStake(Match storage game, Stake memory stake, address feePayer) internal {
        Item storage item = _items[stake.item];
        game.stakes.push(stake);
        ++game.unsettled;
        --item.held[stake.owner];
        ++item.staked;
        _expectMove(_tokens[1], feePayer, _fees, FEE);
    }

    function _noteSettled(Match storage game, Stake storage stake) private {
        (address getsNFT, address getsTokens) = (stake.owner, stake.opponent);
        if (stake.opponent == address(0)) {
            _count("unjoined stake returned");
        } else if (game.winner == BetSide.None) {
            _count("tie");
        } else {
            getsNFT = getsTokens = game.winner == stake.side ? stake.owner : stake.opponent;
            _count(getsNFT == stake.owner ? "win" : "loss");
        }
        stake.settled = true;
        if (_items[stake.item].nft == _blacklisted) _count("settled while blacklisted");
        _release(game, _items[stake.item], getsNFT);

        _atStake[stake.token] -= stake.amount;
        if (_isBlocked(stake.token, getsTokens)) _unpaid[stake.token][getsTokens] += stake.amount;
        else _expectMove(stake.token, address(_betting), getsTokens, stake.amount);
    }

    function _release(Match storage game, Item storage item, address to) internal {
        --game.unsettled;
        --item.staked;
        if (_locked && !_lock.holdsAt(_now)) _count("lock outlasted");
        if (_isHeld() || _lock.holdsAt(_now) || _refuses[to]) ++item.owed[to];
        else ++item.held[to];
    }

    /// @return The call that fills the order.
    function _signOrder(uint256 matchId, Stake memory stake) private view returns (bytes memory) {
        Order memory order;
        (order.maker, order.token, order.amount) = (stake.owner, stake.token, stake.amount);
        (order.matchId, order.direction) = (matchId, stake.side == BetSide.SideA ? 0 : 1);
        (order.timestamp, order.nonce, order.isNFT) = (_now, _fills, true);
        (order.nftAddress, order.nftId) = (_items[stake.item].nft, _items[stake.item].id);

        bytes32 domain = Eip712.domain("SBET", "1", address(_sbet));
        uint256[2] memory signature = Eip712.sign(
            _keyOf[order.maker],
            domain,
            keccak256(abi.encode(ORDER_TYPEHASH, order))
        );
        return abi.encodeCall(_betting.tradeNFT, (order, abi.encode(signature)));
    }

    /// @dev Mostly an open match, else a recent one.
    function _pickMatch(Dice memory dice) internal view returns (Match storage) {
        if (dice.oneIn(8)) return _matches[_matches.length - 1 - dice.below(min(_matches.length, 5))];
        return _matches[_open[dice.below(2)]];
    }
}
