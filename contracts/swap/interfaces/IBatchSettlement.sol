// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice An order with its signature, as a solver submits it.
/// @param sellTokenIndex Its place in the settlement's tokens, like `buyTokenIndex`.
/// @param receiver Who is paid, or zero for the owner.
/// @param flags Bit 0: a buy order. Bit 1: partially fillable. Bits 2 and 3: what it sells from, as 0 for plain
/// tokens, 2 for Balancer's external balance or 3 for its internal one. Bit 4: it buys into an internal balance.
/// Bits 5 and 6: the signing scheme, as EIP-712, eth_sign, ERC-1271 or pre-signed.
/// @param executedAmount For a partially fillable order, how much it sells, or for a buy order buys.
/// @param signature 64 or 65 bytes from a key. For ERC-1271, the owner's address and then its signature. For a
/// pre-signed order, the owner's address.
struct BatchTrade {
    uint256 sellTokenIndex;
    uint256 buyTokenIndex;
    address receiver;
    uint256 sellAmount;
    uint256 buyAmount;
    uint32 validTo;
    bytes32 appData;
    uint256 feeAmount;
    uint256 flags;
    uint256 executedAmount;
    bytes signature;
}

/// @notice A call that a solver's executor makes.
struct Interaction {
    address target;
    uint256 value;
    bytes callData;
}

/// @title Swaps in batches, at one price for each token
/// @notice The EIP-712 domain is `SBET BatchSettlement`, version `1`. An order's UID is 56 bytes: its digest, its
/// owner and its `validTo`.
interface IBatchSettlement {
    /// @param sellAmount With the fee.
    event Trade(
        address indexed owner,
        address sellToken,
        address buyToken,
        uint256 sellAmount,
        uint256 buyAmount,
        uint256 feeAmount,
        bytes orderUid
    );
    event Settlement(address indexed solver);
    event PreSignature(address indexed owner, bytes orderUid, bool signed);
    event OrderInvalidated(address indexed owner, bytes orderUid);
    event SolverSet(address indexed solver, bool allowed);
    event FeeRecipientSet(address indexed recipient);
    event BalancerVaultSet(address indexed vault, address relayer);

    error NotSolver();
    /// @notice More than 32 tokens, 64 trades, or 32 interactions in a stage.
    error SettlementTooLarge();
    /// @notice A token is zero or listed twice, its price is missing or zero, or a trade's index is past the list.
    error InvalidPrices();
    /// @notice This settlement has no Vault, or bits 2 and 3 of the flags are 1, which names no balance.
    error BalancerBalancesNotSupported();
    /// @notice The Vault's Authorizer has not granted `balancerRelayer` its role.
    error BalancerRoleNotGranted();
    /// @notice The order sells from the Vault, where its owner has not approved `balancerRelayer`.
    error BalancerRelayerNotApproved(address owner);
    /// @notice A Vault is named already, or the proxy is deployed.
    error BalancerVaultFixed();
    /// @notice An internal balance holds WETH, not ETH.
    error CannotBuyInternalETH();
    error InvalidOrderSignature();
    error OrderExpired();
    /// @notice An amount of the order, or of its execution, is zero.
    error ZeroAmount();
    error LimitPriceNotRespected();
    /// @notice The order is filled or invalidated, or the execution would take it past its amount.
    error OrderFilled();
    error CannotSellETH();
    error InvalidOrderUid();
    error NotOrderOwner();
    error InvalidRecipient();

    /// @notice Runs the first interactions, takes what the orders sell, runs the second, pays what they buy, and
    /// runs the third. Solvers only.
    /// @dev Buying the token 0xEeee…EEeE pays ETH, unwrapping WETH as needed. Fees go straight to `feeRecipient`.
    /// The rest passes through the solver's executor, which makes the calls and keeps what is left.
    /// @param clearingPrices Each token's worth, in any common unit.
    function settle(
        address[] calldata tokens,
        uint256[] calldata clearingPrices,
        BatchTrade[] calldata trades,
        Interaction[][3] calldata interactions
    ) external;

    /// @notice Signs an order on chain, or takes that back. Its owner only.
    function setPreSignature(bytes calldata orderUid, bool signed) external;

    /// @notice Ends an order for good. Its owner only.
    function invalidateOrder(bytes calldata orderUid) external;

    /// @notice Owner only, like `setFeeRecipient`.
    function setSolver(address solver, bool allowed) external;

    function setFeeRecipient(address recipient) external;

    /// @notice Names Balancer's v2 Vault, and makes `balancerRelayer`. Owner only, once, and only until the proxy is
    /// deployed.
    /// @dev An order does not name its Vault, and a false one could keep what the order buys. So the choice ends
    /// before any order can be settled.
    function setBalancerVault(address vault) external;

    /// @notice What the order has sold, or for a buy order bought. The largest number once it is invalidated.
    function filledAmount(bytes calldata orderUid) external view returns (uint256);

    function isPreSigned(bytes calldata orderUid) external view returns (bool);

    function isSolver(address account) external view returns (bool);

    /// @notice The solver's BatchExecutor, made when it was first allowed.
    function executorOf(address solver) external view returns (address);

    function feeRecipient() external view returns (address);

    /// @notice The BalancerRelayer, or zero if there is no Vault.
    function balancerRelayer() external view returns (address);
}
