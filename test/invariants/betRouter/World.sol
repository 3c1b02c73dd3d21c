// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Relay} from "../../../contracts/common/Relayed.sol";
import {IBetRouter} from "../../../contracts/exchange/interfaces/IBetRouter.sol";
import {ISBET} from "../../../contracts/exchange/interfaces/ISBET.sol";
import {Order} from "../../../contracts/exchange/SBETTypes.sol";
import {IPredictionAMM} from "../../../contracts/markets/interfaces/IPredictionAMM.sol";
import {MarketParams} from "../../../contracts/markets/MarketTypes.sol";
import {ITreasuryTokens} from "../../../contracts/treasury/interfaces/ITreasuryTokens.sol";
import {IMarkets} from "../markets/World.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Handler} from "../support/Handler.sol";
import {IToken} from "../support/IToken.sol";
import {PackedOrders} from "../support/PackedOrders.sol";
import {vm} from "../support/Vm.sol";
import {Wallets} from "../support/Wallets.sol";

uint256 constant DOLLAR = 1e6;
uint256 constant SHARES_PER_UNIT = 1e12;

/// @title A market of two outcomes in a token that returns no value, its first outcome's book, and the router
/// @dev The handler itself is the owner.
abstract contract World is Handler, Wallets {
    ITreasuryTokens internal _treasury;
    ISBET internal _sbet;
    IPredictionAMM internal _amm;
    IBetRouter internal _router;
    IToken internal _token;
    uint256 internal _matchId;
    address[] internal _bettors;
    address internal _maker;
    address internal _sender;

    uint256 private _lastNonce;

    constructor() {
        _waitUntil(_now);
        _treasury = ITreasuryTokens(Artifacts.deploy("treasury/SBETTreasury.sol", "SBETTreasury", abi.encode(this)));
        _sbet = ISBET(Artifacts.deploy("exchange/SBET.sol", "SBET", abi.encode(this, _treasury)));
        _token = IToken(Artifacts.deploy("test/OddToken.sol", "OddToken", abi.encode(6)));
        _token.setAnswer(1);
        _treasury.setExchange(address(_sbet));
        _treasury.addAllowedToken(address(_token));
        _openMarket();
        _router = IBetRouter(Artifacts.deploy("exchange/BetRouter.sol", "BetRouter", abi.encode(_sbet, _amm)));

        (_maker, _sender) = (_newRichAccount(address(_sbet)), _newRichAccount(address(_router)));
        for (uint256 i; i < 3; ++i) _bettors.push(_newRichAccount(address(_router)));
    }

    /// @dev One to three of the maker's orders, for a taker on the side `isLong`.
    function _someOrders(Dice memory dice, bool isLong) internal returns (uint256[5][] memory packed) {
        packed = new uint256[5][](dice.between(1, 3));
        Order memory order;
        (order.maker, order.token, order.matchId) = (_maker, address(_token), _matchId);
        order.direction = isLong ? 1 : 0;
        for (uint256 i; i < packed.length; ++i) {
            (order.amount, order.price) = (dice.between(DOLLAR, 100 * DOLLAR), uint32(dice.between(5e7, 95e7)));
            order.nonce = ++_lastNonce;
            packed[i] = PackedOrders.sign(order, _keyOf[_maker], Eip712.domain("SBET", "1", address(_sbet)));
        }
    }

    function _someRelay(Dice memory dice, address account) internal returns (Relay memory) {
        return Relay(account, _sender, dice.oneIn(4) ? 0 : dice.below(DOLLAR), ++_lastNonce);
    }

    function _position(address account) internal view returns (int256) {
        return _sbet.getPositionDirect(_matchId, address(_token), account);
    }

    function _sign(address account, bytes32 domain, bytes memory encoded) internal view returns (bytes memory) {
        return abi.encodePacked(Eip712.sign(_keyOf[account], domain, keccak256(encoded)));
    }

    function _openMarket() private {
        IMarkets registry = IMarkets(
            Artifacts.deploy("markets/PredictionMarket.sol", "PredictionMarket", abi.encode(this, _sbet))
        );
        _amm = IPredictionAMM(Artifacts.deploy("markets/PredictionAMM.sol", "PredictionAMM", abi.encode(registry)));
        registry.setAMM(address(_amm));
        registry.setDisputeCouncil(address(this));

        MarketParams memory params;
        (params.question, params.outcomeLabels, params.graders) = ("Rain?", new string[](2), new address[](1));
        (params.outcomeLabels[0], params.outcomeLabels[1], params.graders[0]) = ("Yes", "No", address(this));
        (params.resolutionTime, params.expiryTime, params.graderQuorum) = (_now + 30 days, _now + 40 days, 1);
        (params.token, params.creatorFeeBps, params.initialLiquidity) = (address(_token), 30, 1_000 * DOLLAR);
        _token.mint(address(this), params.initialLiquidity);
        _token.approve(address(registry), params.initialLiquidity);
        _matchId = registry.getOutcomeMatchId(registry.createMarket(params), 0);
    }

    function _newRichAccount(address spender) private returns (address account) {
        _token.mint(account = _newAccount(), 1e9 * DOLLAR);
        vm.prank(account);
        _token.approve(spender, type(uint256).max);
    }
}
