// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Assets} from "../../common/Assets.sol";
import {IBalancerAuthorizer, IBalancerVault, UserBalanceOp, UserBalanceOpKind} from "../interfaces/IBalancerVault.sol";

/// @title What a user approves in Balancer's Vault, for batch orders to sell from there
/// @notice It has no owner, obeys only the settlement that made it, and keeps nothing. It makes no call that a solver
/// chooses.
contract BalancerRelayer {
    address private immutable SETTLEMENT = msg.sender;
    IBalancerVault private immutable VAULT;
    bytes32 private immutable ROLE;

    error NotSettlement();
    /// @notice The Vault would not move it: the balance or the allowance to the Vault is short, or the token refuses.
    error BalancerTransferFailed(address token, address from, uint256 amount);

    modifier onlySettlement() {
        if (msg.sender != SETTLEMENT) revert NotSettlement();
        _;
    }

    constructor(IBalancerVault balancerVault) {
        VAULT = balancerVault;
        ROLE = balancerVault.getActionId(IBalancerVault.manageUserBalance.selector);
    }

    /// @notice Sends plain tokens to `to`, out of `from`'s internal balance or on its allowance to the Vault.
    function take(bool isInternal, address token, address from, address to, uint256 amount) external onlySettlement {
        UserBalanceOpKind kind = isInternal ? UserBalanceOpKind.WithdrawInternal : UserBalanceOpKind.TransferExternal;
        _manage(UserBalanceOp(kind, token, amount, from, to));
    }

    /// @notice Puts tokens that this contract was just sent into the internal balance of `to`.
    function deposit(address token, address to, uint256 amount) external onlySettlement {
        Assets.offer(token, address(VAULT), amount);
        _manage(UserBalanceOp(UserBalanceOpKind.DepositInternal, token, amount, address(this), to));
    }

    function vault() external view returns (address) {
        return address(VAULT);
    }

    /// @notice What the Vault's Authorizer must grant to this contract.
    function role() external view returns (bytes32) {
        return ROLE;
    }

    /// @notice Whether this contract holds `role` now. Balancer can grant and revoke it at any time.
    function isAuthorized() external view returns (bool) {
        return IBalancerAuthorizer(VAULT.getAuthorizer()).canPerform(ROLE, address(this), address(VAULT));
    }

    /// @notice Whether `account` has approved this contract in the Vault.
    function isApprovedBy(address account) external view returns (bool) {
        return VAULT.hasApprovedRelayer(account, address(this));
    }

    function _manage(UserBalanceOp memory op) private {
        // The Vault reports success for a token with no code.
        if (op.asset.code.length == 0) revert BalancerTransferFailed(op.asset, op.sender, op.amount);

        UserBalanceOp[] memory ops = new UserBalanceOp[](1);
        ops[0] = op;
        // solhint-disable-next-line no-empty-blocks
        try VAULT.manageUserBalance(ops) {} catch {
            revert BalancerTransferFailed(op.asset, op.sender, op.amount);
        }
    }
}
