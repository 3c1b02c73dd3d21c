// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets, ETH} from "../common/Assets.sol";
import {Attempt, Attempts} from "../common/Attempts.sol";
import {Affiliate} from "../partners/Affiliate.sol";
import {IAffiliateRegistry} from "../partners/interfaces/IAffiliateRegistry.sol";
import {VenueSwap} from "./interfaces/IVenue.sol";
import {Router, VenueOrder} from "./routing/Router.sol";

/// @title Sells and buys several tokens for ETH in one transaction
contract Rebalancer is Router {
    /// @param tokenAmount How much of the token to sell or buy.
    /// @param optionalTrade Whether the rebalance goes on without it if it fails.
    /// @param minimumExchangeRate The least base units received for each 1e18 spent, before the fee. Not zero.
    /// @param minimumAcceptableTokenAmount The least of the token to sell or buy.
    struct Trade {
        bool isSell;
        address tokenAddress;
        uint256 tokenAmount;
        bool optionalTrade;
        uint256 minimumExchangeRate;
        uint256 minimumAcceptableTokenAmount;
        VenueOrder[] orders;
    }

    /// @notice What a trade moved. Both are zero for an optional one that failed.
    struct TradeResult {
        uint256 tokenAmount;
        uint256 ethAmount;
    }

    uint256 private constant MAX_TRADES = 10;
    uint256 private constant TRADE_GAS = 12_000_000;
    uint256 private constant TRADE_SLOTS = 12;
    uint256 private constant ONE = 1e18;

    IAffiliateRegistry private immutable REGISTRY;

    /// @param index The trade's place in the call.
    event TradeFilled(
        address indexed user,
        address indexed token,
        uint256 index,
        bool isSell,
        uint256 tokenAmount,
        uint256 ethAmount
    );
    /// @param value The ETH spent on buys plus that received from sells.
    event Rebalanced(address indexed user, address indexed affiliate, uint256 value, uint256 fee);

    error InvalidAffiliate();
    /// @notice The trade's token is WETH or no contract, its amount or rate is zero, or its minimum exceeds its amount.
    error InvalidTrade(uint256 index);
    error RateTooLow(uint256 spent, uint256 received);

    constructor(
        address initialOwner,
        address proxyAddress,
        address wethAddress,
        address registryAddress
    ) Router(initialOwner, proxyAddress, wethAddress) {
        if (registryAddress.code.length == 0) revert InvalidWiring();
        REGISTRY = IAffiliateRegistry(registryAddress);
    }

    /// @notice Runs the trades in order, pays the fee, and returns all that is left. Buys spend the ETH sent and that
    /// from earlier sells, and always leave enough for the fee.
    /// @param affiliate An Affiliate from the registry, or zero to pay the protocol's share alone.
    /// @param deadline The last second in which the call succeeds.
    function performRebalance(
        Trade[] calldata trades,
        address affiliate,
        uint256 deadline
    ) external payable nonReentrant notAfter(deadline) returns (TradeResult[] memory results, uint256 fee) {
        _checkTrades(trades);
        if (affiliate == address(0)) affiliate = REGISTRY.defaultAffiliate();
        if (!REGISTRY.isValidAffiliate(affiliate)) revert InvalidAffiliate();
        uint256 feeRate = Affiliate(payable(affiliate)).totalFeePercentage();

        WETH.deposit{value: msg.value}();
        results = new TradeResult[](trades.length);
        uint256 value;
        for (uint256 i; i < trades.length; ++i) {
            results[i] = _tryTrade(trades[i], i, _budget(value, feeRate));
            value += results[i].ethAmount;
        }
        fee = _fee(value, feeRate);

        emit Rebalanced(msg.sender, affiliate, value, fee);

        WETH.withdraw(fee);
        Assets.send(ETH, affiliate, fee);
        _returnAll(ETH);
    }

    /// @notice Only for this contract, which calls it so that one trade can be undone alone.
    function runTrade(
        Trade calldata trade,
        uint256 index,
        address user,
        uint256 budget
    ) external onlySelf returns (TradeResult memory result) {
        address token = trade.tokenAddress;
        if (trade.isSell) _take(token, user, trade.tokenAmount);
        Routed memory routed = _route(trade.orders, _request(trade, user, budget));
        result = trade.isSell ? TradeResult(routed.spent, routed.received) : TradeResult(routed.received, routed.spent);

        uint256 minimum = Math.max(trade.minimumAcceptableTokenAmount, 1);
        if (result.tokenAmount < minimum) revert FillTooSmall(result.tokenAmount, minimum, routed.lastFailure);
        if (routed.received < Math.mulDiv(routed.spent, trade.minimumExchangeRate, ONE, Math.Rounding.Ceil))
            revert RateTooLow(routed.spent, routed.received);

        emit TradeFilled(user, token, index, trade.isSell, result.tokenAmount, result.ethAmount);

        Assets.send(token, user, Assets.held(token));
    }

    function registry() external view returns (address) {
        return address(REGISTRY);
    }

    function _tryTrade(Trade calldata trade, uint256 index, uint256 budget) private returns (TradeResult memory none) {
        Attempt memory attempt = Attempts.begin(TRADE_GAS, TRADE_SLOTS);
        try this.runTrade{gas: attempt.limit}(trade, index, msg.sender, budget) returns (TradeResult memory result) {
            return result;
        } catch (bytes memory reason) {
            if (!trade.optionalTrade) LowLevelCall.bubbleRevert(reason);
            Attempts.requireNotStarved(attempt, reason);
        }
    }

    /// @dev A buy is never offered more ETH than its whole amount may cost at its least rate.
    function _request(Trade calldata trade, address user, uint256 budget) private view returns (VenueSwap memory) {
        if (trade.isSell) return VenueSwap(user, trade.tokenAddress, address(WETH), trade.tokenAmount, 0);

        uint256 mostCost = Math.mulDiv(trade.tokenAmount, ONE, trade.minimumExchangeRate);
        return VenueSwap(user, address(WETH), trade.tokenAddress, Math.min(budget, mostCost), trade.tokenAmount);
    }

    /// @dev What a buy can spend, and leave the fee on itself and on the `value` traded so far.
    function _budget(uint256 value, uint256 feeRate) private view returns (uint256) {
        return Math.mulDiv(Assets.held(address(WETH)) - _fee(value, feeRate), ONE, ONE + feeRate);
    }

    function _checkTrades(Trade[] calldata trades) private view {
        if (trades.length == 0 || trades.length > MAX_TRADES) revert InvalidBatchSize();

        for (uint256 i; i < trades.length; ++i) {
            Trade calldata trade = trades[i];
            if (
                trade.tokenAddress == address(WETH) ||
                trade.tokenAddress.code.length == 0 ||
                Math.min(trade.tokenAmount, trade.minimumExchangeRate) == 0 ||
                trade.minimumAcceptableTokenAmount > trade.tokenAmount
            ) revert InvalidTrade(i);
        }
    }

    function _fee(uint256 value, uint256 feeRate) private pure returns (uint256) {
        return Math.mulDiv(value, feeRate, ONE, Math.Rounding.Ceil);
    }
}
