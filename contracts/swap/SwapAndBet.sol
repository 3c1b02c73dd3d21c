// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets} from "../common/Assets.sol";
import {ISBET} from "../exchange/interfaces/ISBET.sol";
import {IPredictionAMM} from "../markets/interfaces/IPredictionAMM.sol";
import {Router} from "./routing/Router.sol";
import {Swapper} from "./routing/Swapper.sol";

/// @title A bet that is paid for in ETH or any token
/// @notice The swap and the bet both happen, or neither does. The caller gets the position, and the change in both
/// tokens. It charges no fee of its own.
contract SwapAndBet is Swapper {
    /// @notice The arguments of the exchange's `tradeWith`. Orders that are reserved for the caller do not fill.
    /// @param amount The most to stake, fee included. It is lowered to what the swap brought.
    /// @param minFill The least payout that the fills must add up to. Zero counts as one.
    struct Bet {
        uint256 matchId;
        address token;
        uint256 amount;
        uint256[5][] packedOrders;
        uint256 minFill;
        address integrator;
    }

    /// @param amount The most to spend, fee included. It is lowered to what the swap brought.
    /// @param integrator Only logged: the AMM has no protocol fee to share.
    struct Purchase {
        uint256 marketId;
        uint256 outcomeIndex;
        uint256 amount;
        uint256 minShares;
        address integrator;
    }

    ISBET private immutable EXCHANGE;
    IPredictionAMM private immutable AMM;

    event BetPlaced(address indexed user, address indexed integrator, uint256 matchId, uint256 size, uint256 cost);
    event SharesBought(
        address indexed user,
        address indexed integrator,
        uint256 marketId,
        uint256 shares,
        uint256 cost
    );

    error TooFewShares(uint256 shares, uint256 minimum);
    /// @notice The bet's token is not a contract, or the market has no pool.
    error InvalidBetToken();

    constructor(
        address initialOwner,
        address proxyAddress,
        address wethAddress,
        address exchange,
        address amm
    ) Router(initialOwner, proxyAddress, wethAddress) {
        if (exchange.code.length == 0 || amm.code.length == 0) revert InvalidWiring();
        (EXCHANGE, AMM) = (ISBET(exchange), IPredictionAMM(amm));
    }

    /// @notice Swaps, and takes orders on the exchange.
    /// @return size The sum of the fills, in units of payout.
    /// @return cost The stakes and the fee.
    function swapAndTrade(
        Swap calldata swap,
        Bet calldata bet
    ) external payable nonReentrant returns (uint256 size, uint256 cost) {
        uint256 amount = Math.min(_swapForBet(swap, bet.token), bet.amount);

        Assets.offer(bet.token, address(EXCHANGE), amount);
        (size, cost) = _trade(bet, amount);

        emit BetPlaced(msg.sender, bet.integrator, bet.matchId, size, cost);

        _finish(swap.tokenIn, bet.token, address(EXCHANGE));
    }

    /// @notice Swaps into a market's token, and buys as many shares of an outcome as that pays for.
    function swapAndBuy(
        Swap calldata swap,
        Purchase calldata purchase
    ) external payable nonReentrant returns (uint256 shares, uint256 cost) {
        address token = _tokenOf(purchase.marketId);
        uint256 amount = Math.min(_swapForBet(swap, token), purchase.amount);
        shares = AMM.getSharesForBudget(purchase.marketId, purchase.outcomeIndex, amount);
        if (shares < purchase.minShares) revert TooFewShares(shares, purchase.minShares);

        Assets.offer(token, address(AMM), amount);
        cost = AMM.buyFor(purchase.marketId, purchase.outcomeIndex, shares, amount, msg.sender);

        emit SharesBought(msg.sender, purchase.integrator, purchase.marketId, shares, cost);

        _finish(swap.tokenIn, token, address(AMM));
    }

    function _swapForBet(Swap calldata swap, address token) private returns (uint256) {
        if (token.code.length == 0) revert InvalidBetToken();
        return _swapInto(swap, token, 0).received;
    }

    function _trade(Bet calldata bet, uint256 amount) private returns (uint256 size, uint256 cost) {
        uint256[5][] memory orders = bet.packedOrders;
        uint256 minFill = Math.max(bet.minFill, 1);
        return EXCHANGE.tradeWith(amount, 0, bet.matchId, bet.token, orders, minFill, bet.integrator, msg.sender);
    }

    function _finish(address tokenIn, address token, address spender) private {
        Assets.offer(token, spender, 0);
        _returnAll(tokenIn);
        _returnAll(token);
    }

    function _tokenOf(uint256 marketId) private view returns (address token) {
        (token, , , , , ) = AMM.getPool(marketId);
    }
}
