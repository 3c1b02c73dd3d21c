// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Assets} from "../../common/Assets.sol";
import {Relay, Relayed} from "../../common/Relayed.sol";
import {IAMMSignedSales} from "../interfaces/IAMMSignedSales.sol";
import {IMarketRegistry} from "../interfaces/IMarketRegistry.sol";
import {AMMTrading} from "./AMMTrading.sol";

/// @title Sales by signature
abstract contract AMMSignedSales is IAMMSignedSales, AMMTrading, Relayed {
    bytes32 private constant SALE_TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "Sale(uint256 marketId,uint256 outcomeIndex,uint256 shares,uint256 minPayout,uint256 maxDeferred,uint256 deadline,address account,address sender,uint256 relayFee,uint256 nonce)"
    );

    /// @inheritdoc IAMMSignedSales
    function sellSigned(
        Sale calldata sale,
        Relay calldata relay,
        bytes calldata signature
    ) external nonReentrant returns (uint256 received) {
        if (block.timestamp > sale.deadline) revert SaleExpired();
        _useSignature(relay, keccak256(abi.encode(SALE_TYPEHASH, sale, relay)), signature);

        (uint256 paid, uint256 payout) = _bookSale(sale.marketId, sale.outcomeIndex, sale.shares, relay.account);
        _requireSaleWithin(paid, payout, sale.minPayout, sale.maxDeferred);
        if (relay.relayFee > paid) revert RelayFeeAboveProceeds();
        received = paid - relay.relayFee;

        address token = _pools[sale.marketId].token;
        _payRelayFee(relay, token, IMarketRegistry(MARKET).getOutcomeMatchId(sale.marketId, sale.outcomeIndex));
        Assets.send(token, relay.account, received);
    }
}
