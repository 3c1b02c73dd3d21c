// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Attempts} from "./Attempts.sol";

/// @dev Stands for ETH wherever a token's address is expected.
address constant ETH = address(0);

/// @title Moving ETH and ERC-20 tokens alike
library Assets {
    using SafeERC20 for IERC20;

    /// @dev What `trySend` lets a receiver or a token use, so that neither can exhaust the transaction.
    uint256 private constant SEND_GAS_LIMIT = 150_000;

    error EthTransferFailed();
    /// @notice The ETH sent is not the amount, or came with a token.
    error IncorrectETHValue();
    /// @notice The token delivered another amount than was sent. Tokens that charge for transfers are not supported.
    error InexactTransfer(address token, uint256 sent, uint256 received);

    /// @notice Takes a token on an allowance, and reverts unless exactly `amount` arrives.
    /// @dev Only for `nonReentrant` functions: a deposit made from a callback would count as part of this one.
    function pull(address token, address from, uint256 amount) internal {
        if (amount == 0) return;

        uint256 before = IERC20(token).balanceOf(address(this));
        IERC20(token).safeTransferFrom(from, address(this), amount);
        uint256 received = IERC20(token).balanceOf(address(this)) - before;
        if (received != amount) revert InexactTransfer(token, amount, received);
    }

    /// @notice Takes `amount` from the caller: as the ETH that it sent, or as a token on its allowance.
    function collect(address asset, uint256 amount) internal {
        if (msg.value != (asset == ETH ? amount : 0)) revert IncorrectETHValue();
        if (asset != ETH) pull(asset, msg.sender, amount);
    }

    /// @notice Readies `amount` for another contract's `collect`.
    /// @return value The ETH to send with the call.
    function offer(address asset, address to, uint256 amount) internal returns (uint256 value) {
        if (asset == ETH) return amount;
        IERC20(asset).forceApprove(to, amount);
    }

    function send(address asset, address to, uint256 amount) internal {
        if (amount == 0) return;

        if (asset != ETH) IERC20(asset).safeTransfer(to, amount);
        else if (!LowLevelCall.callNoReturn(to, amount, "")) revert EthTransferFailed();
    }

    /// @notice `send`, but it reports a refusal instead of reverting.
    function trySend(address asset, address to, uint256 amount) internal returns (bool) {
        return _sendCapped(asset, to, amount) || (Attempts.raisePaymentLimits() && _sendCapped(asset, to, amount));
    }

    function held(address asset) internal view returns (uint256) {
        return asset == ETH ? address(this).balance : IERC20(asset).balanceOf(address(this));
    }

    function _sendCapped(address asset, address to, uint256 amount) private returns (bool sent) {
        uint256 limit = Attempts.paymentLimit(SEND_GAS_LIMIT);
        // In assembly to cap the gas, and to copy at most one word of the answer.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            switch shl(96, asset)
            case 0 {
                sent := call(limit, to, amount, 0, 0, 0, 0)
            }
            default {
                let data := mload(0x40)
                mstore(data, 0xa9059cbb) // transfer(address,uint256)
                mstore(add(data, 0x20), shr(96, shl(96, to)))
                mstore(add(data, 0x40), amount)
                sent := call(limit, asset, 0, add(data, 0x1c), 0x44, 0x00, 0x20)

                let returnedTrue := and(gt(returndatasize(), 0x1f), eq(mload(0x00), 1))
                let returnedNothing := and(iszero(returndatasize()), gt(extcodesize(asset), 0))
                sent := and(sent, or(returnedTrue, returnedNothing))
            }
        }
    }
}
