// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BetSide} from "../../exchange/SBETTypes.sol";

/// @param claimed Whether the stake has been settled.
struct NFTStake {
    address owner;
    address nftAddress;
    uint256 nftId;
    BetSide side;
    bool claimed;
}

/// @notice The most that the caller will pay as a fee, which can change ahead of its call.
/// @param token Zero for ETH. It does not matter while there is no fee.
struct FeeLimit {
    address token;
    uint256 amount;
}

/// @title Staked NFTs, and their settlement
/// @notice A stake is one ERC-721 token or one unit of an ERC-1155 id. Its owner approves the vault, which must
/// allow the collection. Side A is long: it wins at a final price above one half, and one half is a tie.
interface INFTStakes {
    event NFTStaked(address indexed user, address indexed nftAddress, uint256 nftId);
    /// @notice A bet has both its sides.
    event NFTBetMatched(uint256 indexed matchId, address indexed sideA, address indexed sideB);
    /// @notice A token fee that was paid within a `FeeLimit`, straight to the fee module. That module logs the others.
    event NFTFeePaid(address indexed user, address indexed nftAddress, address token, uint256 amount);
    event NFTBlacklistUpdated(address indexed nftAddress, bool blacklisted);

    /// @notice The collection is not a contract.
    error InvalidNFTAddress();
    /// @notice The collection claims neither ERC-721 nor ERC-1155, or both.
    error UnsupportedNFTType();
    error NFTBlacklisted(address nftAddress);
    error NFTAlreadyStaked();
    error NotNFTOwner(address claimed, address actual);
    error InsufficientNFTBalance();
    /// @notice The vault is not approved for the NFT.
    error NFTNotApproved();
    error InsufficientETHForNFTFee(uint256 required, uint256 sent);
    /// @notice The fee is in another token than the caller's limit, or above it.
    error FeeAboveLimit(address token, uint256 amount);
    error CannotSelfBet();
    error NoNFTStaked();
    /// @notice `outcome` is not what `getNFTWinner` gives.
    error InvalidBetSide();
    /// @notice The range is backwards or past the last stake.
    error InvalidRange();
    /// @notice More than 30 stakes to settle, or 100 collections.
    error InvalidBatchSize();
    error LengthMismatch();

    /// @notice Settles all of a finalized match's stakes, if there are at most 30. Anyone can call it.
    /// @dev A tie, or a bet that nobody joined, returns the stakes. An NFT that cannot be delivered waits for
    /// `claimNFT`, and tokens for `withdrawUnpaid`.
    function finalizeMatchNFTs(uint256 matchId, BetSide outcome) external;

    /// @notice Settles the stakes from `fromIdx` up to, but not including, `toIdx`. Settled ones are passed over.
    function finalizeMatchNFTsBatch(uint256 matchId, BetSide outcome, uint256 fromIdx, uint256 toIdx) external;

    /// @notice Stops new stakes from a collection. Those already made settle as usual. Owner only.
    function setNFTBlacklist(address nftAddress, bool blacklisted) external;

    function batchSetNFTBlacklist(address[] calldata nftAddresses, bool[] calldata blacklisted) external;

    /// @notice The fee that `user` pays to stake from a collection. ETH is sent with the call, and more is returned.
    /// A token is approved to this contract for a call that takes a `FeeLimit`, and otherwise to `spender`, whose
    /// admin can then draw all of that allowance.
    /// @param betValue The tokens staked against the NFT if they are the fee's token, and otherwise zero.
    function getNFTFee(
        address user,
        address nftAddress,
        uint256 betValue
    ) external view returns (uint256 amount, address token, address spender);

    /// @notice `getNFTFee`, for a stake of `stake` in `stakeToken`.
    function getNFTOrderFee(
        address user,
        address nftAddress,
        address stakeToken,
        uint256 stake
    ) external view returns (uint256 amount, address token, address spender);

    /// @notice The exchange's `getMatchWinner`, except that a recovery is a tie. So is a void prediction market: a
    /// plain resolver match's price of `MAX_PRICE / n`, for n up to 20.
    function getNFTWinner(uint256 matchId) external view returns (BetSide);

    /// @notice How many stakes the match has, settled or not.
    function getStakedNFTCount(uint256 matchId) external view returns (uint256);

    /// @notice The same as `getStakedNFTCount`.
    function getMatchNFTCount(uint256 matchId) external view returns (uint256);

    function getStakedNFT(
        uint256 matchId,
        uint256 index
    ) external view returns (address owner, address nftAddress, uint256 nftId, BetSide side, bool claimed);

    /// @return opponent Who gets the NFT if its side loses, or zero while nobody has joined.
    /// @return token What the opponent staked against it, if it came from an order.
    /// @return amount How much of that.
    function getCounterStake(
        uint256 matchId,
        uint256 index
    ) external view returns (address opponent, address token, uint256 amount);

    /// @notice Whether the match has an unsettled stake of this id.
    function isNFTStaked(uint256 matchId, address nftAddress, uint256 nftId) external view returns (bool);

    function isNFTBlacklisted(address nftAddress) external view returns (bool);

    /// @notice The opposite of `isNFTBlacklisted`.
    function isNFTSafe(address nftAddress) external view returns (bool);

    function checkNFTType(address nftAddress) external view returns (bool is721, bool is1155);
}
