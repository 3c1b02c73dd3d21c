// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {BPS} from "../../common/Units.sol";
import {MAX_OUTCOMES, VoidRule} from "../MarketTypes.sol";
import {Holding, Holdings} from "./Holdings.sol";
import {LMSR} from "./LMSR.sol";

enum PoolState {
    None,
    Unseeded,
    Trading,
    Resolved,
    Voided
}

/// @notice One market's pool. Amounts are in the token's base units.
/// @param missingDecimals 18, less the token's decimals.
/// @param held All that the AMM holds for this market, `fees` and `deferred` included.
/// @param refundable The sum of the holders' refunds. Under that rule it is never above `held`.
/// @param seed What the provider put in.
/// @param quantities Each outcome's shares plus one. A slot that is never zero is cheaper to write.
struct Pool {
    address token;
    uint40 closesAt;
    uint8 feeBps;
    uint8 outcomes;
    uint8 missingDecimals;
    PoolState state;
    uint8 winner;
    VoidRule voidRule;
    uint96 b;
    uint160 volume;
    uint128 held;
    uint128 refundable;
    uint128 fees;
    uint128 deferred;
    address provider;
    uint128 seed;
    uint128[MAX_OUTCOMES] quantities;
    mapping(address account => Holding) holdings;
}

/// @title A pool's prices in base units, and its books
library Pools {
    using Holdings for Holding;
    using LMSR for LMSR.Curve;
    using SafeCast for uint256;

    /// @notice Books a payment from `holding`'s account into the pool.
    function bookPayment(Pool storage pool, Holding storage holding, uint256 amount) internal {
        uint256 refundBefore = holding.refund();
        holding.netPaid += SafeCast.toInt128(amount.toInt256());
        (pool.held, pool.refundable) = (
            (pool.held + amount).toUint128(),
            uint128(pool.refundable + holding.refund() - refundBefore)
        );
    }

    /// @notice Books a payment from the pool, of at most `payableNow`.
    function bookPayout(Pool storage pool, Holding storage holding, uint256 amount) internal {
        uint256 repaid = Math.min(amount, holding.refund());
        holding.netPaid -= SafeCast.toInt128(int256(amount));
        (pool.held, pool.refundable) = (uint128(pool.held - amount), uint128(pool.refundable - repaid));
    }

    /// @param amount A trade's cost or payout, before `fee`.
    function bookTrade(Pool storage pool, uint256 amount, uint256 fee) internal {
        pool.volume += uint160(amount);
        if (fee != 0) pool.fees += uint128(fee);
    }

    /// @notice The most that the account can take out before resolution: its own money, and what no refund needs.
    /// @dev Without this limit, two accounts could pass any sum from one to the other through the pool. A void would
    /// then owe the loser that sum, and pay it out of everyone else's money.
    function payableNow(Pool storage pool, Holding storage holding) internal view returns (uint256) {
        if (pool.voidRule == VoidRule.Even) return pool.held;
        return holding.refund() + pool.held - pool.refundable;
    }

    /// @notice What an even void pays for `shares`, which may be of several outcomes.
    /// @dev The collateral is at least C(q), which exceeds the mean of the quantities, so it covers all the shares.
    function evenValueDown(Pool storage pool, uint256 shares) internal view returns (uint256) {
        return shares / (pool.outcomes * sharesPerUnit(pool));
    }

    /// @notice The shares that traders hold, of all outcomes. Only for a pool that has been seeded.
    function totalShares(Pool storage pool) internal view returns (uint256 total) {
        for (uint256 i; i < pool.outcomes; ++i) total += pool.quantities[i] - 1;
    }

    function curve(Pool storage pool, uint256 outcome) internal view returns (LMSR.Curve memory, uint256 quantity) {
        uint256[] memory all = loadQuantities(pool);
        return (LMSR.curveOf(all, pool.b, outcome), all[outcome]);
    }

    function loadQuantities(Pool storage pool) internal view returns (uint256[] memory all) {
        all = new uint256[](pool.outcomes);
        for (uint256 i; i < all.length; ++i) all[i] = pool.quantities[i];
    }

    function priceBuy(
        Pool storage pool,
        LMSR.Curve memory line,
        uint256 quantity,
        uint256 shares
    ) internal view returns (uint256 cost, uint256 fee) {
        cost = Math.ceilDiv(line.costUp(quantity, quantity + shares), sharesPerUnit(pool) * 1e18);
        fee = Math.ceilDiv(cost * pool.feeBps, BPS);
    }

    function priceSell(
        Pool storage pool,
        LMSR.Curve memory line,
        uint256 quantity,
        uint256 shares
    ) internal view returns (uint256 proceeds, uint256 fee) {
        proceeds = line.proceedsDown(quantity - shares, quantity) / (sharesPerUnit(pool) * 1e18);
        fee = Math.ceilDiv(proceeds * pool.feeBps, BPS);
    }

    /// @notice How many winning shares, at 18 decimals, one base unit redeems.
    function sharesPerUnit(Pool storage pool) internal view returns (uint256) {
        // The exponent is at most 18, and a checked power is a loop.
        unchecked {
            return 10 ** pool.missingDecimals;
        }
    }
}
