// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC1155Supply} from "@openzeppelin/contracts/token/ERC1155/extensions/ERC1155Supply.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {ExchangeTerms} from "./ExchangeTerms.sol";

/// @title Tokens in and out, with a receipt for each that is held
/// @dev A caller of the internal functions that move tokens must be `nonReentrant`.
abstract contract ExchangeReceipts is ExchangeTerms, ERC1155Supply, ReentrancyGuardTransient {
    using SafeERC20 for IERC20;

    /// @dev Takes base tokens from the caller, and gives `to` the receipts.
    function _deposit(address to, address token, uint256 value) internal {
        if (token != getBaseToken()) revert TokenExchangeInvalidToken(token, "not the base token");
        _checkAccount(to);

        emit TokensDeposited(to, token, value, _idOf(token));

        _takeIn(to, token, value);
    }

    /// @dev Burns `from`'s receipts, and sends their tokens to `to`.
    function _withdraw(address from, address to, address token, uint256 value) internal {
        if (value == 0) revert TokenExchangeZeroValue();
        _requireMovable(from, _idOf(token), value);

        emit TokensWithdrawn(from, token, value, to);

        _payOut(from, to, token, value);
    }

    /// @dev The holder is not asked to accept its receipts, so a depositor's wallet cannot hold up a sale.
    function _takeIn(address holder, address token, uint256 value) internal {
        if (value == 0) revert TokenExchangeZeroValue();
        uint256 allowance = IERC20(token).allowance(msg.sender, address(this));
        if (allowance < value) revert TokenExchangeInsufficientAllowance(allowance, value);

        uint256 before = IERC20(token).balanceOf(address(this));
        if (
            !IERC20(token).trySafeTransferFrom(msg.sender, address(this), value) ||
            IERC20(token).balanceOf(address(this)) != before + value
        ) revert TokenExchangeTransferFailed(msg.sender, address(this), value);

        _issue(holder, token, value);
    }

    /// @dev It heeds no lock: those are its caller's to check.
    function _payOut(address holder, address to, address token, uint256 value) internal {
        _checkAccount(to);

        _burn(holder, _idOf(token), value);
        if (!IERC20(token).trySafeTransfer(to, value)) revert TokenExchangeTransferFailed(address(this), to, value);
    }

    /// @dev `_payOut`, but if the token refuses, `to` gets the receipts.
    function _payOutOrIssue(address holder, address to, address token, uint256 value) internal returns (bool paid) {
        _burn(holder, _idOf(token), value);
        paid = IERC20(token).trySafeTransfer(to, value);
        if (!paid) _issue(to, token, value);
    }

    /// @dev A transfer of receipts is held to the same locks as a withdrawal.
    function _update(
        address from,
        address to,
        uint256[] memory ids,
        uint256[] memory values
    ) internal virtual override {
        if (from != address(0) && to != address(0)) {
            _checkAccount(to);
            uint256 baseId = _idOf(getBaseToken());
            uint256 moved;
            // A batch can name an id twice. Its length is its sender's own cost.
            for (uint256 i; i < ids.length && i < values.length; ++i) moved += ids[i] == baseId ? values[i] : 0;
            if (moved != 0) _requireMovable(from, baseId, moved);
        }
        super._update(from, to, ids, values);
    }

    /// @dev Reverts unless this much of the deposit is not under exchange.
    function _requireFreeDeposit(uint256 value) internal view {
        uint256 free = balanceOf(getDepositor(), _idOf(getBaseToken())) - _underExchange;
        if (free < value) revert TokenExchangeInsufficientBalance(free, value);
    }

    /// @dev Whether the exchange window is holding any of the depositor's base tokens.
    function _isDepositLocked() internal view returns (bool) {
        return block.timestamp <= getExchangeWindow() && balanceOf(getDepositor(), _idOf(getBaseToken())) != 0;
    }

    /// @dev Mints without calling `holder`, which so cannot refuse.
    function _issue(address holder, address token, uint256 value) private {
        (uint256[] memory ids, uint256[] memory values) = (new uint256[](1), new uint256[](1));
        (ids[0], values[0]) = (_idOf(token), value);
        _update(address(0), holder, ids, values);
    }

    function _requireMovable(address holder, uint256 id, uint256 value) private view {
        if (holder == getDepositor() && id == _idOf(getBaseToken())) {
            if (block.timestamp <= getExchangeWindow())
                revert TokenExchangeActiveExchangeWindow(getExchangeWindow(), block.timestamp);
            _requireFreeDeposit(value);
        } else if (balanceOf(holder, id) < value) {
            revert TokenExchangeInsufficientBalance(balanceOf(holder, id), value);
        }
    }

    function _idOf(address token) private pure returns (uint256) {
        return uint160(token);
    }
}
