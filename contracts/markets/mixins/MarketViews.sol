// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {MatchIds} from "../../exchange/libraries/MatchIds.sol";
import {IMarketRegistry} from "../interfaces/IMarketRegistry.sol";
import {IPredictionAMM} from "../interfaces/IPredictionAMM.sol";
import {MarketStatus, MarketType, MarketView, MIN_OUTCOMES, ResolutionTerms} from "../MarketTypes.sol";
import {MarketRegistry} from "./MarketRegistry.sol";

/// @title Reading markets
abstract contract MarketViews is MarketRegistry {
    uint256 private constant MAX_BATCH_SIZE = 100;

    /// @inheritdoc IMarketRegistry
    function getMarket(uint256 marketId) external view returns (MarketView memory view_) {
        Market storage market = _market(marketId);
        uint256 outcomes = market.labels.length;

        view_.marketId = marketId;
        view_.creator = market.creator;
        view_.marketType = outcomes == MIN_OUTCOMES ? MarketType.Binary : MarketType.MultiOutcome;
        view_.status = market.status == MarketStatus.Active && paused() ? MarketStatus.Paused : market.status;
        view_.question = market.question;
        view_.outcomeLabels = market.labels;
        view_.category = market.category;
        view_.resolutionSource = market.resolutionSource;
        view_.resolutionTime = market.resolutionTime;
        view_.expiryTime = market.expiryTime;
        view_.token = market.token;
        view_.creatorFeeBps = market.creatorFeeBps;
        view_.numOutcomes = outcomes;
        view_.subMarketMatchIds = new uint256[](outcomes);
        for (uint256 i; i < outcomes; ++i) view_.subMarketMatchIds[i] = getOutcomeMatchId(marketId, i);
        view_.totalVolume = IPredictionAMM(amm).volumeOf(marketId);
        view_.createdAt = market.createdAt;
        view_.resolvedAt = market.resolvedAt;
        view_.winningOutcome = market.outcome;
    }

    /// @inheritdoc IMarketRegistry
    function getResolutionTerms(uint256 marketId) external view returns (ResolutionTerms memory terms) {
        Market storage market = _market(marketId);
        Council storage council = _councils[market.councilId];

        (terms.graders, terms.graderQuorum, terms.graderFee) = (market.graders, market.graderQuorum, market.graderFee);
        (terms.council, terms.councilQuorum) = (council.members, council.quorum);
        (terms.disputeBond, terms.disputeWindow, terms.disputer) = (
            market.disputeBond,
            market.disputeWindow,
            market.disputer
        );
        if (market.status != MarketStatus.Resolved && market.status != MarketStatus.Voided) {
            terms.deadline = _deadline(market);
        }
    }

    /// @inheritdoc IMarketRegistry
    function getMarketCount() external view returns (uint256) {
        return _markets.length;
    }

    /// @inheritdoc IMarketRegistry
    function getMarketsByCategory(
        string calldata category,
        uint256 offset,
        uint256 limit
    ) external view returns (uint256[] memory) {
        return _page(_byCategory[category], offset, limit);
    }

    /// @inheritdoc IMarketRegistry
    function getMarketsByCreator(
        address creator,
        uint256 offset,
        uint256 limit
    ) external view returns (uint256[] memory) {
        return _page(_byCreator[creator], offset, limit);
    }

    /// @inheritdoc IMarketRegistry
    function isMarketActive(uint256 marketId) external view returns (bool) {
        if (marketId >= _markets.length || paused()) return false;
        Market storage market = _markets[marketId];
        return market.status == MarketStatus.Active && block.timestamp < market.resolutionTime;
    }

    /// @inheritdoc IMarketRegistry
    function getOutcomeMatchId(uint256 marketId, uint256 outcomeIndex) public view returns (uint256) {
        if (outcomeIndex >= _market(marketId).labels.length) revert InvalidOutcomeIndex();
        return MatchIds.ofResolver(address(this), _matchKey(marketId, outcomeIndex));
    }

    function _page(uint256[] storage ids, uint256 offset, uint256 limit) private view returns (uint256[] memory page) {
        page = new uint256[](Math.min(Math.min(limit, MAX_BATCH_SIZE), Math.saturatingSub(ids.length, offset)));
        for (uint256 i; i < page.length; ++i) page[i] = ids[offset + i];
    }
}
