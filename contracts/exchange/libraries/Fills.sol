// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {BPS, MAX_PRICE} from "../../common/Units.sol";
import {SBETMath} from "../SBETMath.sol";
import {FillMath} from "./FillMath.sol";
import {Refunds} from "./Refunds.sol";

/// @notice The taking side of one call: a trader, or the left order of `matchOrders`. It is added up in memory
/// and paid once, after the last order.
/// @param payer Who pays the stakes.
/// @param account Who gets the position and what it frees.
/// @param termsSetAt The match's field of that name.
/// @param refundable Whether the match is.
/// @param limit A left order's side price, negative if it is short. Zero for a trader, who takes any price.
/// @param feeBps The fee that the payer owes on top of its stakes.
/// @param maxStake The most to stake, so that the fee fits within the amount too.
/// @param maxSize The most that the fills may add up to, or zero for no limit.
/// @param funds The payer's balance or allowance, whichever is less; `AMPLE` if they cover the whole amount.
/// @param position The account's position, with this call's fills.
/// @param net The account's net, likewise. Zero on a plain match.
/// @param size The sum of this call's fills.
/// @param staked What they cost the taker.
/// @param freed What they freed from the taker's earlier position.
/// @param makersStaked What they cost the makers.
struct Taker {
    address payer;
    address account;
    uint256 termsSetAt;
    bool refundable;
    int256 limit;
    uint256 feeBps;
    uint256 maxStake;
    uint256 maxSize;
    uint256 funds;
    int256 position;
    int256 net;
    uint256 size;
    uint256 staked;
    uint256 freed;
    uint256 makersStaked;
}

/// @notice One order's fill. Prices are each side's own.
struct Fill {
    bool makerIsLong;
    uint256 makerPrice;
    uint256 takerPrice;
    int256 makerPosition;
    int256 makerNet;
    uint256 size;
    uint256 makerStake;
    uint256 makerFreed;
    uint256 takerStake;
    uint256 takerFreed;
}

/// @title Sizing a fill, and adding it to the taker's side
/// @dev The unchecked sums run once per order. A stake is below 2^128 and a size at most 2e27, so 50 of them
/// cannot overflow.
library Fills {
    using FillMath for uint256;

    uint256 internal constant AMPLE = type(uint256).max;

    /// @notice The largest size within both amounts and `maxSize` that keeps the maker's position valid.
    /// @param remaining What the maker may still stake.
    function largestSize(Fill memory fill, Taker memory taker, uint256 remaining) internal pure returns (uint256) {
        unchecked {
            int256 held = fill.makerIsLong ? fill.makerPosition : -fill.makerPosition;
            uint256 size = uint256(int256(SBETMath.MAX_POSITION_MAGNITUDE) - held);
            size = Math.min(size, remaining.sizeDown(fill.makerPrice));
            if (taker.maxSize != 0) size = Math.min(size, taker.maxSize - taker.size);
            return Math.min(size, (taker.maxStake - taker.staked).sizeDown(fill.takerPrice));
        }
    }

    /// @notice Sets the size, and the maker's part in it.
    /// @return Whether the maker stakes anything. A fill that cost it nothing would not count against the order,
    /// and could be repeated for ever.
    function resize(Fill memory fill, Taker memory taker, uint256 size) internal pure returns (bool) {
        uint256 stake = size.stakeDown(fill.makerPrice);
        uint256 freed = Math.min(size, SBETMath.closable(fill.makerPosition, fill.makerIsLong));
        if (taker.refundable) freed = Refunds.freed(fill.makerNet, stake, freed);

        (fill.size, fill.makerStake, fill.makerFreed) = (size, stake, freed);
        return stake != 0;
    }

    /// @notice Moves both positions, and adds the fill to the taker's totals.
    function commit(Fill memory fill, Taker memory taker) internal pure {
        unchecked {
            uint256 size = fill.size;
            uint256 freed = Math.min(size, SBETMath.closable(taker.position, !fill.makerIsLong));
            taker.staked += fill.takerStake = size.stakeUp(fill.takerPrice);
            if (taker.refundable) freed = _moveNets(fill, taker, freed);

            taker.size += size;
            taker.freed += fill.takerFreed = freed;
            taker.makersStaked += fill.makerStake;

            int256 change = fill.makerIsLong ? int256(size) : -int256(size);
            fill.makerPosition += change;
            taker.position -= change;
        }
    }

    /// @notice What the fill frees for the maker, less its stake.
    function makerDelta(Fill memory fill) internal pure returns (int256) {
        unchecked {
            return int256(fill.makerFreed - fill.makerStake);
        }
    }

    function takerDelta(Fill memory fill) internal pure returns (int256) {
        unchecked {
            return int256(fill.takerFreed - fill.takerStake);
        }
    }

    /// @notice Cuts `size` down to what the taker's funds cover, fee included.
    function affordable(Fill memory fill, Taker memory taker, uint256 size) internal pure returns (uint256) {
        uint256 funds = taker.funds;
        if (funds == AMPLE) return size;

        uint256 closable;
        if (taker.payer == taker.account) {
            funds += taker.freed;
            if (taker.refundable) {
                size = _withinReach(fill, taker, size, funds + Refunds.held(taker.net) - taker.staked);
                funds += Refunds.waiting(taker.net);
            }
            closable = SBETMath.closable(taker.position, !fill.makerIsLong);
        }

        uint256 price = fill.takerPrice;
        size = Math.min(size, ((funds + closable).stakeWithin(taker.feeBps) - taker.staked).sizeDown(price));
        if (size >= closable || (funds + size).stakeWithin(taker.feeBps) >= taker.staked + size.stakeUp(price)) {
            return size;
        }

        // The fill only closes, and at this price its stake and fee cost more than it frees. Spend the spare funds
        // on that loss, keeping one unit of stake back for rounding. Both figures are scaled by BPS * MAX_PRICE.
        uint256 withFee = BPS + taker.feeBps;
        uint256 lossPerUnit = Math.saturatingSub(price * withFee, MAX_PRICE * BPS);
        uint256 spare = Math.saturatingSub(funds * BPS, (taker.staked + 1) * withFee) * MAX_PRICE;
        return lossPerUnit == 0 ? 0 : spare / lossPerUnit;
    }

    /// @return What the fill frees for the taker.
    function _moveNets(Fill memory fill, Taker memory taker, uint256 takerClosed) private pure returns (uint256) {
        unchecked {
            uint256 makerClosed = Math.min(fill.size, SBETMath.closable(fill.makerPosition, fill.makerIsLong));
            fill.makerNet += int256(fill.makerStake - makerClosed);

            (int256 net, uint256 stake) = (taker.net, fill.takerStake);
            taker.net = net + int256(stake - takerClosed);
            return Refunds.freed(net, stake, takerClosed);
        }
    }

    /// @dev Profit that waits can be staked again, but cannot pay a fee, which no void would undo.
    /// @param cash The most that the taker could pay outright.
    function _withinReach(
        Fill memory fill,
        Taker memory taker,
        uint256 size,
        uint256 cash
    ) private pure returns (uint256) {
        if (taker.feeBps == 0) return size;
        return Math.min(size, ((cash * BPS) / taker.feeBps - taker.staked).sizeDown(fill.takerPrice));
    }
}
