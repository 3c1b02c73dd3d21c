// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Attempt, Attempts} from "../../common/Attempts.sol";
import {Payouts} from "../../common/Payouts.sol";
import {TokenCalls} from "../../common/TokenCalls.sol";
import {Treasuries} from "../../common/Treasuries.sol";
import {ITreasuryLink} from "../interfaces/ITreasuryLink.sol";
import {ITreasuryModule} from "../interfaces/ITreasuryModule.sol";

/// @title The base of the treasury's modules: roles, the pause, deposits, and the way back to the treasury
abstract contract TreasuryModule is ITreasuryModule, AccessControl, Payouts {
    /// @dev Not a limit: a treasury that fails with this much to spend has refused.
    uint256 private constant RETURN_GAS = 1_000_000;
    uint256 private constant RETURN_SLOTS = 6;

    uint256 internal constant MAX_BATCH_SIZE = 50;
    bytes32 private immutable MODULE_ADMIN;

    /// @inheritdoc ITreasuryModule
    address public treasury;
    mapping(address account => bool) private _wasTreasury;

    modifier whenNotPaused() {
        _requireNotPaused();
        _;
    }

    constructor(address admin, address initialTreasury, bytes32 adminRole) {
        if (admin == address(0)) revert InvalidRecipient();
        if (!Treasuries.isTreasury(initialTreasury)) revert InvalidTreasury();

        treasury = initialTreasury;
        MODULE_ADMIN = adminRole;
        _setRoleAdmin(adminRole, adminRole);
        _grantRole(adminRole, admin);
    }

    receive() external payable {
        _logDeposit(ETH, msg.value);
    }

    /// @inheritdoc ITreasuryModule
    function depositFromTreasury(address token, uint256 amount) external payable {
        if (msg.sender != treasury) revert NotTreasury();
        _deposit(token, amount);
    }

    /// @inheritdoc ITreasuryModule
    function setTreasury(address newTreasury) external {
        if (msg.sender != treasury) _checkRole(MODULE_ADMIN);
        if (newTreasury == address(0) || newTreasury != ITreasuryLink(treasury).successor()) revert InvalidTreasury();

        emit TreasuryUpdated(treasury, newTreasury);

        _wasTreasury[treasury] = true;
        treasury = newTreasury;
    }

    /// @inheritdoc ITreasuryModule
    function freeBalance(address token) public view returns (uint256) {
        return Math.saturatingSub(Assets.held(token), totalUnpaid[token] + _promised(token));
    }

    function _addRole(bytes32 role, address holder) internal {
        _setRoleAdmin(role, MODULE_ADMIN);
        if (holder != address(0)) _grantRole(role, holder);
    }

    function _deposit(address token, uint256 amount) internal nonReentrant {
        _requireAccepted(token);
        if (amount == 0) revert InvalidAmount();

        _logDeposit(token, amount);

        Assets.collect(token, amount);
    }

    /// @dev It goes through whether or not the treasury is locked or paused. If a token refuses the treasury, the
    /// amount is held for it like anyone's.
    function _returnToTreasury(address token, uint256 amount) internal {
        if (amount > freeBalance(token)) revert InsufficientBalance();
        if (amount == 0) return;

        if (token == ETH) {
            ITreasuryLink(treasury).receiveFunds{value: amount}(ETH, amount);
        } else if (!_tryReturnToken(IERC20(token), amount)) {
            return _holdPayment(token, treasury, amount);
        }

        emit ReturnedToTreasury(token, amount);
    }

    /// @dev The treasury refuses plain ETH while locked, and could never ask for what was held for it.
    function _pay(address token, address recipient, uint256 amount) internal {
        if (_isTreasury(recipient)) _returnToTreasury(token, amount);
        else _payOrHold(token, recipient, amount);
    }

    /// @dev Each module has its own event for it.
    function _logDeposit(address token, uint256 amount) internal virtual;

    /// @dev What the module has committed to pay, besides payments that were refused.
    function _promised(address) internal view virtual returns (uint256) {
        return 0;
    }

    function _isTreasury(address account) internal view returns (bool) {
        return account == treasury || _wasTreasury[account];
    }

    function _isPaused() internal view returns (bool) {
        return ITreasuryLink(treasury).isEmergencyPaused();
    }

    function _requireNotPaused() internal view {
        if (_isPaused()) revert ContractPaused();
    }

    function _isAccepted(address token) internal view returns (bool) {
        return token == ETH || ITreasuryLink(treasury).isTokenAllowed(token);
    }

    function _requireAccepted(address token) internal view {
        if (token != ETH && token.code.length == 0) revert InvalidToken();
        if (!_isAccepted(token)) revert TokenNotAllowed();
    }

    function _isRecipient(address account) internal view returns (bool) {
        return account != address(0) && account != address(this);
    }

    function _tryReturnToken(IERC20 token, uint256 amount) private returns (bool returned) {
        if (!TokenCalls.tryApprove(token, treasury, amount)) return false;
        Attempt memory attempt = Attempts.begin(RETURN_GAS, RETURN_SLOTS);
        try ITreasuryLink(treasury).receiveFunds(address(token), amount) {
            returned = true;
        } catch (bytes memory reason) {
            Attempts.requireNotStarved(attempt, reason);
        }
        // A treasury that left some of it could take that later, out of what has since been promised.
        TokenCalls.tryApprove(token, treasury, 0);
    }
}
