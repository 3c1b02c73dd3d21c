// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Item, Match} from "./Ledger.sol";
import {SideBets} from "./SideBets.sol";

/// @title Claims, the vault's controls, the treasury's own NFTs, and the end of a run
contract NFTHandler is SideBets {
    function claimNFT(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address user, uint256 index) = _pickHolding(dice, true);
        _claimNFT(_items[index], user, dice.pick(_actors));
    }

    function withdrawUnpaid(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        for (uint256 i; i < _actors.length; ++i) _withdrawUnpaid(_actors[i], dice.pick(_actors));
    }

    function emergencyTransfer(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address to, uint256 index) = _pickHolding(dice, true);
        if (dice.oneIn(2)) to = dice.pick(_actors);
        Item storage item = _items[index];
        (uint256 owed, bool wasLocked) = (item.owed[to], _locked);
        if (!dice.oneIn(8)) _setLocked(true);

        _mustRefuse(!_locked, "MustBeLocked()");
        _mustRefuse(owed + item.treasury == 0, "NotOwed()");
        _refuseIfUnwanted(item, to);
        bytes memory data = abi.encodeCall(_vault.emergencyTransfer, (item.nft, item.id, to));
        if (_try(address(this), address(_vault), data, owed != 0 ? "emergency: owed" : "emergency: treasury's")) {
            item.held[to] += owed != 0 ? owed : item.treasury;
            if (owed != 0) delete item.owed[to];
            else delete item.treasury;
            _checkItem(item);
        }
        _setLocked(wasLocked);
    }

    function managerDeposit(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address user, uint256 index) = _pickHolding(dice, false);
        Item storage item = _items[index];
        if (item.held[user] == 0) return;
        uint256 amount = dice.between(1, min(item.held[user], 3));

        _refuseIfLocked();
        if (!_try(user, address(_manager), abi.encodeCall(_manager.depositNFT, (item.nft, item.id, amount)), "deposit"))
            return;
        item.held[user] -= amount;
        item.treasury += amount;
    }

    /// @notice Asks for some of an id that is in the vault, whoever it belongs to.
    function managerWithdraw(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Item storage item = _items[dice.oneIn(3) ? _items.length - 1 - dice.below(2) : dice.below(_items.length)];
        uint256 inVault = _units(item, address(_vault));
        if (inVault == 0) return;
        if (item.staked != 0 && item.treasury != 0) _count("id both staked and the treasury's");
        _managerWithdraw(item, dice.pick(_actors), dice.between(1, min(inVault, item.treasury + 1)));
    }

    function setLocked(bytes32 seed) external {
        _setLocked(_begin(seed).oneIn(8));
    }

    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _waitUntil(_now + dice.below(20 days));
    }

    function setRefusing(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _setRefusing(dice.pick(_actors), dice.oneIn(4));
    }

    function setBlacklisted(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_blacklisted != address(0)) _betting.setNFTBlacklist(_blacklisted, false);
        _blacklisted = dice.oneIn(4) ? _items[dice.below(_items.length)].nft : address(0);
        if (_blacklisted != address(0)) _betting.setNFTBlacklist(_blacklisted, true);
    }

    /// @dev The blacklist, the blocklist and the refusals stay: whoever cannot receive names an account that can.
    function windDown() external override {
        _setPaused(false);
        _setLocked(false);
        address willing = _actors[_blocked == _actors[1] ? 2 : 1];
        _setRefusing(willing, false);
        _decide(_open[0], 0);
        _decide(_open[1], 1e9);
        for (uint256 m; m < _matches.length; ++m) {
            Match storage game = _matches[m];
            for (uint256 i; i < game.stakes.length; i += 30)
                _settle(game, game.winner, i, min(i + 30, game.stakes.length));
        }

        for (uint256 i; i < _items.length; ++i) _empty(_items[i], willing);
        for (uint256 i; i < _actors.length; ++i) _withdrawUnpaid(_actors[i], willing);
        for (uint256 t; t < _tokens.length; ++t)
            Check.equal(_balance(_tokens[t], address(_betting)), 0, "tokens are left");
        checkInvariants();
    }

    function _empty(Item storage item, address willing) private {
        for (uint256 i; i < _actors.length; ++i) {
            address user = _actors[i];
            for (uint256 left = item.owed[user]; left > 0; --left)
                _claimNFT(item, user, _refuses[user] ? willing : user);
        }
        if (item.treasury != 0) _managerWithdraw(item, willing, item.treasury);
        Check.equal(_units(item, address(_vault)), 0, "an NFT is left in the vault");
    }

    function _claimNFT(Item storage item, address user, address to) private {
        _refuseIfHeld();
        _mustRefuse(_lock.holdsAt(_now), "ContractLocked()");
        _refuseIfUnwanted(item, to);
        _mustRefuse(item.owed[user] == 0, "NFTNotStaked()");
        if (!_call(user, abi.encodeCall(_betting.claimNFT, (item.nft, item.id, to)), "NFT claimed")) return;
        --item.owed[user];
        ++item.held[to];
    }

    /// @dev Only the first token can go unpaid.
    function _withdrawUnpaid(address user, address to) private {
        address token = _tokens[0];
        _refuseIfBlocked(token, to);
        _mustRefuse(_unpaid[token][user] == 0, "NothingUnpaid()");
        if (!_call(user, abi.encodeCall(_betting.withdrawUnpaid, (token, to)), "unpaid sum withdrawn")) return;
        _expectMove(token, address(_betting), to, _unpaid[token][user]);
        delete _unpaid[token][user];
    }

    function _managerWithdraw(Item storage item, address user, uint256 amount) private {
        _refuseIfLocked();
        _refuseIfUnwanted(item, user);
        _mustRefuse(amount > item.treasury, "InvalidAmount()");
        bytes memory data = abi.encodeCall(_manager.withdrawNFT, (item.nft, item.id, amount));
        if (!_try(user, address(_manager), data, "withdrawal")) return;
        item.treasury -= amount;
        item.held[user] += amount;
    }
}
