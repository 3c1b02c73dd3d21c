// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AuctionOrder} from "../../../contracts/swap/interfaces/IAuctionSettlement.sol";

// The routers, filler, SubContracts and Affiliate have no interface files, so the suite restates what it uses of them.

struct VenueOrder {
    address exchangeHandler;
    uint256 amount;
    bytes genericPayload;
}

struct SubContractOrder {
    address subContract;
    address spender;
    bytes32[] makerData;
    bytes32[] takerData;
    uint256 amountIndex;
}

struct Trade {
    bool isSell;
    address tokenAddress;
    uint256 tokenAmount;
    bool optionalTrade;
    uint256 minimumExchangeRate;
    uint256 minimumAcceptableTokenAmount;
    VenueOrder[] orders;
}

struct Swap {
    address tokenIn;
    uint256 amountIn;
    uint256 minAmountOut;
    VenueOrder[] orders;
    uint256 deadline;
    bytes permit;
}

struct Bet {
    uint256 matchId;
    address token;
    uint256 amount;
    uint256[5][] packedOrders;
    uint256 minFill;
    address integrator;
}

struct Purchase {
    uint256 marketId;
    uint256 outcomeIndex;
    uint256 amount;
    uint256 minShares;
    address integrator;
}

interface IRouters {
    function setHandler(address handler, bool allowed) external;
    function performRebalance(Trade[] calldata trades, address affiliate, uint256 deadline) external payable;
    function runTrade(Trade calldata trade, uint256 index, address user, uint256 budget) external;
    function swapAndTrade(Swap calldata swap, Bet calldata bet) external payable;
    function swapAndBuy(Swap calldata swap, Purchase calldata purchase) external payable;
    function swapExactIn(Swap calldata swap, address tokenOut) external payable;
    function swapExactOut(Swap calldata swap, address tokenOut) external payable;
}

interface IFiller {
    function fill(
        AuctionOrder calldata order,
        bytes calldata extension,
        bytes calldata signature,
        uint256 makingAmount,
        VenueOrder[] calldata venues
    ) external;
}

interface IOrders {
    function participate(bytes32[] calldata makerData, bytes32[] calldata takerData) external returns (bool);
    function filled(bytes32 orderHash) external view returns (uint256);
}

interface IGateway {
    function participate(
        address subContract,
        bytes32[] calldata makerData,
        bytes32[] calldata takerData
    ) external returns (bool);
}

interface IAffiliate {
    function payout() external;
    function withdrawUnpaid(address asset, address to) external;
    function protocolOwed() external view returns (uint256);
    function unpaid(address asset, address account) external view returns (uint256);
    function totalUnpaid(address asset) external view returns (uint256);
}

/// @dev Without return values, as in `IToken`.
interface IMovable {
    function deposit() external payable;
    function transfer(address to, uint256 amount) external;
    function transferFrom(address from, address to, uint256 amount) external;
}
