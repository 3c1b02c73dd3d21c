// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ExchangeRequest} from "../../../contracts/escrow/ITokenExchange.sol";
import {min} from "../support/Arithmetic.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {IToken} from "../support/IToken.sol";
import {Desk, Desks} from "./Desks.sol";

struct Consent {
    address requester;
    uint256 value;
    uint256 requestId;
    bytes32 paymentTerms;
    uint256 deadline;
}

interface IFiatEscrow {
    function initiateExchange(Consent calldata consent, bytes calldata signature) external;
    function revokeConsent(uint256 requestId) external;
    function refuteExchange(uint256 requestId) external;
    function nullifyRefutation(uint256 requestId) external;
    function nullifyExchange(uint256 requestId) external;
    function cancelExchange(uint256 requestId) external;
    function completeExchange(uint256 requestId, address to) external;
    function releaseExchange(uint256 requestId) external;
}

/// @title The life of a request at the escrow
abstract contract Requests is Desks {
    /// @dev All zero once it is closed or revoked.
    struct Request {
        address sender;
        uint256 value;
        uint256 refuteBy;
        uint256 ruleBy;
    }

    bytes32 private constant CONSENT_TYPEHASH = keccak256(
        "Consent(address requester,uint256 value,uint256 requestId,bytes32 paymentTerms,uint256 deadline)"
    );

    /// @dev One for each id that has been used, by id.
    Request[] internal _requests;

    constructor() {
        _requests.push();
        _call(_depositor, _desks[ESCROW], abi.encodeCall(IFiatEscrow.revokeConsent, (0)), "revocation");
    }

    function initiate(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Desk storage desk = _desks[ESCROW];
        uint256 value = _around(dice, _free(desk));
        Consent memory consent = Consent(dice.pick(_actors), value, _newId(dice), seed, _now + dice.below(16) - 1);
        address signer = dice.oneIn(16) ? _resolver : _depositor;
        bytes memory data = abi.encodeCall(IFiatEscrow.initiateExchange, (consent, _sign(signer, consent)));

        _mustRefuse(signer != _depositor, "FiatEscrowInvalidConsent()");
        _mustRefuse(_now > consent.deadline, "FiatEscrowConsentExpired()");
        _refuseIfClosed(desk);
        _refuseIfAbove(value, _free(desk));
        if (!_call(_asRequester(dice, consent.requester), desk, data, "request")) return;

        _requests.push(Request(consent.requester, value, _now + REFUTATION_WINDOW, 0));
        desk.locked += value;
        _checkDesk(desk);
    }

    function revoke(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        bytes memory data = abi.encodeCall(IFiatEscrow.revokeConsent, (_newId(dice)));
        if (_call(_asDepositor(dice), _desks[ESCROW], data, "revocation")) _requests.push();
    }

    function refute(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (uint256 id, Request storage request) = _pickRequest(dice, false);

        _mustRefuse(_now > request.refuteBy, "TokenExchangeInactiveRefutationWindow(uint256,uint256)");
        bytes memory data = abi.encodeCall(IFiatEscrow.refuteExchange, (id));
        if (_call(_asDepositor(dice), _desks[ESCROW], data, "refutation")) request.ruleBy = _now + 30 days;
        _checkRequest(id);
    }

    function rule(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (uint256 id, Request storage request) = _pickRequest(dice, true);
        address caller = dice.oneIn(2) ? _resolver : dice.pick(_actors);
        bool overdue = _now > request.ruleBy;

        if (dice.oneIn(2)) {
            _mustRefuse(caller != _resolver && caller != _depositor, "TokenExchangeUnauthorizedResolver(address)");
            _mustRefuse(caller == _resolver && overdue, "TokenExchangeRulingOverdue(uint256)");
            if (_call(caller, _desks[ESCROW], abi.encodeCall(IFiatEscrow.nullifyRefutation, (id)), "request upheld"))
                (request.refuteBy, request.ruleBy) = (0, 0);
        } else {
            _mustRefuse(caller != _resolver && !overdue, "TokenExchangeUnauthorizedResolver(address)");
            bytes memory data = abi.encodeCall(IFiatEscrow.nullifyExchange, (id));
            if (_call(caller, _desks[ESCROW], data, overdue ? "request lapsed" : "request nullified")) _close(id);
        }
        _checkRequest(id);
    }

    function cancel(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 id = _recentId(dice);

        _mustRefuse(_requests[id].value == 0, "TokenExchangeInvalidExchangeRequest(uint256)");
        bytes memory data = abi.encodeCall(IFiatEscrow.cancelExchange, (id));
        if (_call(_asRequester(dice, _requests[id].sender), _desks[ESCROW], data, "cancellation")) _close(id);
    }

    function complete(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (uint256 id, Request storage request) = _pickRequest(dice, false);

        _mustRefuse(_now <= request.refuteBy, "TokenExchangeActiveRefutationWindow(uint256,uint256)");
        address to = dice.pick(_actors);
        bytes memory data = abi.encodeCall(IFiatEscrow.completeExchange, (id, to));
        if (!_call(_asRequester(dice, request.sender), _desks[ESCROW], data, "completion")) return;
        _payFromDeposit(_desks[ESCROW], to, request.value);
        _close(id);
    }

    function release(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 id = _recentId(dice);
        for (uint256 i; i < 6 && _requests[id].value == 0; ++i) id = _recentId(dice);
        Request storage request = _requests[id];
        address caller = dice.oneIn(4) ? _resolver : dice.pick(_actors);
        if (dice.oneIn(3)) _waitUntil(request.refuteBy + dice.below(2));

        _mustRefuse(request.value == 0, "TokenExchangeInvalidExchangeRequest(uint256)");
        if (caller != _depositor) {
            _mustRefuse(request.ruleBy != 0, "TokenExchangeInvalidRefutationStatus(uint256)");
            _mustRefuse(_now <= request.refuteBy, "TokenExchangeActiveRefutationWindow(uint256,uint256)");
        }
        _release(id, caller, dice.oneIn(3));
    }

    /// @param blocked Whether the token refuses the requester during the call.
    function _release(uint256 id, address caller, bool blocked) internal {
        Desk storage desk = _desks[ESCROW];
        (address requester, uint256 value) = (_requests[id].sender, _requests[id].value);
        bytes memory data = abi.encodeCall(IFiatEscrow.releaseExchange, (id));

        IToken(desk.base).setBlocked(requester, blocked);
        bool ok = _call(caller, desk, data, blocked ? "release in receipts" : "release");
        IToken(desk.base).setBlocked(requester, false);
        if (!ok) return;

        if (blocked) {
            desk.receipts[desk.base][_depositor] -= value;
            desk.receipts[desk.base][requester] += value;
        } else {
            _payFromDeposit(desk, requester, value);
        }
        _close(id);
    }

    function _close(uint256 id) internal {
        _desks[ESCROW].locked -= _requests[id].value;
        delete _requests[id];
        _checkDesk(_desks[ESCROW]);
    }

    /// @return The value that the escrow reports for it.
    function _checkRequest(uint256 id) internal view returns (uint256) {
        ExchangeRequest memory actual = _desks[ESCROW].product.getExchangeRequest(id);
        (uint256 refuteBy, uint256 ruleBy) = _desks[ESCROW].product.getRequestDeadlines(id);
        bytes32 reported = keccak256(abi.encode(actual.sender, actual.value, refuteBy, ruleBy));
        require(reported == keccak256(abi.encode(_requests[id])), "wrong request");
        require(_desks[ESCROW].product.isRequestIdUsed(id), "a used id is free again");
        require(actual.refuted == (ruleBy != 0), "wrong refutation status");
        return actual.value;
    }

    /// @dev Now and then it is one that has been used, which must be refused.
    function _newId(Dice memory dice) private returns (uint256 id) {
        id = dice.oneIn(8) ? _recentId(dice) : _requests.length;
        _mustRefuse(id < _requests.length, "TokenExchangeInvalidExchangeRequest(uint256)");
        if (id < _requests.length) _count("id offered again");
    }

    /// @dev Prefers a request in the state wanted, and sometimes waits for its deadline or the second after.
    function _pickRequest(Dice memory dice, bool refuted) private returns (uint256 id, Request storage request) {
        request = _requests[id = _recentId(dice)];
        for (uint256 i; i < 6 && (request.value == 0 || (request.ruleBy != 0) != refuted); ++i)
            request = _requests[id = _recentId(dice)];
        if (dice.oneIn(3)) _waitUntil((refuted ? request.ruleBy : request.refuteBy) + dice.below(2));

        _mustRefuse(request.value == 0, "TokenExchangeInvalidExchangeRequest(uint256)");
        _mustRefuse((request.ruleBy != 0) != refuted, "TokenExchangeInvalidRefutationStatus(uint256)");
    }

    function _asRequester(Dice memory dice, address requester) private returns (address caller) {
        caller = dice.oneIn(8) ? dice.pick(_actors) : requester;
        _mustRefuse(caller != requester, "TokenExchangeUnauthorizedRequester(address,address)");
    }

    function _recentId(Dice memory dice) private view returns (uint256) {
        return _requests.length - 1 - dice.below(min(_requests.length, 5));
    }

    function _sign(address signer, Consent memory consent) private view returns (bytes memory) {
        bytes32 domain = Eip712.domain("SBET FiatEscrow", "1", address(_desks[ESCROW].product));
        return abi.encode(Eip712.sign(_keyOf[signer], domain, keccak256(abi.encode(CONSENT_TYPEHASH, consent))));
    }
}
