// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC4626} from "@openzeppelin/contracts/interfaces/IERC4626.sol";
import {Arrays} from "@openzeppelin/contracts/utils/Arrays.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {EnumerableSet} from "@openzeppelin/contracts/utils/structs/EnumerableSet.sol";
import {ETH} from "../../common/Assets.sol";
import {BPS} from "../../common/Units.sol";
import {ITreasuryYield, StrategyInfo} from "../interfaces/ITreasuryYield.sol";
import {TreasuryModule} from "./TreasuryModule.sol";
import {YieldPositions} from "./YieldPositions.sol";

/// @title The treasury's yield strategies
contract TreasuryYield is YieldPositions {
    using EnumerableSet for EnumerableSet.AddressSet;
    using Math for uint256;

    bytes32 public constant YIELD_ADMIN_ROLE = keccak256("YIELD_ADMIN_ROLE");
    bytes32 public constant YIELD_MANAGER_ROLE = keccak256("YIELD_MANAGER_ROLE");
    bytes32 public constant YIELD_HARVESTER_ROLE = keccak256("YIELD_HARVESTER_ROLE");
    uint256 public constant MAX_STRATEGIES_PER_TOKEN = 5;

    /// @inheritdoc ITreasuryYield
    mapping(address strategy => uint256) public maxDeposit;
    /// @inheritdoc ITreasuryYield
    mapping(address token => uint256) public harvestCooldown;
    mapping(address token => EnumerableSet.AddressSet) private _strategies;
    mapping(address token => mapping(address strategy => StrategyInfo)) private _infos;
    mapping(address token => uint256) private _allocated;
    mapping(address vault => bool) private _isStrategy;

    constructor(address admin, address initialTreasury) TreasuryModule(admin, initialTreasury, YIELD_ADMIN_ROLE) {
        _addRole(YIELD_MANAGER_ROLE, admin);
        _addRole(YIELD_HARVESTER_ROLE, admin);
    }

    /// @inheritdoc ITreasuryYield
    function addStrategy(
        address token,
        address strategy,
        uint256 targetAllocation
    ) external onlyRole(YIELD_ADMIN_ROLE) {
        _requireAccepted(token);
        if (token == ETH || strategy.code.length == 0 || IERC4626(strategy).asset() != token) revert InvalidStrategy();
        if (!_strategies[token].add(strategy)) revert StrategyAlreadyExists();
        if (_strategies[token].length() > MAX_STRATEGIES_PER_TOKEN) revert TooManyStrategies();

        StrategyInfo storage info = _infos[token][strategy];
        (info.strategy, info.active, _isStrategy[strategy]) = (strategy, true, true);
        _setTarget(token, info, targetAllocation);

        emit StrategyAdded(token, strategy, targetAllocation);
    }

    /// @inheritdoc ITreasuryYield
    function updateStrategy(
        address token,
        address strategy,
        bool active,
        uint256 targetAllocation
    ) external onlyRole(YIELD_ADMIN_ROLE) {
        StrategyInfo storage info = _info(token, strategy);

        info.active = active;
        _setTarget(token, info, targetAllocation);

        emit StrategyUpdated(token, strategy, active, targetAllocation);
    }

    /// @inheritdoc ITreasuryYield
    function removeStrategy(address token, address strategy) external onlyRole(YIELD_ADMIN_ROLE) nonReentrant {
        StrategyInfo storage info = _info(token, strategy);
        uint256 received = _withdraw(token, info, _worth(info), false);
        // A vault that kept some of the shares must not be forgotten with them.
        if (info.deposited != 0 || _worth(info) != 0) revert SlippageTooHigh();

        _setTarget(token, info, 0);
        _strategies[token].remove(strategy);
        delete _infos[token][strategy];
        delete _isStrategy[strategy];

        emit StrategyRemoved(token, strategy);

        _returnToTreasury(token, received);
    }

    /// @inheritdoc ITreasuryYield
    function setMaxDeposit(address strategy, uint256 amount) external onlyRole(YIELD_ADMIN_ROLE) {
        maxDeposit[strategy] = amount;

        emit MaxDepositSet(strategy, amount);
    }

    /// @inheritdoc ITreasuryYield
    function setHarvestCooldown(address token, uint256 cooldown) external onlyRole(YIELD_ADMIN_ROLE) {
        harvestCooldown[token] = cooldown;

        emit HarvestCooldownSet(token, cooldown);
    }

    /// @inheritdoc ITreasuryYield
    function emergencyWithdraw(
        address token,
        address strategy,
        uint256 amount
    ) external onlyRole(YIELD_ADMIN_ROLE) nonReentrant {
        StrategyInfo storage info = _info(token, strategy);
        (uint256 received, ) = _leave(token, info, _withdrawable(info, amount), true);
        _bookReturn(token, info, received);

        emit EmergencyWithdrawn(token, strategy, received);

        _returnToTreasury(token, received);
    }

    /// @inheritdoc ITreasuryYield
    function depositToStrategy(
        address token,
        address strategy,
        uint256 amount
    ) external onlyRole(YIELD_MANAGER_ROLE) whenNotPaused nonReentrant {
        StrategyInfo storage info = _info(token, strategy);
        if (!info.active) revert StrategyNotActive();
        if (amount == 0) revert InvalidAmount();
        if (amount > freeBalance(token)) revert InsufficientBalance();

        if (amount > _room(info) || !_enter(token, info, amount)) revert MaxDepositExceeded();
    }

    /// @inheritdoc ITreasuryYield
    function withdrawFromStrategy(
        address token,
        address strategy,
        uint256 amount
    ) external onlyRole(YIELD_MANAGER_ROLE) whenNotPaused nonReentrant {
        StrategyInfo storage info = _info(token, strategy);
        if (amount == 0) revert InvalidAmount();
        if (amount > _worth(info)) revert InsufficientBalance();

        _returnToTreasury(token, _withdraw(token, info, amount, false));
    }

    /// @inheritdoc ITreasuryYield
    function rebalance(address token) external onlyRole(YIELD_MANAGER_ROLE) whenNotPaused nonReentrant {
        address[] memory strategies = _active(token);
        uint256 total = freeBalance(token);
        for (uint256 i; i < strategies.length; ++i) total += _worth(_infos[token][strategies[i]]);

        // Withdrawals come first, as they pay for the deposits.
        for (uint256 i; i < strategies.length; ++i) {
            StrategyInfo storage info = _infos[token][strategies[i]];
            uint256 excess = _withdrawable(info, _worth(info).saturatingSub(total.mulDiv(info.targetAllocation, BPS)));
            if (excess != 0) _withdraw(token, info, excess, true);
        }
        for (uint256 i; i < strategies.length; ++i) {
            StrategyInfo storage info = _infos[token][strategies[i]];
            uint256 lack = total.mulDiv(info.targetAllocation, BPS).saturatingSub(_worth(info));
            lack = lack.min(freeBalance(token)).min(_room(info));
            if (IERC4626(info.strategy).previewDeposit(lack) != 0) _enter(token, info, lack);
        }

        emit Rebalanced(token, total);
    }

    /// @inheritdoc ITreasuryYield
    function returnToTreasury(address token, uint256 amount) external onlyRole(YIELD_MANAGER_ROLE) nonReentrant {
        // A strategy's shares leave only by being redeemed, or the books would not follow them.
        if (_isStrategy[token]) revert InvalidToken();
        _returnToTreasury(token, amount);
    }

    /// @inheritdoc ITreasuryYield
    function harvest(
        address token,
        address strategy
    ) external onlyRole(YIELD_HARVESTER_ROLE) whenNotPaused nonReentrant {
        StrategyInfo storage info = _info(token, strategy);
        if (_isCoolingDown(token, info)) revert HarvestCooldownActive();
        _harvest(token, info);
    }

    /// @inheritdoc ITreasuryYield
    function harvestAll(address token) external onlyRole(YIELD_HARVESTER_ROLE) whenNotPaused nonReentrant {
        address[] memory strategies = _active(token);
        for (uint256 i; i < strategies.length; ++i) {
            StrategyInfo storage info = _infos[token][strategies[i]];
            if (!_isCoolingDown(token, info)) _harvest(token, info);
        }
    }

    /// @inheritdoc ITreasuryYield
    function getStrategyInfo(address token, address strategy) external view returns (StrategyInfo memory) {
        return _info(token, strategy);
    }

    /// @inheritdoc ITreasuryYield
    function getStrategies(address token) external view returns (address[] memory) {
        return _strategies[token].values();
    }

    /// @inheritdoc ITreasuryYield
    function getStrategiesDetailed(address token) external view returns (StrategyInfo[] memory infos) {
        address[] memory strategies = _strategies[token].values();
        infos = new StrategyInfo[](strategies.length);
        for (uint256 i; i < infos.length; ++i) infos[i] = _infos[token][strategies[i]];
    }

    function _logDeposit(address token, uint256 amount) internal override {
        emit FundsReceived(token, msg.sender, amount);
    }

    function _harvest(address token, StrategyInfo storage info) private {
        info.lastHarvestTime = block.timestamp;
        (uint256 received, uint256 givenUp) = _leave(
            token,
            info,
            _withdrawable(info, _worth(info).saturatingSub(info.deposited)),
            true
        );
        _checkSlippage(received, givenUp);
        _bookYield(token, info, received);

        emit Harvested(token, info.strategy, received);

        _returnToTreasury(token, received);
    }

    function _setTarget(address token, StrategyInfo storage info, uint256 target) private {
        uint256 others = _allocated[token] - info.targetAllocation;
        if (target > BPS - others) revert AllocationExceeded();

        (info.targetAllocation, _allocated[token]) = (target, others + target);
    }

    /// @dev What the module's cap and the vault's own, if it states one, both leave room for.
    function _room(StrategyInfo storage info) private view returns (uint256 room) {
        room = IERC4626(info.strategy).maxDeposit(address(this));
        if (room == 0) room = type(uint256).max;
        uint256 cap = maxDeposit[info.strategy];
        if (cap != 0) room = room.min(cap.saturatingSub(info.deposited));
    }

    function _isCoolingDown(address token, StrategyInfo storage info) private view returns (bool) {
        return info.lastHarvestTime != 0 && block.timestamp - info.lastHarvestTime < harvestCooldown[token];
    }

    function _info(address token, address strategy) private view returns (StrategyInfo storage) {
        if (!_strategies[token].contains(strategy)) revert StrategyNotRegistered();
        return _infos[token][strategy];
    }

    function _active(address token) private view returns (address[] memory) {
        address[] memory strategies = _strategies[token].values();
        uint256 count;
        for (uint256 i; i < strategies.length; ++i) {
            if (_infos[token][strategies[i]].active) strategies[count++] = strategies[i];
        }
        if (count == 0) revert NoStrategies();
        return Arrays.slice(strategies, 0, count);
    }
}
