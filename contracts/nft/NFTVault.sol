// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {EnumerableSet} from "@openzeppelin/contracts/utils/structs/EnumerableSet.sol";
import {Hold} from "../common/Holds.sol";
import {Owned} from "../common/Owned.sol";
import {INFTPayouts} from "./interfaces/INFTPayouts.sol";
import {INFTVault} from "./interfaces/INFTVault.sol";
import {NFTReceiver} from "./NFTReceiver.sol";
import {NFTs, NFTStandard} from "./NFTs.sol";

/// @title Holds staked NFTs and the treasury's own
contract NFTVault is INFTVault, NFTReceiver, Owned, ReentrancyGuardTransient {
    using EnumerableSet for EnumerableSet.UintSet;
    using NFTs for NFTStandard;

    uint256 private constant MAX_BATCH_SIZE = 50;
    uint256 private constant MAX_READ = 1000;

    /// @inheritdoc INFTVault
    address public betting;
    /// @inheritdoc INFTVault
    bool public locked;
    Hold private _hold;
    /// @inheritdoc INFTVault
    address public treasury;
    /// @inheritdoc INFTVault
    mapping(address nft => bool) public isTokenAllowed;
    /// @inheritdoc INFTVault
    mapping(address nft => mapping(uint256 tokenId => uint256)) public balanceOf;
    /// @inheritdoc INFTVault
    mapping(address depositor => mapping(address nft => mapping(uint256 tokenId => uint256))) public holdingOf;
    /// @dev Fixed at the first deposit, so that a collection that changes its answer can still be withdrawn.
    mapping(address nft => NFTStandard) private _standards;
    mapping(address nft => EnumerableSet.UintSet) private _ids;

    modifier whenUnlocked() {
        if (locked) revert ContractLocked();
        _;
    }

    constructor(address initialOwner) Ownable(initialOwner) {}

    /// @inheritdoc INFTVault
    function deposit(address user, address nft, uint256 tokenId, uint256 amount) external whenUnlocked nonReentrant {
        _deposit(user, nft, tokenId, amount);
    }

    /// @inheritdoc INFTVault
    function batchDeposit(
        address user,
        address[] calldata nfts,
        uint256[] calldata tokenIds,
        uint256[] calldata amounts
    ) external whenUnlocked nonReentrant {
        _requireBatch(nfts.length, tokenIds.length, amounts.length);

        for (uint256 i; i < nfts.length; ++i) _deposit(user, nfts[i], tokenIds[i], amounts[i]);
    }

    /// @inheritdoc INFTVault
    function withdraw(address nft, uint256 tokenId, uint256 amount, address to) external nonReentrant {
        if (msg.sender == betting ? _hold.isHolding() : locked) revert ContractLocked();
        _withdraw(msg.sender, nft, tokenId, amount, to);
    }

    /// @inheritdoc INFTVault
    function batchWithdraw(
        address[] calldata nfts,
        uint256[] calldata tokenIds,
        uint256[] calldata amounts,
        address to
    ) external whenUnlocked nonReentrant {
        _requireBatch(nfts.length, tokenIds.length, amounts.length);

        for (uint256 i; i < nfts.length; ++i) _withdraw(msg.sender, nfts[i], tokenIds[i], amounts[i], to);
    }

    /// @inheritdoc INFTVault
    function emergencyTransfer(address nft, uint256 tokenId, address to) external onlyOwner nonReentrant {
        if (!locked) revert MustBeLocked();
        if (to == address(0)) revert InvalidAddress();

        address depositor = betting;
        uint256 amount = depositor == address(0) ? 0 : INFTPayouts(depositor).releaseOwed(nft, tokenId, to);
        if (amount == 0) (depositor, amount) = (treasury, holdingOf[treasury][nft][tokenId]);
        if (amount == 0) revert NotOwed();

        emit EmergencyTransfer(nft, tokenId, to);

        _withdraw(depositor, nft, tokenId, amount, to);
    }

    /// @inheritdoc INFTVault
    function setBetting(address newBetting) external onlyOwner {
        if (betting != address(0)) revert BettingAlreadySet();
        if (newBetting == treasury || newBetting.code.length == 0 || INFTPayouts(newBetting).vault() != address(this))
            revert InvalidAddress();

        betting = newBetting;

        emit BettingSet(newBetting);
    }

    /// @inheritdoc INFTVault
    function setTreasury(address newTreasury) external onlyOwner {
        // As the treasury, the betting contract's stakes could be sent anywhere in an emergency.
        if (newTreasury == address(0) || newTreasury == betting) revert InvalidAddress();

        emit TreasurySet(treasury, newTreasury);

        treasury = newTreasury;
    }

    /// @inheritdoc INFTVault
    function setTokenAllowed(address nft, bool allowed) external onlyOwner {
        if (nft == address(0)) revert InvalidAddress();

        isTokenAllowed[nft] = allowed;

        emit TokenAllowed(nft, allowed);
    }

    /// @inheritdoc INFTVault
    function setLocked(bool isLocked) external onlyOwner {
        locked = isLocked;
        if (isLocked) _hold.turnOn();
        else _hold.turnOff();

        emit Locked(isLocked);
    }

    /// @inheritdoc INFTVault
    function getTokenIds(address nft) external view returns (uint256[] memory) {
        return _ids[nft].values(0, MAX_READ);
    }

    /// @inheritdoc INFTVault
    function getNFTType(address nft) external view returns (string memory) {
        return _standardOf(nft) == NFTStandard.ERC721 ? "ERC721" : "ERC1155";
    }

    /// @notice Refused while locked, which nobody could then undo.
    function renounceOwnership() public override whenUnlocked {
        super.renounceOwnership();
    }

    function _deposit(address user, address nft, uint256 tokenId, uint256 amount) private {
        // The owner can name any treasury, so a treasury must not be able to use bettors' approvals.
        if (msg.sender != betting && (msg.sender != treasury || user != msg.sender)) revert NotTreasury();
        if (!isTokenAllowed[nft]) revert TokenNotAllowed(nft);
        NFTStandard standard = _standards[nft] = _standardOf(nft);
        if (amount == 0) revert InvalidAmount();
        if (standard == NFTStandard.ERC721 && amount != 1) revert ERC721InvalidAmount();

        holdingOf[msg.sender][nft][tokenId] += amount;
        balanceOf[nft][tokenId] += amount;
        _ids[nft].add(tokenId);

        emit Deposit(nft, tokenId, amount, user);

        uint256 before = standard.balanceOf(nft, tokenId, address(this));
        standard.transfer(nft, tokenId, amount, user, address(this));
        if (standard.balanceOf(nft, tokenId, address(this)) != before + amount) revert NFTNotReceived();
    }

    function _withdraw(address depositor, address nft, uint256 tokenId, uint256 amount, address to) private {
        if (to == address(0) || to == address(this)) revert InvalidAddress();
        if (amount == 0 || amount > holdingOf[depositor][nft][tokenId]) revert InvalidAmount();

        holdingOf[depositor][nft][tokenId] -= amount;
        balanceOf[nft][tokenId] -= amount;
        if (balanceOf[nft][tokenId] == 0) _ids[nft].remove(tokenId);

        emit Withdraw(nft, tokenId, amount, to);

        _standards[nft].transfer(nft, tokenId, amount, address(this), to);
    }

    function _standardOf(address nft) private view returns (NFTStandard standard) {
        standard = _standards[nft];
        if (standard == NFTStandard.None) standard = NFTs.standardOf(nft);
        if (standard == NFTStandard.None) revert UnsupportedNFTType();
    }

    function _requireBatch(uint256 nfts, uint256 tokenIds, uint256 amounts) private pure {
        if (nfts != tokenIds || nfts != amounts) revert LengthMismatch();
        if (nfts > MAX_BATCH_SIZE) revert BatchTooLarge();
    }
}
