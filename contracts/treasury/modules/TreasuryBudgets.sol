// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Lists} from "../../common/Lists.sol";
import {BPS} from "../../common/Units.sol";
import {Budget, DepartmentAllocation, ITreasuryBudgets} from "../interfaces/ITreasuryBudgets.sol";
import {TreasuryModule} from "./TreasuryModule.sol";

/// @title The treasury's budgets
contract TreasuryBudgets is ITreasuryBudgets, TreasuryModule {
    bytes32 public constant BUDGET_ADMIN_ROLE = keccak256("BUDGET_ADMIN_ROLE");
    bytes32 public constant BUDGET_MANAGER_ROLE = keccak256("BUDGET_MANAGER_ROLE");
    bytes32 public constant BUDGET_SPENDER_ROLE = keccak256("BUDGET_SPENDER_ROLE");
    uint256 public constant MIN_BUDGET_DURATION = 1 days;
    uint256 public constant MAX_BUDGET_DURATION = 365 days;
    uint256 public constant MAX_DEPARTMENTS = 100;
    uint256 private constant MAX_NAME_LENGTH = 128;
    uint256 private constant ALERT_BPS = 7_500;

    /// @inheritdoc ITreasuryBudgets
    mapping(address token => uint256) public totalBudgetedByToken;
    /// @inheritdoc ITreasuryBudgets
    mapping(address token => uint256) public totalSpentByToken;
    /// @inheritdoc ITreasuryBudgets
    mapping(bytes32 budgetId => uint256) public getTotalAllocated;
    /// @inheritdoc ITreasuryBudgets
    mapping(bytes32 budgetId => mapping(address department => mapping(address spender => uint256)))
        public spendingApproval;
    mapping(bytes32 budgetId => Budget) private _budgets;
    mapping(bytes32 budgetId => mapping(address department => DepartmentAllocation)) private _allocations;
    mapping(bytes32 budgetId => address[]) private _departments;
    mapping(address department => bytes32[]) private _budgetsOf;
    bytes32[] private _ids;
    /// @dev Whether an admin named the budget's owner. A creator is in charge only while it is a manager.
    mapping(bytes32 budgetId => bool) private _ownerNamed;
    /// @dev Who gave each approval. It lapses when they are no longer in charge.
    mapping(bytes32 budgetId => mapping(address department => mapping(address spender => address))) private _approvers;

    constructor(address admin, address initialTreasury) TreasuryModule(admin, initialTreasury, BUDGET_ADMIN_ROLE) {
        _addRole(BUDGET_MANAGER_ROLE, admin);
        _addRole(BUDGET_SPENDER_ROLE, admin);
    }

    /// @inheritdoc ITreasuryBudgets
    function deposit(address token, uint256 amount) external payable {
        _deposit(token, amount);
    }

    /// @inheritdoc ITreasuryBudgets
    function createBudget(
        string calldata name,
        address token,
        uint256 amount,
        uint256 duration
    ) external onlyRole(BUDGET_MANAGER_ROLE) whenNotPaused nonReentrant returns (bytes32 budgetId) {
        if (bytes(name).length == 0 || bytes(name).length > MAX_NAME_LENGTH) revert InvalidName();
        if (duration < MIN_BUDGET_DURATION || duration > MAX_BUDGET_DURATION) revert InvalidDuration();
        if (amount == 0) revert InvalidAmount();
        _requireAccepted(token);
        budgetId = keccak256(abi.encode(name, token));
        if (_budgets[budgetId].totalAmount != 0) revert BudgetAlreadyExists();

        _setAside(token, amount);
        Budget storage budget = _budgets[budgetId];
        budget.name = name;
        (budget.token, budget.totalAmount, budget.active) = (token, amount, true);
        (budget.startTime, budget.endTime) = (block.timestamp, block.timestamp + duration);
        (budget.creator, budget.owner) = (msg.sender, msg.sender);
        _ids.push(budgetId);

        emit BudgetCreated(
            budgetId,
            budget.name,
            budget.token,
            budget.totalAmount,
            block.timestamp,
            budget.endTime,
            msg.sender
        );
    }

    /// @inheritdoc ITreasuryBudgets
    function allocateToDepartment(bytes32 budgetId, address department, uint256 amount) external {
        _requireInCharge(budgetId);
        Budget storage budget = _running(budgetId);
        if (department == address(0)) revert InvalidDepartment();
        if (amount == 0) revert InvalidAmount();
        if (amount > budget.totalAmount - getTotalAllocated[budgetId]) revert AllocationExceedsBudget();

        DepartmentAllocation storage allocation = _allocations[budgetId][department];
        if (!allocation.exists) {
            if (_departments[budgetId].length == MAX_DEPARTMENTS) revert TooManyDepartments();
            allocation.exists = true;
            _departments[budgetId].push(department);
            _budgetsOf[department].push(budgetId);
        }
        allocation.allocated += amount;
        getTotalAllocated[budgetId] += amount;

        emit DepartmentAllocated(budgetId, department, amount);
    }

    /// @inheritdoc ITreasuryBudgets
    function approveSpender(bytes32 budgetId, address department, address spender, uint256 amount) external {
        _requireInCharge(budgetId);
        if (!_allocations[budgetId][department].exists) revert DepartmentNotAllocated();
        if (spender == address(0)) revert ZeroAddress();

        spendingApproval[budgetId][department][spender] = amount;
        _approvers[budgetId][department][spender] = msg.sender;

        emit SpendingApprovalSet(budgetId, department, spender, amount);
    }

    /// @inheritdoc ITreasuryBudgets
    function spend(
        bytes32 budgetId,
        address department,
        uint256 amount,
        address recipient,
        string calldata description
    ) external whenNotPaused nonReentrant {
        Budget storage budget = _running(budgetId);
        if (!_isRecipient(recipient)) revert InvalidRecipient();
        _charge(budgetId, department, amount);

        budget.spent += amount;
        totalBudgetedByToken[budget.token] -= amount;
        totalSpentByToken[budget.token] += amount;

        emit BudgetSpent(budgetId, department, msg.sender, amount, description);
        if (getUtilization(budgetId) >= ALERT_BPS)
            emit BudgetUtilizationAlert(budgetId, getUtilization(budgetId) / 100);

        _pay(budget.token, recipient, amount);
    }

    /// @inheritdoc ITreasuryBudgets
    function deactivateBudget(bytes32 budgetId) external onlyRole(BUDGET_ADMIN_ROLE) {
        Budget storage budget = _budget(budgetId);
        if (!budget.active) revert BudgetNotActive();

        budget.active = false;
        totalBudgetedByToken[budget.token] -= budget.totalAmount - budget.spent;

        emit BudgetDeactivated(budgetId);
    }

    /// @inheritdoc ITreasuryBudgets
    function reactivateBudget(bytes32 budgetId) external onlyRole(BUDGET_ADMIN_ROLE) nonReentrant {
        Budget storage budget = _budget(budgetId);
        if (budget.active) revert BudgetAlreadyActive();
        if (isBudgetExpired(budgetId)) revert BudgetExpired();

        _setAside(budget.token, budget.totalAmount - budget.spent);
        budget.active = true;

        emit BudgetReactivated(budgetId);
    }

    /// @inheritdoc ITreasuryBudgets
    function extendBudget(bytes32 budgetId, uint256 additionalTime) external onlyRole(BUDGET_ADMIN_ROLE) {
        if (additionalTime == 0 || additionalTime > MAX_BUDGET_DURATION) revert InvalidDuration();

        uint256 endTime = _budget(budgetId).endTime += additionalTime;

        emit BudgetExtended(budgetId, endTime);
    }

    /// @inheritdoc ITreasuryBudgets
    function transferBudgetOwnership(bytes32 budgetId, address newOwner) external onlyRole(BUDGET_ADMIN_ROLE) {
        if (newOwner == address(0)) revert ZeroAddress();

        _budget(budgetId).owner = newOwner;
        _ownerNamed[budgetId] = true;

        emit BudgetOwnershipTransferred(budgetId, newOwner);
    }

    /// @inheritdoc ITreasuryBudgets
    function emergencyWithdraw(address token, uint256 amount) external onlyRole(BUDGET_ADMIN_ROLE) nonReentrant {
        _requireFree(token, amount);
        _returnToTreasury(token, amount);
    }

    /// @inheritdoc ITreasuryBudgets
    function getBudget(bytes32 budgetId) external view returns (Budget memory) {
        return _budget(budgetId);
    }

    /// @inheritdoc ITreasuryBudgets
    function getDepartments(bytes32 budgetId) external view returns (address[] memory) {
        return _departments[budgetId];
    }

    /// @inheritdoc ITreasuryBudgets
    function getAllocation(bytes32 budgetId, address department) external view returns (DepartmentAllocation memory) {
        return _allocations[budgetId][department];
    }

    /// @inheritdoc ITreasuryBudgets
    function getAllBudgetIds() external view returns (bytes32[] memory) {
        return Lists.latest(_ids);
    }

    /// @inheritdoc ITreasuryBudgets
    function getDepartmentBudgets(address department) external view returns (bytes32[] memory) {
        return Lists.latest(_budgetsOf[department]);
    }

    /// @inheritdoc ITreasuryBudgets
    function getRemainingAllocation(bytes32 budgetId, address department) public view returns (uint256) {
        DepartmentAllocation storage allocation = _allocations[budgetId][department];
        return allocation.allocated - allocation.spent;
    }

    /// @inheritdoc ITreasuryBudgets
    function getUtilization(bytes32 budgetId) public view returns (uint256) {
        Budget storage budget = _budget(budgetId);
        return Math.mulDiv(budget.spent, BPS, budget.totalAmount);
    }

    /// @inheritdoc ITreasuryBudgets
    function isBudgetExpired(bytes32 budgetId) public view returns (bool) {
        return block.timestamp > _budget(budgetId).endTime;
    }

    function _logDeposit(address token, uint256 amount) internal override {
        emit BudgetDeposit(token, msg.sender, amount);
    }

    function _promised(address token) internal view override returns (uint256) {
        return totalBudgetedByToken[token];
    }

    /// @dev Takes `amount` from the department's allocation, and from the caller's approval if it needs one.
    function _charge(bytes32 budgetId, address department, uint256 amount) private {
        if (amount == 0) revert InvalidAmount();
        if (!_allocations[budgetId][department].exists) revert DepartmentNotAllocated();
        if (!hasRole(BUDGET_SPENDER_ROLE, msg.sender)) {
            if (amount > spendingApproval[budgetId][department][msg.sender]) revert InsufficientApproval();
            if (!_isInCharge(budgetId, _approvers[budgetId][department][msg.sender])) revert InsufficientApproval();
            spendingApproval[budgetId][department][msg.sender] -= amount;
        }
        if (amount > getRemainingAllocation(budgetId, department)) revert InsufficientAllocation();

        _allocations[budgetId][department].spent += amount;
    }

    function _setAside(address token, uint256 amount) private {
        _requireFree(token, amount);
        totalBudgetedByToken[token] += amount;
    }

    function _requireFree(address token, uint256 amount) private view {
        uint256 free = freeBalance(token);
        if (amount > free) revert InsufficientBudgetBalance(token, amount, free);
    }

    function _requireInCharge(bytes32 budgetId) private view {
        if (!_isInCharge(budgetId, msg.sender)) revert Unauthorized();
    }

    function _isInCharge(bytes32 budgetId, address account) private view returns (bool) {
        return (account == _budget(budgetId).owner && _ownerNamed[budgetId]) || hasRole(BUDGET_MANAGER_ROLE, account);
    }

    function _budget(bytes32 budgetId) private view returns (Budget storage budget) {
        budget = _budgets[budgetId];
        if (budget.totalAmount == 0) revert BudgetDoesNotExist();
    }

    function _running(bytes32 budgetId) private view returns (Budget storage budget) {
        budget = _budget(budgetId);
        if (!budget.active) revert BudgetNotActive();
        if (block.timestamp > budget.endTime) revert BudgetExpired();
    }
}
