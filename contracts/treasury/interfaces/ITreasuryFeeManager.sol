// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @param percentage Basis points of each distribution.
struct FeeRecipient {
    address recipient;
    uint256 percentage;
    string description;
    bool active;
}

enum FeeOpType {
    Add,
    Update,
    Remove,
    Freeze,
    Unfreeze,
    UpdateTimelock
}

/// @param index The recipient's place when the operation was queued. It follows the recipient if the list shifts.
/// @param percentage The new share, or for `UpdateTimelock` the new delay.
struct FeeOp {
    FeeOpType op;
    uint256 index;
    address recipient;
    uint256 percentage;
    string description;
    bool freeze;
    uint256 eta;
    bool executed;
    address proposer;
}

/// @title Splitting fees among up to 10 recipients
/// @notice Changes to the list wait for the timelock, and can then be executed for 14 days. Whatever share is
/// inactive or unassigned goes to the treasury.
interface ITreasuryFeeManager {
    event FeeRecipientAdded(uint256 indexed index, address indexed recipient, uint256 percentage, string description);
    event FeeRecipientUpdated(
        uint256 indexed index,
        address indexed oldRecipient,
        address indexed newRecipient,
        uint256 oldPct,
        uint256 newPct
    );
    event FeeRecipientRemoved(uint256 indexed index, address indexed recipient, uint256 percentage);
    event FeeRecipientStatusChanged(uint256 indexed index, bool active);
    event FeeRecipientsFrozenStateChanged(bool frozen);
    event FeeOpQueued(bytes32 indexed id, FeeOpType op, uint256 eta, address proposer);
    event FeeOpExecuted(bytes32 indexed id, FeeOpType op);
    event FeeOpCancelled(bytes32 indexed id);
    event TimelockDelayUpdated(uint256 oldDelay, uint256 newDelay);
    event MinDistributionSet(address indexed token, uint256 amount);
    event FeesAccumulated(address indexed token, uint256 amount);
    event FeeDistributed(address indexed token, address indexed recipient, uint256 amount);
    /// @param totalAmount With the treasury's part.
    event FeesDistributed(address indexed token, uint256 totalAmount, uint256 recipientCount);

    error InvalidPercentage();
    error RecipientLimitReached();
    error RecipientAlreadyExists();
    error FeeCapExceeded(uint256 newTotalBps);
    error FeeRecipientsFrozen();
    error IndexOutOfBounds();
    /// @notice The description is over 128 bytes, the list is already as frozen as asked, or the recipient that the
    /// operation was for has left the list.
    error BadFeeArgs();
    /// @notice The delay must be from 12 hours to 30 days.
    error BadDelay();
    error OpDoesNotExist();
    error AlreadyExecuted();
    error NotReady(uint256 eta, uint256 currentTime);
    error OpExpired(bytes32 id);
    /// @notice Whoever queued it has lost its role, or it is an unfreeze from an earlier freeze. Queue it again.
    error OpLapsed(bytes32 id);
    error NoFeesToDistribute();
    /// @notice Less has accumulated than the minimum, or than the amount asked for.
    error InsufficientAccumulatedFees();

    /// @notice Pays fees in. Anyone can call it.
    function accumulateFees(address token, uint256 amount) external payable;

    /// @notice Splits all that has accumulated, rounding each share down. `FEE_DISTRIBUTOR_ROLE` only.
    function distributeFees(address token) external;

    /// @notice `FEE_MANAGER_ROLE` only, like the five below.
    function queueAddFeeRecipient(
        address recipient,
        uint256 percentage,
        string calldata description
    ) external returns (bytes32 id);

    function queueUpdateFeeRecipient(
        uint256 index,
        address newRecipient,
        uint256 newPercentage
    ) external returns (bytes32 id);

    function queueRemoveFeeRecipient(uint256 index) external returns (bytes32 id);

    function executeQueuedFeeOp(bytes32 id) external;

    /// @notice Switches a recipient off or on, at once. It keeps its place and its share.
    function toggleFeeRecipient(uint256 index) external;

    function setMinDistribution(address token, uint256 amount) external;

    /// @notice While frozen, the list cannot change at all. `FEE_ADMIN_ROLE` only, like the three below.
    function queueFreeze(bool freeze) external returns (bytes32 id);

    function cancelQueuedFeeOp(bytes32 id) external;

    /// @notice A longer delay holds for all that is queued from now on, and returns zero. A shorter one is queued.
    function setTimelockDelay(uint256 newDelay) external returns (bytes32 id);

    /// @notice Sends undistributed fees to the treasury.
    function emergencyWithdraw(address token, uint256 amount) external;

    function getFeeOp(bytes32 id) external view returns (FeeOp memory);

    function getFeeRecipientCount() external view returns (uint256);

    function getAllFeeRecipients() external view returns (FeeRecipient[] memory);

    function getActiveFeeRecipients() external view returns (FeeRecipient[] memory);

    /// @notice What has been received and not yet distributed.
    function accumulatedFees(address token) external view returns (uint256);

    function getTotalReceived(address recipient, address token) external view returns (uint256);

    function totalDistributed(address token) external view returns (uint256);

    function minDistribution(address token) external view returns (uint256);

    function lastDistributionTime() external view returns (uint256);

    /// @notice The sum of all recipients' shares, active or not.
    function totalFeeBps() external view returns (uint256);

    function timelockDelay() external view returns (uint256);

    function feeRecipientsFrozen() external view returns (bool);
}
