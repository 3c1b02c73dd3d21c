// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @param owner Can allocate the budget and approve its spenders: as its creator only while a manager.
struct Budget {
    string name;
    address token;
    uint256 totalAmount;
    uint256 spent;
    uint256 startTime;
    uint256 endTime;
    bool active;
    address creator;
    address owner;
}

struct DepartmentAllocation {
    uint256 allocated;
    uint256 spent;
    bool exists;
}

/// @title Budgets that departments spend
/// @notice Allocations never exceed their budget, nor active budgets the balance. Lists of ids give the last 1,000.
interface ITreasuryBudgets {
    event BudgetCreated(
        bytes32 indexed budgetId,
        string name,
        address indexed token,
        uint256 amount,
        uint256 startTime,
        uint256 endTime,
        address indexed creator
    );
    event DepartmentAllocated(bytes32 indexed budgetId, address indexed department, uint256 amount);
    event BudgetSpent(
        bytes32 indexed budgetId,
        address indexed department,
        address indexed spender,
        uint256 amount,
        string description
    );
    event SpendingApprovalSet(
        bytes32 indexed budgetId,
        address indexed department,
        address indexed spender,
        uint256 amount
    );
    event BudgetDeactivated(bytes32 indexed budgetId);
    event BudgetReactivated(bytes32 indexed budgetId);
    event BudgetExtended(bytes32 indexed budgetId, uint256 newEndTime);
    event BudgetOwnershipTransferred(bytes32 indexed budgetId, address indexed newOwner);
    /// @notice Follows each payment that leaves 75% or more of the budget spent.
    event BudgetUtilizationAlert(bytes32 indexed budgetId, uint256 percentUsed);
    event BudgetDeposit(address indexed token, address indexed depositor, uint256 amount);

    /// @notice The name is empty or over 128 bytes.
    error InvalidName();
    error InvalidDuration();
    /// @notice A budget of this name and token exists.
    error BudgetAlreadyExists();
    error InsufficientBudgetBalance(address token, uint256 required, uint256 available);
    error BudgetDoesNotExist();
    error BudgetNotActive();
    error BudgetAlreadyActive();
    error BudgetExpired();
    error InvalidDepartment();
    error TooManyDepartments();
    error AllocationExceedsBudget();
    error DepartmentNotAllocated();
    error InsufficientAllocation();
    error InsufficientApproval();
    error Unauthorized();
    error ZeroAddress();

    /// @notice Funds future budgets. Anyone can call it.
    function deposit(address token, uint256 amount) external payable;

    /// @notice Sets `amount` aside from the free balance, for 1 to 365 days from now. `BUDGET_MANAGER_ROLE` only.
    /// @return budgetId `keccak256(abi.encode(name, token))`.
    function createBudget(
        string calldata name,
        address token,
        uint256 amount,
        uint256 duration
    ) external returns (bytes32 budgetId);

    /// @notice Adds to one of at most 100 departments' allocation. The budget's owner or `BUDGET_MANAGER_ROLE` only.
    function allocateToDepartment(bytes32 budgetId, address department, uint256 amount) external;

    /// @notice Sets what `spender` may spend of an allocation. The budget's owner or `BUDGET_MANAGER_ROLE` only.
    /// @dev The approval lapses when whoever gave it is neither.
    function approveSpender(bytes32 budgetId, address department, address spender, uint256 amount) external;

    /// @notice Pays out of an allocation. It needs `BUDGET_SPENDER_ROLE`, or an approval, which it uses up.
    function spend(
        bytes32 budgetId,
        address department,
        uint256 amount,
        address recipient,
        string calldata description
    ) external;

    /// @notice Stops spending and frees what is unspent. `BUDGET_ADMIN_ROLE` only, like the four below.
    function deactivateBudget(bytes32 budgetId) external;

    /// @notice Sets the unspent part aside again.
    function reactivateBudget(bytes32 budgetId) external;

    /// @param additionalTime From a second to 365 days.
    function extendBudget(bytes32 budgetId, uint256 additionalTime) external;

    function transferBudgetOwnership(bytes32 budgetId, address newOwner) external;

    /// @notice Sends funds that no active budget needs to the treasury.
    function emergencyWithdraw(address token, uint256 amount) external;

    function getBudget(bytes32 budgetId) external view returns (Budget memory);

    /// @notice The part that is spent, in basis points.
    function getUtilization(bytes32 budgetId) external view returns (uint256);

    function isBudgetExpired(bytes32 budgetId) external view returns (bool);

    function getDepartments(bytes32 budgetId) external view returns (address[] memory);

    function getAllocation(bytes32 budgetId, address department) external view returns (DepartmentAllocation memory);

    function getRemainingAllocation(bytes32 budgetId, address department) external view returns (uint256);

    function getTotalAllocated(bytes32 budgetId) external view returns (uint256);

    function spendingApproval(bytes32 budgetId, address department, address spender) external view returns (uint256);

    function getAllBudgetIds() external view returns (bytes32[] memory);

    function getDepartmentBudgets(address department) external view returns (bytes32[] memory);

    /// @notice What active budgets have yet to spend. An expired one counts until it is deactivated.
    function totalBudgetedByToken(address token) external view returns (uint256);

    function totalSpentByToken(address token) external view returns (uint256);
}
