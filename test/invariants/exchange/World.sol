// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBET} from "../../../contracts/exchange/interfaces/ISBET.sol";
import {ITreasuryTokens} from "../../../contracts/treasury/interfaces/ITreasuryTokens.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Eip712} from "../support/Eip712.sol";
import {Handler} from "../support/Handler.sol";
import {Hold} from "../support/Hold.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {Wallets} from "../support/Wallets.sol";

// Restated here, so that a change to the product's constants is noticed.
uint256 constant MAX_PRICE = 1e9;
uint256 constant MAX_POSITION = 1e27;
uint256 constant BPS = 10_000;

/// @title The deployment, its users, and the settings that they have changed
/// @dev The handler itself is the owner, the treasury's admin and the resolver.
abstract contract World is Handler, Wallets {
    /// @dev The first few actors never run short.
    uint256 internal constant RICH_ACTORS = 3;

    ISBET internal _sbet;
    ITreasuryTokens internal _treasury;
    bytes32 internal _domain;
    address[] internal _actors;
    address[] internal _graders;
    address[] internal _tokens;
    /// @dev Returns no value, and has a blocklist.
    address internal _oddToken;

    bool internal _paused;
    uint256 internal _emergencyEnd;
    Hold internal _hold;
    uint256 internal _feeBps;
    /// @dev The one token that is off the allowlist, or zero.
    address internal _delisted;
    /// @dev The one account that `_oddToken` blocks, or zero.
    address internal _blocked;

    constructor() {
        address treasury = Artifacts.deploy("treasury/SBETTreasury.sol", "SBETTreasury", abi.encode(this));
        _treasury = ITreasuryTokens(_watch(treasury));
        _sbet = ISBET(_watch(Artifacts.deploy("exchange/SBET.sol", "SBET", abi.encode(this, treasury))));
        _treasury.setExchange(address(_sbet));
        _domain = Eip712.domain("SBET", "1", address(_sbet));

        _oddToken = Artifacts.deploy("test/OddToken.sol", "OddToken", abi.encode(6));
        IToken(_oddToken).setAnswer(1);
        _tokens.push(_oddToken);
        _tokens.push(Artifacts.deploy("test/TestToken.sol", "TestToken6", ""));
        _tokens.push(Artifacts.deploy("test/TestToken.sol", "TestToken18", ""));
        for (uint256 i; i < _tokens.length; ++i) _treasury.addAllowedToken(_tokens[i]);

        for (uint256 i; i < 3; ++i) _graders.push(_newAccount());
        for (uint256 i; i < RICH_ACTORS; ++i) _addActor(1e30, 1e40);
        _addActor(2_000, 1e40);
        _addActor(2_000, 100);
        _addActor(1, 1e40);
    }

    function _call(address caller, bytes memory data) internal returns (bool ok) {
        (ok, ) = _attempt(caller, address(_sbet), data);
    }

    function _refuseIfStopped() internal {
        _mustRefuse(_paused, "EnforcedPause()");
        _mustRefuse(_emergencyEnd != 0, "EmergencyActive()");
    }

    function _refuseIfHeld() internal {
        if (_hold.holdsAt(_now)) _refuseIfStopped();
        else if (_hold.isOn) _count("pause outlasted");
    }

    function _approve(address token, address actor, uint256 amount) internal {
        vm.prank(actor);
        IToken(token).approve(address(_sbet), amount);
    }

    function _isBlocked(address token, address account) internal view returns (bool) {
        return token == _oddToken && account == _blocked;
    }

    function _isRich(address account) internal view returns (bool rich) {
        for (uint256 i; i < RICH_ACTORS; ++i) rich = rich || _actors[i] == account;
    }

    function _unit(address token) internal view returns (uint256) {
        return 10 ** IToken(token).decimals();
    }

    /// @dev Both amounts are in whole tokens.
    function _addActor(uint256 balance, uint256 allowance) private {
        address actor = _newAccount();
        _actors.push(actor);
        for (uint256 i; i < _tokens.length; ++i) {
            address token = _tokens[i];
            _mint(token, actor, balance * _unit(token));
            _approve(token, actor, allowance * _unit(token));
        }
    }
}
