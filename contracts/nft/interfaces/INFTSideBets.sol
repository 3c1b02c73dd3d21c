// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {FeeLimit} from "./INFTStakes.sol";

struct NFTRef {
    address collection;
    uint256 id;
}

/// @param counterCollection What side B must stake from. Zero means side A's collection, or with an opponent named,
/// any.
/// @param opponent The only account that may join, or zero.
/// @param termsSetAt The match's field of that name, so that the owner cannot slip terms in ahead of the offer.
/// @param expiry The last second in which the bet can be joined, or zero for no limit.
struct SideBetTerms {
    address counterCollection;
    address opponent;
    uint256 termsSetAt;
    uint40 expiry;
}

/// @title One NFT against another
/// @notice A match has any number of such bets, each known by the index of side A's stake. Each side pays its
/// collection's fee. The functions that take no index mean the match's first bet. A new bet takes that place only if
/// the one there was withdrawn, or has expired with nobody joining.
interface INFTSideBets {
    /// @param counterCollection What side B must stake from, or zero for anything.
    /// @param opponent Who may join, or zero for anyone.
    event NFTBetCreated(uint256 indexed matchId, address indexed sideA, address counterCollection, address opponent);
    event NFTBetCancelled(uint256 indexed matchId);
    /// @notice Follows each `NFTBetCreated`, `NFTBetMatched` and `NFTBetCancelled` of a side bet, to say which.
    event SideBetChanged(uint256 indexed matchId, uint256 indexed index);

    /// @notice Not raised: a match has any number of bets.
    error BetAlreadyStarted();
    error NoBetCreated();
    error SideBAlreadyFilled();
    error BetExpired();
    error NotNamedOpponent();
    error WrongCollection(address expected);
    /// @notice The bet or its match is not as the caller last saw it.
    error TermsChanged();
    /// @notice Only side A can withdraw its bet.
    error CallerNotNFTOwner();

    /// @notice Stakes an NFT on side A, on the caller's terms and within its limit on the fee.
    function offerSideBet(
        uint256 matchId,
        NFTRef calldata stake,
        SideBetTerms calldata terms,
        FeeLimit calldata limit
    ) external payable returns (uint256 index);

    /// @notice Stakes an NFT on side B, only if side A's is `against`: an index is used again after a withdrawal.
    function joinSideBet(
        uint256 matchId,
        uint256 index,
        NFTRef calldata stake,
        NFTRef calldata against,
        FeeLimit calldata limit
    ) external payable;

    /// @notice Withdraws side A's stake, until someone joins. While payouts are held the NFT waits for `claimNFT`.
    function cancelSideBet(uint256 matchId, uint256 index) external;

    /// @return sideA Zero if no side bet has this index.
    /// @return sideB Zero until someone joins.
    /// @return terms With a `counterCollection` of zero for any.
    function getSideBet(
        uint256 matchId,
        uint256 index
    ) external view returns (address sideA, address sideB, SideBetTerms memory terms);

    /// @notice Stakes an NFT on side A, for anyone to join with one from the same collection.
    /// @dev It accepts whatever terms the owner set in an earlier block. Prefer `offerSideBet`.
    function createBetWithNFT(uint256 matchId, address nftAddress, uint256 nftId) external payable;

    /// @notice `offerSideBet`, whatever the fee.
    function createBetWithTerms(
        uint256 matchId,
        address nftAddress,
        uint256 nftId,
        address counterCollection,
        address opponent,
        uint256 termsSetAt,
        uint40 expiry
    ) external payable;

    /// @notice Stakes an NFT on side B, against whatever side A held before this block. Prefer `joinSideBet`.
    function joinBetWithNFT(uint256 matchId, address nftAddress, uint256 nftId) external payable;

    /// @notice Joins the latest bet in which side A staked this NFT, whatever the fee.
    function joinBetAgainst(
        uint256 matchId,
        address nftAddress,
        uint256 nftId,
        address againstAddress,
        uint256 againstId
    ) external payable;

    /// @notice `cancelSideBet`, for the match's first bet if the caller can withdraw that, or else for its own latest.
    function cancelNFTBet(uint256 matchId) external;

    function getNFTBetParticipants(uint256 matchId) external view returns (address sideA, address sideB);

    /// @return index Side A's place among the match's stakes.
    /// @return counterCollection What side B must stake from, or zero for anything.
    /// @return opponent Who may join, or zero for anyone.
    /// @return expiry The last second in which it can be joined, or zero.
    function getNFTBetTerms(
        uint256 matchId
    ) external view returns (uint256 index, address counterCollection, address opponent, uint256 expiry);
}
