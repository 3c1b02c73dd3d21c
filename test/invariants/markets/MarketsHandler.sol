// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MarketParams, MarketStatus, VoidRule} from "../../../contracts/markets/MarketTypes.sol";
import {max} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {ETH} from "../support/Wallets.sol";
import {Market} from "./Ledger.sol";
import {Resolving} from "./Resolving.sol";
import {Trading} from "./Trading.sol";

/// @title Every action on prediction markets, and the checks on their whole state
contract MarketsHandler is Trading, Resolving {
    uint256 private constant OPEN_AT_ONCE = 3;

    constructor() {
        Dice memory dice = _begin(0);
        for (uint256 i; i < OPEN_AT_ONCE; ++i) _create(dice);
    }

    /// @notice Adds a market if few are open, so that each sees many trades.
    function create(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 open;
        for (uint256 i; i < _markets.length; ++i) if (_isOpen(_markets[i])) ++open;
        if (open < OPEN_AT_ONCE) _create(dice);
    }

    function pauseOrResume(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_paused) return _resume();
        if (!dice.oneIn(8)) return;

        _registry.pause();
        (_paused, _pausedAt) = (true, _now);
        _stopsRulings = _hold.set(true, _now);
    }

    function setBlocked(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _block(dice.oneIn(4) ? address(0) : dice.pick(_actors));
    }

    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _waitUntil(_now + dice.below(2 days));
    }

    /// @notice Withdraws the owner's fees, and some unpaid sums.
    function withdraw(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (dice.oneIn(3)) _withdrawFees();
        for (uint256 i; i < _actors.length; ++i) {
            _withdrawUnpaid(dice.oneIn(2) ? ETH : _oddToken, _actors[i], dice.pick(_actors));
        }
    }

    function windDown() external override {
        _begin(bytes32(_now));
        if (_paused) _resume();
        _block(address(0));

        for (uint256 i; i < _markets.length; ++i) _empty(_markets[i]);
        for (uint256 i; i < _actors.length; ++i) {
            _withdrawUnpaid(ETH, _actors[i], _actors[i]);
            _withdrawUnpaid(_oddToken, _actors[i], _actors[i]);
        }
        _withdrawFees();

        // With nothing owed, this shows that PredictionMarket is empty and the AMM holds only the markets' dust.
        checkInvariants();
    }

    function checkInvariants() public view override {
        for (uint256 i; i < _markets.length; ++i) _checkMarket(_markets[i]);
        for (uint256 i; i < _tokens.length; ++i) _checkAsset(_tokens[i]);
        _checkAsset(ETH);
        Check.equal(_registry.accruedFees(), _fees, "wrong accrued fees");
    }

    function _create(Dice memory dice) private {
        Market storage market = _markets.push();
        _draft(dice, market);
        uint256 fee = dice.below(2) * dice.below(1 ether);
        // Older markets must keep the terms that they were created with.
        _registry.setCreationFee(fee);
        _registry.setDisputeBond(market.bond);
        _registry.setDisputeWindow(market.window);

        _mustRefuse(_paused, "EnforcedPause()");
        if (market.seed + market.graderFee != 0) _refuseIfBlocked(market.token, market.creator);
        MarketParams memory params = _params(dice, market);
        bytes memory data =
            market.isEven
                ? abi.encodeCall(_registry.createMarketWith, (params, VoidRule.Even))
                : abi.encodeCall(_registry.createMarket, (params));
        if (!_call(market.creator, _offer(dice, market.creator, fee), data)) {
            _markets.pop();
            return;
        }

        _fees += fee;
        _expectMove(ETH, market.creator, address(_registry), fee);
        _expectMove(market.token, market.creator, address(_registry), market.graderFee);
        _expectMove(market.token, market.creator, address(_amm), market.held = market.seed);
        (, market.b, , , , ) = _amm.getPool(market.id);
        _count(market.outcomes == 20 ? "market of 20 outcomes" : "smaller market");
    }

    function _draft(Dice memory dice, Market storage market) private {
        (market.id, market.creator) = (_markets.length - 1, dice.pick(_actors));
        market.token = dice.oneIn(4) ? _oddToken : dice.pick(_tokens);
        market.sharesPerUnit = 10 ** (18 - IToken(market.token).decimals());
        market.outcomes = dice.oneIn(8) ? 20 : dice.between(2, dice.oneIn(4) ? 19 : 3);
        market.closesAt = _now + dice.between(30 days, 90 days);
        market.expiry = market.closesAt + dice.between(1, dice.oneIn(6) ? 1 days : 60 days);
        market.deadline = max(market.expiry, market.closesAt + 1 days) - _now + _clock();
        market.isEven = dice.oneIn(3);
        market.window = dice.between(1, 30 days);
        if (!dice.oneIn(4)) market.bond = dice.below(1 ether);
        if (!dice.oneIn(4)) market.graderFee = _someSeed(dice, market);
        if (!dice.oneIn(4)) market.seed = _someSeed(dice, market);
    }

    function _resume() private {
        _registry.unpause();
        _timePaused = _now - _clock();
        _paused = false;
        _hold.set(false, _now);
    }

    function _withdrawFees() private {
        _registry.withdrawFees();
        _expectMove(ETH, address(_registry), _feeRecipient, _fees);
        if (_fees != 0) _count("fees withdrawn");
        _fees = 0;
    }

    function _withdrawUnpaid(address asset, address account, address to) private {
        uint256 amount = _unpaid[asset][account];
        _mustRefuse(amount == 0, "NothingUnpaid()");
        _mustRefuse(_isBlocked(asset, to), asset == ETH ? "EthTransferFailed()" : "Blocked(address)");
        if (!_call(account, 0, abi.encodeCall(_registry.withdrawUnpaid, (asset, to)))) return;

        _expectMove(asset, address(_registry), to, amount);
        delete _unpaid[asset][account];
        _count("unpaid sum withdrawn");
    }

    /// @dev The provider leaves first and only once, or it would collect the dust too.
    function _empty(Market storage market) private {
        if (_answerStands(market)) _finalize(market, _council);
        else if (!_isFinal(market)) _voidByCouncil(market, _council);
        if (!market.providerLeft) _removeLiquidity(market);

        uint256 dust = market.paidWinners;
        for (uint256 i; i < _actors.length; ++i) {
            uint256[20] storage shares = market.stakes[_actors[i]].shares;
            if (
                market.status == MarketStatus.Resolved
                    ? shares[market.outcome] != 0
                    : market.isEven && _sum(market, shares) != 0
            ) ++dust;
            _redeem(market, _actors[i], _actors[i]);
        }
        Check.atMost(market.held, dust, "more than dust is left");
    }

    function _checkAsset(address asset) private view {
        uint256 owed;
        for (uint256 i; i < _actors.length; ++i) {
            Check.equal(_registry.unpaid(asset, _actors[i]), _unpaid[asset][_actors[i]], "wrong unpaid sum");
            owed += _unpaid[asset][_actors[i]];
        }
        Check.equal(_registry.totalUnpaid(asset), owed, "wrong unpaid total");

        uint256 pooled;
        if (asset == ETH) owed += _fees;
        for (uint256 i; i < _markets.length; ++i) {
            Market storage market = _markets[i];
            if (asset == ETH && market.status == MarketStatus.Disputed) owed += market.bond;
            if (asset != market.token) continue;
            pooled += market.held;
            if (!_isFinal(market)) owed += market.graderFee;
        }
        Check.equal(_balance(asset, address(_registry)), owed, "PredictionMarket's balance is not what it owes");
        Check.equal(_balance(asset, address(_amm)), pooled, "the AMM's balance is not the sum of its pools");
        _checkWallets(asset);
    }

    function _params(Dice memory dice, Market storage market) private view returns (MarketParams memory params) {
        params.question = "Which?";
        params.outcomeLabels = new string[](market.outcomes);
        for (uint256 i; i < market.outcomes; ++i) params.outcomeLabels[i] = "This";
        (params.resolutionTime, params.expiryTime) = (market.closesAt, market.expiry);
        (params.token, params.initialLiquidity) = (market.token, market.seed);
        params.creatorFeeBps = dice.below(2) * dice.between(1, 50);
        (params.graderQuorum, params.graderFee) = (2, market.graderFee);
        params.graders = new address[](3);
        for (uint256 i; i < 3; ++i) params.graders[i] = _actors[i];
    }
}
