// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @param deposited The principal still in the vault: what went in, less what came out or was lost.
/// @param totalHarvested What has come out beyond the principal.
/// @param targetAllocation Basis points of the token's funds that `rebalance` puts here.
struct StrategyInfo {
    address strategy;
    bool active;
    uint256 deposited;
    uint256 totalHarvested;
    uint256 lastHarvestTime;
    uint256 targetAllocation;
}

/// @title Putting idle funds in ERC-4626 vaults
/// @notice The treasury funds the module, and all that leaves a vault goes back to the treasury, except in a
/// rebalance. The books follow what the module really sent and received. A move that loses over 5% reverts. A token
/// has at most 5 strategies. A vault whose `maxDeposit` or `maxWithdraw` is zero is asked all the same, as Morpho
/// Vault V2 always answers zero. If it refuses, it counts as full, or as having nothing to pay out.
interface ITreasuryYield {
    event StrategyAdded(address indexed token, address indexed strategy, uint256 targetAllocation);
    event StrategyRemoved(address indexed token, address indexed strategy);
    event StrategyUpdated(address indexed token, address indexed strategy, bool active, uint256 targetAllocation);
    event FundsReceived(address indexed token, address indexed from, uint256 amount);
    event Deposited(address indexed token, address indexed strategy, uint256 amount);
    event Withdrawn(address indexed token, address indexed strategy, uint256 amount);
    event Harvested(address indexed token, address indexed strategy, uint256 amount);
    event EmergencyWithdrawn(address indexed token, address indexed strategy, uint256 amount);
    /// @notice The principal was written down to what the shares are worth.
    event LossRecognized(address indexed token, address indexed strategy, uint256 amount);
    event MaxDepositSet(address indexed strategy, uint256 amount);
    event HarvestCooldownSet(address indexed token, uint256 cooldown);
    event Rebalanced(address indexed token, uint256 totalAmount);

    /// @notice The strategy is not a vault of this token.
    error InvalidStrategy();
    error StrategyAlreadyExists();
    error TooManyStrategies();
    /// @notice The token's targets would add up to over 10,000.
    error AllocationExceeded();
    error StrategyNotRegistered();
    error StrategyNotActive();
    error NoStrategies();
    /// @notice The deposit buys no shares.
    error DepositTooSmall();
    error MaxDepositExceeded();
    error HarvestCooldownActive();
    error SlippageTooHigh();

    /// @notice `YIELD_ADMIN_ROLE` only, like the five below.
    function addStrategy(address token, address strategy, uint256 targetAllocation) external;

    /// @notice An inactive strategy takes no deposits and is left out of `harvestAll` and `rebalance`.
    function updateStrategy(address token, address strategy, bool active, uint256 targetAllocation) external;

    /// @notice Redeems all the strategy's shares first.
    function removeStrategy(address token, address strategy) external;

    /// @notice Caps a strategy's principal. Zero is no cap.
    function setMaxDeposit(address strategy, uint256 amount) external;

    /// @notice Sets the seconds between harvests of each of the token's strategies.
    function setHarvestCooldown(address token, uint256 cooldown) external;

    /// @notice Takes out as much of `amount` as the vault allows, at any loss, even during a pause. A vault that
    /// states no limit pays all of `amount` (or of what the shares are worth) or nothing: then ask for less.
    function emergencyWithdraw(address token, address strategy, uint256 amount) external;

    /// @notice Deposits from the module's own balance. `YIELD_MANAGER_ROLE` only, like the three below.
    function depositToStrategy(address token, address strategy, uint256 amount) external;

    function withdrawFromStrategy(address token, address strategy, uint256 amount) external;

    /// @notice Moves the idle balance and the active strategies towards their targets, as far as caps allow.
    function rebalance(address token) external;

    function returnToTreasury(address token, uint256 amount) external;

    /// @notice Takes out what the shares are worth beyond the principal, or books a loss. `YIELD_HARVESTER_ROLE` only.
    function harvest(address token, address strategy) external;

    /// @notice `harvest` for each active strategy that is out of its cooldown.
    function harvestAll(address token) external;

    function getStrategyInfo(address token, address strategy) external view returns (StrategyInfo memory);

    function getStrategies(address token) external view returns (address[] memory);

    function getStrategiesDetailed(address token) external view returns (StrategyInfo[] memory);

    /// @notice The principal that is in the token's strategies now.
    function getTotalDeposited(address token) external view returns (uint256);

    /// @notice All the token's yield so far, from removed strategies too.
    function getTotalHarvested(address token) external view returns (uint256);

    /// @notice All the token's losses so far.
    function getTotalLost(address token) external view returns (uint256);

    function maxDeposit(address strategy) external view returns (uint256);

    function harvestCooldown(address token) external view returns (uint256);
}
