// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBET} from "../../../contracts/exchange/interfaces/ISBET.sol";
import {ITreasuryTokens} from "../../../contracts/treasury/interfaces/ITreasuryTokens.sol";
import {Artifacts} from "./Artifacts.sol";
import {Dice} from "./Dice.sol";
import {Handler} from "./Handler.sol";
import {Hold} from "./Hold.sol";
import {IToken} from "./IToken.sol";
import {vm} from "./Vm.sol";
import {Wallets} from "./Wallets.sol";

/// @title The exchange, tokens and users around a contract that obeys SBET's pause
/// @dev The handler itself is the owner.
abstract contract Sibling is Handler, Wallets {
    ISBET internal _sbet;
    address internal _treasury;
    address[] internal _actors;
    /// @dev The first returns no value, and has a blocklist.
    address[] internal _tokens;

    bool internal _paused;
    Hold private _pause;
    /// @dev The one account that the first token blocks, or zero.
    address internal _blocked;

    constructor() {
        vm.warp(_now);
        _treasury = Artifacts.deploy("treasury/SBETTreasury.sol", "SBETTreasury", abi.encode(this));
        _sbet = ISBET(Artifacts.deploy("exchange/SBET.sol", "SBET", abi.encode(this, _treasury)));
        ITreasuryTokens(_treasury).setExchange(address(_sbet));

        _tokens.push(Artifacts.deploy("test/OddToken.sol", "OddToken", abi.encode(6)));
        _tokens.push(Artifacts.deploy("test/TestToken.sol", "TestToken6", ""));
        _tokens.push(Artifacts.deploy("test/TestToken.sol", "TestToken18", ""));
        IToken(_tokens[0]).setAnswer(1);
        for (uint256 i; i < 4; ++i) _actors.push(_newAccount());
        for (uint256 t; t < _tokens.length; ++t) {
            ITreasuryTokens(_treasury).addAllowedToken(_tokens[t]);
            for (uint256 i; i < _actors.length; ++i) _mint(_tokens[t], _actors[i], 1e60);
        }
    }

    function pauseOrResume(bytes32 seed) external {
        _setPaused(_begin(seed).oneIn(8));
    }

    function setBlocked(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _block(dice.pick(_actors));
    }

    function _setPaused(bool paused) internal {
        if (paused == _paused) return;
        _paused = paused;
        _pause.set(paused, _now);
        if (paused) _sbet.pause();
        else _sbet.unpause();
    }

    function _block(address account) internal {
        IToken(_tokens[0]).setBlocked(_blocked, false);
        if (account != address(0)) IToken(_tokens[0]).setBlocked(account, true);
        _blocked = account;
    }

    function _approveTokens(address spender) internal {
        for (uint256 t; t < _tokens.length; ++t) {
            for (uint256 i; i < _actors.length; ++i) {
                vm.prank(_actors[i]);
                IToken(_tokens[t]).approve(spender, type(uint256).max);
            }
        }
    }

    /// @dev Counts `outcome` if the call succeeds.
    function _try(address caller, address target, bytes memory data, string memory outcome) internal returns (bool ok) {
        (ok, ) = _attempt(caller, target, data);
        if (ok) _count(outcome);
    }

    function _refuseIfPaused() internal {
        _mustRefuse(_paused, "EnforcedPause()");
    }

    function _refuseIfHeld() internal {
        _mustRefuse(_isHeld(), "EnforcedPause()");
        if (_paused && !_isHeld()) _count("pause outlasted");
    }

    function _refuseIfBlocked(address token, address account) internal {
        _mustRefuse(_isBlocked(token, account), "Blocked(address)");
    }

    function _isHeld() internal view returns (bool) {
        return _pause.holdsAt(_now);
    }

    function _isBlocked(address token, address account) internal view returns (bool) {
        return token == _tokens[0] && account == _blocked;
    }
}
