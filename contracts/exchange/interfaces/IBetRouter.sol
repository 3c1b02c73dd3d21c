// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Relay} from "../../common/Relayed.sol";

/// @title One bet over the order book and the AMM, sent by its bettor or by someone else
/// @notice Every leg of the route fills, or none does. The bettor gets the position, the shares and the change. It
/// has no owner, charges no fee, and takes tokens only from its caller or from an account that signed the bet.
interface IBetRouter {
    /// @notice The bettor's bounds. Amounts are in the token's base units.
    /// @param closeOnly Whether the bet may only close the bettor's position on the exchange, as a cash-out does.
    /// @param maxCost The most to pay for stakes, shares and their fees. A relay fee comes on top.
    /// @param minPayout The least that the legs must pay together if the side wins. Zero counts as one.
    /// @param deadline The last second in which the bet is placed.
    struct Bet {
        uint256 matchId;
        address token;
        bool isLong;
        bool closeOnly;
        uint256 maxCost;
        uint256 minPayout;
        uint256 deadline;
    }

    /// @notice Where the bet fills. The AMM goes first, and the book may use the rest of `maxCost`.
    /// @param packedOrders Empty for no book leg. Orders that are reserved for the bettor do not fill.
    /// @param exactSize What the orders must fill, or zero for as much as they can.
    /// @param shares Zero for no AMM leg.
    /// @param maxSharesCost The most to pay for the shares, fee included.
    struct Route {
        uint256[5][] packedOrders;
        uint256 exactSize;
        address integrator;
        uint256 marketId;
        uint256 outcomeIndex;
        uint256 shares;
        uint256 maxSharesCost;
    }

    /// @notice The bettor's ERC-2612 approval of this contract. With a deadline of zero there is none.
    struct Permit {
        uint256 value;
        uint256 deadline;
        uint8 v;
        bytes32 r;
        bytes32 s;
    }

    /// @param cost Without any relay fee, and before anything that the bet freed.
    event BetRouted(
        address indexed account,
        uint256 indexed matchId,
        address indexed token,
        bool isLong,
        uint256 payout,
        uint256 cost
    );

    error InvalidWiring();
    error BetDeadlinePassed();
    /// @notice The order would put the bettor on the other side. `index` counts orders, not rows.
    error OrderOnWrongSide(uint256 index);
    /// @notice The shares are not of the bet's match, side and token.
    error OutcomeNotTheBet();
    error PayoutTooLow(uint256 payout, uint256 minimum);
    /// @notice A bet that may only close would have opened a position, or bought shares.
    error WouldOpenPosition();

    /// @notice Places a bet for the caller, who must hold and have approved `maxCost`.
    /// @return payout What the legs pay together if the side wins.
    /// @return cost What they cost, fees included.
    function placeBet(Bet calldata bet, Route calldata route) external returns (uint256 payout, uint256 cost);

    /// @notice Places a bet for the account that signed it, which pays the caller `relay.relayFee` and no more.
    /// @param signature Over the fields of `bet` and `relay`, and `keccak256(abi.encode(route))`, as one EIP-712 `Bet`.
    /// By a key or an ERC-1271 wallet.
    /// @param permit One that fails is passed over, as anyone can have submitted it first.
    /// @param advance Whether the caller lends `maxCost` until the end of the call. The account then pays after the
    /// fill, so it can pay out of what closing its position frees.
    function placeSignedBet(
        Bet calldata bet,
        Route calldata route,
        Relay calldata relay,
        bytes calldata signature,
        Permit calldata permit,
        bool advance
    ) external returns (uint256 payout, uint256 cost);

    function exchange() external view returns (address);

    function amm() external view returns (address);
}
