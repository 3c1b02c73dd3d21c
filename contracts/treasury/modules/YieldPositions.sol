// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC4626} from "@openzeppelin/contracts/interfaces/IERC4626.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets} from "../../common/Assets.sol";
import {Attempt, Attempts} from "../../common/Attempts.sol";
import {BPS} from "../../common/Units.sol";
import {ITreasuryYield, StrategyInfo} from "../interfaces/ITreasuryYield.sol";
import {TreasuryModule} from "./TreasuryModule.sol";

/// @title Moving funds in and out of one vault, and keeping its books
/// @dev At all times: what went in + yield = what came out + losses + principal.
/// A vault's limit of zero says nothing, as some always give that. Such a vault is asked, and may refuse.
abstract contract YieldPositions is ITreasuryYield, TreasuryModule {
    uint256 public constant MAX_SLIPPAGE_BPS = 500;
    /// @dev Not a limit: a vault that fails with this much to spend has refused.
    uint256 private constant VAULT_GAS = 5_000_000;
    uint256 private constant VAULT_SLOTS = 12;

    /// @inheritdoc ITreasuryYield
    mapping(address token => uint256) public getTotalDeposited;
    /// @inheritdoc ITreasuryYield
    mapping(address token => uint256) public getTotalHarvested;
    /// @inheritdoc ITreasuryYield
    mapping(address token => uint256) public getTotalLost;

    /// @return entered False if the vault states no room, and refused.
    function _enter(address token, StrategyInfo storage info, uint256 amount) internal returns (bool entered) {
        IERC4626 vault = IERC4626(info.strategy);
        (uint256 heldBefore, uint256 worthBefore) = (Assets.held(token), _worth(info));

        Assets.offer(token, address(vault), amount);
        bytes memory shares;
        (entered, shares) = _call(
            vault,
            abi.encodeCall(IERC4626.deposit, (amount, address(this))),
            vault.maxDeposit(address(this)) == 0
        );
        Assets.offer(token, address(vault), 0);
        if (!entered) return false;
        if (abi.decode(shares, (uint256)) == 0) revert DepositTooSmall();

        uint256 sent = heldBefore - Assets.held(token);
        _checkSlippage(Math.saturatingSub(_worth(info), worthBefore), sent);
        info.deposited += sent;
        getTotalDeposited[token] += sent;

        emit Deposited(token, address(vault), sent);
    }

    /// @dev Withdraws `amount`, or redeems every share if that is all that they are worth.
    /// @param ifAble Whether a vault that states no limit may refuse. Nothing moves then.
    /// @return received What arrived.
    /// @return givenUp By how much the shares' worth fell.
    function _leave(
        address token,
        StrategyInfo storage info,
        uint256 amount,
        bool ifAble
    ) internal returns (uint256 received, uint256 givenUp) {
        IERC4626 vault = IERC4626(info.strategy);
        (uint256 heldBefore, uint256 worthBefore) = (Assets.held(token), _worth(info));
        if (amount == 0) return (0, 0);

        bytes memory exit =
            amount == worthBefore
                ? abi.encodeCall(IERC4626.redeem, (vault.balanceOf(address(this)), address(this), address(this)))
                : abi.encodeCall(IERC4626.withdraw, (amount, address(this), address(this)));
        _call(vault, exit, ifAble && vault.maxWithdraw(address(this)) == 0);

        return (Assets.held(token) - heldBefore, Math.saturatingSub(worthBefore, _worth(info)));
    }

    /// @dev `_leave`, within the slippage limit, booked as principal first.
    function _withdraw(
        address token,
        StrategyInfo storage info,
        uint256 amount,
        bool ifAble
    ) internal returns (uint256 received) {
        uint256 givenUp;
        (received, givenUp) = _leave(token, info, amount, ifAble);
        if (ifAble && received == 0 && givenUp == 0) return 0;
        _checkSlippage(received, givenUp);
        _bookReturn(token, info, received);

        emit Withdrawn(token, info.strategy, received);
    }

    function _bookReturn(address token, StrategyInfo storage info, uint256 received) internal {
        uint256 principal = Math.min(received, info.deposited);
        info.deposited -= principal;
        getTotalDeposited[token] -= principal;
        _bookYield(token, info, received - principal);
    }

    /// @dev Also writes the principal down if the shares are worth less.
    function _bookYield(address token, StrategyInfo storage info, uint256 amount) internal {
        info.totalHarvested += amount;
        getTotalHarvested[token] += amount;

        uint256 loss = Math.saturatingSub(info.deposited, _worth(info));
        if (loss == 0) return;
        info.deposited -= loss;
        getTotalDeposited[token] -= loss;
        getTotalLost[token] += loss;

        emit LossRecognized(token, info.strategy, loss);
    }

    /// @dev What the module's shares would bring now, after the vault's fees.
    function _worth(StrategyInfo storage info) internal view returns (uint256) {
        IERC4626 vault = IERC4626(info.strategy);
        return vault.previewRedeem(vault.balanceOf(address(this)));
    }

    function _withdrawable(StrategyInfo storage info, uint256 amount) internal view returns (uint256) {
        uint256 limit = IERC4626(info.strategy).maxWithdraw(address(this));
        return Math.min(amount, limit == 0 ? _worth(info) : limit);
    }

    /// @dev One base unit is allowed besides, since a vault rounds against its depositors.
    function _checkSlippage(uint256 got, uint256 gave) internal pure {
        if (got + 1 < Math.mulDiv(gave, BPS - MAX_SLIPPAGE_BPS, BPS)) revert SlippageTooHigh();
    }

    function _call(IERC4626 vault, bytes memory data, bool mayRefuse) private returns (bool done, bytes memory answer) {
        Attempt memory attempt;
        if (mayRefuse) attempt = Attempts.begin(VAULT_GAS, VAULT_SLOTS);
        // solhint-disable-next-line avoid-low-level-calls
        (done, answer) = address(vault).call(data);
        if (done) return (done, answer);

        if (!mayRefuse) LowLevelCall.bubbleRevert(answer);
        Attempts.requireNotStarved(attempt, answer);
    }
}
