// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBET} from "../../../contracts/exchange/interfaces/ISBET.sol";
import {INFTVault} from "../../../contracts/nft/interfaces/INFTVault.sol";
import {IMovable} from "../routing/Interfaces.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Handler} from "../support/Handler.sol";
import {Hold} from "../support/Hold.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {ETH, Wallets} from "../support/Wallets.sol";
import {ITreasury} from "../treasury/World.sol";
import {Deployment} from "./Deployment.sol";
import {IMarkets, IPayouts} from "./Interfaces.sol";

/// @title The users and tokens that every area shares, and the switches that stop them
// solhint-disable-next-line max-states-count
abstract contract World is Handler, Wallets, Deployment {
    ISBET internal _sbet;
    ITreasury internal _treasury;
    IMarkets internal _markets;
    INFTVault internal _vault;

    /// @dev They are the traders, makers, graders, integrators and payees. The admin is none of them.
    address[] internal _actors;
    address[] internal _tokens;
    /// @dev The tokens, then ETH.
    address[] internal _assets;
    address internal _weth;
    /// @dev Has 6 decimals and a blocklist, and returns no value.
    address internal _odd;
    /// @dev How many base units are worth a dollar in the Uniswap pools.
    mapping(address asset => uint256) internal _dollar;
    uint256 internal _serial;

    /// @dev The one account that `_odd` blocks: an actor, the treasury, or zero.
    address internal _blocked;
    bool internal _paused;
    bool internal _marketsPaused;
    bool internal _treasuryLocked;
    bool internal _vaultLocked;
    Hold internal _vaultHold;
    Hold private _hold;
    uint256 private _emergencyEnd;
    uint256 private _treasuryPauseEnd;

    /// @dev What reached the treasury by plain transfer, which it does not book.
    mapping(address asset => uint256) internal _unbooked;

    constructor() {
        vm.warp(_now);
        _replay();
        (_sbet, _treasury) = (ISBET(_at["SBET"]), ITreasury(_at["SBETTreasury"]));
        (_markets, _vault) = (IMarkets(_at["PredictionMarket"]), INFTVault(_at["NFTVault"]));
        (_weth, _odd) = (_at["WETH"], _at["OddToken"]);
        _tokens = [_odd, _at["TestToken6"], _at["TestToken18"], _weth];
        _assets = _tokens;
        _assets.push(ETH);
        (_dollar[_odd], _dollar[_tokens[1]], _dollar[_tokens[2]]) = (1e6, 1e6, 1e18);
        _dollar[_weth] = _dollar[ETH] = 1e18 / 2000;

        IToken(_odd).setAnswer(1);
        _asAdmin(address(_treasury), abi.encodeCall(_treasury.addAllowedToken, (_odd)));
        _asAdmin(address(_treasury), abi.encodeCall(_treasury.addAllowedToken, (_weth)));
        for (uint256 i; i < 4; ++i) {
            address actor = _newAccount();
            _actors.push(actor);
            _everyone.push(actor);
            vm.deal(actor, 2e24);
            vm.prank(actor);
            IMovable(_weth).deposit{value: 1e24}();
            for (uint256 t; t < 3; ++t) IToken(_tokens[t]).mint(actor, 1e9 * _dollar[_tokens[t]]);
        }
    }

    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _waitUntil(_now + dice.below(1 days));
    }

    function setBlocked(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _block(dice.oneIn(6) ? address(_treasury) : dice.pick(_actors));
    }

    /// @dev Ends every stop, and starts each anew with one chance in eight.
    function stopOrResume(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _resume();
        _paused = dice.oneIn(8);
        if (_paused) _asAdmin(address(_sbet), abi.encodeCall(_sbet.pause, ()));
        _marketsPaused = dice.oneIn(8);
        if (_marketsPaused) _asAdmin(address(_markets), abi.encodeCall(_markets.pause, ()));
        _setLocks(dice.oneIn(8), dice.oneIn(8));
        if (dice.oneIn(8)) {
            _treasuryPauseEnd = _now + 2 days;
            _asAdmin(address(_treasury), abi.encodeCall(_treasury.emergencyPause, (2 days)));
        }
        // Rarer, as ending it takes three days.
        if (!_paused && dice.oneIn(24)) {
            _emergencyEnd = _now + 72 hours;
            _asAdmin(address(_sbet), abi.encodeCall(_sbet.emergencyPause, ()));
        }
        _hold.set(_paused || _emergencyEnd != 0, _now);
    }

    function _resume() internal {
        if (_paused) _asAdmin(address(_sbet), abi.encodeCall(_sbet.unpause, ()));
        if (_marketsPaused) _asAdmin(address(_markets), abi.encodeCall(_markets.unpause, ()));
        if (_isTreasuryPaused()) _asAdmin(address(_treasury), abi.encodeCall(_treasury.endEmergencyPause, ()));
        if (_emergencyEnd != 0) {
            _waitUntil(_emergencyEnd);
            _asAdmin(address(_sbet), abi.encodeCall(_sbet.clearEmergency, ()));
        }
        (_paused, _marketsPaused, _treasuryPauseEnd, _emergencyEnd) = (false, false, 0, 0);
        _hold.set(false, _now);
        _setLocks(false, false);
    }

    function _setLocks(bool treasury, bool vault) internal {
        if (treasury != _treasuryLocked) _asAdmin(address(_treasury), abi.encodeCall(_treasury.setLocked, (treasury)));
        if (vault != _vaultLocked) _asAdmin(address(_vault), abi.encodeCall(_vault.setLocked, (vault)));
        (_treasuryLocked, _vaultLocked) = (treasury, vault);
        _vaultHold.set(vault, _now);
    }

    function _block(address account) internal {
        IToken(_odd).setBlocked(_blocked, false);
        if (account != address(0)) IToken(_odd).setBlocked(account, true);
        _blocked = account;
    }

    function _approveFromAll(address spender) internal {
        for (uint256 i; i < _actors.length; ++i) _approve(_actors[i], spender);
    }

    function _approve(address owner, address spender) internal {
        for (uint256 t; t < _tokens.length; ++t) {
            vm.prank(owner);
            IToken(_tokens[t]).approve(spender, type(uint256).max);
        }
    }

    function _asAdmin(address target, bytes memory data) internal returns (bytes memory result) {
        (, result) = _attempt(_admin, target, data);
    }

    /// @dev Counts `outcome` if the call succeeds.
    function _try(address caller, address target, bytes memory data, string memory outcome) internal returns (bool ok) {
        (ok, ) = _attempt(caller, target, data);
        if (ok) _count(outcome);
    }

    function _refuseIfStopped() internal {
        _mustRefuse(_paused, "EnforcedPause()");
        _mustRefuse(_emergencyEnd != 0, "EmergencyActive()");
    }

    function _refuseIfHeld() internal {
        if (_hold.holdsAt(_now)) _refuseIfStopped();
        else if (_hold.isOn) _count("pause outlasted");
    }

    function _refuseUnlessTreasuryOpen() internal {
        _mustRefuse(_isTreasuryPaused(), "ContractPaused()");
        _mustRefuse(_treasuryLocked, "ContractIsLocked()");
    }

    function _refuseIfBlocked(address token, address account) internal {
        _mustRefuse(_isBlocked(token, account), "Blocked(address)");
    }

    /// @dev For a call that may turn out to move nothing for `account`.
    function _mayRefuseIfBlocked(address token, address account) internal {
        _mayRefuse(_isBlocked(token, account), "Blocked(address)");
    }

    function _isBlocked(address token, address account) internal view returns (bool) {
        return token == _odd && account == _blocked;
    }

    function _isTreasuryPaused() internal view returns (bool) {
        return _now < _treasuryPauseEnd;
    }

    function _other(Dice memory dice, address than) internal view returns (address actor) {
        do actor = dice.pick(_actors); while (actor == than);
    }

    /// @dev From a cent to 100 dollars: enough to survive a swap between any decimals.
    function _sum(Dice memory dice, address asset) internal view returns (uint256) {
        return dice.between(_dollar[asset] / 100, 100 * _dollar[asset]);
    }

    /// @dev One in four is of a few base units, where rounding shows.
    function _amount(Dice memory dice, address asset) internal view returns (uint256) {
        return dice.oneIn(4) ? dice.between(2, 100) : _sum(dice, asset);
    }

    function _sign(
        address signer,
        string memory domain,
        address verifier,
        bytes memory encoded
    ) internal view returns (uint256[2] memory) {
        return Eip712.sign(_keyOf[signer], Eip712.domain(domain, "1", verifier), keccak256(encoded));
    }

    function _totalUnpaid(address keeper, address asset) internal view returns (uint256) {
        return IPayouts(keeper).totalUnpaid(asset);
    }

    /// @dev What `account` has, with what `keeper` holds for it.
    function _wealth(address keeper, address asset, address account) internal view returns (uint256) {
        return _balance(asset, account) + IPayouts(keeper).unpaid(asset, account);
    }

    /// @dev One of the last few of `length` entries.
    function _recent(Dice memory dice, uint256 length, uint256 few) internal pure returns (uint256) {
        return length - 1 - dice.below(length < few ? length : few);
    }
}
