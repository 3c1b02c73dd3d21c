// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBETAdmin} from "./ISBETAdmin.sol";
import {ISBETClaims} from "./ISBETClaims.sol";
import {ISBETFees} from "./ISBETFees.sol";
import {ISBETFills} from "./ISBETFills.sol";
import {ISBETMatches} from "./ISBETMatches.sol";
import {ISBETOrders} from "./ISBETOrders.sol";
import {ISBETResolvers} from "./ISBETResolvers.sol";
import {ISBETResults} from "./ISBETResults.sol";
import {ISBETTerms} from "./ISBETTerms.sol";
import {ISBETTrading} from "./ISBETTrading.sol";

/* solhint-disable no-empty-blocks */

/// @title The whole exchange, for contracts that call it
interface ISBET is
    ISBETAdmin,
    ISBETMatches,
    ISBETOrders,
    ISBETFills,
    ISBETFees,
    ISBETTrading,
    ISBETTerms,
    ISBETResults,
    ISBETResolvers,
    ISBETClaims
{}
