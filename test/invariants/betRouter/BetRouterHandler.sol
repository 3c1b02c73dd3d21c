// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Relay} from "../../../contracts/common/Relayed.sol";
import {IBetRouter} from "../../../contracts/exchange/interfaces/IBetRouter.sol";
import {IAMMSignedSales} from "../../../contracts/markets/interfaces/IAMMSignedSales.sol";
import {abs, min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {DOLLAR, SHARES_PER_UNIT, World} from "./World.sol";

/// @title Bets through the router, and sales by signature
contract BetRouterHandler is World {
    /// @notice How things stood before a call.
    struct Standing {
        uint256 wallet;
        uint256 senderWallet;
        int256 position;
        uint256[2] shares;
    }

    bytes32 private constant BET_TYPEHASH = keccak256(
        "Bet(uint256 matchId,address token,bool isLong,bool closeOnly,uint256 maxCost,uint256 minPayout,"
        "uint256 deadline,address account,address sender,uint256 relayFee,uint256 nonce,bytes32 routeHash)"
    );
    bytes32 private constant SALE_TYPEHASH = keccak256(
        "Sale(uint256 marketId,uint256 outcomeIndex,uint256 shares,uint256 minPayout,uint256 maxDeferred,"
        "uint256 deadline,address account,address sender,uint256 relayFee,uint256 nonce)"
    );

    uint256 private _donated;
    address private _lastTarget;
    bytes private _lastSignedCall;

    function placeBet(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (IBetRouter.Bet memory bet, IBetRouter.Route memory route) = _someBet(dice);
        Relay memory relay = Relay(dice.pick(_bettors), address(0), 0, 0);
        _place(relay.account, abi.encodeCall(_router.placeBet, (bet, route)), bet, relay);
    }

    function placeSignedBet(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (IBetRouter.Bet memory bet, IBetRouter.Route memory route) = _someBet(dice);
        _placeSigned(dice, bet, route, dice.pick(_bettors));
    }

    function cashOut(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address account = dice.pick(_bettors);
        (uint256 held, bool isLong) = (abs(_position(account)), _position(account) < 0);
        IBetRouter.Bet memory bet = IBetRouter.Bet(_matchId, address(_token), isLong, true, 500 * DOLLAR, 0, _now);
        IBetRouter.Route memory route;
        route.packedOrders = _someOrders(dice, isLong);
        route.exactSize =
            dice.oneIn(4)
                ? 0
                : dice.oneIn(2)
                    ? held
                    : dice.below(held + 2);

        _mayRefuse(route.exactSize == 0 || route.exactSize > held, "WouldOpenPosition()");
        _mayRefuse(true, "TradeNotOK()");
        if (!_placeSigned(dice, bet, route, account)) return;

        uint256 closed = abs(_position(account) + (isLong ? int256(held) : -int256(held)));
        Check.atMost(closed, held, "a cash-out reversed a position");
        if (route.exactSize != 0) Check.equal(closed, route.exactSize, "a cash-out missed its size");
        _count(closed == held ? "whole cash-out" : "partial cash-out");
    }

    function sellSigned(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Relay memory relay = _someRelay(dice, dice.pick(_bettors));
        Standing memory was = _standing(relay.account);
        uint256 outcome = dice.below(2);
        if (was.shares[outcome] == 0) return;

        IAMMSignedSales.Sale memory sale = IAMMSignedSales.Sale(0, outcome, 0, 0, type(uint256).max, _now);
        sale.shares = dice.between(1, dice.oneIn(5) ? min(was.shares[outcome], 1e18) : was.shares[outcome]);
        (uint256 paid, , , uint256 deferred) = _amm.previewSell(0, outcome, sale.shares, relay.account);
        paid -= deferred;
        bytes32 domain = Eip712.domain("SBET AMM", "1", address(_amm));
        bytes memory signature = _sign(relay.account, domain, abi.encode(SALE_TYPEHASH, sale, relay));
        bytes memory data = abi.encodeCall(IAMMSignedSales.sellSigned, (sale, relay, signature));

        _mustRefuse(relay.relayFee > paid, "RelayFeeAboveProceeds()");
        (bool ok, ) = _attempt(_sender, address(_amm), data);
        if (!ok) return;

        (_lastTarget, _lastSignedCall) = (address(_amm), data);
        _checkWalletsMoved(was, relay, int256(paid));
        Check.equal(_amm.sharesOf(0, outcome, relay.account), was.shares[outcome] - sale.shares, "wrong shares sold");
        _count("signed sale");
    }

    function replay(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_lastTarget == address(0)) return;

        bool bySender = !dice.oneIn(3);
        _mustRefuse(true, bySender ? "RelayNonceUsed()" : "NotNamedSender()");
        _mayRefuse(_lastTarget == address(_amm), "SaleExpired()");
        _attempt(bySender ? _sender : _maker, _lastTarget, _lastSignedCall);
    }

    /// @notice Tokens that are sent to the router by mistake must not count towards anyone's bet.
    function donate(bytes32 seed) external {
        uint256 amount = _begin(seed).below(100 * DOLLAR);
        _token.mint(address(_router), amount);
        _donated += amount;
    }

    function setFee(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _treasury.setProtocolFeeBps(dice.oneIn(3) ? 0 : dice.below(1_001));
    }

    /// @dev The router holds nothing of anyone's, so there is nothing to take out.
    function windDown() external view override {
        checkInvariants();
    }

    function checkInvariants() public view override {
        Check.equal(_token.balanceOf(address(_router)), _donated, "the router kept or spent tokens");
        Check.equal(_token.allowance(address(_router), address(_sbet)), 0, "the exchange is still approved");
        Check.equal(_token.allowance(address(_router), address(_amm)), 0, "the AMM is still approved");
        Check.equal(_position(address(_router)), int256(0), "the router has a position");
        Check.equal(_position(_sender), int256(0), "the sender has a position");
    }

    /// @dev It names the refusals that the bet can meet.
    function _someBet(Dice memory dice) private returns (IBetRouter.Bet memory bet, IBetRouter.Route memory route) {
        (bet.matchId, bet.token, bet.isLong) = (_matchId, address(_token), dice.oneIn(2));
        (bet.maxCost, bet.deadline) = (dice.between(2, 200 * DOLLAR), dice.oneIn(20) ? _now - 1 : _now);
        if (dice.oneIn(3)) bet.minPayout = dice.below(3 * bet.maxCost);
        bool[2] memory isWrong = [dice.oneIn(15), dice.oneIn(15)];

        if (!dice.oneIn(4)) route.packedOrders = _someOrders(dice, bet.isLong != isWrong[0]);
        if (dice.oneIn(3)) route.exactSize = dice.below(bet.maxCost);
        if (!dice.oneIn(3)) route.shares = dice.between(1, 100e18);
        route.outcomeIndex = bet.isLong != isWrong[1] ? 0 : 1;
        route.maxSharesCost = dice.below(300 * DOLLAR);

        uint256 sharesCost = route.shares == 0 ? 0 : _amm.getCostToBuy(0, route.outcomeIndex, route.shares);
        _mustRefuse(bet.deadline < _now, "BetDeadlinePassed()");
        _mustRefuse(isWrong[0] && route.packedOrders.length != 0, "OrderOnWrongSide(uint256)");
        _mustRefuse(isWrong[1] && route.shares != 0, "OutcomeNotTheBet()");
        _mustRefuse(sharesCost > min(route.maxSharesCost, bet.maxCost), "CostExceedsMaxCost()");
        _mayRefuse(bet.maxCost < sharesCost + 2, "AmountTooSmall(uint256)");
        _mayRefuse(route.packedOrders.length != 0, "TradeNotOK()");
        _mayRefuse(bet.minPayout != 0 || route.packedOrders.length == 0, "PayoutTooLow(uint256,uint256)");
    }

    function _placeSigned(
        Dice memory dice,
        IBetRouter.Bet memory bet,
        IBetRouter.Route memory route,
        address account
    ) private returns (bool ok) {
        Relay memory relay = _someRelay(dice, account);
        bytes memory data = abi.encode(BET_TYPEHASH, bet, relay, keccak256(abi.encode(route)));
        data = _sign(account, Eip712.domain("SBET BetRouter", "1", address(_router)), data);
        bool isTampered = dice.oneIn(15);
        if (isTampered) route.integrator = _sender;
        _mustRefuse(isTampered, "NotSignedByAccount()");

        data = _signedCall(bet, route, relay, data, dice.oneIn(2));
        ok = _place(_sender, data, bet, relay);
        if (ok) (_lastTarget, _lastSignedCall) = (address(_router), data);
    }

    function _place(
        address caller,
        bytes memory data,
        IBetRouter.Bet memory bet,
        Relay memory relay
    ) private returns (bool ok) {
        Standing memory was = _standing(relay.account);
        (ok, data) = _attempt(caller, address(_router), data);
        if (!ok) return false;

        (uint256 payout, uint256 cost) = abi.decode(data, (uint256, uint256));
        Check.atMost(cost, bet.maxCost, "a bet cost more than its bound");
        Check.atLeast(payout, bet.minPayout, "a bet pays less than its bound");
        uint256 freed = _checkHoldings(was, _standing(relay.account), bet.isLong, payout);
        _checkWalletsMoved(was, relay, int256(freed) - int256(cost));
        _count(caller == _sender ? "signed bet" : "own bet");
    }

    /// @return freed What the bet closed of an opposite position.
    function _checkHoldings(
        Standing memory was,
        Standing memory isNow,
        bool isLong,
        uint256 payout
    ) private returns (uint256 freed) {
        (uint256 own, int256 sign) = isLong ? (0, int256(1)) : (1, int256(-1));
        int256 size = (isNow.position - was.position) * sign;
        uint256 shares = isNow.shares[own] - was.shares[own];
        require(size >= 0 && isNow.shares[1 - own] == was.shares[1 - own], "a bet went on the other side");
        Check.equal(uint256(size) + shares / SHARES_PER_UNIT, payout, "the bettor did not get the payout");
        if (size != 0 && shares != 0) _count("split");
        return was.position * sign < 0 ? min(uint256(size), abs(was.position)) : 0;
    }

    /// @param gain The account's, before the relay fee.
    function _checkWalletsMoved(Standing memory was, Relay memory relay, int256 gain) private view {
        int256 moved = int256(_token.balanceOf(relay.account)) - int256(was.wallet);
        Check.equal(moved, gain - int256(relay.relayFee), "the account's wallet is wrong");
        Check.equal(_token.balanceOf(_sender), was.senderWallet + relay.relayFee, "the sender got other than its fee");
        checkInvariants();
    }

    function _standing(address account) private view returns (Standing memory) {
        uint256[2] memory shares = [_amm.sharesOf(0, 0, account), _amm.sharesOf(0, 1, account)];
        return Standing(_token.balanceOf(account), _token.balanceOf(_sender), _position(account), shares);
    }

    function _signedCall(
        IBetRouter.Bet memory bet,
        IBetRouter.Route memory route,
        Relay memory relay,
        bytes memory signature,
        bool advance
    ) private pure returns (bytes memory) {
        IBetRouter.Permit memory none;
        return abi.encodeCall(IBetRouter.placeSignedBet, (bet, route, relay, signature, none, advance));
    }
}
