// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

enum UserBalanceOpKind {
    DepositInternal,
    WithdrawInternal,
    TransferInternal,
    TransferExternal
}

struct UserBalanceOp {
    UserBalanceOpKind kind;
    address asset;
    uint256 amount;
    address sender;
    address recipient;
}

/// @title What batch orders use of Balancer's v2 Vault
interface IBalancerVault {
    /// @notice To send another's tokens, the caller needs this function's role, and that account's approval.
    function manageUserBalance(UserBalanceOp[] calldata ops) external payable;

    function setRelayerApproval(address sender, address relayer, bool approved) external;

    function hasApprovedRelayer(address user, address relayer) external view returns (bool);

    function getInternalBalance(address user, address[] calldata tokens) external view returns (uint256[] memory);

    /// @notice The role that guards a function.
    function getActionId(bytes4 selector) external view returns (bytes32);

    function getAuthorizer() external view returns (address);
}

/// @title Who holds the Vault's roles
interface IBalancerAuthorizer {
    function canPerform(bytes32 actionId, address account, address where) external view returns (bool);
}
