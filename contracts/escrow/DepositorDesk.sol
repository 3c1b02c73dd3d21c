// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AbstractTokenExchange} from "./AbstractTokenExchange.sol";
import {ExchangeType} from "./ITokenExchange.sol";

/// @title What the depositor of a sale and of an escrow both do
abstract contract DepositorDesk is AbstractTokenExchange {
    constructor(ExchangeType exchangeType, address depositor, address baseToken, uint256 exchangeWindow) {
        _setExchangeType(exchangeType);
        _setDepositor(depositor);
        _setBaseToken(baseToken);
        _setExchangeWindow(exchangeWindow);
    }

    /// @notice Puts base tokens on offer, until the exchange window ends. Depositor only.
    function deposit(uint256 value) external onlyDepositor nonReentrant {
        _deposit(msg.sender, getBaseToken(), value);
    }

    /// @notice Turns the caller's receipts into their tokens.
    function withdraw(address token, address to, uint256 value) external nonReentrant {
        _withdraw(msg.sender, to, token, value);
    }

    /// @notice Extends the exchange window, or opens it again. Depositor only.
    function setExchangeWindow(uint256 exchangeWindow) public virtual onlyDepositor {
        _setExchangeWindow(exchangeWindow);
    }
}
