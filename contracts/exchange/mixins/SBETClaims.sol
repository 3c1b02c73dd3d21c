// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Attempts} from "../../common/Attempts.sol";
import {Quorum} from "../../common/Quorum.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {ISBETClaims} from "../interfaces/ISBETClaims.sol";
import {FillMath} from "../libraries/FillMath.sol";
import {Holding} from "../libraries/Positions.sol";
import {Refunds} from "../libraries/Refunds.sol";
import {MatchState} from "../SBETTypes.sol";
import {SBETMatches} from "./SBETMatches.sol";

/// @title Payouts to bettors and graders
abstract contract SBETClaims is ISBETClaims, SBETMatches {
    using FillMath for uint256;
    using SafeERC20 for IERC20;

    struct GraderFees {
        uint256 total;
        mapping(address grader => uint256) withdrawn;
    }

    mapping(uint256 matchId => mapping(address token => GraderFees)) private _graderFees;

    /// @inheritdoc ISBETClaims
    function claim(uint256 matchId, address token) external nonReentrant {
        _requirePaying();
        if (!_claim(matchId, token)) revert NoPositionToClaim();
    }

    /// @inheritdoc ISBETClaims
    function batchClaimPositions(uint256[] calldata matchIds, address[] calldata tokens) external nonReentrant {
        if (matchIds.length != tokens.length) revert LengthMismatch();
        _beginBatch(matchIds.length);

        bool claimed;
        for (uint256 i; i < matchIds.length; ++i) claimed = _claim(matchIds[i], tokens[i]) || claimed;
        if (!claimed) revert NoPositionToClaim();
    }

    /// @inheritdoc ISBETClaims
    function claimMulti(uint256 matchId, uint256[] calldata targets) external nonReentrant {
        _beginBatch(targets.length);

        bool claimed;
        for (uint256 i; i < targets.length; ++i) {
            uint256 target = targets[i];
            if (target > type(uint160).max) revert InvalidToken();
            claimed = _claim(matchId, address(uint160(target))) || claimed;
        }
        if (!claimed) revert NoPositionToClaim();
    }

    /// @inheritdoc ISBETClaims
    function claimFor(uint256 matchId, address token, address[] calldata accounts) external nonReentrant {
        _beginBatch(accounts.length);
        MatchState storage state = _finalized(matchId);

        mapping(address => Holding) storage book = _positions[matchId][token];
        for (uint256 i; i < accounts.length; ++i) {
            address account = accounts[i];
            Holding holding = book[account];
            if (holding.isEmpty()) continue;

            // The transfer comes first so that a refusal leaves the position whole. `nonReentrant` makes that safe.
            (uint256 amount, uint256 graderFee) = _payout(state, matchId, holding);
            if (amount != 0 && !IERC20(token).trySafeTransfer(account, amount)) {
                Attempts.requireRefused();
                continue;
            }

            book[account] = Holding.wrap(0);
            _recordClaim(account, matchId, token, amount, graderFee);

            emit LogClaimFor(account, matchId, token, int256(amount));
        }
    }

    /// @inheritdoc ISBETClaims
    function claimGraderFees(uint256 matchId, address token) external nonReentrant {
        _requirePaying();
        _finalized(matchId);
        GraderFees storage fees = _graderFees[matchId][token];
        if (fees.total == 0) revert NoGraderFees();
        address[] memory signers = _signers[matchId];
        uint256 index = Quorum.indexOf(signers, msg.sender);
        if (index == signers.length) revert NotReportingGrader();

        uint256 share = Quorum.shareOf(fees.total, index, signers.length);
        uint256 amount = share - fees.withdrawn[msg.sender];
        if (amount == 0) revert GraderFeesAlreadyClaimed();
        fees.withdrawn[msg.sender] = share;

        emit GraderFeesWithdrawn(matchId, token, msg.sender, amount);

        IERC20(token).safeTransfer(msg.sender, amount);
    }

    /// @inheritdoc ISBETClaims
    function getPositionValue(
        uint256 matchId,
        address user,
        address token,
        uint32 currentPrice
    ) external view returns (int256) {
        Holding holding = _positions[matchId][token][user];
        return computePayoff(holding.position(), currentPrice) + int256(Refunds.waiting(holding.net()));
    }

    /// @inheritdoc ISBETClaims
    function toInt256(uint256 value) external pure returns (int256) {
        if (value > uint256(type(int256).max)) revert ArithmeticOverflow();
        return int256(value);
    }

    /// @inheritdoc ISBETClaims
    function computePayoff(int256 pos, uint32 finalPrice) public pure returns (int256) {
        if (finalPrice > MAX_PRICE) revert InvalidPriceRange(finalPrice);
        if (pos != int160(pos)) revert ArithmeticOverflow();
        return int256(FillMath.payoffDown(pos, finalPrice));
    }

    function _claim(uint256 matchId, address token) private returns (bool hadPosition) {
        MatchState storage state = _finalized(matchId);
        mapping(address => Holding) storage book = _positions[matchId][token];
        Holding holding = book[msg.sender];
        if (holding.isEmpty()) return false;

        (uint256 amount, uint256 graderFee) = _payout(state, matchId, holding);
        book[msg.sender] = Holding.wrap(0);
        _recordClaim(msg.sender, matchId, token, amount, graderFee);

        if (amount != 0) IERC20(token).safeTransfer(msg.sender, amount);
        return true;
    }

    function _recordClaim(address account, uint256 matchId, address token, uint256 amount, uint256 graderFee) private {
        if (graderFee != 0) _graderFees[matchId][token].total += graderFee;

        emit LogClaim(account, matchId, token, amount, graderFee);
    }

    function _payout(
        MatchState storage state,
        uint256 matchId,
        Holding holding
    ) private view returns (uint256 amount, uint256 graderFee) {
        uint256 payoff = Refunds.payoutDown(
            holding.position(),
            holding.net(),
            state.price,
            Refunds.shareOf(state, matchId)
        );
        graderFee = payoff.feeUp(state.graderFee);
        amount = payoff - graderFee;
    }

    function _beginBatch(uint256 length) private view {
        _requirePaying();
        if (length == 0) revert EmptyArray();
        if (length > MAX_BATCH_SIZE) revert InvalidBatchSize();
    }
}
