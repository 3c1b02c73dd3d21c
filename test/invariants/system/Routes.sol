// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IPermit2} from "../../../contracts/swap/interfaces/IPermit2.sol";
import {RFQTQuote} from "../../../contracts/swap/interfaces/IRfqSettlement.sol";
import {Swap, VenueOrder} from "../routing/Interfaces.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {IToken} from "../support/IToken.sol";
import {ETH} from "../support/Wallets.sol";
import {IFactory} from "./Interfaces.sol";
import {World} from "./World.sol";

/// @title Routes over firm quotes and Uniswap, and the contracts that funds only pass through
/// @dev The first two actors approve the proxy. The other two approve only Permit2.
abstract contract Routes is World {
    bytes32 private constant QUOTE_TYPEHASH = keccak256(
        "Quote(address pool,address externalAccount,address trader,address effectiveTrader,address baseToken,"
        "address quoteToken,uint256 minBaseTokenAmount,uint256 baseTokenAmount,uint256 quoteTokenAmount,"
        "uint256 quoteExpiry,uint256 nonce,bytes32 txid)"
    );
    string private constant DETAILS_TYPE = "PermitDetails(address token,uint160 amount,uint48 expiration,uint48 nonce)";
    uint24 private constant V3_FEE = 3000;

    address internal _proxy;
    address internal _rfq;
    address internal _swapAndBet;
    address[] private _conduits;

    constructor() {
        _proxy = _at["TokenTransferProxy"];
        _rfq = _at["RfqSettlement"];
        _swapAndBet = _at["SwapAndBet"];
        for (uint256 i; i < _actors.length; ++i) _approve(_actors[i], i < 2 ? _proxy : PERMIT2);
        for (uint256 t; t < _tokens.length; ++t) {
            bytes memory data = abi.encodeCall(IPermit2.approve, (_tokens[t], _proxy, 1e40, type(uint48).max));
            for (uint256 i = 2; i < _actors.length; ++i) _attempt(_actors[i], PERMIT2, data);
            if (_tokens[t] == _weth) continue;
            _everyone.push(IFactory(_at["UniswapV2Factory"]).getPair(_weth, _tokens[t]));
            _everyone.push(IFactory(_at["UniswapV3Factory"]).getPool(_weth, _tokens[t], V3_FEE));
        }
        _conduits = [_proxy, _rfq, _swapAndBet, _at["Rebalancer"], _at["BatchSettlement"], _at["AuctionFiller"]];
        _conduits.push(_at["UniswapVenue"]);
        _conduits.push(_at["RfqVenue"]);
        _conduits.push(_at["UniversalRouter"]);
    }

    /// @dev A swap that must bring four fifths of its worth.
    function _newSwap(
        Dice memory dice,
        address user,
        address tokenIn,
        address tokenOut
    ) internal returns (Swap memory swap) {
        (swap.tokenIn, swap.amountIn, swap.deadline) = (tokenIn, _sum(dice, tokenIn), _now);
        swap.minAmountOut = (_worth(swap.amountIn, tokenIn, tokenOut) * 4) / 5;
        swap.orders = _route(dice, user, _wrapped(tokenIn), _wrapped(tokenOut), swap.amountIn);
        if (tokenIn != ETH && _usesPermit2(user) && dice.oneIn(2)) swap.permit = _signPermit(user, tokenIn);
    }

    /// @dev Perhaps a quote for half of `amountIn`, and then v2 or v3 for the rest.
    function _route(
        Dice memory dice,
        address user,
        address tokenIn,
        address tokenOut,
        uint256 amountIn
    ) internal returns (VenueOrder[] memory orders) {
        orders = new VenueOrder[](dice.between(1, 2));
        if (orders.length == 2) {
            RFQTQuote memory quote = _newQuote(_other(dice, user), tokenIn, tokenOut, amountIn / 2);
            (quote.trader, quote.effectiveTrader) = (_at["RfqVenue"], user);
            orders[0] = VenueOrder(quote.trader, type(uint256).max, abi.encode(_signQuote(quote)));
        }
        orders[orders.length - 1] = _overUniswap(dice, tokenIn, tokenOut);
    }

    function _overUniswap(
        Dice memory dice,
        address tokenIn,
        address tokenOut
    ) internal view returns (VenueOrder memory) {
        address[] memory path = new address[](tokenIn == _weth || tokenOut == _weth ? 2 : 3);
        path[1] = _weth;
        (path[0], path[path.length - 1]) = (tokenIn, tokenOut);
        uint24[] memory fees = new uint24[](dice.below(2) * (path.length - 1));
        for (uint256 i; i < fees.length; ++i) fees[i] = V3_FEE;
        return VenueOrder(_at["UniswapVenue"], type(uint256).max, abi.encode(path, fees));
    }

    /// @dev At the pools' first price.
    function _newQuote(
        address maker,
        address base,
        address counter,
        uint256 amount
    ) internal returns (RFQTQuote memory q) {
        (q.pool, q.baseToken, q.quoteToken) = (maker, base, counter);
        (q.effectiveBaseTokenAmount, q.baseTokenAmount) = (amount, amount);
        (q.quoteTokenAmount, q.quoteExpiry, q.nonce) = (_worth(amount, base, counter), _now, ++_serial);
    }

    function _refuseIfBlockedAtProxy(address token, address account) internal {
        _mustRefuse(_isBlocked(token, account), "TransferFailed(address,address,uint256)");
    }

    /// @dev After each swap, since the next one would carry off whatever was left.
    function _checkConduits(address a, address b) internal view {
        for (uint256 i; i < _conduits.length; ++i) {
            address conduit = _conduits[i];
            uint256 left = conduit.balance + _balance(a, conduit) + _balance(b, conduit);
            Check.equal(left, 0, "funds are left in a conduit");
        }
    }

    function _checkAllowances(address token) internal view {
        uint256 left = IToken(token).allowance(_swapAndBet, address(_sbet));
        left += IToken(token).allowance(_swapAndBet, _at["PredictionAMM"]);
        left += IToken(token).allowance(address(_sbet), address(_treasury));
        Check.equal(left, 0, "an allowance is left");
    }

    function _signQuote(RFQTQuote memory q) internal view returns (RFQTQuote memory) {
        bytes memory encoded = bytes.concat(
            abi.encode(QUOTE_TYPEHASH, q.pool, 0, q.trader, q.effectiveTrader, q.baseToken, q.quoteToken),
            abi.encode(0, q.baseTokenAmount, q.quoteTokenAmount, q.quoteExpiry, q.nonce, 0)
        );
        q.signature = abi.encode(0, _sign(q.pool, "SBET RfqSettlement", _rfq, encoded));
        return q;
    }

    /// @dev One that is not `than`, nor WETH for ETH or the reverse.
    function _otherAsset(
        Dice memory dice,
        address[] storage among,
        address than
    ) internal view returns (address asset) {
        do asset = dice.pick(among); while (_wrapped(asset) == _wrapped(than));
    }

    function _worth(uint256 amount, address of_, address in_) internal view returns (uint256) {
        return (amount * _dollar[in_]) / _dollar[of_];
    }

    function _wrapped(address asset) internal view returns (address) {
        return asset == ETH ? _weth : asset;
    }

    function _usesPermit2(address account) internal view returns (bool) {
        return account == _actors[2] || account == _actors[3];
    }

    function _permitNonce(address owner, address token) internal view returns (uint48 nonce) {
        (, , nonce) = IPermit2(PERMIT2).allowance(owner, token, _proxy);
    }

    function _signPermit(address owner, address token) private view returns (bytes memory) {
        IPermit2.PermitDetails memory d = IPermit2.PermitDetails(
            token,
            1e40,
            type(uint48).max,
            _permitNonce(owner, token)
        );
        bytes32 typehash = keccak256(
            abi.encodePacked("PermitSingle(PermitDetails details,address spender,uint256 sigDeadline)", DETAILS_TYPE)
        );
        bytes32 domain = keccak256(
            abi.encode(
                keccak256("EIP712Domain(string name,uint256 chainId,address verifyingContract)"),
                keccak256("Permit2"),
                block.chainid,
                PERMIT2
            )
        );
        bytes32 details = keccak256(abi.encode(keccak256(bytes(DETAILS_TYPE)), d));
        uint256[2] memory signature = Eip712.sign(
            _keyOf[owner],
            domain,
            keccak256(abi.encode(typehash, details, _proxy, _now))
        );
        return abi.encode(d.amount, d.expiration, d.nonce, _now, abi.encode(signature));
    }
}
