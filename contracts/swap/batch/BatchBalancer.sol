// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IBalancerVault} from "../interfaces/IBalancerVault.sol";
import {BatchTrade, IBatchSettlement} from "../interfaces/IBatchSettlement.sol";
import {BalancerRelayer} from "./BalancerRelayer.sol";
import {BatchExecutor, BUY_ETH, Payment} from "./BatchExecutor.sol";
import {BatchTrades} from "./BatchTrades.sol";

/// @title Batch orders that sell from Balancer's Vault, or buy into it
/// @dev An executor gets and pays plain tokens, as for any other order. Only the relayer deals with the Vault.
abstract contract BatchBalancer is IBatchSettlement {
    using BatchTrades for BatchTrade;

    BalancerRelayer private _relayer;

    /// @inheritdoc IBatchSettlement
    function balancerRelayer() external view returns (address) {
        return address(_relayer);
    }

    function _setBalancerVault(address vault) internal {
        if (address(_relayer) != address(0)) revert BalancerVaultFixed();

        _relayer = new BalancerRelayer(IBalancerVault(vault));

        emit BalancerVaultSet(vault, address(_relayer));
    }

    function _takeFromBalancer(
        BatchTrade calldata trade,
        address token,
        address owner,
        address to,
        uint256 amount
    ) internal {
        if (!_relayer.isApprovedBy(owner)) revert BalancerRelayerNotApproved(owner);
        _relayer.take(trade.sellsInternal(), token, owner, to, amount);
    }

    /// @dev The executor pays the relayer for each order that buys into the Vault, and the relayer deposits that.
    function _payThroughBalancer(
        BatchExecutor executor,
        BatchTrade[] calldata trades,
        Payment[] memory payments
    ) internal {
        BalancerRelayer relayer = _relayer;
        address[] memory credited = new address[](trades.length);
        for (uint256 i; i < trades.length; ++i) {
            if (trades[i].buysInternal())
                (credited[i], payments[i].receiver) = (payments[i].receiver, address(relayer));
        }

        executor.pay(payments);
        for (uint256 i; i < trades.length; ++i) {
            if (credited[i] != address(0)) relayer.deposit(payments[i].token, credited[i], payments[i].amount);
        }
    }

    function _checkBalancerTerms(BatchTrade calldata trade, address buyToken) internal view {
        BalancerRelayer relayer = _relayer;
        if (address(relayer) == address(0) || trade.hasUnknownBalance()) revert BalancerBalancesNotSupported();
        if (!relayer.isAuthorized()) revert BalancerRoleNotGranted();
        if (trade.buysInternal() && buyToken == BUY_ETH) revert CannotBuyInternalETH();
        if (trade.receiver == address(relayer)) revert InvalidRecipient();
    }
}
