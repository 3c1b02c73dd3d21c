// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {CrossChainBase} from "./mixins/CrossChainBase.sol";
import {CrossChainEscrow} from "./mixins/CrossChainEscrow.sol";
import {CrossChainFills} from "./mixins/CrossChainFills.sol";

/// @title Swaps between chains, at a maker's signed price
/// @notice Each chain has one. The trader's tokens wait in the source's, the maker pays through the destination's, and
/// a Wormhole message from there releases or refunds the escrow. The owner can only name each chain's peer, once.
contract CrossChainSettlement is CrossChainEscrow, CrossChainFills {
    constructor(
        address initialOwner,
        address wormholeAddress,
        address permit2Address
    ) Ownable(initialOwner) CrossChainBase(wormholeAddress, permit2Address) EIP712("SBET CrossChainSettlement", "1") {}
}
