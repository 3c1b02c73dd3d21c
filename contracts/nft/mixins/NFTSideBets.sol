// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Orders} from "../../exchange/libraries/Orders.sol";
import {BetSide} from "../../exchange/SBETTypes.sol";
import {INFTSideBets, NFTRef, SideBetTerms} from "../interfaces/INFTSideBets.sol";
import {FeeLimit} from "../interfaces/INFTStakes.sol";
import {NFTStakes} from "./NFTStakes.sol";

/// @title A match's bets of one NFT against another
abstract contract NFTSideBets is INFTSideBets, NFTStakes {
    struct SideBet {
        address sideA;
        address sideB;
        uint40 termsSetAt;
        uint40 expiry;
        address counterCollection;
        address opponent;
    }

    /// @dev What the functions without an index mean. An index may since have gone to another stake, or to none.
    /// @param hasFirst Whether `first` is in use.
    /// @param firstLeftAt When a first bet last gave up that place.
    struct Book {
        bool hasFirst;
        uint96 first;
        uint40 firstLeftAt;
        mapping(uint256 index => SideBet) bets;
        mapping(address sideA => uint256 index) latestBy;
        mapping(address collection => mapping(uint256 id => uint256 index)) latestOf;
    }

    mapping(uint256 matchId => Book) private _books;

    /// @inheritdoc INFTSideBets
    function offerSideBet(
        uint256 matchId,
        NFTRef calldata stake,
        SideBetTerms calldata terms,
        FeeLimit calldata limit
    ) external payable nonReentrant returns (uint256 index) {
        index = _offer(matchId, stake, terms);
        _chargeFeeWithin(stake.collection, 0, limit);
    }

    /// @inheritdoc INFTSideBets
    function joinSideBet(
        uint256 matchId,
        uint256 index,
        NFTRef calldata stake,
        NFTRef calldata against,
        FeeLimit calldata limit
    ) external payable nonReentrant {
        _unjoined(matchId, index);
        if (!_isStakeOf(matchId, index, against)) revert TermsChanged();
        _join(matchId, index, stake);
        _chargeFeeWithin(stake.collection, 0, limit);
    }

    /// @inheritdoc INFTSideBets
    function createBetWithNFT(uint256 matchId, address nftAddress, uint256 nftId) external payable nonReentrant {
        uint256 termsSetAt = EXCHANGE.getMatchState(matchId).termsSetAt;
        _offer(matchId, NFTRef(nftAddress, nftId), SideBetTerms(address(0), address(0), termsSetAt, 0));
        // Terms from this very block cannot have been seen by the caller.
        if (termsSetAt == block.timestamp) revert TermsChanged();
        _chargeFee(nftAddress, 0);
    }

    /// @inheritdoc INFTSideBets
    function createBetWithTerms(
        uint256 matchId,
        address nftAddress,
        uint256 nftId,
        address counterCollection,
        address opponent,
        uint256 termsSetAt,
        uint40 expiry
    ) external payable nonReentrant {
        SideBetTerms memory terms;
        (terms.counterCollection, terms.opponent) = (counterCollection, opponent);
        (terms.termsSetAt, terms.expiry) = (termsSetAt, expiry);
        _offer(matchId, NFTRef(nftAddress, nftId), terms);
        _chargeFee(nftAddress, 0);
    }

    /// @inheritdoc INFTSideBets
    function joinBetWithNFT(uint256 matchId, address nftAddress, uint256 nftId) external payable nonReentrant {
        // A bet that was replaced in this very block is not the one that the caller saw.
        if (_books[matchId].firstLeftAt == block.timestamp) revert TermsChanged();
        _join(matchId, _first(matchId), NFTRef(nftAddress, nftId));
        _chargeFee(nftAddress, 0);
    }

    /// @inheritdoc INFTSideBets
    function joinBetAgainst(
        uint256 matchId,
        address nftAddress,
        uint256 nftId,
        address againstAddress,
        uint256 againstId
    ) external payable nonReentrant {
        uint256 index = _books[matchId].latestOf[againstAddress][againstId];
        if (
            _books[matchId].bets[index].sideA == address(0) ||
            !_isStakeOf(matchId, index, NFTRef(againstAddress, againstId))
        ) {
            _unjoined(matchId, _first(matchId));
            revert TermsChanged();
        }
        _join(matchId, index, NFTRef(nftAddress, nftId));
        _chargeFee(nftAddress, 0);
    }

    /// @inheritdoc INFTSideBets
    function cancelNFTBet(uint256 matchId) external {
        Book storage book = _books[matchId];
        (uint256 first, uint256 latest) = (_first(matchId), book.latestBy[msg.sender]);
        bool ownsFirst = book.bets[first].sideA == msg.sender && book.bets[first].sideB == address(0);
        cancelSideBet(matchId, !ownsFirst && book.bets[latest].sideA == msg.sender ? latest : first);
    }

    /// @inheritdoc INFTSideBets
    function getSideBet(
        uint256 matchId,
        uint256 index
    ) external view returns (address sideA, address sideB, SideBetTerms memory terms) {
        SideBet storage bet = _books[matchId].bets[index];
        return (bet.sideA, bet.sideB, SideBetTerms(bet.counterCollection, bet.opponent, bet.termsSetAt, bet.expiry));
    }

    /// @inheritdoc INFTSideBets
    function getNFTBetParticipants(uint256 matchId) external view returns (address sideA, address sideB) {
        SideBet storage bet = _books[matchId].bets[_first(matchId)];
        return (bet.sideA, bet.sideB);
    }

    /// @inheritdoc INFTSideBets
    function getNFTBetTerms(
        uint256 matchId
    ) external view returns (uint256 index, address counterCollection, address opponent, uint256 expiry) {
        index = _first(matchId);
        SideBet storage bet = _books[matchId].bets[index];
        if (bet.sideA == address(0)) revert NoBetCreated();
        return (index, bet.counterCollection, bet.opponent, bet.expiry);
    }

    /// @inheritdoc INFTSideBets
    function cancelSideBet(uint256 matchId, uint256 index) public nonReentrant {
        if (msg.sender != _unjoined(matchId, index).sideA) revert CallerNotNFTOwner();
        Stake[] storage stakes = _stakes[matchId];
        Stake memory stake = stakes[index];
        if (stake.settled) revert NFTNotStaked();

        // Later stakes keep their indexes.
        if (index == stakes.length - 1) stakes.pop();
        else stakes[index].settled = true;
        --_unsettled[matchId][stake.nftAddress][stake.nftId];
        Book storage book = _books[matchId];
        delete book.bets[index];
        if (index == _first(matchId)) (book.hasFirst, book.firstLeftAt) = (false, uint40(block.timestamp));

        emit NFTBetCancelled(matchId);
        emit SideBetChanged(matchId, index);

        if (_isPaying()) _deliverOrHold(msg.sender, stake.nftAddress, stake.nftId);
        else _hold(msg.sender, stake.nftAddress, stake.nftId);
    }

    function _offer(uint256 matchId, NFTRef memory stake, SideBetTerms memory terms) private returns (uint256 index) {
        if (terms.opponent == msg.sender) revert CannotSelfBet();
        if (EXCHANGE.markStaked(matchId) != terms.termsSetAt) revert TermsChanged();
        if (terms.counterCollection == address(0) && terms.opponent == address(0))
            terms.counterCollection = stake.collection;

        Book storage book = _books[matchId];
        index = _stakes[matchId].length;
        SideBet storage bet = book.bets[index];
        (bet.sideA, bet.termsSetAt, bet.expiry) = (msg.sender, uint40(terms.termsSetAt), terms.expiry);
        (bet.counterCollection, bet.opponent) = (terms.counterCollection, terms.opponent);
        book.latestBy[msg.sender] = book.latestOf[stake.collection][stake.id] = index;
        _takeFirstPlace(book, index);

        emit NFTBetCreated(matchId, msg.sender, terms.counterCollection, terms.opponent);
        emit SideBetChanged(matchId, index);

        _addStake(matchId, msg.sender, BetSide.SideA, stake.collection, stake.id, address(0));
    }

    function _takeFirstPlace(Book storage book, uint256 index) private {
        if (book.hasFirst) {
            SideBet storage first = book.bets[book.first];
            if (first.sideB != address(0) || !Orders.hasPassed(first.expiry)) return;
            book.firstLeftAt = uint40(block.timestamp);
        }
        (book.hasFirst, book.first) = (true, uint96(index));
    }

    function _join(uint256 matchId, uint256 index, NFTRef memory stake) private {
        uint256 termsSetAt = EXCHANGE.markStaked(matchId);
        SideBet storage bet = _unjoined(matchId, index);
        // As with a resting order, a change of terms voids the offer.
        if (termsSetAt != bet.termsSetAt) revert TermsChanged();
        if (Orders.hasPassed(bet.expiry)) revert BetExpired();
        if (msg.sender == bet.sideA) revert CannotSelfBet();
        if (bet.opponent != address(0) && msg.sender != bet.opponent) revert NotNamedOpponent();
        if (bet.counterCollection != address(0) && stake.collection != bet.counterCollection)
            revert WrongCollection(bet.counterCollection);

        bet.sideB = msg.sender;
        _stakes[matchId][index].opponent = msg.sender;

        emit NFTBetMatched(matchId, bet.sideA, msg.sender);
        emit SideBetChanged(matchId, index);

        _addStake(matchId, msg.sender, BetSide.SideB, stake.collection, stake.id, bet.sideA);
    }

    /// @return An index that no bet has, if the place is empty.
    function _first(uint256 matchId) private view returns (uint256) {
        return _books[matchId].hasFirst ? _books[matchId].first : type(uint256).max;
    }

    function _isStakeOf(uint256 matchId, uint256 index, NFTRef memory nft) private view returns (bool) {
        Stake storage stake = _stakes[matchId][index];
        return stake.nftAddress == nft.collection && stake.nftId == nft.id;
    }

    function _unjoined(uint256 matchId, uint256 index) private view returns (SideBet storage bet) {
        bet = _books[matchId].bets[index];
        if (bet.sideA == address(0)) revert NoBetCreated();
        if (bet.sideB != address(0)) revert SideBAlreadyFilled();
    }
}
