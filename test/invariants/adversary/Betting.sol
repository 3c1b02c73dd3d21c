// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Order} from "../../../contracts/exchange/SBETTypes.sol";
import {NFTRef, SideBetTerms} from "../../../contracts/nft/interfaces/INFTSideBets.sol";
import {FeeLimit} from "../../../contracts/nft/interfaces/INFTStakes.sol";
import {INFTFeeRules} from "../../../contracts/treasury/interfaces/INFTFeeRules.sol";
import {Dice} from "../support/Dice.sol";
import {Contest, Contests, Holding, Kind, Prize} from "./Contests.sol";

/// @title Bets of every kind, by honest bettors and by the adversary's account
abstract contract Betting is Contests {
    bytes32 private constant ORDER_TYPEHASH = keccak256(
        "Order(address maker,address taker,address token,uint256 matchId,uint256 amount,uint32 price,uint8 direction,"
        "uint256 expiry,uint256 timestamp,uint256 orderGroup,uint256 nonce,bool isNFT,address nftAddress,uint256 nftId)"
    );

    function bet(bytes32 seed) external {
        Dice memory dice = _roll(seed);
        (bool found, uint256 index) = _findOpen(dice);
        if (!found) return;

        Contest storage c = _contests[index];
        (address bettor, uint256 way) = (dice.pick(_bettors), dice.below(c.kind == Kind.Market ? 5 : 3));
        if (c.kind == Kind.QuietMarket || way == 3) _buyOrSell(dice, c, bettor);
        else if (c.kind == Kind.OwnersPool || way == 4) _joinPool(dice, c, bettor);
        else if (way == 0 && c.prizes.length < 4) _stakeNFTs(dice, c, bettor);
        else _trade(dice, c, bettor);
    }

    function _trade(Dice memory dice, Contest storage c, address taker) private {
        address maker = _other(dice, taker);
        bytes memory data = _tradeCall(dice, c, maker, taker);
        uint256[4] memory before = [
            _balance(c.token, maker),
            _balance(c.token, taker),
            _fees(c.token),
            _pending(c.token)
        ];
        if (!_try(taker, address(_sbet), data, "trade")) return;

        _notePaid(c.token, maker, before[0]);
        _notePaid(c.token, taker, before[1]);
        _noteFee(c.token, _fees(c.token) - before[2], _pending(c.token) - before[3]);
        c.holdings[maker].position = _sbet.getPositionDirect(c.matchId, c.token, maker);
        c.holdings[taker].position = _sbet.getPositionDirect(c.matchId, c.token, taker);
        c.staked = c.staked || c.holdings[taker].position != 0;
    }

    function _buyOrSell(Dice memory dice, Contest storage c, address bettor) private {
        (Holding storage holding, uint256 outcome) = (c.holdings[bettor], dice.below(2));
        bool sells = holding.shares[outcome] != 0 && dice.oneIn(2);
        uint256 units = sells ? holding.shares[outcome] : _sum(dice, c.token);
        uint256 before = _balance(c.token, bettor);
        if (!_try(bettor, address(_amm), _ammCall(c, outcome, units, sells), "AMM trade")) return;

        int256 paid = _notePaid(c.token, bettor, before);
        holding.paidToAMM += paid;
        c.traded = true;
        holding.shares[outcome] = sells ? 0 : holding.shares[outcome] + units;
    }

    function _joinPool(Dice memory dice, Contest storage c, address bettor) private {
        (uint256 outcome, uint256 amount) = (dice.below(2), _sum(dice, c.token));
        if (!_try(bettor, address(_pools), abi.encodeCall(_pools.joinPoolBet, (c.poolId, outcome, amount)), "pool bet"))
            return;

        _expectMove(c.token, bettor, address(_pools), amount);
        c.holdings[bettor].poolStakes[outcome] += amount;
        c.backing[outcome] += amount;
        c.staked = true;
    }

    /// @dev Both sides allow no fee, and the adversary may set one just ahead of them.
    function _stakeNFTs(Dice memory dice, Contest storage c, address a) private {
        (address b, bool sandwiched) = (_other(dice, a), dice.oneIn(6));
        (NFTRef memory first, uint256 index) = (_mintNFT(a), c.prizes.length);
        if (sandwiched) _setNFTFee(c.token, _sum(dice, c.token));
        bool offered = _try(a, address(_bets), _offerCall(c, first), sandwiched ? "NFT bet behind a fee" : "NFT bet");
        if (sandwiched) _setNFTFee(c.token, 0);
        if (!offered) return;

        c.staked = true;
        c.prizes.push(Prize(first.id, [a, b]));
        NFTRef memory second = _mintNFT(b);
        _attempt(b, address(_bets), _joinCall(c, index, second, first));
        c.prizes.push(Prize(second.id, [a, b]));
    }

    function _mintNFT(address owner) private returns (NFTRef memory) {
        _collection.mint(owner, ++_serial);
        return NFTRef(address(_collection), _serial);
    }

    function _setNFTFee(address token, uint256 fee) private {
        _call(_admin, _at["TreasuryNFTFees"], abi.encodeCall(INFTFeeRules.setDefaultFee, (fee, token, 0, false)));
    }

    function _tradeCall(
        Dice memory dice,
        Contest storage c,
        address maker,
        address taker
    ) private returns (bytes memory) {
        Order memory order;
        (order.maker, order.token, order.matchId, order.amount) = (maker, c.token, c.matchId, _sum(dice, c.token));
        (order.price, order.direction) = (uint32(dice.between(5e7, 95e7)), uint8(dice.below(2)));
        (order.timestamp, order.nonce) = (_now, ++_serial);
        address app = dice.oneIn(5) ? _admin : _app;
        uint256[5][] memory orders = _pack(order);
        return abi.encodeCall(_sbet.tradeWith, (order.amount, 0, order.matchId, order.token, orders, 0, app, taker));
    }

    function _pack(Order memory order) private view returns (uint256[5][] memory orders) {
        uint256[2] memory signature = _sign(order.maker, "SBET", address(_sbet), abi.encode(ORDER_TYPEHASH, order))[0];
        bytes memory words = bytes.concat(
            abi.encodePacked(order.maker, uint16(order.direction), uint80(order.timestamp)),
            abi.encodePacked(uint128(order.amount), order.price, uint96(0), order.nonce, signature)
        );
        orders = new uint256[5][](1);
        orders[0] = abi.decode(words, (uint256[5]));
    }

    /// @dev A sale defers nothing.
    function _ammCall(
        Contest storage c,
        uint256 outcome,
        uint256 units,
        bool sells
    ) private view returns (bytes memory) {
        uint256 shares = units * (1e18 / _unit(c.token));
        if (sells) return abi.encodeCall(_amm.sellDeferring, (c.marketId, outcome, shares, 0, 0));
        return abi.encodeCall(_amm.buy, (c.marketId, outcome, shares, units));
    }

    function _offerCall(Contest storage c, NFTRef memory stake) private view returns (bytes memory) {
        SideBetTerms memory terms;
        terms.termsSetAt = _sbet.getMatchState(c.matchId).termsSetAt;
        return abi.encodeCall(_bets.offerSideBet, (c.matchId, stake, terms, FeeLimit(c.token, 0)));
    }

    function _joinCall(
        Contest storage c,
        uint256 index,
        NFTRef memory stake,
        NFTRef memory against
    ) private view returns (bytes memory) {
        return abi.encodeCall(_bets.joinSideBet, (c.matchId, index, stake, against, FeeLimit(c.token, 0)));
    }

    function _fees(address token) private view returns (uint256) {
        return _sbet.accruedFees(token) + _balance(token, address(_treasury));
    }
}
