// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Relay} from "../../common/Relayed.sol";

/// @title Selling shares by signature, for a holder with no ETH
interface IAMMSignedSales {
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
    ) external returns (uint256 received);
}
