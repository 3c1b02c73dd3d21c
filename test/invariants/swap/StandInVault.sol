// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {UserBalanceOp, UserBalanceOpKind} from "../../../contracts/swap/interfaces/IBalancerVault.sol";

/// @title The balances and the Authorizer of Balancer's Vault, whose own bytecode only the heavy suites install
/// @dev It lets any caller spend anyone's balance, so every refusal in the suite is the product's own.
contract StandInVault {
    using SafeERC20 for IERC20;

    mapping(address account => mapping(address token => uint256)) public internalBalance;
    mapping(address account => mapping(address relayer => bool)) public hasApprovedRelayer;
    bool private _isRevoked;

    function manageUserBalance(UserBalanceOp[] calldata ops) external {
        for (uint256 i; i < ops.length; ++i) {
            UserBalanceOp calldata op = ops[i];
            if (op.kind == UserBalanceOpKind.DepositInternal) {
                internalBalance[op.recipient][op.asset] += op.amount;
                IERC20(op.asset).safeTransferFrom(op.sender, address(this), op.amount);
            } else if (op.kind == UserBalanceOpKind.WithdrawInternal) {
                internalBalance[op.sender][op.asset] -= op.amount;
                IERC20(op.asset).safeTransfer(op.recipient, op.amount);
            } else {
                assert(op.kind == UserBalanceOpKind.TransferExternal);
                IERC20(op.asset).safeTransferFrom(op.sender, op.recipient, op.amount);
            }
        }
    }

    function credit(address account, address token, uint256 amount) external {
        internalBalance[account][token] += amount;
    }

    function setRelayerApproval(address account, address relayer, bool approved) external {
        hasApprovedRelayer[account][relayer] = approved;
    }

    function setRevoked(bool isRevoked) external {
        _isRevoked = isRevoked;
    }

    function getAuthorizer() external view returns (address) {
        return address(this);
    }

    function canPerform(bytes32, address, address) external view returns (bool) {
        return !_isRevoked;
    }

    function getActionId(bytes4 selector) external pure returns (bytes32) {
        return selector;
    }
}
