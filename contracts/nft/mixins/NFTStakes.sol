// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MAX_PRICE} from "../../common/Units.sol";
import {MatchIds} from "../../exchange/libraries/MatchIds.sol";
import {Refunds} from "../../exchange/libraries/Refunds.sol";
import {BetSide, MatchState} from "../../exchange/SBETTypes.sol";
import {MAX_OUTCOMES, MIN_OUTCOMES} from "../../markets/MarketTypes.sol";
import {INFTStakes} from "../interfaces/INFTStakes.sol";
import {NFTAdmission} from "./NFTAdmission.sol";

/// @title Each match's stakes, and their settlement
/// @dev A stake carries its own opponent, so each settles alone and in any order.
abstract contract NFTStakes is NFTAdmission {
    struct Stake {
        address owner;
        BetSide side;
        bool settled;
        address nftAddress;
        uint256 nftId;
        address opponent;
        address token;
        uint256 amount;
    }

    /// @dev At its worst a stake costs 500,000 gas to settle.
    uint256 private constant MAX_SETTLEMENTS = 30;

    mapping(uint256 matchId => Stake[]) internal _stakes;
    mapping(uint256 matchId => mapping(address nftAddress => mapping(uint256 nftId => uint256))) internal _unsettled;

    /// @inheritdoc INFTStakes
    function finalizeMatchNFTs(uint256 matchId, BetSide outcome) external {
        finalizeMatchNFTsBatch(matchId, outcome, 0, _stakes[matchId].length);
    }

    /// @inheritdoc INFTStakes
    function getStakedNFTCount(uint256 matchId) external view returns (uint256) {
        return _stakes[matchId].length;
    }

    /// @inheritdoc INFTStakes
    function getMatchNFTCount(uint256 matchId) external view returns (uint256) {
        return _stakes[matchId].length;
    }

    /// @inheritdoc INFTStakes
    function getStakedNFT(
        uint256 matchId,
        uint256 index
    ) external view returns (address owner, address nftAddress, uint256 nftId, BetSide side, bool claimed) {
        Stake storage stake = _stakeAt(matchId, index);
        return (stake.owner, stake.nftAddress, stake.nftId, stake.side, stake.settled);
    }

    /// @inheritdoc INFTStakes
    function getCounterStake(
        uint256 matchId,
        uint256 index
    ) external view returns (address opponent, address token, uint256 amount) {
        Stake storage stake = _stakeAt(matchId, index);
        return (stake.opponent, stake.token, stake.amount);
    }

    /// @inheritdoc INFTStakes
    function isNFTStaked(uint256 matchId, address nftAddress, uint256 nftId) external view returns (bool) {
        return _unsettled[matchId][nftAddress][nftId] != 0;
    }

    /// @inheritdoc INFTStakes
    function finalizeMatchNFTsBatch(
        uint256 matchId,
        BetSide outcome,
        uint256 fromIdx,
        uint256 toIdx
    ) public whenPaying nonReentrant {
        if (outcome != getNFTWinner(matchId)) revert InvalidBetSide();
        Stake[] storage stakes = _stakes[matchId];
        if (stakes.length == 0) revert NoNFTStaked();
        if (fromIdx > toIdx || toIdx > stakes.length) revert InvalidRange();
        if (toIdx - fromIdx > MAX_SETTLEMENTS) revert InvalidBatchSize();

        for (uint256 i = fromIdx; i < toIdx; ++i) {
            if (!stakes[i].settled) _settle(matchId, stakes[i], outcome);
        }
    }

    /// @inheritdoc INFTStakes
    function getNFTWinner(uint256 matchId) public view returns (BetSide) {
        BetSide winner = EXCHANGE.getMatchWinner(matchId);
        return
            (MatchIds.belongsToResolver(matchId) ? _isVoidMarket(matchId) : _wasRecovered(matchId))
                ? BetSide.None
                : winner;
    }

    /// @dev Records a stake and moves its NFT into the vault. The caller has had the exchange mark the match as staked.
    function _addStake(
        uint256 matchId,
        address user,
        BetSide side,
        address nftAddress,
        uint256 nftId,
        address opponent
    ) internal returns (Stake storage stake) {
        _requireStakeable(user, nftAddress, nftId);

        stake = _stakes[matchId].push();
        (stake.owner, stake.side, stake.opponent) = (user, side, opponent);
        (stake.nftAddress, stake.nftId) = (nftAddress, nftId);
        ++_unsettled[matchId][nftAddress][nftId];

        emit NFTStaked(user, nftAddress, nftId);

        VAULT.deposit(user, nftAddress, nftId, 1);
    }

    function _settle(uint256 matchId, Stake storage stake, BetSide outcome) private {
        bool lost = outcome != BetSide.None && outcome != stake.side && stake.opponent != address(0);

        stake.settled = true;
        --_unsettled[matchId][stake.nftAddress][stake.nftId];

        _deliverOrHold(lost ? stake.opponent : stake.owner, stake.nftAddress, stake.nftId);
        _payOrHold(stake.token, outcome == stake.side ? stake.owner : stake.opponent, stake.amount);
    }

    /// @dev A void market settles each of its n outcomes at MAX_PRICE / n. That must not hand side B everything.
    function _isVoidMarket(uint256 matchId) private view returns (bool) {
        MatchState memory state = EXCHANGE.getMatchState(matchId);
        (bool refundable, ) = Refunds.termsOf(state, matchId);
        if (refundable || state.price == 0) return false;

        uint256 outcomes = MAX_PRICE / state.price;
        return outcomes >= MIN_OUTCOMES && outcomes <= MAX_OUTCOMES && state.price == MAX_PRICE / outcomes;
    }

    /// @dev An earlier release's exchange cannot say, and must not trap the stakes. Starving the call of gas would
    /// leave too little to settle with.
    function _wasRecovered(uint256 matchId) private view returns (bool) {
        try EXCHANGE.wasRecovered(matchId) returns (bool recovered) {
            return recovered;
        } catch {
            return false;
        }
    }

    function _stakeAt(uint256 matchId, uint256 index) private view returns (Stake storage) {
        if (index >= _stakes[matchId].length) revert NFTNotStaked();
        return _stakes[matchId][index];
    }
}
