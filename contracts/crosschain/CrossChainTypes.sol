// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @notice A maker's offer to pay on one chain for tokens on another. The zero address stands for a chain's own coin.
/// @param srcChainId The chain on which the trader pays, by its EIP-155 id.
/// @param srcSettlement The contract that holds the escrow there.
/// @param dstChainId The chain on which the maker pays.
/// @param dstSettlement The contract through which it does.
/// @param maker Who signs, and gets the escrow.
/// @param srcTrader Who pays, and gets any refund.
/// @param dstTrader Who is paid on the destination.
/// @param baseToken What the trader sells, on the source.
/// @param quoteToken What the trader buys, on the destination.
/// @param xChainFee What the trader adds, in the source's coin, for carrying the destination's report.
/// @param quoteExpiry The last second in which the trader can pay, by the source's clock.
/// @param fillDeadline The last second in which the maker can pay, by the destination's clock.
/// @param txid Tells apart quotes that are otherwise the same.
struct XChainRFQTQuote {
    uint256 srcChainId;
    address srcSettlement;
    uint256 dstChainId;
    address dstSettlement;
    address maker;
    address srcTrader;
    address dstTrader;
    address baseToken;
    address quoteToken;
    uint256 baseTokenAmount;
    uint256 quoteTokenAmount;
    uint256 xChainFee;
    uint256 quoteExpiry;
    uint256 fillDeadline;
    bytes32 txid;
}

/// @notice What has become of a trade on its source chain.
enum EscrowStatus {
    None,
    Held,
    Released,
    Refunded,
    Reclaimed
}

/// @notice What has become of a trade on its destination. It never changes once it is set.
enum FillOutcome {
    None,
    Filled,
    Unfilled
}

/// @title A trade's id
library XChainQuotes {
    bytes32 private constant TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "XChainQuote(uint256 srcChainId,address srcSettlement,uint256 dstChainId,address dstSettlement,address maker,address srcTrader,address dstTrader,address baseToken,address quoteToken,uint256 baseTokenAmount,uint256 quoteTokenAmount,uint256 xChainFee,uint256 quoteExpiry,uint256 fillDeadline,bytes32 txid)"
    );

    /// @notice The EIP-712 struct hash. It covers both chains and both contracts, so it names one trade everywhere.
    function id(XChainRFQTQuote calldata quote) internal pure returns (bytes32) {
        return keccak256(abi.encode(TYPEHASH, quote));
    }
}
