// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Treasuries} from "../../common/Treasuries.sol";
import {ITreasuryLink} from "../interfaces/ITreasuryLink.sol";
import {ITreasuryMigration} from "../interfaces/ITreasuryMigration.sol";
import {ITreasuryModule} from "../interfaces/ITreasuryModule.sol";
import {TreasuryIntegrators} from "./TreasuryIntegrators.sol";
import {TreasuryModules} from "./TreasuryModules.sol";

/// @title Handing the treasury's own money to a new treasury, after a delay
abstract contract TreasuryMigration is ITreasuryMigration, TreasuryIntegrators, TreasuryModules {
    uint256 public constant MIGRATION_DELAY = 2 days;
    uint256 private constant MAX_SUCCESSORS = 8;
    /// @dev So that no token can exhaust the migration. One that is passed over moves with `forwardToSuccessor`.
    uint256 private constant BALANCE_GAS_LIMIT = 50_000;

    /// @inheritdoc ITreasuryMigration
    address public pendingMigration;
    /// @inheritdoc ITreasuryMigration
    uint256 public migrationEta;

    /// @inheritdoc ITreasuryMigration
    function queueMigration(address newTreasury) external onlyRole(ADMIN_ROLE) {
        _requireNotMigrated();
        if (newTreasury == address(this)) revert CannotSendToSelf();
        if (!Treasuries.isTreasury(newTreasury)) revert InvalidAddress();
        if (!isLocked) revert TreasuryNotLocked();

        (pendingMigration, migrationEta, _unlockedSinceQueued) = (
            newTreasury,
            block.timestamp + MIGRATION_DELAY,
            false
        );

        emit MigrationQueued(newTreasury, migrationEta);
    }

    /// @inheritdoc ITreasuryMigration
    function executeMigration() external onlyRole(ADMIN_ROLE) nonReentrant {
        address next = pendingMigration;
        _requireReady(next);

        (successor, pendingMigration, migrationEta) = (next, address(0), 0);

        emit MigrationExecuted(next);

        _forward(ETH);
        _tryForwardAll(getAllowedTokens());
        if (_hubKeepsBooks) {
            _tryForwardAll(_hub().owedTokens());
            _hub().retireTreasury(next);
        } else if (integratorHub != address(0)) {
            _hub().setTreasury(next);
        }
        address[6] memory modules = _modules();
        for (uint256 i; i < modules.length; ++i) {
            if (modules[i] != address(0) && ITreasuryModule(modules[i]).treasury() == address(this))
                ITreasuryModule(modules[i]).setTreasury(next);
        }
    }

    /// @inheritdoc ITreasuryMigration
    function forwardToSuccessor(address token) external nonReentrant {
        if (successor == address(0)) revert MigrationNotSet();
        _forward(token);
    }

    /// @dev The admin can name any successor, so integrators' earnings stay here, as do payments that were refused.
    function _forward(address token) private {
        uint256 amount = getAvailableBalance(token);
        if (amount == 0) return;

        emit ForwardedToSuccessor(token, amount);

        address heir = _heir();
        if (token == ETH) ITreasuryLink(heir).receiveFunds{value: amount}(ETH, amount);
        else Assets.send(token, heir, amount);
    }

    /// @dev The last of the successors, so that a second migration frees a token that refuses the first.
    function _heir() private view returns (address heir) {
        heir = successor;
        for (uint256 i; i < MAX_SUCCESSORS; ++i) {
            address next = ITreasuryLink(heir).successor();
            if (next == address(0)) break;
            heir = next;
        }
    }

    function _tryForwardAll(address[] memory tokens) private {
        for (uint256 i; i < tokens.length; ++i) {
            (bool ok, bytes memory balance) = tokens[i].staticcall{gas: BALANCE_GAS_LIMIT}(
                abi.encodeCall(IERC20.balanceOf, (address(this)))
            );
            if (!ok || balance.length < 32) continue;

            uint256 amount = Math.saturatingSub(abi.decode(balance, (uint256)), _reserved(tokens[i]));
            if (amount != 0 && Assets.trySend(tokens[i], successor, amount))
                emit ForwardedToSuccessor(tokens[i], amount);
        }
    }

    function _requireReady(address next) private view {
        _requireNotPaused();
        if (next == address(0)) revert MigrationNotSet();
        if (!isLocked) revert TreasuryNotLocked();
        if (_unlockedSinceQueued) revert MigrationLockInterrupted();
        if (block.timestamp < migrationEta) revert MigrationNotReady();
        if (!_hubKeepsBooks && integratorHub != address(0) && _hub().owedTokens().length != 0) revert HubHasDebts();

        bool sharesHub = integratorHub == address(0) || ITreasuryLink(next).integratorHub() == integratorHub;
        if (!sharesHub || ITreasuryLink(next).successor() != address(0)) revert SuccessorNotReady();
    }
}
