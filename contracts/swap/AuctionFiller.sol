// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Assets} from "../common/Assets.sol";
import {AuctionOrder} from "./auction/AuctionOrders.sol";
import {IAuctionResolver, IAuctionSettlement} from "./interfaces/IAuctionSettlement.sol";
import {VenueOrder} from "./routing/Router.sol";
import {Swapper} from "./routing/Swapper.sol";

/// @title Fills an auction order by selling its tokens on the venues, so that a solver needs no inventory
/// @notice Anyone can call it, so it serves orders that are open to all. It keeps no tokens and no approvals.
contract AuctionFiller is IAuctionResolver, ReentrancyGuardTransient {
    IAuctionSettlement private immutable SETTLEMENT;
    Swapper private immutable SWAPPER;
    address private immutable PROXY;

    error NotSettlement();

    constructor(address settlement, address payable swapper) {
        (SETTLEMENT, SWAPPER) = (IAuctionSettlement(settlement), Swapper(swapper));
        PROXY = SWAPPER.proxy();
    }

    /// @notice Reverts unless the venues pay the order's present price. The caller gets all that they pay above it.
    /// @param makingAmount It is lowered to what is left of the order.
    /// @return surplus In the taker asset.
    function fill(
        AuctionOrder calldata order,
        bytes calldata extension,
        bytes calldata signature,
        uint256 makingAmount,
        VenueOrder[] calldata venues
    ) external nonReentrant returns (uint256 surplus) {
        // The price needs no limit, as only what the venues have just paid can meet it.
        SETTLEMENT.fillOrder(order, extension, signature, makingAmount, type(uint256).max, abi.encode(venues));

        Assets.offer(order.makerAsset, PROXY, 0);
        Assets.offer(order.takerAsset, PROXY, 0);
        surplus = Assets.held(order.takerAsset);
        /* solhint-disable multiple-sends */
        Assets.send(order.takerAsset, msg.sender, surplus);
        Assets.send(order.makerAsset, msg.sender, Assets.held(order.makerAsset));
        /* solhint-enable multiple-sends */
    }

    /// @inheritdoc IAuctionResolver
    function onAuctionFill(
        AuctionOrder calldata order,
        uint256 makingAmount,
        uint256 takingAmount,
        bytes calldata data
    ) external {
        if (msg.sender != address(SETTLEMENT)) revert NotSettlement();
        VenueOrder[] memory venues = abi.decode(data, (VenueOrder[]));

        Assets.offer(order.makerAsset, PROXY, makingAmount);
        SWAPPER.swapExactIn(
            Swapper.Swap(order.makerAsset, makingAmount, takingAmount, venues, block.timestamp, ""),
            order.takerAsset
        );
        Assets.offer(order.takerAsset, PROXY, takingAmount);
    }
}
