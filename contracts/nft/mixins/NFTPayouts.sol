// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Attempts} from "../../common/Attempts.sol";
import {Payouts} from "../../common/Payouts.sol";
import {ExchangeSibling} from "../../exchange/ExchangeSibling.sol";
import {INFTPayouts} from "../interfaces/INFTPayouts.sol";
import {INFTVault} from "../interfaces/INFTVault.sol";

/// @title Delivering NFTs from the vault, and holding those that cannot be
abstract contract NFTPayouts is INFTPayouts, ExchangeSibling, Payouts {
    /// @dev What one delivery may use, so that no receiver or collection can exhaust a settlement.
    uint256 private constant DELIVERY_GAS_LIMIT = 250_000;
    INFTVault internal immutable VAULT;

    /// @inheritdoc INFTPayouts
    mapping(address user => mapping(address nftAddress => mapping(uint256 nftId => uint256))) public owedNFTs;

    error InvalidVault();

    constructor(address vaultAddress) {
        if (vaultAddress.code.length == 0) revert InvalidVault();
        VAULT = INFTVault(vaultAddress);
    }

    /// @inheritdoc INFTPayouts
    function claimNFT(address nftAddress, uint256 nftId, address to) external whenPaying nonReentrant {
        if (owedNFTs[msg.sender][nftAddress][nftId] == 0) revert NFTNotStaked();

        --owedNFTs[msg.sender][nftAddress][nftId];

        emit NFTReturned(msg.sender, nftAddress, nftId);

        VAULT.withdraw(nftAddress, nftId, 1, to);
    }

    /// @inheritdoc INFTPayouts
    function releaseOwed(
        address nftAddress,
        uint256 nftId,
        address user
    ) external nonReentrant returns (uint256 amount) {
        if (msg.sender != address(VAULT)) revert OnlyVault();

        amount = owedNFTs[user][nftAddress][nftId];
        delete owedNFTs[user][nftAddress][nftId];

        if (amount != 0) emit NFTReturned(user, nftAddress, nftId);
    }

    /// @inheritdoc INFTPayouts
    function vault() external view returns (address) {
        return address(VAULT);
    }

    /// @dev Only for `nonReentrant` functions, as it writes after its call.
    function _deliverOrHold(address user, address nftAddress, uint256 nftId) internal {
        if (_tryDeliver(user, nftAddress, nftId)) return;
        if (!Attempts.raisePaymentLimits() || !_tryDeliver(user, nftAddress, nftId)) _hold(user, nftAddress, nftId);
    }

    function _hold(address user, address nftAddress, uint256 nftId) internal {
        ++owedNFTs[user][nftAddress][nftId];

        emit NFTHeld(user, nftAddress, nftId);
    }

    function _tryDeliver(address user, address nftAddress, uint256 nftId) private returns (bool) {
        try VAULT.withdraw{gas: Attempts.paymentLimit(DELIVERY_GAS_LIMIT)}(nftAddress, nftId, 1, user) {
            emit NFTReturned(user, nftAddress, nftId);
            return true;
        } catch {
            return false;
        }
    }
}
