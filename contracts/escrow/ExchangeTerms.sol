// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {ExchangeType, ITokenExchange} from "./ITokenExchange.sol";

/// @title Who offers what, at what price and until when
abstract contract ExchangeTerms is ITokenExchange {
    uint256 private constant MAX_EXCHANGE_WINDOW = 365 days;
    uint256 private constant MIN_REFUTATION_WINDOW = 1 hours;
    uint256 private constant MAX_REFUTATION_WINDOW = 90 days;
    // Their product fits a word.
    uint256 private constant MAX_DECIMALS = 36;
    uint256 internal constant MAX_RATIO = 1e36;

    address private _depositorAddress;
    ExchangeType private _type;
    address private _base;
    address private _quote;
    uint256 private _ratio;
    uint256 private _exchangeWindow;
    uint256 private _refutationWindow;
    mapping(address resolver => bool) private _resolvers;
    uint256 internal _underExchange;

    modifier onlyDepositor() {
        if (msg.sender != getDepositor()) revert TokenExchangeUnauthorizedDepositor(msg.sender, getDepositor());
        _;
    }

    modifier withNoOpenRequest() {
        if (_underExchange != 0) revert TokenExchangeTermsLocked();
        _;
    }

    /// @inheritdoc ITokenExchange
    function getDepositor() public view virtual returns (address) {
        return _depositorAddress;
    }

    /// @inheritdoc ITokenExchange
    function getExchangeType() public view virtual returns (ExchangeType) {
        return _type;
    }

    /// @inheritdoc ITokenExchange
    function getRatio() public view virtual returns (uint256) {
        return _ratio;
    }

    /// @inheritdoc ITokenExchange
    function getBaseToken() public view virtual returns (address) {
        return _base;
    }

    /// @inheritdoc ITokenExchange
    function getQuoteToken() public view virtual returns (address) {
        return _quote;
    }

    /// @inheritdoc ITokenExchange
    function getExchangeWindow() public view virtual returns (uint256) {
        return _exchangeWindow;
    }

    /// @inheritdoc ITokenExchange
    function getRefutationWindow() public view virtual returns (uint256) {
        return _refutationWindow;
    }

    /// @inheritdoc ITokenExchange
    function isDisputeResolver(address resolver) public view virtual returns (bool) {
        return _resolvers[resolver];
    }

    /// @inheritdoc ITokenExchange
    function getDepositUnderExchange() public view virtual returns (uint256) {
        return _underExchange;
    }

    function _setDepositor(address depositor) internal withNoOpenRequest {
        _checkParty(depositor);

        _depositorAddress = depositor;

        emit DepositorSet(depositor);
    }

    function _setExchangeType(ExchangeType exchangeType) internal withNoOpenRequest {
        _type = exchangeType;
    }

    function _setRatio(uint256 newRatio) internal {
        if (newRatio == 0 || newRatio > MAX_RATIO) revert TokenExchangeInvalidRatio();

        _ratio = newRatio;

        emit RatioSet(newRatio);
    }

    /// @dev The window can only grow: it is the depositor's promise to leave the deposit in place.
    function _setExchangeWindow(uint256 end) internal {
        if (end <= block.timestamp || end < _exchangeWindow || end > block.timestamp + MAX_EXCHANGE_WINDOW)
            revert TokenExchangeInvalidExchangeWindow(end, block.timestamp);

        _exchangeWindow = end;

        emit ExchangeWindowSet(end);
    }

    /// @dev An open request keeps the window that it started with.
    function _setRefutationWindow(uint256 duration) internal {
        if (duration < MIN_REFUTATION_WINDOW || duration > MAX_REFUTATION_WINDOW)
            revert TokenExchangeInvalidRefutationWindow(duration, block.timestamp);
        _refutationWindow = duration;
    }

    function _setDisputeResolver(address resolver, bool allow) internal withNoOpenRequest {
        if (resolver == address(0) || resolver == getDepositor()) revert TokenExchangeInvalidAccount(resolver);

        _resolvers[resolver] = allow;

        emit DisputeResolverSet(resolver, allow);
    }

    function _setBaseToken(address baseToken) internal withNoOpenRequest {
        _checkToken(baseToken, _quote);
        _base = baseToken;
    }

    function _setQuoteToken(address quoteToken) internal {
        _checkToken(quoteToken, _base);
        _quote = quoteToken;
    }

    /// @dev Asks the token's views. A transfer cannot be tried without making it.
    /// @return compatible Whether it answers as an ERC-20 does.
    /// @return reason What is wrong with it, if not.
    function _isCompatibleERC20(address token) internal view returns (bool compatible, string memory reason) {
        if (token.code.length == 0) return (false, "not a contract");
        (bool answered, ) = _ask(token, abi.encodeCall(IERC20.balanceOf, (address(this))));
        if (!answered) return (false, "no balanceOf");
        (answered, ) = _ask(token, abi.encodeCall(IERC20.allowance, (address(this), address(this))));
        if (!answered) return (false, "no allowance");
        uint256 decimals;
        (answered, decimals) = _ask(token, abi.encodeCall(IERC20Metadata.decimals, ()));
        if (!answered || decimals > MAX_DECIMALS) return (false, "no decimals of at most 36");
        return (true, "");
    }

    /// @dev Reverts unless an exchange of this type can start now.
    function _requireOpen(ExchangeType exchangeType) internal view {
        if (getExchangeType() != exchangeType) revert TokenExchangeWrongType();
        if (block.timestamp > getExchangeWindow())
            revert TokenExchangeInactiveExchangeWindow(getExchangeWindow(), block.timestamp);
    }

    function _checkAccount(address account) internal view {
        if (account == address(0) || account == address(this)) revert TokenExchangeInvalidAccount(account);
    }

    /// @dev Nobody rules on their own dispute.
    function _checkParty(address account) internal view {
        _checkAccount(account);
        if (isDisputeResolver(account)) revert TokenExchangeInvalidAccount(account);
    }

    function _checkToken(address token, address other) private view {
        (bool compatible, string memory reason) = _isCompatibleERC20(token);
        if (!compatible) revert TokenExchangeInvalidToken(token, reason);
        if (token == other) revert TokenExchangeInvalidToken(token, "both base and quote");
    }

    function _ask(address token, bytes memory question) private view returns (bool answered, uint256 value) {
        (bool succeeded, bytes memory answer) = token.staticcall(question);
        return (succeeded && answer.length >= 32, uint256(bytes32(answer)));
    }
}
