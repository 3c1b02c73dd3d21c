// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OptionCash} from "./mixins/OptionCash.sol";
import {OptionMarkets} from "./mixins/OptionMarkets.sol";
import {OptionTrading} from "./mixins/OptionTrading.sol";
import {MarketTerms} from "./OptionTypes.sol";

/// @title European options, settled in cash, in margin accounts of one dollar token
/// @notice It knows no other contract of the exchange, so it can reach no stake and none of the proxy's approvals.
/// Its interfaces document it.
contract OptionsExchange is OptionTrading {
    /// @param sequencer Chainlink's feed of the sequencer's state on a rollup, or else zero.
    constructor(
        address admin,
        address dollarToken,
        address sequencer,
        MarketTerms[] memory markets
    ) OptionCash(dollarToken) OptionMarkets(admin, sequencer, markets) {}
}
