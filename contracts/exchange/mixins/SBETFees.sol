// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Attempts} from "../../common/Attempts.sol";
import {TokenCalls} from "../../common/TokenCalls.sol";
import {IExchangeTreasury} from "../interfaces/IExchangeTreasury.sol";
import {ISBETFees} from "../interfaces/ISBETFees.sol";
import {SBETAdmin} from "./SBETAdmin.sol";

/// @title Protocol fees, counted apart from escrow
abstract contract SBETFees is ISBETFees, SBETAdmin {
    using SafeERC20 for IERC20;
    using TokenCalls for IERC20;

    /// @dev More than a starved treasury can leave. Under EIP-8037 its revert hands back the price of its new slots.
    uint256 private constant LEFT_AFTER_SILENCE = 2_000_000;

    /// @inheritdoc ISBETFees
    mapping(address token => uint256) public accruedFees;

    /// @inheritdoc ISBETFees
    function sweepFees(address token) external nonReentrant returns (uint256 amount) {
        _requireRunning();
        amount = accruedFees[token];
        if (amount == 0) return 0;

        delete accruedFees[token];

        emit FeesSwept(token, treasury, amount);

        // Offered first, so that the treasury books it as fees. What it declines it gets all the same.
        uint256 declined = _offerToTreasury(IERC20(token), amount, address(0));
        if (declined != 0) IERC20(token).safeTransfer(treasury, declined);
    }

    /// @dev Books a fee that the exchange already holds.
    function _collectFee(IERC20 token, uint256 fee, address integrator) internal {
        uint256 kept = integrator == address(0) ? fee : _offerToTreasury(token, fee, integrator);
        if (kept != 0) accruedFees[address(token)] += kept;

        emit FeeCharged(msg.sender, address(token), kept == fee ? address(0) : integrator, fee);
    }

    /// @dev The treasury may pull the fee and no more. What it left is read from the token, not from its answer.
    function _offerToTreasury(IERC20 token, uint256 fee, address integrator) private returns (uint256 kept) {
        address spender = treasury;
        if (!token.tryApprove(spender, fee)) return fee;

        bool taken = LowLevelCall.callNoReturn(
            spender,
            abi.encodeCall(IExchangeTreasury.accrueFeeFor, (integrator, address(token), fee))
        );
        // The treasury and the hub refuse with a reason. A failure with none may be for want of gas.
        if (!taken && LowLevelCall.returnDataSize() == 0) Attempts.requireGas(LEFT_AFTER_SILENCE);

        kept = token.allowance(address(this), spender);
        if (kept != 0 && !token.tryApprove(spender, 0)) revert SafeERC20.SafeERC20FailedOperation(address(token));
    }
}
