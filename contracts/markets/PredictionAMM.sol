// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {AMMPools} from "./mixins/AMMPools.sol";
import {AMMRedemption} from "./mixins/AMMRedemption.sol";
import {AMMSignedSales} from "./mixins/AMMSignedSales.sol";
import {AMMViews} from "./mixins/AMMViews.sol";

/// @title The market maker behind every prediction market
/// @notice Holds each market's collateral apart from the others'. `IPredictionAMM` documents its functions.
contract PredictionAMM is AMMViews, AMMRedemption, AMMSignedSales {
    /// @param market The PredictionMarket, which opens and settles the pools.
    constructor(address market) AMMPools(market) EIP712("SBET AMM", "1") {}
}
