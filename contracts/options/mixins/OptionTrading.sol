// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {EIP712} from "solady/src/utils/EIP712.sol";
import {FixedPointMathLib as Fixed} from "solady/src/utils/FixedPointMathLib.sol";
import {Signatures} from "../../common/Signatures.sol";
import {IOptionTrading} from "../interfaces/IOptionTrading.sol";
import {Margin} from "../libraries/Margin.sol";
import {OptionMarket, OptionPosition, OptionQuote, Standing} from "../OptionTypes.sol";
import {OptionAccounts} from "./OptionAccounts.sol";

/// @title The two ways in which a position changes hands
abstract contract OptionTrading is IOptionTrading, OptionAccounts, EIP712 {
    /// @notice An account before a change.
    struct Before {
        int256 cash;
        OptionPosition[] positions;
    }

    bytes32 private constant QUOTE_TYPEHASH = keccak256(
        // solhint-disable-next-line max-line-length
        "OptionQuote(address maker,address taker,uint256 marketId,uint256 expiry,uint256 strike,bool isCall,int256 size,uint256 premium,uint256 nonce,uint256 deadline)"
    );
    int256 private constant SIZE_STEP = 0.01e18;
    uint256 private constant MAX_SIZE = 1e27;
    uint256 private constant STRIKE_STEP = 1e10;
    uint256 private constant MAX_STRIKE = 1e27;
    uint256 private constant WHOLE = 1e18;
    uint256 private constant DISCOUNT = 0.2e18;
    /// @dev A liquidation aims this far above maintenance margin, so that rounding cannot leave the account short.
    uint256 private constant RESTORED_BY = 1e12;

    /// @inheritdoc IOptionTrading
    mapping(address maker => mapping(uint256 nonce => bool)) public isQuoteUsed;

    /// @inheritdoc IOptionTrading
    function trade(OptionQuote calldata quote, bytes calldata signature) external nonReentrant {
        OptionPosition memory position = _checkQuote(quote, signature);

        isQuoteUsed[quote.maker][quote.nonce] = true;
        _noteSpot(quote.marketId);
        (Before memory taker, Before memory maker) = _settleBoth(msg.sender, quote.maker);

        int256 premium = -_toSharesDown(-SafeCast.toInt256(quote.premium * SCALE), _rate);
        if (quote.size < 0) premium = -premium;
        _pay(msg.sender, premium);
        _pay(quote.maker, -premium);
        _add(msg.sender, position, quote.size);
        _add(quote.maker, position, -quote.size);
        _requireMargin(msg.sender, taker);
        _requireMargin(quote.maker, maker);

        emit OptionTraded(msg.sender, quote.maker, quote.nonce, position, quote.premium);
    }

    /// @inheritdoc IOptionTrading
    function cancelQuotes(uint256[] calldata nonces) external {
        for (uint256 i; i < nonces.length; ++i) {
            isQuoteUsed[msg.sender][nonces[i]] = true;

            emit OptionQuoteCancelled(msg.sender, nonces[i]);
        }
    }

    /// @inheritdoc IOptionTrading
    function liquidate(
        address account,
        uint256 maxFraction,
        int256 minPayment
    ) external nonReentrant returns (uint256 fraction, int256 payment) {
        (Before memory liquidator, Before memory victim) = _settleBoth(msg.sender, account);
        uint256 discount;
        (fraction, payment, discount) = previewLiquidation(account, maxFraction);
        if (account == msg.sender) revert NotLiquidatable(account);
        if (payment < minPayment) revert PaymentTooLow(payment);

        _emptyUnpriced(victim.positions);
        for (uint256 i; i < victim.positions.length; ++i) _takeOver(account, victim.positions[i], fraction);
        int256 shares = _toSharesDown(payment, _rate);
        _pay(msg.sender, -shares);
        _move(account, -shares);
        _requireMargin(msg.sender, liquidator);

        emit Liquidated(account, msg.sender, fraction, payment, discount);
    }

    /// @inheritdoc IOptionTrading
    function previewLiquidation(
        address account,
        uint256 maxFraction
    ) public view returns (uint256 fraction, int256 payment, uint256 discount) {
        Standing memory standing = _standingAsSettled(account, true);
        if (_isHealthy(standing) || (standing.maintenance == 0 && standing.value == 0)) revert NotLiquidatable(account);

        // Closing a part frees its maintenance margin, and costs its marks. What the discount leaves of the gap between
        // the two restores the account.
        uint256 gap = uint256(Fixed.max(int256(standing.maintenance) + standing.value, 0));
        uint256 freed = Fixed.mulWad(gap, WHOLE - DISCOUNT);
        uint256 lack = uint256(int256(standing.maintenance) - standing.cash) + RESTORED_BY;
        fraction = Fixed.min(maxFraction, lack >= freed ? WHOLE : Fixed.divWadUp(lack, freed));

        discount = Fixed.mulWad(gap - freed, fraction);
        payment = _scaleDown(-standing.value, fraction, WHOLE) + int256(discount);
    }

    /// @inheritdoc IOptionTrading
    function hashQuote(OptionQuote calldata quote) public view returns (bytes32) {
        return _hashTypedData(keccak256(abi.encode(QUOTE_TYPEHASH, quote)));
    }

    /// @dev Solady's EIP712 is used for its smaller code.
    function _domainNameAndVersion() internal pure override returns (string memory name, string memory version) {
        return ("SBET Options", "1");
    }

    /// @dev Settling either can change what a share is worth, so both come before their cash is read.
    function _settleBoth(address one, address other) private returns (Before memory, Before memory) {
        _settle(one);
        _settle(other);
        return (_before(one), _before(other));
    }

    function _takeOver(address account, OptionPosition memory position, uint256 fraction) private {
        position.size = int96((position.size * int256(fraction)) / int256(WHOLE));
        if (position.size == 0) return;

        _add(account, position, -int256(position.size));
        _add(msg.sender, position, position.size);

        uint256 mark = Margin.markOf(_usableSpot(position.marketId), _legOf(position));
        emit PositionTakenOver(account, msg.sender, position, mark);
    }

    function _before(address account) private view returns (Before memory) {
        return Before(_toCashDown(_shares[account]), _positions[account]);
    }

    /// @dev Without the last two conditions, an account could hand its cash or its longs to a friend for a token
    /// trade, and leave its debt to everyone else.
    function _requireMargin(address account, Before memory before) private view {
        Standing memory present = _standingOf(account, false);
        if (_isCovered(present)) return;

        bool isAtRisk = !_isHealthy(present);
        if (isAtRisk) present = _standingOf(account, true);
        Standing memory earlier = _standing(before.cash, before.positions, isAtRisk);
        if (
            present.initial > earlier.initial ||
            present.maintenance > earlier.maintenance ||
            present.cash - int256(present.maintenance) < earlier.cash - int256(earlier.maintenance) ||
            (isAtRisk && present.cash + present.value < earlier.cash + earlier.value)
        ) revert InsufficientMargin(account, present.cash, present.initial);
    }

    /// @return What the taker gains.
    function _checkQuote(
        OptionQuote calldata quote,
        bytes calldata signature
    ) private view returns (OptionPosition memory) {
        if (msg.sender != quote.taker || msg.sender == quote.maker) revert NotQuoteTaker();
        if (block.timestamp > quote.deadline) revert OptionQuoteExpired();
        if (isQuoteUsed[quote.maker][quote.nonce]) revert OptionQuoteUsed();
        if (!Signatures.isValid(quote.maker, hashQuote(quote), signature)) revert InvalidOptionSignature();

        OptionMarket storage market = _market(quote.marketId);
        if (block.timestamp < market.opensAt || market.closedAt != 0) revert OptionMarketNotOpen(quote.marketId);
        (uint256 expiry, uint256 strike, int256 size) = (quote.expiry, quote.strike, quote.size);
        if (expiry % 1 days != EXPIRY_HOUR || expiry <= block.timestamp || expiry > block.timestamp + MAX_TERM)
            revert InvalidInstrument();
        if (strike == 0 || strike > MAX_STRIKE || strike % STRIKE_STEP != 0) revert InvalidInstrument();
        if (size == 0 || Fixed.abs(size) > MAX_SIZE || size % SIZE_STEP != 0) revert InvalidInstrument();

        return OptionPosition(uint8(quote.marketId), uint32(expiry), uint96(strike), quote.isCall, int96(size));
    }
}
