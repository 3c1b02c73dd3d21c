// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Pausable} from "@openzeppelin/contracts/utils/Pausable.sol";
import {Owned} from "../common/Owned.sol";
import {ITreasuryLink} from "../treasury/interfaces/ITreasuryLink.sol";
import {ISBET} from "./interfaces/ISBET.sol";

/// @title The base of contracts that hold their own stakes under the exchange's pause and allowlist
abstract contract ExchangeSibling is Owned {
    ISBET internal immutable EXCHANGE;

    error InvalidSBETAddress();
    /// @notice The exchange is paused.
    error EnforcedPause();
    /// @notice The exchange is in an emergency.
    error EmergencyActive();
    error TokenNotAllowed();

    modifier whenRunning() {
        _requireRunning();
        _;
    }

    modifier whenPaying() {
        if (!_isPaying()) _requireRunning();
        _;
    }

    constructor(address initialOwner, address exchangeAddress) Ownable(initialOwner) {
        if (exchangeAddress.code.length == 0) revert InvalidSBETAddress();
        EXCHANGE = ISBET(exchangeAddress);
    }

    function exchange() external view returns (address) {
        return address(EXCHANGE);
    }

    /// @notice Refused while the exchange is stopped.
    function renounceOwnership() public override whenRunning {
        super.renounceOwnership();
    }

    function _isPaying() internal view returns (bool) {
        if (!Pausable(address(EXCHANGE)).paused() && !EXCHANGE.emergencyPaused()) return true;
        return EXCHANGE.payoutsHeldUntil() == 0;
    }

    function _requireRunning() internal view {
        if (Pausable(address(EXCHANGE)).paused()) revert EnforcedPause();
        if (EXCHANGE.emergencyPaused()) revert EmergencyActive();
    }

    function _requireAllowed(address token) internal view {
        if (!ITreasuryLink(EXCHANGE.treasury()).isTokenAllowed(token)) revert TokenNotAllowed();
    }
}
