// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets} from "../../common/Assets.sol";
import {AppView, IIntegratorLedger, Period} from "../../partners/interfaces/IIntegratorLedger.sol";
import {ITreasuryIntegrators} from "../interfaces/ITreasuryIntegrators.sol";
import {TreasuryFunds} from "./TreasuryFunds.sol";

/// @title Taking in fees and paying integrators
abstract contract TreasuryIntegrators is ITreasuryIntegrators, TreasuryFunds {
    /// @inheritdoc ITreasuryIntegrators
    mapping(address account => bool) public isAccruer;
    /// @inheritdoc ITreasuryIntegrators
    mapping(address payout => bool) public isPayoutVerified;

    /// @inheritdoc ITreasuryIntegrators
    function setIntegratorHub(address hub) external onlyRole(ADMIN_ROLE) {
        if (hub.code.length == 0) revert InvalidAddress();
        if (integratorHub != address(0) && _hub().owedTokens().length != 0) revert HubHasDebts();

        emit IntegratorHubUpdated(integratorHub, hub);

        integratorHub = hub;
        // Every withdrawal asks the hub, so an address that cannot answer must not get in.
        _hub().owedTokens();
        _hubKeepsBooks = LowLevelCall.staticcallNoReturn(hub, abi.encodeCall(IIntegratorLedger.owedBy, (hub, hub)));
    }

    /// @inheritdoc ITreasuryIntegrators
    function setAccruer(address accruer, bool allowed) external onlyRole(ADMIN_ROLE) {
        if (accruer == address(0)) revert ZeroAddressNotAccepted();

        isAccruer[accruer] = allowed;

        emit AccruerUpdated(accruer, allowed);
    }

    /// @inheritdoc ITreasuryIntegrators
    function setPayoutVerified(address payout, bool verified) external onlyRole(ADMIN_ROLE) {
        if (payout == address(0) || payout == address(this)) revert InvalidPayoutAddress();

        isPayoutVerified[payout] = verified;

        emit PayoutAddressVerified(payout, verified);
    }

    /// @inheritdoc ITreasuryIntegrators
    function accrueFeeFor(address router, address token, uint256 fee) external nonReentrant {
        if (!isAccruer[msg.sender]) revert NotAccruer();
        if (!isTokenAllowed(token)) revert TokenNotAllowed(token);
        _requireNotPaused();

        _metrics[token].totalFees = Math.saturatingAdd(_metrics[token].totalFees, fee);
        _bookDeposit(token, fee);

        Assets.pull(token, msg.sender, fee);
        if (router != address(0)) _hub().accrue(router, token, fee);
    }

    /// @inheritdoc ITreasuryIntegrators
    function payoutIntegrator(address router, address token) external nonReentrant {
        bool isFormer = successor != address(0);
        bool unrestricted = _hubKeepsBooks && (isFormer || _hub().isOverdue(router, token));
        if (!unrestricted) _requireNotPaused();
        AppView memory app = _hub().appOf(router);
        if (app.payout == address(0)) revert InvalidPayoutAddress();
        if (!unrestricted && !isPayoutVerified[app.payout]) revert PayoutAddressNotVerified();
        if (!isFormer && !_mayAsk(router, app)) revert ManualPayoutOnly();
        // A former treasury can be any contract, and so has no part in paying what is overdue.
        if (!unrestricted && _collectFromFormer(router, token) && !_hub().isPayable(router, token)) return;

        (uint256 toIntegrator, uint256 toTreasury) = _hub().consumeAccrued(router, token);
        _pay(router, token, app.payout, toIntegrator, toTreasury);
    }

    /// @inheritdoc ITreasuryIntegrators
    function batchPayoutIntegrators(address[] calldata routers, address[] calldata tokens) external nonReentrant {
        _requireNotPaused();
        _requireBatch(routers.length, tokens.length);

        // The others are left as the zero address, which the hub passes over.
        address[] memory eligible = new address[](routers.length);
        address[] memory payouts = new address[](routers.length);
        for (uint256 i; i < routers.length; ++i) {
            AppView memory app = _hub().appOf(routers[i]);
            if (!isPayoutVerified[app.payout] || !_mayAsk(routers[i], app)) continue;
            (eligible[i], payouts[i]) = (routers[i], app.payout);
            _collectFromFormer(routers[i], tokens[i]);
        }

        (uint256[] memory toIntegrator, uint256[] memory toTreasury) = _hub().batchConsume(eligible, tokens);
        for (uint256 i; i < routers.length; ++i) {
            if (toIntegrator[i] + toTreasury[i] != 0)
                _pay(eligible[i], tokens[i], payouts[i], toIntegrator[i], toTreasury[i]);
        }
    }

    function _hub() internal view returns (IIntegratorLedger) {
        if (integratorHub == address(0)) revert NoIntegratorHub();
        return IIntegratorLedger(integratorHub);
    }

    function _collectFromFormer(address router, address token) private returns (bool paid) {
        return _hubKeepsBooks && _hub().collectFromFormer(router, token);
    }

    function _pay(address router, address token, address payout, uint256 toIntegrator, uint256 toTreasury) private {
        // A debt that came with a migration must not be closed while its tokens are still on their way.
        uint256 backing = Assets.held(token) - totalUnpaid[token];
        if (toIntegrator > backing) revert InsufficientFunds(token, toIntegrator, backing);
        _bookOutflow(token, toIntegrator);

        emit IntegratorPayout(router, token, payout, toIntegrator, toTreasury);

        _payOrHold(token, payout, toIntegrator);
    }

    function _mayAsk(address router, AppView memory app) private view returns (bool) {
        return
            app.period != Period.None ||
            msg.sender == router ||
            msg.sender == app.payout ||
            hasRole(ADMIN_ROLE, msg.sender);
    }
}
