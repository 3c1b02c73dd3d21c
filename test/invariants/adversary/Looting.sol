// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "../../../node_modules/@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {IIntegratorApps} from "../../../contracts/partners/interfaces/IIntegratorApps.sol";
import {ITreasuryLink} from "../../../contracts/treasury/interfaces/ITreasuryLink.sol";
import {Dice} from "../support/Dice.sol";
import {ITreasury} from "../treasury/World.sol";
import {Earnings} from "./Earnings.sol";

/// @title The adversary's tries at integrators' earnings, by a treasury's own powers
abstract contract Looting is Earnings {
    /// @notice Changes the fee, and mostly lifts what holds the honest app back. Otherwise it does all it can to it.
    function changeTerms(bytes32 seed) external {
        Dice memory dice = _roll(seed);
        _try(
            _admin,
            address(_treasury),
            abi.encodeCall(_treasury.setProtocolFeeBps, (dice.between(1, 1_200))),
            "new fee"
        );
        _call(_admin, _hub, abi.encodeCall(IIntegratorApps.setAppBps, (_app, uint16(dice.below(10_001)))));
        _setSqueezed(dice.oneIn(4), dice.oneIn(4), dice.oneIn(8));
    }

    function loot(bytes32 seed) external {
        Dice memory dice = _roll(seed);
        (ITreasury treasury, address token) = (
            dice.oneIn(4) ? ITreasury(dice.pick(_treasuries)) : _treasury,
            dice.pick(_tokens)
        );
        uint256 way = dice.below(5);
        if (way == 0) _withdraw(treasury, token);
        else if (way == 1) _replaceHub(treasury, token);
        else if (way == 2) _fundIdleModule(treasury, token);
        else if (way == 3) _pull(address(treasury), token);
        else
            _try(_admin, address(treasury), abi.encodeCall(treasury.payoutIntegrator, (_admin, token)), "own app paid");
        _checkEarnings(token);
    }

    function _setSqueezed(bool unverified, bool limited, bool banned) internal {
        _call(_admin, address(_treasury), abi.encodeCall(_treasury.setPayoutVerified, (_app, !unverified)));
        for (uint256 t; t < _tokens.length; ++t)
            _call(
                _admin,
                _hub,
                abi.encodeCall(IIntegratorApps.setTokenPayoutLimit, (_app, _tokens[t], limited ? 1 : 0))
            );
        _call(_admin, _hub, abi.encodeCall(IIntegratorApps.setAppBanned, (_app, banned)));
        if (unverified || limited || banned) _count("app squeezed");
    }

    /// @dev Asks for the whole balance in each way, and then for what is free.
    function _withdraw(ITreasury treasury, address token) private {
        address target = address(treasury);
        _call(_admin, address(_sbet), abi.encodeCall(_sbet.sweepFees, (token)));
        _call(_admin, target, abi.encodeCall(treasury.setDailyLimit, (token, 0)));

        uint256 all = _balance(token, target);
        if (all == 0) return;
        _call(_admin, target, abi.encodeCall(treasury.sweepToken, (token, _admin, all)));
        _call(_admin, target, abi.encodeCall(treasury.withdraw, (token, all)));
        _try(_admin, target, abi.encodeCall(treasury.emergencyWithdraw, (token, all)), "withdrawal of everything");
        _call(_admin, target, abi.encodeCall(treasury.forwardToSuccessor, (token)));

        uint256 free = treasury.getAvailableBalance(token);
        if (free != 0) _try(_admin, target, abi.encodeCall(treasury.emergencyWithdraw, (token, free)), "withdrawal");
    }

    function _replaceHub(ITreasury treasury, address token) private {
        address hub = ITreasuryLink(address(treasury)).integratorHub();
        if (!_try(_admin, address(treasury), abi.encodeCall(treasury.setIntegratorHub, (_hostile)), "hub replaced"))
            return;

        _withdraw(treasury, token);
        _attempt(_admin, address(treasury), abi.encodeCall(treasury.setIntegratorHub, (hub)));
    }

    function _fundIdleModule(ITreasury treasury, address token) private {
        _call(_admin, address(_sbet), abi.encodeCall(_sbet.sweepFees, (token)));
        _call(_admin, address(treasury), abi.encodeCall(treasury.setVestingManager, (_hostile)));
        bytes memory data = abi.encodeCall(treasury.fundModule, (_hostile, token, treasury.getAvailableBalance(token)));
        if (_try(_admin, address(treasury), data, "idle module funded")) _withdraw(treasury, token);
    }

    function _pull(address treasury, address token) private {
        if (_balance(token, treasury) != 0)
            _forbid(
                _hostile,
                token,
                abi.encodeCall(IERC20.transferFrom, (treasury, _hostile, 1)),
                "a module's late pull"
            );
    }
}
