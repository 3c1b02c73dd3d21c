// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Custody of NFTs, each on the books of the contract that deposited it
/// @notice Two contracts deposit: the betting contract, from bettors who have approved the vault, and the treasury's
/// manager, from itself. Neither can withdraw the other's. A batch has at most 50 entries.
interface INFTVault {
    event TreasurySet(address indexed prev, address indexed curr);
    event BettingSet(address indexed betting);
    event TokenAllowed(address indexed nft, bool allowed);
    event Locked(bool locked);
    event Deposit(address indexed nft, uint256 indexed tokenId, uint256 amount, address indexed from);
    event Withdraw(address indexed nft, uint256 indexed tokenId, uint256 amount, address indexed to);
    event EmergencyTransfer(address indexed nft, uint256 indexed tokenId, address indexed to);

    /// @notice The caller is not the betting contract, nor the treasury's manager depositing its own NFT.
    error NotTreasury();
    error InvalidAddress();
    error BettingAlreadySet();
    /// @notice The contract claims neither ERC-721 nor ERC-1155, or both.
    error UnsupportedNFTType();
    error TokenNotAllowed(address token);
    error ERC721InvalidAmount();
    /// @notice The amount is zero, or more than is on the caller's books.
    error InvalidAmount();
    /// @notice The collection reported a transfer that did not happen.
    error NFTNotReceived();
    error ContractLocked();
    error MustBeLocked();
    /// @notice The NFT is not owed to that account, and is not the treasury's.
    error NotOwed();
    error LengthMismatch();
    error BatchTooLarge();

    function deposit(address user, address nft, uint256 tokenId, uint256 amount) external;

    function batchDeposit(
        address user,
        address[] calldata nfts,
        uint256[] calldata tokenIds,
        uint256[] calldata amounts
    ) external;

    /// @notice Sends NFTs from the caller's own books. The allowlist does not apply.
    function withdraw(address nft, uint256 tokenId, uint256 amount, address to) external;

    function batchWithdraw(
        address[] calldata nfts,
        uint256[] calldata tokenIds,
        uint256[] calldata amounts,
        address to
    ) external;

    /// @notice While locked, sends `to` what settled bets owe it of this id, or else all the treasury's. Owner only,
    /// like the four below.
    function emergencyTransfer(address nft, uint256 tokenId, address to) external;

    /// @notice Names the betting contract, once: it can move every NFT for which the vault is approved.
    function setBetting(address newBetting) external;

    /// @notice Names the treasury's NFT manager. A former one can still withdraw what is on its books.
    function setTreasury(address newTreasury) external;

    /// @notice Lets a collection be deposited, or stops it.
    function setTokenAllowed(address nft, bool allowed) external;

    /// @notice Stops deposits and withdrawals. Ownership cannot be renounced meanwhile.
    /// @notice Stops deposits and withdrawals. Bettors' NFTs are held for up to 30 days, and can be again only after
    /// 60 days with no lock.
    function setLocked(bool isLocked) external;

    function betting() external view returns (address);

    function treasury() external view returns (address);

    function locked() external view returns (bool);

    function isTokenAllowed(address nft) external view returns (bool);

    /// @notice Up to 1,000 of the collection's ids that are on anyone's books.
    function getTokenIds(address nft) external view returns (uint256[] memory);

    /// @notice How many of an id are on anyone's books.
    function balanceOf(address nft, uint256 tokenId) external view returns (uint256);

    function holdingOf(address depositor, address nft, uint256 tokenId) external view returns (uint256);

    /// @notice "ERC721" or "ERC1155". Reverts for anything else.
    function getNFTType(address nft) external view returns (string memory);
}
