// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Signatures} from "../common/Signatures.sol";
import {AbstractTokenExchange} from "./AbstractTokenExchange.sol";
import {DepositorDesk} from "./DepositorDesk.sol";
import {ExchangeType} from "./ITokenExchange.sol";

/// @title A deposit for sale against payments off chain
/// @notice Anyone can deploy one. Its resolvers and refutation window never change, so a buyer can judge them before
/// paying, which it does once its request has started. The EIP-712 domain is `SBET FiatEscrow`, version `1`.
contract FiatEscrow is DepositorDesk, EIP712 {
    /// @notice The depositor's leave for one request.
    /// @param paymentTerms A hash of what is to be paid and where, for a resolver to check.
    /// @param deadline The last second in which the request can start.
    struct Consent {
        address requester;
        uint256 value;
        uint256 requestId;
        bytes32 paymentTerms;
        uint256 deadline;
    }

    uint256 private constant MAX_RESOLVERS = 16;
    bytes32 private constant CONSENT_TYPEHASH = keccak256(
        "Consent(address requester,uint256 value,uint256 requestId,bytes32 paymentTerms,uint256 deadline)"
    );

    address[] private _resolverList;

    event ConsentUsed(uint256 indexed requestId, bytes32 paymentTerms);
    event ConsentRevoked(uint256 indexed requestId);
    /// @param paid False if the token refused the requester, who got receipts instead.
    event ExchangeReleased(uint256 indexed requestId, address sender, bool paid);

    /// @notice An escrow has 1 to 16 resolvers.
    error FiatEscrowInvalidResolvers();
    /// @notice The depositor did not sign these terms for this escrow.
    error FiatEscrowInvalidConsent();
    error FiatEscrowConsentExpired();

    constructor(
        address depositor,
        address baseToken,
        uint256 exchangeWindow,
        uint256 refutationWindow,
        address[] memory resolvers,
        string memory receiptUri
    )
        AbstractTokenExchange(receiptUri)
        DepositorDesk(ExchangeType.FIAT_FOR_TOKEN, depositor, baseToken, exchangeWindow)
        EIP712("SBET FiatEscrow", "1")
    {
        if (resolvers.length == 0 || resolvers.length > MAX_RESOLVERS) revert FiatEscrowInvalidResolvers();
        _setRefutationWindow(refutationWindow);
        for (uint256 i; i < resolvers.length; ++i) {
            if (!isDisputeResolver(resolvers[i])) _resolverList.push(resolvers[i]);
            _setDisputeResolver(resolvers[i], true);
        }
    }

    /// @notice Starts the caller's request, and locks its value.
    function initiateExchange(Consent calldata consent, bytes calldata signature) external nonReentrant {
        // Anyone else could start the clock before the requester knows.
        if (msg.sender != consent.requester) revert TokenExchangeUnauthorizedRequester(msg.sender, consent.requester);
        if (block.timestamp > consent.deadline) revert FiatEscrowConsentExpired();
        bytes32 digest = _hashTypedDataV4(keccak256(abi.encode(CONSENT_TYPEHASH, consent)));
        if (!Signatures.isValid(getDepositor(), digest, signature)) revert FiatEscrowInvalidConsent();

        _initiateExchange(consent.value, msg.sender, consent.requestId);

        emit ConsentUsed(consent.requestId, consent.paymentTerms);
    }

    /// @notice Takes back a consent that has not been used. Depositor only.
    function revokeConsent(uint256 requestId) external onlyDepositor {
        _useRequestId(requestId);

        emit ConsentRevoked(requestId);
    }

    /// @notice Says that the payment has not come. The resolvers then have 30 days, or the rest of the refutation
    /// window if that is longer. Depositor only.
    function refuteExchange(uint256 requestId) external {
        _refuteExchange(requestId);
    }

    /// @notice Lets a refuted request complete at once. A resolver or the depositor only.
    function nullifyRefutation(uint256 requestId) external {
        _nullifyRefutation(requestId);
    }

    /// @notice Returns a refuted request's value to the deposit. A resolver, or anyone once their time has passed.
    function nullifyExchange(uint256 requestId) external {
        _nullifyExchange(requestId);
    }

    /// @notice Gives the caller's request up.
    function cancelExchange(uint256 requestId) external {
        _cancelExchange(requestId);
    }

    /// @notice Pays the caller's request to `to`, once it can no longer be refuted.
    function completeExchange(uint256 requestId, address to) external nonReentrant {
        _completeExchange(requestId, to);
    }

    /// @notice Pays a request to its requester, in receipts if the token refuses it. The depositor at any time, even
    /// after refuting. Anyone else once it is not refuted and no longer can be.
    function releaseExchange(uint256 requestId) external nonReentrant {
        bool paid = _releaseExchange(requestId);

        emit ExchangeReleased(requestId, msg.sender, paid);
    }

    /// @notice Every resolver, once each. Any one of them rules alone, so a buyer must trust them all.
    function getDisputeResolvers() external view returns (address[] memory) {
        return _resolverList;
    }
}
