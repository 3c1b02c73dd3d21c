// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {BatchTrade} from "../interfaces/IBatchSettlement.sol";

enum SigningScheme {
    Eip712,
    EthSign,
    Erc1271,
    PreSign
}

/// @title A batch trade's flags, hash and amounts
library BatchTrades {
    bytes32 private constant TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "Order(address sellToken,address buyToken,address receiver,uint256 sellAmount,uint256 buyAmount,uint32 validTo,bytes32 appData,uint256 feeAmount,string kind,bool partiallyFillable,string sellTokenBalance,string buyTokenBalance)"
    );
    bytes32 private constant SELL = keccak256("sell");
    bytes32 private constant BUY = keccak256("buy");
    bytes32 private constant ERC20 = keccak256("erc20");
    bytes32 private constant EXTERNAL = keccak256("external");
    bytes32 private constant INTERNAL = keccak256("internal");

    function isBuy(BatchTrade calldata trade) internal pure returns (bool) {
        return trade.flags & 1 != 0;
    }

    function isPartial(BatchTrade calldata trade) internal pure returns (bool) {
        return trade.flags & 2 != 0;
    }

    function usesBalancer(BatchTrade calldata trade) internal pure returns (bool) {
        return trade.flags & 0x1c != 0;
    }

    function sellsFromBalancer(BatchTrade calldata trade) internal pure returns (bool) {
        return trade.flags & 0x08 != 0;
    }

    function sellsInternal(BatchTrade calldata trade) internal pure returns (bool) {
        return trade.flags & 0x0c == 0x0c;
    }

    /// @notice Of the four values that the two bits for the sold balance can have, this one names none.
    function hasUnknownBalance(BatchTrade calldata trade) internal pure returns (bool) {
        return trade.flags & 0x0c == 0x04;
    }

    function buysInternal(BatchTrade calldata trade) internal pure returns (bool) {
        return trade.flags & 0x10 != 0;
    }

    function scheme(BatchTrade calldata trade) internal pure returns (SigningScheme) {
        return SigningScheme((trade.flags >> 5) & 3);
    }

    function structHash(
        BatchTrade calldata trade,
        address sellToken,
        address buyToken
    ) internal pure returns (bytes32) {
        (bytes32 sellBalance, bytes32 buyBalance) = (ERC20, ERC20);
        if (usesBalancer(trade)) {
            if (sellsFromBalancer(trade)) sellBalance = sellsInternal(trade) ? INTERNAL : EXTERNAL;
            if (buysInternal(trade)) buyBalance = INTERNAL;
        }
        return
            keccak256(
                abi.encode(
                    TYPEHASH,
                    sellToken,
                    buyToken,
                    trade.receiver,
                    trade.sellAmount,
                    trade.buyAmount,
                    trade.validTo,
                    trade.appData,
                    trade.feeAmount,
                    isBuy(trade) ? BUY : SELL,
                    isPartial(trade),
                    sellBalance,
                    buyBalance
                )
            );
    }

    /// @notice The amount that the order fixes, and how much of it this trade executes.
    function extent(BatchTrade calldata trade) internal pure returns (uint256 whole, uint256 executed) {
        whole = isBuy(trade) ? trade.buyAmount : trade.sellAmount;
        executed = isPartial(trade) ? trade.executedAmount : whole;
    }

    /// @notice What the trade sells and buys at these prices, rounded in its owner's favour.
    function amounts(
        BatchTrade calldata trade,
        uint256 executed,
        uint256 sellPrice,
        uint256 buyPrice
    ) internal pure returns (uint256 sold, uint256 bought) {
        if (isBuy(trade)) return ((executed * buyPrice) / sellPrice, executed);
        return (executed, Math.ceilDiv(executed * sellPrice, buyPrice));
    }
}
