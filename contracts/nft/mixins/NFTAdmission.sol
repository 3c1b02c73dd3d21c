// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {INFTFeeRules} from "../../treasury/interfaces/INFTFeeRules.sol";
import {ITreasuryModules} from "../../treasury/interfaces/ITreasuryModules.sol";
import {ITreasuryNFTFees} from "../../treasury/interfaces/ITreasuryNFTFees.sol";
import {FeeLimit, INFTStakes} from "../interfaces/INFTStakes.sol";
import {NFTs, NFTStandard} from "../NFTs.sol";
import {NFTPayouts} from "./NFTPayouts.sol";

/// @title Which NFTs can be staked, and for what fee
abstract contract NFTAdmission is INFTStakes, NFTPayouts {
    using NFTs for NFTStandard;

    uint256 private constant MAX_BATCH_SIZE = 100;

    /// @inheritdoc INFTStakes
    mapping(address nftAddress => bool) public isNFTBlacklisted;

    /// @inheritdoc INFTStakes
    function batchSetNFTBlacklist(address[] calldata nftAddresses, bool[] calldata blacklisted) external onlyOwner {
        if (nftAddresses.length != blacklisted.length) revert LengthMismatch();
        if (nftAddresses.length > MAX_BATCH_SIZE) revert InvalidBatchSize();

        for (uint256 i; i < nftAddresses.length; ++i) setNFTBlacklist(nftAddresses[i], blacklisted[i]);
    }

    /// @inheritdoc INFTStakes
    function isNFTSafe(address nftAddress) external view returns (bool) {
        return !isNFTBlacklisted[nftAddress];
    }

    /// @inheritdoc INFTStakes
    function checkNFTType(address nftAddress) external view returns (bool is721, bool is1155) {
        return NFTs.claims(nftAddress);
    }

    /// @inheritdoc INFTStakes
    function getNFTOrderFee(
        address user,
        address nftAddress,
        address stakeToken,
        uint256 stake
    ) external view returns (uint256 amount, address token, address spender) {
        return getNFTFee(user, nftAddress, _betValue(user, nftAddress, stakeToken, stake));
    }

    /// @inheritdoc INFTStakes
    function setNFTBlacklist(address nftAddress, bool blacklisted) public onlyOwner {
        if (nftAddress == address(0)) revert InvalidNFTAddress();

        isNFTBlacklisted[nftAddress] = blacklisted;

        emit NFTBlacklistUpdated(nftAddress, blacklisted);
    }

    /// @inheritdoc INFTStakes
    function getNFTFee(
        address user,
        address nftAddress,
        uint256 betValue
    ) public view returns (uint256 amount, address token, address spender) {
        spender = ITreasuryModules(EXCHANGE.treasury()).nftFeeManager();
        if (spender != address(0) && !INFTFeeRules(spender).isExempt(user))
            (amount, token) = INFTFeeRules(spender).previewFee(nftAddress, betValue);
    }

    /// @dev Charges the caller, and returns the ETH that the fee does not need.
    function _chargeFee(address nftAddress, uint256 betValue) internal {
        (uint256 amount, address token, address collector) = getNFTFee(msg.sender, nftAddress, betValue);
        _payFee(nftAddress, betValue, amount, token == ETH ? amount : 0, collector);
    }

    /// @dev As `_chargeFee`, but a token comes from the caller's allowance to this contract. The fee module's admin
    /// can draw on an allowance to the module, and so a caller with a limit needs none.
    function _chargeFeeWithin(address nftAddress, uint256 betValue, FeeLimit calldata limit) internal {
        (uint256 amount, address token, address collector) = getNFTFee(msg.sender, nftAddress, betValue);
        if (amount != 0 && (token != limit.token || amount > limit.amount)) revert FeeAboveLimit(token, amount);
        if (amount == 0 || token == ETH) return _payFee(nftAddress, betValue, amount, amount, collector);

        emit NFTFeePaid(msg.sender, nftAddress, token, amount);

        SafeERC20.safeTransferFrom(IERC20(token), msg.sender, collector, amount);
        Assets.send(ETH, msg.sender, msg.value);
    }

    /// @dev A fee's rate and thresholds are in its own token, so a stake in any other counts as nothing.
    function _betValue(
        address user,
        address nftAddress,
        address stakeToken,
        uint256 stake
    ) internal view returns (uint256) {
        (, address feeToken, ) = getNFTFee(user, nftAddress, 0);
        return feeToken == stakeToken ? stake : 0;
    }

    function _requireStakeable(address user, address nftAddress, uint256 nftId) internal view {
        if (nftAddress.code.length == 0) revert InvalidNFTAddress();
        if (isNFTBlacklisted[nftAddress]) revert NFTBlacklisted(nftAddress);
        NFTStandard standard = NFTs.standardOf(nftAddress);
        if (standard == NFTStandard.None) revert UnsupportedNFTType();

        if (standard.balanceOf(nftAddress, nftId, user) == 0) {
            if (standard == NFTStandard.ERC1155) revert InsufficientNFTBalance();
            address holder = NFTs.ownerOf(nftAddress, nftId);
            if (holder == address(VAULT)) revert NFTAlreadyStaked();
            revert NotNFTOwner(user, holder);
        }
        if (!standard.isApproved(nftAddress, nftId, user, address(VAULT))) revert NFTNotApproved();
    }

    /// @param value The part of `amount` that is ETH: all of it, or none.
    function _payFee(address nftAddress, uint256 betValue, uint256 amount, uint256 value, address collector) private {
        if (msg.value < value) revert InsufficientETHForNFTFee(value, msg.value);

        if (amount != 0) ITreasuryNFTFees(collector).collectNFTFee{value: value}(msg.sender, nftAddress, betValue);
        Assets.send(ETH, msg.sender, msg.value - value);
    }
}
