// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Assets} from "../../common/Assets.sol";
import {Relay, Relayed} from "../../common/Relayed.sol";
import {IMarketRegistry} from "../interfaces/IMarketRegistry.sol";
import {AMMTrading} from "./AMMTrading.sol";

/// @title Selling shares by signature, for a holder with no ETH
abstract contract AMMSignedSales is AMMTrading, Relayed {
    /// @notice The arguments of `sellDeferring`, and the last second in which the sale succeeds.
    /// @param minPayout Before the relay fee.
    struct Sale {
        uint256 marketId;
        uint256 outcomeIndex;
        uint256 shares;
        uint256 minPayout;
        uint256 maxDeferred;
        uint256 deadline;
    }

    bytes32 private constant SALE_TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "Sale(uint256 marketId,uint256 outcomeIndex,uint256 shares,uint256 minPayout,uint256 maxDeferred,uint256 deadline,address account,address sender,uint256 relayFee,uint256 nonce)"
    );

    error SaleExpired();
    /// @notice The relay fee is more than the sale pays at once.
    error RelayFeeAboveProceeds();

    /// @notice `sellDeferring` for the account that signed. The caller's relay fee comes out of the proceeds.
    /// @param signature Over the fields of `sale` and `relay` as one EIP-712 `Sale`, by a key or an ERC-1271 wallet.
    /// @return received What the account got at once, after the relay fee.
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
