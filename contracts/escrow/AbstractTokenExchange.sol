// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";
import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ExchangeReceipts} from "./ExchangeReceipts.sol";
import {ExchangeRequest, ExchangeType, ITokenExchange} from "./ITokenExchange.sol";

/// @title The two ways to buy from a deposit: at once for a token, or by a request that can be refuted
/// @dev An heir exposes the steps of one of them. `TokenSale` and `FiatEscrow` are the two.
abstract contract AbstractTokenExchange is ExchangeReceipts {
    /// @param ruleBy Zero unless it is refuted.
    struct Request {
        address sender;
        uint40 startedAt;
        uint40 refuteBy;
        uint256 value;
        uint40 ruleBy;
    }

    uint256 private constant RULING_WINDOW = 30 days;

    mapping(uint256 requestId => Request) private _requests;
    /// @inheritdoc ITokenExchange
    mapping(uint256 requestId => bool) public isRequestIdUsed;

    constructor(string memory erc1155uri) ERC1155(erc1155uri) {}

    /// @inheritdoc ITokenExchange
    function getRequestDeadlines(uint256 requestId) external view returns (uint256 refuteBy, uint256 ruleBy) {
        return (_requests[requestId].refuteBy, _requests[requestId].ruleBy);
    }

    /// @inheritdoc ITokenExchange
    function getExchangeRequest(uint256 requestId) public view virtual returns (ExchangeRequest memory) {
        Request storage request = _requests[requestId];
        return ExchangeRequest(request.sender, request.value, request.startedAt, request.ruleBy != 0);
    }

    /// @dev Sells the caller base tokens. The depositor gets receipts for the quote tokens.
    function _exchange(uint256 quoteValue) internal returns (uint256 baseValue) {
        _requireOpen(ExchangeType.TOKEN_FOR_TOKEN);
        baseValue = _baseValueOf(quoteValue);
        if (baseValue == 0) revert TokenExchangeZeroValue();
        _requireFreeDeposit(baseValue);

        emit TokensExchanged(msg.sender, getQuoteToken(), quoteValue, getBaseToken(), baseValue);

        _takeIn(getDepositor(), getQuoteToken(), quoteValue);
        _payOut(getDepositor(), msg.sender, getBaseToken(), baseValue);
    }

    /// @dev The heir must have the depositor's consent: silence completes a request.
    function _initiateExchange(uint256 baseValue, address exchangeCaller, uint256 requestId) internal {
        _requireOpen(ExchangeType.FIAT_FOR_TOKEN);
        if (baseValue == 0) revert TokenExchangeZeroValue();
        _checkParty(exchangeCaller);
        _requireFreeDeposit(baseValue);

        _useRequestId(requestId);
        uint40 refuteBy = uint40(block.timestamp + getRefutationWindow());
        _requests[requestId] = Request(exchangeCaller, uint40(block.timestamp), refuteBy, baseValue, 0);
        _underExchange += baseValue;

        emit ExchangeCommenced(requestId, exchangeCaller, getBaseToken(), baseValue);
    }

    function _refuteExchange(uint256 requestId) internal onlyDepositor {
        Request storage request = _request(requestId, false);
        if (block.timestamp > request.refuteBy)
            revert TokenExchangeInactiveRefutationWindow(request.refuteBy, block.timestamp);

        request.ruleBy = uint40(Math.max(block.timestamp + RULING_WINDOW, request.refuteBy));

        emit ExchangeRefuted(msg.sender, requestId);
    }

    /// @dev The depositor concedes, or a resolver rules for the requester. It cannot be refuted again.
    function _nullifyRefutation(uint256 requestId) internal {
        Request storage request = _request(requestId, true);
        if (msg.sender != getDepositor()) {
            _requireResolver();
            if (block.timestamp > request.ruleBy) revert TokenExchangeRulingOverdue(request.ruleBy);
        }

        (request.refuteBy, request.ruleBy) = (0, 0);

        emit RefutationNullified(msg.sender, requestId);
    }

    /// @dev A resolver rules for the depositor. Once the time to rule has passed, anyone can do the same.
    function _nullifyExchange(uint256 requestId) internal {
        if (block.timestamp <= _request(requestId, true).ruleBy) _requireResolver();

        _close(requestId);

        emit ExchangeNullified(msg.sender, requestId);
    }

    /// @dev The requester gives its request up, refuted or not.
    function _cancelExchange(uint256 requestId) internal {
        _requireRequester(_request(requestId, _requests[requestId].ruleBy != 0));

        _close(requestId);

        emit ExchangeNullified(msg.sender, requestId);
    }

    function _completeExchange(uint256 requestId) internal {
        _completeExchange(requestId, msg.sender);
    }

    /// @dev Pays the request to `to`, for a requester that the token refuses.
    function _completeExchange(uint256 requestId, address to) internal {
        Request storage request = _request(requestId, false);
        _requireRequester(request);
        _requireIrrefutable(request);

        uint256 value = _close(requestId);

        emit ExchangeCompleted(requestId, msg.sender, getBaseToken(), value);

        _payOut(getDepositor(), to, getBaseToken(), value);
    }

    /// @dev Pays a request without its requester: for the depositor at any time, and for anyone once it could complete.
    /// @return paid False if the token refused the requester, who then holds the receipts.
    function _releaseExchange(uint256 requestId) internal returns (bool paid) {
        bool byDepositor = msg.sender == getDepositor();
        Request storage request = _request(requestId, byDepositor && _requests[requestId].ruleBy != 0);
        if (!byDepositor) _requireIrrefutable(request);

        address requester = request.sender;
        uint256 value = _close(requestId);

        emit ExchangeCompleted(requestId, requester, getBaseToken(), value);

        return _payOutOrIssue(getDepositor(), requester, getBaseToken(), value);
    }

    function _useRequestId(uint256 requestId) internal {
        if (isRequestIdUsed[requestId]) revert TokenExchangeInvalidExchangeRequest(requestId);
        isRequestIdUsed[requestId] = true;
    }

    /// @dev What `quoteValue` buys, rounded down.
    function _baseValueOf(uint256 quoteValue) internal view returns (uint256) {
        uint256 baseUnit = 10 ** IERC20Metadata(getBaseToken()).decimals();
        uint256 quoteUnit = 10 ** IERC20Metadata(getQuoteToken()).decimals();
        return Math.mulDiv(quoteValue, getRatio() * baseUnit, 1e18 * quoteUnit);
    }

    function _close(uint256 requestId) private returns (uint256 value) {
        value = _requests[requestId].value;
        _underExchange -= value;
        delete _requests[requestId];
    }

    function _request(uint256 requestId, bool refuted) private view returns (Request storage request) {
        request = _requests[requestId];
        if (request.value == 0) revert TokenExchangeInvalidExchangeRequest(requestId);
        if ((request.ruleBy != 0) != refuted) revert TokenExchangeInvalidRefutationStatus(requestId);
    }

    function _requireRequester(Request storage request) private view {
        if (msg.sender != request.sender) revert TokenExchangeUnauthorizedRequester(msg.sender, request.sender);
    }

    function _requireIrrefutable(Request storage request) private view {
        if (block.timestamp <= request.refuteBy)
            revert TokenExchangeActiveRefutationWindow(request.refuteBy, block.timestamp);
    }

    function _requireResolver() private view {
        if (!isDisputeResolver(msg.sender)) revert TokenExchangeUnauthorizedResolver(msg.sender);
    }
}
