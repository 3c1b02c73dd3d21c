// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {Arrays} from "@openzeppelin/contracts/utils/Arrays.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Treasuries} from "../../common/Treasuries.sol";
import {INFTVault} from "../../nft/interfaces/INFTVault.sol";
import {NFTReceiver} from "../../nft/NFTReceiver.sol";
import {NFTs, NFTStandard} from "../../nft/NFTs.sol";
import {ITreasuryLink} from "../interfaces/ITreasuryLink.sol";
import {ITreasuryNFTManager} from "../interfaces/ITreasuryNFTManager.sol";

/// @title The treasury's depositor at the NFT vault
contract TreasuryNFTManager is ITreasuryNFTManager, NFTReceiver, AccessControl, ReentrancyGuardTransient {
    bytes32 public constant NFT_MANAGER_ROLE = keccak256("NFT_MANAGER_ROLE");
    uint256 private constant MAX_BATCH_SIZE = 50;

    /// @inheritdoc ITreasuryNFTManager
    address public treasury;
    /// @inheritdoc ITreasuryNFTManager
    address public nftVault;

    modifier managing() {
        _checkRole(NFT_MANAGER_ROLE);
        if (ITreasuryLink(treasury).isEmergencyPaused()) revert ContractPaused();
        if (ITreasuryLink(treasury).isLocked()) revert ContractIsLocked();
        _;
    }

    constructor(address admin, address initialTreasury) {
        if (admin == address(0)) revert ZeroAddress();
        if (!Treasuries.isTreasury(initialTreasury)) revert InvalidTreasury();

        treasury = initialTreasury;
        _grantRole(DEFAULT_ADMIN_ROLE, admin);
        _grantRole(NFT_MANAGER_ROLE, admin);
    }

    /// @inheritdoc ITreasuryNFTManager
    function depositNFT(address nft, uint256 tokenId, uint256 amount) external managing nonReentrant {
        emit NFTDeposited(msg.sender, nft, tokenId, amount);

        _deposit(nft, tokenId, amount);
    }

    /// @inheritdoc ITreasuryNFTManager
    function withdrawNFT(address nft, uint256 tokenId, uint256 amount) external managing nonReentrant {
        emit NFTWithdrawn(msg.sender, nft, tokenId, amount);

        _vault().withdraw(nft, tokenId, amount, msg.sender);
    }

    /// @inheritdoc ITreasuryNFTManager
    function batchDepositNFTs(
        address[] calldata nfts,
        uint256[] calldata tokenIds,
        uint256[] calldata amounts
    ) external managing nonReentrant {
        if (nfts.length != tokenIds.length || nfts.length != amounts.length) revert LengthMismatch();
        if (nfts.length > MAX_BATCH_SIZE) revert BatchTooLarge();

        emit BatchNFTDeposited(msg.sender, nfts, tokenIds, amounts);

        for (uint256 i; i < nfts.length; ++i) _deposit(nfts[i], tokenIds[i], amounts[i]);
    }

    /// @inheritdoc ITreasuryNFTManager
    function batchWithdrawNFTs(
        address[] calldata nfts,
        uint256[] calldata tokenIds,
        uint256[] calldata amounts
    ) external managing nonReentrant {
        emit BatchNFTWithdrawn(msg.sender, nfts, tokenIds, amounts);

        _vault().batchWithdraw(nfts, tokenIds, amounts, msg.sender);
    }

    /// @inheritdoc ITreasuryNFTManager
    function setNFTVault(address vault) external onlyRole(DEFAULT_ADMIN_ROLE) {
        if (vault == address(0)) revert ZeroAddress();

        emit NFTVaultUpdated(nftVault, vault);

        nftVault = vault;
    }

    /// @inheritdoc ITreasuryNFTManager
    function followMigration() external {
        address successor = ITreasuryLink(treasury).successor();
        if (successor == address(0)) revert InvalidTreasury();

        emit TreasuryUpdated(treasury, successor);

        treasury = successor;
    }

    /// @inheritdoc ITreasuryNFTManager
    function getTokenIds(address nft) external view returns (uint256[] memory) {
        INFTVault vault = _vault();
        uint256[] memory ids = vault.getTokenIds(nft);
        uint256 count;
        for (uint256 i; i < ids.length; ++i) {
            if (vault.holdingOf(address(this), nft, ids[i]) != 0) ids[count++] = ids[i];
        }
        return Arrays.slice(ids, 0, count);
    }

    /// @dev The NFT passes through this contract, since the vault takes the treasury's only from the treasury itself.
    function _deposit(address nft, uint256 tokenId, uint256 amount) private {
        INFTVault vault = _vault();
        if (!vault.isTokenAllowed(nft)) revert TokenNotAllowed(nft);
        NFTStandard standard = NFTs.standardOf(nft);
        if (standard == NFTStandard.None) revert UnsupportedNFTType();

        NFTs.transfer(standard, nft, tokenId, amount, msg.sender, address(this));
        IERC721(nft).setApprovalForAll(address(vault), true);
        vault.deposit(address(this), nft, tokenId, amount);
        IERC721(nft).setApprovalForAll(address(vault), false);
    }

    function _vault() private view returns (INFTVault) {
        if (nftVault == address(0)) revert NftVaultUnset();
        return INFTVault(nftVault);
    }
}
