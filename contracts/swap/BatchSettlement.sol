// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Owned} from "../common/Owned.sol";
import {BatchBalancer} from "./batch/BatchBalancer.sol";
import {BatchExecutor, BUY_ETH, Payment} from "./batch/BatchExecutor.sol";
import {BatchOrders} from "./batch/BatchOrders.sol";
import {BatchTrades} from "./batch/BatchTrades.sol";
import {BatchTrade, IBatchSettlement, Interaction} from "./interfaces/IBatchSettlement.sol";
import {SwapBase} from "./SwapBase.sol";

/// @title Settles batches of orders for allow-listed solvers
/// @dev A solver chooses prices and interactions, but cannot beat an order's limit. Its calls are made by its own
/// executor, never by this contract, which the proxy obeys. This contract holds nothing.
contract BatchSettlement is BatchOrders, BatchBalancer, SwapBase, Owned, ReentrancyGuardTransient {
    using BatchTrades for BatchTrade;

    struct Solver {
        BatchExecutor executor;
        bool allowed;
    }

    uint256 private constant MAX_TOKENS = 32;
    uint256 private constant MAX_TRADES = 64;

    mapping(address account => Solver) private _solvers;
    /// @inheritdoc IBatchSettlement
    address public feeRecipient;

    constructor(
        address initialOwner,
        address proxyAddress,
        address wethAddress,
        address recipient
    ) Ownable(initialOwner) SwapBase(proxyAddress, wethAddress) EIP712("SBET BatchSettlement", "1") {
        _setFeeRecipient(recipient);
    }

    /// @inheritdoc IBatchSettlement
    function settle(
        address[] calldata tokens,
        uint256[] calldata clearingPrices,
        BatchTrade[] calldata trades,
        Interaction[][3] calldata interactions
    ) external nonReentrant {
        BatchExecutor executor = _solvers[msg.sender].executor;
        if (!_solvers[msg.sender].allowed) revert NotSolver();
        if (tokens.length > MAX_TOKENS || trades.length > MAX_TRADES) revert SettlementTooLarge();
        _requireUniform(tokens, clearingPrices);

        if (interactions[0].length != 0) executor.interact(interactions[0]);
        Payment[] memory payments = new Payment[](trades.length);
        bool paysInternal;
        for (uint256 i; i < trades.length; ++i) {
            BatchTrade calldata trade = trades[i];
            if (trade.buysInternal()) paysInternal = true;
            _execute(trade, tokens, clearingPrices, executor, payments[i]);
        }
        if (interactions[1].length != 0) executor.interact(interactions[1]);
        if (paysInternal) _payThroughBalancer(executor, trades, payments);
        else executor.pay(payments);
        if (interactions[2].length != 0) executor.interact(interactions[2]);

        emit Settlement(msg.sender);
    }

    /// @inheritdoc IBatchSettlement
    function setSolver(address solver, bool allowed) external onlyOwner {
        Solver storage entry = _solvers[solver];
        entry.allowed = allowed;
        if (allowed && address(entry.executor) == address(0)) entry.executor = new BatchExecutor(solver, WETH);

        emit SolverSet(solver, allowed);
    }

    /// @inheritdoc IBatchSettlement
    function setFeeRecipient(address recipient) external onlyOwner {
        _setFeeRecipient(recipient);
    }

    /// @inheritdoc IBatchSettlement
    function setBalancerVault(address vault) external onlyOwner {
        if (address(PROXY).code.length != 0) revert BalancerVaultFixed();
        _setBalancerVault(vault);
    }

    /// @inheritdoc IBatchSettlement
    function isSolver(address account) external view returns (bool) {
        return _solvers[account].allowed;
    }

    /// @inheritdoc IBatchSettlement
    function executorOf(address solver) external view returns (address) {
        return address(_solvers[solver].executor);
    }

    /// @dev Takes what the order sells, and notes in `payment` what it has bought.
    function _execute(
        BatchTrade calldata trade,
        address[] calldata tokens,
        uint256[] calldata prices,
        BatchExecutor executor,
        Payment memory payment
    ) private {
        (uint256 sell, uint256 buy) = (trade.sellTokenIndex, trade.buyTokenIndex);
        if (sell >= tokens.length || buy >= tokens.length) revert InvalidPrices();
        address sellToken = tokens[sell];
        payment.token = tokens[buy];
        (uint256 sellPrice, uint256 buyPrice) = (prices[sell], prices[buy]);
        if (trade.usesBalancer()) _checkBalancerTerms(trade, payment.token);
        _checkTerms(trade, sellToken, sellPrice, buyPrice);
        (address owner, bytes memory uid) = _identify(trade, sellToken, payment.token);
        (uint256 whole, uint256 executed) = trade.extent();
        if (executed == 0) revert ZeroAmount();

        _recordFill(uid, whole, executed);
        uint256 sold;
        (sold, payment.amount) = trade.amounts(executed, sellPrice, buyPrice);
        payment.receiver = trade.receiver == address(0) ? owner : trade.receiver;
        uint256 fee = trade.feeAmount == 0 ? 0 : (trade.feeAmount * executed) / whole;

        emit Trade(owner, sellToken, payment.token, sold + fee, payment.amount, fee, uid);

        _take(trade, sellToken, owner, address(executor), sold);
        if (fee != 0) _take(trade, sellToken, owner, feeRecipient, fee);
    }

    function _take(BatchTrade calldata trade, address token, address owner, address to, uint256 amount) private {
        if (trade.sellsFromBalancer()) _takeFromBalancer(trade, token, owner, to, amount);
        else PROXY.transferFrom(token, owner, to, amount);
    }

    function _setFeeRecipient(address recipient) private {
        if (recipient == address(0) || recipient == address(this)) revert InvalidRecipient();

        feeRecipient = recipient;

        emit FeeRecipientSet(recipient);
    }

    function _checkTerms(
        BatchTrade calldata trade,
        address sellToken,
        uint256 sellPrice,
        uint256 buyPrice
    ) private view {
        if (sellToken == BUY_ETH) revert CannotSellETH();
        if (trade.receiver == address(this)) revert InvalidRecipient();
        if (block.timestamp > trade.validTo) revert OrderExpired();
        if (trade.sellAmount == 0 || trade.buyAmount == 0) revert ZeroAmount();
        if (trade.sellAmount * sellPrice < trade.buyAmount * buyPrice) revert LimitPriceNotRespected();
    }

    /// @dev A token that was listed twice could be given one price for one order and another for the next.
    function _requireUniform(address[] calldata tokens, uint256[] calldata prices) private pure {
        if (tokens.length != prices.length) revert InvalidPrices();
        for (uint256 i; i < tokens.length; ++i) {
            if (tokens[i] == address(0) || prices[i] == 0) revert InvalidPrices();
            for (uint256 j; j < i; ++j) {
                if (tokens[j] == tokens[i]) revert InvalidPrices();
            }
        }
    }
}
