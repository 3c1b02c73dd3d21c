// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ITreasuryFunds} from "../../../contracts/treasury/interfaces/ITreasuryFunds.sol";
import {ITreasuryModules} from "../../../contracts/treasury/interfaces/ITreasuryModules.sol";
import {min} from "../support/Arithmetic.sol";
import {Dice} from "../support/Dice.sol";
import {ETH} from "../support/Wallets.sol";
import {Ledger} from "./Ledger.sol";
import {ITreasury} from "./World.sol";

/// @title The treasury's deposits, withdrawals, limits and migration
abstract contract Funds is Ledger {
    struct Day {
        uint256 limit;
        uint256 endsAt;
        uint256 spent;
    }

    /// @dev Stands for all assets together, at 18 decimals.
    address private constant GLOBAL = address(1);
    uint256 private constant MAX_FORMERS = 16;

    mapping(address asset => Day) private _days;

    function payIn(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address asset = dice.pick(_assets);
        uint256 amount = _income(dice, asset);
        // A plain transfer, of which the contract may learn nothing.
        if (dice.oneIn(2)) return _mint(asset, dice.pick(_modules), amount);

        _treasury.receiveFunds{value: asset == ETH ? amount : 0}(asset, amount);
        _expectMove(asset, address(this), address(_treasury), amount);
    }

    function withdraw(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address asset = dice.pick(_assets);
        uint256 amount = _planWithdrawal(dice, asset);
        if (!_try(address(_treasury), abi.encodeCall(ITreasuryFunds.withdraw, (asset, amount)), "withdrawal")) return;
        _useLimits(asset, amount);
        _expectMove(asset, address(_treasury), address(this), amount);
    }

    /// @dev Splits one amount in two, so that only the sum may be too much.
    function batchWithdraw(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address asset = dice.pick(_assets);
        uint256 total = _planWithdrawal(dice, asset);
        (address[] memory assets, address[] memory payees) = (new address[](2), new address[](2));
        uint256[] memory amounts = new uint256[](2);
        amounts[0] = dice.between(0, total);
        amounts[1] = total - amounts[0];
        for (uint256 i; i < 2; ++i) (assets[i], payees[i]) = (asset, dice.pick(_actors));

        if (
            !_try(
                address(_treasury),
                abi.encodeCall(ITreasuryFunds.batchWithdraw, (assets, amounts, payees)),
                "batch withdrawal"
            )
        ) return;
        _useLimits(asset, total);
        for (uint256 i; i < 2; ++i) _expectPayment(asset, address(_treasury), payees[i], amounts[i]);
    }

    function fundModule(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address asset, address module) = (dice.pick(_assets), dice.pick(_modules));
        uint256 amount = _planWithdrawal(dice, asset);
        if (
            !_try(
                address(_treasury),
                abi.encodeCall(ITreasuryModules.fundModule, (module, asset, amount)),
                "module funded"
            )
        ) return;
        _useLimits(asset, amount);
        _expectMove(asset, address(_treasury), module, amount);
    }

    /// @dev Neither the limits, the lock nor the pause stop this.
    function emergencyWithdraw(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address asset = dice.pick(_assets);
        uint256 free = _free(address(_treasury), asset);
        uint256 amount = _around(dice, free);
        _mustRefuse(amount > free, "InsufficientFunds(address,uint256,uint256)");
        if (
            _try(
                address(_treasury),
                abi.encodeCall(ITreasuryFunds.emergencyWithdraw, (asset, amount)),
                "emergency withdrawal"
            )
        ) _expectMove(asset, address(_treasury), address(this), amount);
    }

    /// @dev An asset that the treasury manages cannot be swept, even once it is off the allowlist.
    function sweep(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address asset = dice.pick(_assets);
        if (asset != ETH) _treasury.removeAllowedToken(asset);
        _refuseUnlessOpen();
        _mustRefuse(true, "TokenIsManaged(address)");
        _attempt(address(this), address(_treasury), abi.encodeCall(ITreasuryFunds.sweepToken, (asset, _outsider, 1)));
        if (asset != ETH) _treasury.addAllowedToken(asset);
    }

    function setLimit(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address asset = dice.oneIn(3) ? GLOBAL : dice.pick(_assets);
        uint256 limit = _days[asset].limit = dice.oneIn(4) ? 0 : dice.below(1_500 * _unit(asset));
        if (asset == GLOBAL) _treasury.setGlobalDailyLimit(limit);
        else _treasury.setDailyLimit(asset, limit);
    }

    /// @dev Integrators' shares and held payments stay behind, with what covers them.
    function migrate(bytes32 seed) external {
        _begin(seed);
        if (_formers.length == MAX_FORMERS) return;

        address former = address(_treasury);
        address next = _deployKeeper("treasury/", "SBETTreasury", abi.encode(this));
        _wire(ITreasury(next));
        _setControls(true, 0);
        _treasury.queueMigration(next);
        _waitUntil(_now + 2 days);

        for (uint256 i; i < _assets.length; ++i) {
            address asset = _assets[i];
            _expectMove(asset, former, next, _free(former, asset));
            delete _days[asset];
        }
        delete _days[GLOBAL];
        if (_owesIntegrators()) _formers.push(former);
        _treasury.executeMigration();
        (_treasury, _locked) = (ITreasury(next), false);
        _count("migration");
    }

    /// @dev Picks an amount near what is available or near the day's limit, and names the refusals that it is due.
    function _planWithdrawal(Dice memory dice, address asset) private returns (uint256 amount) {
        uint256 free = _free(address(_treasury), asset);
        uint256 allowed = min(_leftToday(asset), _leftToday(GLOBAL) / (1e18 / _unit(asset)));
        amount = _around(dice, min(free, allowed));
        _refuseUnlessOpen();
        _mustRefuse(amount > free, "InsufficientFunds(address,uint256,uint256)");
        _mustRefuse(amount > allowed, "DailyLimitExceeded(uint256,uint256)");
    }

    function _useLimits(address asset, uint256 amount) private {
        _spend(_days[asset], amount);
        _spend(_days[GLOBAL], amount * (1e18 / _unit(asset)));
    }

    function _spend(Day storage day, uint256 amount) private {
        if (_now >= day.endsAt) (day.endsAt, day.spent) = (_now + 1 days, 0);
        day.spent += amount;
    }

    function _owesIntegrators() private view returns (bool owes) {
        for (uint256 i; i <= _formers.length; ++i)
            owes = owes || _promised[_backer(i)][_oddToken] + _promised[_backer(i)][_token6] != 0;
    }

    function _leftToday(address asset) private view returns (uint256) {
        Day storage day = _days[asset];
        if (day.limit == 0) return type(uint256).max;
        return _now >= day.endsAt ? day.limit : day.limit - min(day.spent, day.limit);
    }
}
