// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BatchTrade, Interaction} from "../../../contracts/swap/interfaces/IBatchSettlement.sol";
import {divUp} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {vm} from "../support/Vm.sol";
import {ETH} from "../support/Wallets.sol";
import {IExecutor, IWrapper, World} from "./World.sol";

// Restated here, so that a change to the product's layout is noticed.
uint256 constant BUY = 1;
uint256 constant PARTIAL = 2;
uint256 constant EXTERNAL = 2 << 2;
uint256 constant INTERNAL = 3 << 2;
uint256 constant INTO_VAULT = 1 << 4;
uint256 constant ERC1271 = 2 << 5;
uint256 constant PRE_SIGNED = 3 << 5;

/// @title Placing, ending and settling batch orders
abstract contract Batching is World {
    /// @dev `filled` is in the amount that the order fixes. `sold` and `fees` are all that its owner has given.
    struct Order {
        BatchTrade trade;
        address owner;
        bytes uid;
        bool isSigned;
        bool isInvalidated;
        uint256 filled;
        uint256 sold;
        uint256 fees;
    }

    bytes32 private constant ORDER_TYPEHASH = keccak256(
        "Order(address sellToken,address buyToken,address receiver,uint256 sellAmount,uint256 buyAmount,"
        "uint32 validTo,bytes32 appData,uint256 feeAmount,string kind,bool partiallyFillable,"
        "string sellTokenBalance,string buyTokenBalance)"
    );
    /// @dev The place of ETH in `_listed`, after the tokens.
    uint256 private constant ETH_INDEX = 3;

    address[] private _listed;
    Order[] private _orders;

    constructor() {
        _listed = _tokens;
        _listed.push(0xEeeeeEeeeEeEeeEeEeEeeEEEeeeeEeeeeeeeEEeE);
    }

    /// @notice Settles up to three orders, new or old. One may come twice.
    function settleBatch(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256[] memory prices = _newPrices(dice);
        BatchTrade[] memory trades = new BatchTrade[](dice.between(1, 3));
        _vault.setRevoked(dice.oneIn(12));
        for (uint256 i; i < trades.length; ++i) {
            trades[i] = _pickOrder(dice).trade;
            trades[i].executedAmount = dice.between(1, _whole(trades[i]) / 2 + 1);
            _foreseeRefusals(trades, i, prices);
        }

        address caller = dice.oneIn(15) ? dice.pick(_actors) : _solver;
        _mustRefuse(caller != _solver, "NotSolver()");
        (address token, uint256 profit) = (dice.pick(_tokens), _amount(dice));
        Interaction memory sweep = Interaction(token, 0, abi.encodeCall(IWrapper.transfer, (_solver, profit)));
        Interaction[][3] memory none;
        _intruder.arm(address(_batch), abi.encodeCall(_batch.settle, (_listed, prices, new BatchTrade[](0), none)));
        bytes memory data = _settleCall(prices, trades, _atStage(dice.below(3), sweep));
        bool ok = _attemptWatched(caller, address(_batch), 0, data, "nested settlement");
        _vault.setRevoked(false);
        if (!ok) return;

        _expectMove(token, _executor, _solver, profit);
        for (uint256 i; i < trades.length; ++i) _noteTrade(trades[i], prices);
        _checkBalances();
        if (trades.length > 1) _count("batch of several");
    }

    /// @notice Invalidates an order, or takes back its pre-signature.
    function endOrder(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Order storage order = _pickOrder(dice);
        address caller = dice.oneIn(3) ? _solver : order.owner;
        bool unsigns = order.trade.flags >= PRE_SIGNED;
        bytes memory data =
            unsigns
                ? abi.encodeCall(_batch.setPreSignature, (order.uid, false))
                : abi.encodeCall(_batch.invalidateOrder, (order.uid));

        _mustRefuse(caller != order.owner, "NotOrderOwner()");
        (bool ok, ) = _attempt(caller, address(_batch), data);
        if (!ok) return;
        if (unsigns) order.isSigned = false;
        else order.isInvalidated = true;
        _count("batch order ended");
    }

    /// @notice Removes the solver, tries a settlement and a withdrawal, and admits it again.
    function removeSolver(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address token, uint256 amount) = (dice.pick(_tokens), _amount(dice));
        Interaction[][3] memory calls = _atStage(
            0,
            Interaction(token, 0, abi.encodeCall(IWrapper.transfer, (_solver, amount)))
        );
        _batch.setSolver(_solver, false);

        _mustRefuse(true, "NotSolver()");
        _attempt(_solver, address(_batch), _settleCall(_newPrices(dice), new BatchTrade[](0), calls));
        _attempt(_solver, _executor, abi.encodeCall(IExecutor.interact, (calls[0])));

        _expectMove(token, _executor, _solver, amount);
        _batch.setSolver(_solver, true);
        _checkBalances();
        _count("withdrawal after removal");
    }

    function sendEthToBatch(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _mustRefuse(true, "UnexpectedETH()");
        _attempt(dice.pick(_actors), address(_batch), _amount(dice), "");
        _count("ETH refused");
    }

    function _checkBatchIsEmpty() internal view {
        Check.equal(address(_batch).balance, 0, "ETH is left in BatchSettlement");
        for (uint256 t; t < _tokens.length; ++t)
            Check.equal(_balance(_tokens[t], address(_batch)), 0, "tokens are left in BatchSettlement");
    }

    function _checkInternalBalances() internal view {
        for (uint256 i; i < _actors.length + 2; ++i) {
            address account = i < _actors.length ? _actors[i] : [_bystander, address(_intruder)][i - _actors.length];
            for (uint256 t; t < _tokens.length; ++t) {
                uint256 expected = _inVault[account][_tokens[t]];
                Check.equal(_vault.internalBalance(account, _tokens[t]), expected, "an internal balance is wrong");
            }
        }
    }

    function _settleCall(
        uint256[] memory prices,
        BatchTrade[] memory trades,
        Interaction[][3] memory interactions
    ) internal view returns (bytes memory) {
        return abi.encodeCall(_batch.settle, (_listed, prices, trades, interactions));
    }

    /// @dev Any two are within about 10% of each other.
    function _newPrices(Dice memory dice) internal view returns (uint256[] memory prices) {
        prices = new uint256[](_listed.length);
        for (uint256 i; i < prices.length; ++i) prices[i] = dice.between(950, 1050);
    }

    function _atStage(uint256 stage, Interaction memory call) internal pure returns (Interaction[][3] memory calls) {
        calls[stage] = new Interaction[](1);
        calls[stage][0] = call;
    }

    function _pickOrder(Dice memory dice) private returns (Order storage order) {
        if (_orders.length != 0 && dice.oneIn(3)) return _orders[_recent(dice, _orders.length)];

        BatchTrade memory trade = _newTrade(dice);
        order = _orders.push();
        (order.owner, order.isSigned) = (dice.pick(_actors), true);
        bytes32 structHash = _structHash(trade);
        bytes32 digest = _digest("SBET BatchSettlement", address(_batch), structHash);
        order.uid = abi.encodePacked(digest, order.owner, trade.validTo);
        if (dice.oneIn(4)) {
            (trade.flags, trade.signature) = (trade.flags | PRE_SIGNED, abi.encodePacked(order.owner));
            vm.prank(order.owner);
            _batch.setPreSignature(order.uid, true);
        } else {
            trade.signature = _sign(order.owner, "SBET BatchSettlement", address(_batch), structHash);
        }
        order.trade = trade;
    }

    function _foreseeRefusals(BatchTrade[] memory trades, uint256 index, uint256[] memory prices) private {
        BatchTrade memory trade = trades[index];
        Order storage order = _orders[uint256(trade.appData)];
        uint256 filled = order.filled;
        for (uint256 i; i <= index; ++i) if (trades[i].appData == trade.appData) filled += _executed(trades[i]);

        _mustRefuse(order.isInvalidated || filled > _whole(trade), "OrderFilled()");
        _foreseeVaultRefusals(trade, order.owner);
        _mustRefuse(!order.isSigned, "InvalidOrderSignature()");
        _mustRefuse(_now > trade.validTo, "OrderExpired()");
        _mustRefuse(trade.buyTokenIndex == ETH_INDEX && _receiverOf(order) == _refuser, "EthTransferFailed()");
        _mustRefuse(
            trade.sellAmount * prices[trade.sellTokenIndex] < trade.buyAmount * prices[trade.buyTokenIndex],
            "LimitPriceNotRespected()"
        );
    }

    function _foreseeVaultRefusals(BatchTrade memory trade, address owner) private {
        if (trade.flags & (INTERNAL | INTO_VAULT) == 0) return;
        _mustRefuse(!_vault.canPerform(0, _vaultRelayer, address(_vault)), "BalancerRoleNotGranted()");
        _mustRefuse(trade.flags & INTERNAL != 0 && owner == _actors[1], "BalancerRelayerNotApproved(address)");
        _mustRefuse(trade.flags & INTO_VAULT != 0 && trade.buyTokenIndex == ETH_INDEX, "CannotBuyInternalETH()");
    }

    function _noteTrade(BatchTrade memory trade, uint256[] memory prices) private {
        Order storage order = _orders[uint256(trade.appData)];
        (uint256 sold, uint256 bought) = (_executed(trade), _executed(trade));
        if (trade.flags & BUY != 0) sold = (bought * prices[trade.buyTokenIndex]) / prices[trade.sellTokenIndex];
        else bought = divUp(sold * prices[trade.sellTokenIndex], prices[trade.buyTokenIndex]);
        uint256 fee = (trade.feeAmount * _executed(trade)) / _whole(trade);
        if (order.filled != 0) _count("later trade");
        order.filled += _executed(trade);

        Check.atLeast(bought * trade.sellAmount, sold * trade.buyAmount, "an order gets less than its limit");
        Check.atMost(order.sold += sold, trade.sellAmount, "an order sells more than was signed");
        Check.atMost(order.fees += fee, trade.feeAmount, "an order pays more fees than was signed");

        _noteSale(trade, order.owner, sold, fee);
        _notePayment(trade, _receiverOf(order), bought);
        _count(trade.flags & BUY != 0 ? "buy order" : "sell order");
    }

    function _noteSale(BatchTrade memory trade, address owner, uint256 sold, uint256 fee) private {
        (address token, address source) = (_listed[trade.sellTokenIndex], owner);
        if (trade.flags & INTERNAL == EXTERNAL) _count("external sale");
        if (trade.flags & INTERNAL == INTERNAL) {
            source = address(_vault);
            _inVault[owner][token] -= sold + fee;
            _count("internal sale");
        }
        _expectMove(token, source, _executor, sold);
        _expectMove(token, source, _protocol, fee);
    }

    function _notePayment(BatchTrade memory trade, address receiver, uint256 bought) private {
        address token = _listed[trade.buyTokenIndex];
        if (trade.buyTokenIndex == ETH_INDEX) return _expectConversion(_weth, _executor, ETH, receiver, bought);
        if (trade.flags & INTO_VAULT == 0) return _expectMove(token, _executor, receiver, bought);

        _inVault[receiver][token] += bought;
        _expectMove(token, _executor, address(_vault), bought);
        _count("internal purchase");
    }

    /// @dev Its `appData` is its place in `_orders`.
    function _newTrade(Dice memory dice) private view returns (BatchTrade memory trade) {
        (trade.sellTokenIndex, trade.buyTokenIndex) = (dice.below(ETH_INDEX), dice.below(ETH_INDEX + 1));
        if (dice.oneIn(2)) trade.receiver = _trader(dice);
        trade.sellAmount = _amount(dice);
        trade.buyAmount = divUp(trade.sellAmount * dice.between(70, 100), 100);
        trade.feeAmount = dice.below(trade.sellAmount / 10 + 2);
        trade.validTo = uint32(_now + dice.below(30));
        trade.appData = bytes32(_orders.length);
        trade.flags = (dice.oneIn(2) ? BUY : 0) | (dice.oneIn(3) ? 0 : PARTIAL);
        if (dice.oneIn(4)) trade.flags |= dice.oneIn(2) ? EXTERNAL : INTERNAL;
        if (dice.oneIn(6)) trade.flags |= INTO_VAULT;
    }

    function _structHash(BatchTrade memory trade) private view returns (bytes32) {
        bytes32 kind = trade.flags & BUY != 0 ? keccak256("buy") : keccak256("sell");
        return
            keccak256(
                bytes.concat(
                    abi.encode(
                        ORDER_TYPEHASH,
                        _listed[trade.sellTokenIndex],
                        _listed[trade.buyTokenIndex],
                        trade.receiver
                    ),
                    abi.encode(trade.sellAmount, trade.buyAmount, trade.validTo, trade.appData, trade.feeAmount),
                    abi.encode(
                        kind,
                        trade.flags & PARTIAL != 0,
                        _balanceHash(trade.flags & INTERNAL),
                        _balanceHash(trade.flags & INTO_VAULT)
                    )
                )
            );
    }

    function _balanceHash(uint256 bits) private pure returns (bytes32) {
        if (bits == 0) return keccak256("erc20");
        return bits == EXTERNAL ? keccak256("external") : keccak256("internal");
    }

    function _receiverOf(Order storage order) private view returns (address) {
        return order.trade.receiver == address(0) ? order.owner : order.trade.receiver;
    }

    function _executed(BatchTrade memory trade) private pure returns (uint256) {
        return trade.flags & PARTIAL != 0 ? trade.executedAmount : _whole(trade);
    }

    function _whole(BatchTrade memory trade) private pure returns (uint256) {
        return trade.flags & BUY != 0 ? trade.buyAmount : trade.sellAmount;
    }
}
