// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Holds} from "../../common/Holds.sol";
import {Quorum} from "../../common/Quorum.sol";
import {ISBETResolvers} from "../../exchange/interfaces/ISBETResolvers.sol";
import {IMarketRegistry} from "../interfaces/IMarketRegistry.sol";
import {IPoolRegistry} from "../interfaces/IPoolRegistry.sol";
import {MarketParams, MarketStatus, MAX_OUTCOMES, MIN_OUTCOMES, VoidRule} from "../MarketTypes.sol";
import {MarketAdmin} from "./MarketAdmin.sol";

/// @title The markets, and their creation
abstract contract MarketRegistry is IMarketRegistry, MarketAdmin {
    /// @param deadline On `_clock`: the last second for an answer, for a dispute, or for a verdict.
    /// @param signers Who signed the graders' answer.
    struct Market {
        address creator;
        MarketStatus status;
        uint8 outcome;
        uint8 creatorFeeBps;
        uint8 graderQuorum;
        uint32 councilId;
        uint32 disputeWindow;
        address token;
        uint40 resolutionTime;
        uint40 expiryTime;
        address disputer;
        uint40 createdAt;
        uint40 resolvedAt;
        uint256 deadline;
        uint256 graderFee;
        uint256 disputeBond;
        address[] graders;
        address[] signers;
        string question;
        string category;
        string resolutionSource;
        string[] labels;
    }

    uint256 internal constant MAX_TEXT_LENGTH = 1024;
    uint256 private constant MAX_NAME_LENGTH = 128;
    uint256 private constant MAX_CREATOR_FEE_BPS = 50;
    /// @dev Bounds how long graders who vanish can keep stakes locked.
    uint256 private constant MAX_GRADING_TIME = 365 days;
    /// @dev Time for graders to answer, and for anyone to call on the council, before silence voids the market.
    uint256 private constant MIN_GRADING_TIME = 1 days;

    Market[] internal _markets;
    mapping(string category => uint256[]) internal _byCategory;
    mapping(address creator => uint256[]) internal _byCreator;

    /// @inheritdoc IMarketRegistry
    function createMarket(MarketParams calldata params) external payable returns (uint256 marketId) {
        return createMarketWith(params, VoidRule.Refund);
    }

    /// @inheritdoc IMarketRegistry
    function createMarketWith(
        MarketParams calldata params,
        VoidRule voidRule
    ) public payable nonReentrant whenNotPaused returns (uint256 marketId) {
        if (amm == address(0)) revert AMMNotSet();
        if (_currentCouncil == 0) revert DisputeCouncilNotSet();
        uint256 fee = creationFee;
        if (msg.value < fee) revert InsufficientCreationFee();
        _checkTerms(params);
        _checkTexts(params);

        marketId = _store(params);
        accruedFees += fee;

        emit MarketCreated(marketId, msg.sender, params.question, params.outcomeLabels.length);

        if (voidRule != VoidRule.Refund) IPoolRegistry(amm).setVoidRule(marketId, voidRule);
        _openTrading(marketId, params);
        Assets.send(ETH, msg.sender, msg.value - fee);
    }

    function _market(uint256 marketId) internal view returns (Market storage) {
        if (marketId >= _markets.length) revert MarketDoesNotExist();
        return _markets[marketId];
    }

    /// @dev `deadline` as a timestamp. The pauses of a market's whole life put its expiry off by one hold at most.
    function _deadline(Market storage market) internal view returns (uint256 deadline) {
        deadline = block.timestamp + market.deadline - _clock();
        if (market.status != MarketStatus.Active) return deadline;
        return Math.min(deadline, _expiry(market) + Holds.LENGTH);
    }

    /// @dev The name of an outcome's match, among this resolver's.
    function _matchKey(uint256 marketId, uint256 outcome) internal pure returns (bytes32) {
        return bytes32((marketId << 8) | outcome);
    }

    function _store(MarketParams calldata params) private returns (uint256 marketId) {
        marketId = _markets.length;
        _byCategory[params.category].push(marketId);
        _byCreator[msg.sender].push(marketId);

        Market storage market = _markets.push();
        (market.creator, market.createdAt, market.token) = (msg.sender, uint40(block.timestamp), params.token);
        (market.resolutionTime, market.expiryTime) = (uint40(params.resolutionTime), uint40(params.expiryTime));
        (market.creatorFeeBps, market.graderFee) = (uint8(params.creatorFeeBps), params.graderFee);
        (market.graders, market.graderQuorum) = (params.graders, uint8(params.graderQuorum));
        (market.councilId, market.disputeWindow, market.disputeBond) = (
            _currentCouncil,
            uint32(disputeWindow),
            disputeBond
        );
        market.deadline = _expiry(market) - block.timestamp + _clock();
        market.question = params.question;
        market.category = params.category;
        market.resolutionSource = params.resolutionSource;
        for (uint256 i; i < params.outcomeLabels.length; ++i) market.labels.push(params.outcomeLabels[i]);
    }

    function _openTrading(uint256 marketId, MarketParams calldata params) private {
        (bool answers, uint8 decimals) = SafeERC20.tryGetDecimals(IERC20(params.token));
        if (!answers || decimals > 18) revert UnsupportedToken();

        uint8 outcomes = uint8(params.outcomeLabels.length);
        for (uint256 i; i < outcomes; ++i)
            ISBETResolvers(EXCHANGE).openAsResolver(_matchKey(marketId, i), params.resolutionTime);

        // The AMM pulls the seed itself. Measured from here, a callback's purchase could pass for part of it.
        Assets.pull(params.token, msg.sender, params.graderFee + params.initialLiquidity);
        if (params.initialLiquidity != 0) SafeERC20.forceApprove(IERC20(params.token), amm, params.initialLiquidity);
        IPoolRegistry(amm).openPool(
            marketId,
            msg.sender,
            params.token,
            decimals,
            outcomes,
            uint40(params.resolutionTime),
            uint8(params.creatorFeeBps),
            params.initialLiquidity
        );
    }

    function _expiry(Market storage market) private view returns (uint256) {
        return Math.max(market.expiryTime, uint256(market.resolutionTime) + MIN_GRADING_TIME);
    }

    function _checkTerms(MarketParams calldata params) private view {
        if (params.outcomeLabels.length < MIN_OUTCOMES) revert TooFewOutcomes();
        if (params.outcomeLabels.length > MAX_OUTCOMES) revert TooManyOutcomes();
        if (params.resolutionTime <= block.timestamp) revert PastResolutionTime();
        if (params.expiryTime <= params.resolutionTime) revert ExpiryBeforeResolution();
        if (params.expiryTime - params.resolutionTime > MAX_GRADING_TIME || params.expiryTime > type(uint40).max)
            revert ExpiryTooLate();
        if (params.token == address(0)) revert ZeroAddress();
        if (params.creatorFeeBps > MAX_CREATOR_FEE_BPS) revert CreatorFeeTooHigh();
        if (!Quorum.isReachable(params.graders, params.graderQuorum)) revert InvalidGraderQuorum();
    }

    function _checkTexts(MarketParams calldata params) private pure {
        _checkLength(params.question, 1, MAX_TEXT_LENGTH);
        _checkLength(params.resolutionSource, 0, MAX_TEXT_LENGTH);
        _checkLength(params.category, 0, MAX_NAME_LENGTH);
        for (uint256 i; i < params.outcomeLabels.length; ++i) _checkLength(params.outcomeLabels[i], 1, MAX_NAME_LENGTH);
    }

    function _checkLength(string calldata text, uint256 min, uint256 max) private pure {
        if (bytes(text).length < min || bytes(text).length > max) revert InvalidTextLength();
    }
}
