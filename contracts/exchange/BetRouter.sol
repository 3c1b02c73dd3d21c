// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {IERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Permit.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Assets} from "../common/Assets.sol";
import {Relay, Relayed} from "../common/Relayed.sol";
import {IMarketRegistry} from "../markets/interfaces/IMarketRegistry.sol";
import {IPoolRegistry} from "../markets/interfaces/IPoolRegistry.sol";
import {IPredictionAMM} from "../markets/interfaces/IPredictionAMM.sol";
import {IBetRouter} from "./interfaces/IBetRouter.sol";
import {ISBET} from "./interfaces/ISBET.sol";
import {Orders} from "./libraries/Orders.sol";
import {SignedOrders} from "./libraries/SignedOrders.sol";
import {SBETMath} from "./SBETMath.sol";
import {Order} from "./SBETTypes.sol";

/// @title Split bets, and bets by signature
/// @notice It keeps nothing between transactions. `IBetRouter` documents its functions.
contract BetRouter is IBetRouter, Relayed, ReentrancyGuardTransient {
    using Orders for uint256[5];

    bytes32 private constant BET_TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "Bet(uint256 matchId,address token,bool isLong,bool closeOnly,uint256 maxCost,uint256 minPayout,uint256 deadline,address account,address sender,uint256 relayFee,uint256 nonce,bytes32 routeHash)"
    );

    ISBET private immutable EXCHANGE;
    IPredictionAMM private immutable AMM;
    IMarketRegistry private immutable MARKETS;
    uint256 private immutable MAX_SIGNATURE_BYTES;

    constructor(address exchangeAddress, address ammAddress) EIP712("SBET BetRouter", "1") {
        if (exchangeAddress.code.length == 0 || ammAddress.code.length == 0) revert InvalidWiring();
        (EXCHANGE, AMM) = (ISBET(exchangeAddress), IPredictionAMM(ammAddress));
        MARKETS = IMarketRegistry(IPoolRegistry(ammAddress).predictionMarket());
        MAX_SIGNATURE_BYTES = SignedOrders.maxSignatureBytes(ISBET(exchangeAddress));
    }

    /// @inheritdoc IBetRouter
    function placeBet(
        Bet calldata bet,
        Route calldata route
    ) external nonReentrant returns (uint256 payout, uint256 cost) {
        Assets.pull(bet.token, msg.sender, bet.maxCost);
        (payout, cost) = _place(bet, route, msg.sender);
        Assets.send(bet.token, msg.sender, bet.maxCost - cost);
    }

    /// @inheritdoc IBetRouter
    function placeSignedBet(
        Bet calldata bet,
        Route calldata route,
        Relay calldata relay,
        bytes calldata signature,
        Permit calldata permit,
        bool advance
    ) external nonReentrant returns (uint256 payout, uint256 cost) {
        _useSignature(relay, _hash(bet, route, relay), signature);
        if (permit.deadline != 0) _tryPermit(bet.token, relay.account, permit);

        (payout, cost) = advance ? _placeOnCredit(bet, route, relay) : _placePrepaid(bet, route, relay);
        _payRelayFee(relay, bet.token, bet.matchId);
    }

    /// @inheritdoc IBetRouter
    function exchange() external view returns (address) {
        return address(EXCHANGE);
    }

    /// @inheritdoc IBetRouter
    function amm() external view returns (address) {
        return address(AMM);
    }

    function _placePrepaid(
        Bet calldata bet,
        Route calldata route,
        Relay calldata relay
    ) private returns (uint256 payout, uint256 cost) {
        Assets.pull(bet.token, relay.account, bet.maxCost + relay.relayFee);
        (payout, cost) = _place(bet, route, relay.account);
        Assets.send(bet.token, relay.account, bet.maxCost - cost);
    }

    function _placeOnCredit(
        Bet calldata bet,
        Route calldata route,
        Relay calldata relay
    ) private returns (uint256 payout, uint256 cost) {
        Assets.pull(bet.token, msg.sender, bet.maxCost);
        (payout, cost) = _place(bet, route, relay.account);
        Assets.pull(bet.token, relay.account, cost + relay.relayFee);
        Assets.send(bet.token, msg.sender, bet.maxCost);
    }

    /// @dev Spends from the `maxCost` that this contract holds. Each leg is approved for no more than is left of it.
    function _place(
        Bet calldata bet,
        Route calldata route,
        address account
    ) private returns (uint256 payout, uint256 cost) {
        if (block.timestamp > bet.deadline) revert BetDeadlinePassed();
        uint256 maxPayout = bet.closeOnly ? _closable(bet, route, account) : type(uint256).max;

        if (route.shares != 0) (payout, cost) = _buyShares(bet, route, account);
        if (route.packedOrders.length != 0) {
            (uint256 size, uint256 paid) = _takeOrders(bet, route, account, bet.maxCost - cost);
            (payout, cost) = (payout + size, cost + paid);
        }
        if (payout == 0 || payout < bet.minPayout) revert PayoutTooLow(payout, Math.max(bet.minPayout, 1));
        if (payout > maxPayout) revert WouldOpenPosition();

        emit BetRouted(account, bet.matchId, bet.token, bet.isLong, payout, cost);
    }

    function _buyShares(
        Bet calldata bet,
        Route calldata route,
        address account
    ) private returns (uint256 payout, uint256 cost) {
        _requireOutcome(bet, route.marketId, route.outcomeIndex);
        uint256 limit = Math.min(route.maxSharesCost, bet.maxCost);

        Assets.offer(bet.token, address(AMM), limit);
        cost = AMM.buyFor(route.marketId, route.outcomeIndex, route.shares, limit, account);
        Assets.offer(bet.token, address(AMM), 0);

        payout = route.shares / 10 ** (18 - IERC20Metadata(bet.token).decimals());
    }

    function _takeOrders(
        Bet calldata bet,
        Route calldata route,
        address account,
        uint256 amount
    ) private returns (uint256 size, uint256 cost) {
        _requireOpposite(route.packedOrders, bet.isLong);

        Assets.offer(bet.token, address(EXCHANGE), amount);
        (size, cost) = _trade(bet, route, account, amount);
        Assets.offer(bet.token, address(EXCHANGE), 0);
    }

    /// @dev Copies in memory take fewer stack slots than calldata does.
    function _trade(
        Bet memory bet,
        Route memory route,
        address account,
        uint256 amount
    ) private returns (uint256 size, uint256 cost) {
        return
            (route.exactSize == 0 ? EXCHANGE.tradeWith : EXCHANGE.tradeExact)(
                amount,
                0,
                bet.matchId,
                bet.token,
                route.packedOrders,
                Math.max(route.exactSize, 1),
                route.integrator,
                account
            );
    }

    /// @dev Nothing relies on its success: the bet's own signature is what lets this contract take the tokens.
    function _tryPermit(address token, address owner, Permit memory permit) private {
        LowLevelCall.callNoReturn(
            token,
            abi.encodeCall(
                IERC20Permit.permit,
                (owner, address(this), permit.value, permit.deadline, permit.v, permit.r, permit.s)
            )
        );
    }

    function _closable(Bet calldata bet, Route calldata route, address account) private view returns (uint256) {
        if (route.shares != 0) revert WouldOpenPosition();
        return SBETMath.closable(EXCHANGE.getPositionDirect(bet.matchId, bet.token, account), bet.isLong);
    }

    /// @dev The AMM only sells outcomes. In a market of two, the other outcome is the short side.
    function _requireOutcome(Bet calldata bet, uint256 marketId, uint256 outcome) private view {
        (address token, , , , , int256[] memory quantities) = AMM.getPool(marketId);
        if (token != bet.token || outcome >= quantities.length) revert OutcomeNotTheBet();
        if (!bet.isLong && quantities.length != 2) revert OutcomeNotTheBet();
        if (MARKETS.getOutcomeMatchId(marketId, bet.isLong ? outcome : 1 - outcome) != bet.matchId)
            revert OutcomeNotTheBet();
    }

    /// @dev The exchange refuses more than 50 rows.
    function _requireOpposite(uint256[5][] calldata packedOrders, bool isLong) private view {
        Order memory order;
        for (uint256 i; packedOrders.length != 0; ++i) {
            uint256[5] calldata packed;
            (packed, packedOrders) = Orders.takeOrder(packedOrders);
            (, packedOrders) = packed.takeSignature(packedOrders, MAX_SIGNATURE_BYTES);
            packed.unpackInto(order);
            if (order.direction != (isLong ? 1 : 0)) revert OrderOnWrongSide(i);
        }
    }

    function _hash(Bet calldata bet, Route calldata route, Relay calldata relay) private pure returns (bytes32) {
        return keccak256(abi.encode(BET_TYPEHASH, bet, relay, keccak256(abi.encode(route))));
    }
}
