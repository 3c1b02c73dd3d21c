// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Assets} from "../../common/Assets.sol";
import {Signatures} from "../../common/Signatures.sol";
import {Orders} from "../../exchange/libraries/Orders.sol";
import {SignedOrders} from "../../exchange/libraries/SignedOrders.sol";
import {BetSide, Order, TradeStatus} from "../../exchange/SBETTypes.sol";
import {INFTOrders} from "../interfaces/INFTOrders.sol";
import {FeeLimit} from "../interfaces/INFTStakes.sol";
import {NFTStakes} from "./NFTStakes.sol";

/// @title Filling NFT orders
abstract contract NFTOrders is INFTOrders, NFTStakes {
    using Orders for Order;
    using SignedOrders for Order;

    /// @inheritdoc INFTOrders
    mapping(uint256 fillHash => bool) public isNFTOrderFilled;

    /// @inheritdoc INFTOrders
    function tradeNFT(Order memory order, bytes calldata signature) external payable nonReentrant {
        _chargeFee(order.nftAddress, _fill(order, signature));
    }

    /// @inheritdoc INFTOrders
    function tradeNFTWithin(
        Order memory order,
        bytes calldata signature,
        FeeLimit calldata limit
    ) external payable nonReentrant {
        _chargeFeeWithin(order.nftAddress, _fill(order, signature), limit);
    }

    function _fill(Order memory order, bytes calldata signature) private returns (uint256 betValue) {
        _checkTerms(order);
        _checkConsent(order, signature, EXCHANGE.markStaked(order.matchId));
        uint256 fillHash = order.fillHash();
        if (isNFTOrderFilled[fillHash]) revert OrderAlreadyFilled();

        isNFTOrderFilled[fillHash] = true;
        if (order.orderGroup != 0) isNFTOrderFilled[Orders.nonceHash(order.maker, order.nonce)] = true;
        bool isLong = order.direction == 0;

        emit NFTBetMatched(order.matchId, isLong ? order.maker : msg.sender, isLong ? msg.sender : order.maker);
        emit NFTOrderFilled(order.matchId, fillHash, _stakes[order.matchId].length, order.token, order.amount);

        Stake storage stake = _addStake(
            order.matchId,
            order.maker,
            isLong ? BetSide.SideA : BetSide.SideB,
            order.nftAddress,
            order.nftId,
            msg.sender
        );
        (stake.token, stake.amount) = (order.token, order.amount);
        Assets.pull(order.token, msg.sender, order.amount);
        return _betValue(msg.sender, order.nftAddress, order.token, order.amount);
    }

    function _checkTerms(Order memory order) private view {
        if (!order.isNFT) revert NotAnNFTOrder();
        if (order.maker == address(0)) revert InvalidFrom();
        if (order.maker == msg.sender) revert CannotSelfBet();
        if (order.taker != address(0) && order.taker != msg.sender) revert InvalidTaker();
        if (order.direction > 1) revert InvalidDirection();
        if (order.amount < Orders.MIN_AMOUNT) revert AmountMalformed();
        if (Orders.hasPassed(order.expiry)) revert TradeExpired();
        _requireAllowed(order.token);
    }

    function _checkConsent(Order memory order, bytes calldata signature, uint256 termsSetAt) private view {
        if (!Signatures.isValid(order.maker, order.digest(EXCHANGE), signature)) revert InvalidOrderSignature();

        TradeStatus status = order.cancellation(EXCHANGE, termsSetAt);
        // A longer nonce would be out of `cancelUpTo`'s reach.
        if (status == TradeStatus.INVALID_NONCE || order.nonce > type(uint96).max) revert InvalidNonce();
        if (status != TradeStatus.OK) revert OrderCancelled();
    }
}
