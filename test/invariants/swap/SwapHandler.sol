// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AuctionOrder} from "../../../contracts/swap/auction/AuctionOrders.sol";
import {BatchTrade, Interaction} from "../../../contracts/swap/interfaces/IBatchSettlement.sol";
import {RFQTQuote} from "../../../contracts/swap/interfaces/IRfqSettlement.sol";
import {ITokenTransferProxy} from "../../../contracts/swap/interfaces/ITokenTransferProxy.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Auctioning, FUNDED, MULTIPLE_FILLS} from "./Auctioning.sol";
import {Batching, ERC1271, INTERNAL, PRE_SIGNED} from "./Batching.sol";
import {Quoting} from "./Quoting.sol";
import {IExecutor, IWrapper} from "./World.sol";

/// @title All the actions on swaps, with the attempts on the bystander's tokens
contract SwapHandler is Quoting, Auctioning, Batching {
    function stealDirectly(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (Interaction memory theft, string memory refusal) = _theft(dice, address(_intruder));
        _mustRefuse(true, refusal);
        _attempt(address(_intruder), theft.target, theft.callData);
        _count("direct theft");
    }

    /// @notice The call comes from the solver's executor, in a settlement, or at the solver's own word.
    function stealAsSolver(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (Interaction memory theft, string memory refusal) = _theft(dice, _executor);
        bool settles = dice.below(4) != 0;
        if (theft.target == address(_batch)) refusal = settles ? "ReentrancyGuardReentrantCall()" : "NotSolver()";
        if (dice.oneIn(3)) (theft, refusal) = _solversTheft(dice);

        _mustRefuse(true, refusal);
        uint256 stage = dice.below(3);
        Interaction[][3] memory calls = _atStage(stage, theft);
        if (settles) _attempt(_solver, address(_batch), _settleCall(_newPrices(dice), new BatchTrade[](0), calls));
        else _attempt(_solver, _executor, abi.encodeCall(IExecutor.interact, (calls[stage])));
        _count("solver's theft");
    }

    /// @notice The call comes from a resolver's callback, in the middle of an honest fill.
    function stealAsResolver(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (Interaction memory theft, ) = _theft(dice, address(_intruder));
        _intruder.arm(theft.target, theft.callData);
        (address maker, address token) = (dice.pick(_actors), dice.pick(_tokens));

        // The order swaps a token for as much of itself, so no balance may change.
        bytes memory data = _plainFill(maker, maker, token, MULTIPLE_FILLS | (tally["resolver's theft"] << 120));
        _attemptWatched(address(_intruder), address(_auctions), 0, data, "resolver's theft");
        _checkBalances();
    }

    function windDown() external override {
        _closeAuctions();
        checkInvariants();
        Check.equal(address(_auctions).balance, 0, "ETH is left in AuctionSettlement");
    }

    function checkInvariants() public view override {
        _checkBalances();
        _checkAuctions();
        _checkBatchIsEmpty();
        _checkInternalBalances();
    }

    /// @dev A call that would move the bystander's tokens if a check were missing, and that check's error.
    function _theft(Dice memory dice, address thief) private view returns (Interaction memory call, string memory) {
        (address token, uint256 route) = (dice.pick(_tokens), dice.below(6));
        if (route == 0) {
            call.callData = abi.encodeCall(ITokenTransferProxy.transferFrom, (token, _bystander, thief, 1));
            call.target = _proxy;
            return (call, "NotACaller()");
        }
        if (route == 1) return (Interaction(address(_rfq), 0, _forgedQuote(token, thief)), "InvalidQuoteSignature()");
        if (route == 2) return (Interaction(address(_batch), 0, _forgedTrade(dice)), "InvalidOrderSignature()");

        if (route == 5) {
            string memory take = "take(bool,address,address,address,uint256)";
            call.callData = abi.encodeWithSignature(take, dice.oneIn(2), token, _bystander, thief, 1);
            call.target = _vaultRelayer;
            return (call, "NotSettlement()");
        }

        // An order that claims to be funded in ETH needs no signature.
        call = Interaction(address(_auctions), 0, _plainFill(_bystander, _solver, token, route == 3 ? FUNDED : 0));
        return (call, route == 3 ? "OrderClosed()" : "InvalidOrderSignature()");
    }

    /// @dev A call on the bystander's mistaken approval, or on another solver's executor, and its error.
    function _solversTheft(Dice memory dice) private view returns (Interaction memory call, string memory) {
        // The plain token, since WETH reverts without an error to name.
        call.target = _tokens[2];
        if (dice.oneIn(2)) {
            call.callData = abi.encodeWithSignature("transferFrom(address,address,uint256)", _bystander, _solver, 1);
            return (call, "ERC20InsufficientAllowance(address,uint256,uint256)");
        }

        call.callData = abi.encodeCall(IWrapper.transfer, (_solver, 1));
        return (
            Interaction(_idleExecutor, 0, abi.encodeCall(IExecutor.interact, (_atStage(0, call)[0]))),
            "NotSolver()"
        );
    }

    function _forgedQuote(address token, address thief) private view returns (bytes memory) {
        RFQTQuote memory quote;
        (quote.pool, quote.externalAccount, quote.trader) = (_solver, _bystander, thief);
        (quote.baseToken, quote.quoteToken, quote.quoteExpiry, quote.nonce) = (token, token, _now, 1);
        (quote.effectiveBaseTokenAmount, quote.baseTokenAmount, quote.quoteTokenAmount) = (1, 1, 1000);
        _signQuote(quote, 0, _solver);
        return abi.encodeCall(_rfq.tradeRFQT, (quote));
    }

    function _forgedTrade(Dice memory dice) private view returns (bytes memory) {
        BatchTrade[] memory trades = new BatchTrade[](1);
        (trades[0].sellAmount, trades[0].buyAmount, trades[0].validTo) = (1000, 1, uint32(_now));
        (trades[0].sellTokenIndex, trades[0].receiver) = (dice.below(_tokens.length), _solver);
        (trades[0].flags, trades[0].signature) = (dice.oneIn(2) ? ERC1271 : PRE_SIGNED, abi.encodePacked(_bystander));
        if (dice.oneIn(2)) trades[0].flags |= INTERNAL;
        Interaction[][3] memory none;
        return _settleCall(_newPrices(dice), trades, none);
    }

    /// @dev Fills an order of one unit for one unit, with no curve, fees or whitelist. A genuine one calls back.
    function _plainFill(
        address maker,
        address signer,
        address token,
        uint256 traits
    ) private view returns (bytes memory) {
        bytes memory extension = new bytes(24);
        AuctionOrder memory order = AuctionOrder(
            uint256(keccak256(extension)),
            maker,
            address(0),
            token,
            token,
            1,
            1,
            traits
        );
        bytes memory signature = _signOrder(order, signer);
        bytes memory callback = new bytes(maker == signer ? 1 : 0);
        return abi.encodeCall(_auctions.fillOrder, (order, extension, signature, 1, 1, callback));
    }
}
