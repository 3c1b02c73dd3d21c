// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IIntegratorApps} from "../../../contracts/partners/interfaces/IIntegratorApps.sol";
import {IIntegratorLedger} from "../../../contracts/partners/interfaces/IIntegratorLedger.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Dice} from "../support/Dice.sol";
import {Hostile} from "./Hostile.sol";
import {Stalling, Tactic} from "./Stalling.sol";

/// @title Migrations to the adversary's own contract, its abuse of the hub, and its return to a genuine treasury
abstract contract Migrating is Stalling {
    uint256 private constant MAX_TREASURIES = 4;

    function migrate(bytes32 seed) external {
        Dice memory dice = _roll(seed);
        if (_treasury.successor() != address(0)) {
            for (uint256 i = dice.between(1, 5); i > 0; --i) _abuseHub(dice);
            if (dice.oneIn(2)) _returnToGenuine(dice);
        } else if (_treasuries.length < MAX_TREASURIES && dice.oneIn(2)) {
            _migrateToHostile(dice);
        }
        for (uint256 t; t < _tokens.length; ++t) _checkEarnings(_tokens[t]);
    }

    /// @dev A pause keeps the honest app from collecting during the delay.
    function _migrateToHostile(Dice memory dice) private {
        address treasury = address(_treasury);
        Hostile(_hostile).setHub(_hub);
        _setTreasuryStopped(true);
        _attempt(_admin, treasury, abi.encodeCall(_treasury.queueMigration, (_hostile)));
        _step(dice, Tactic.Rest, 0);

        _attempt(_admin, treasury, abi.encodeCall(_treasury.endEmergencyPause, ()));
        string memory outcome = _owesEarnings(treasury) ? "hostile migration, with debts" : "hostile migration";
        _try(_admin, treasury, abi.encodeCall(_treasury.executeMigration, ()), outcome);
    }

    function _abuseHub(Dice memory dice) private {
        (IIntegratorLedger hub, address token) = (IIntegratorLedger(_hub), dice.pick(_tokens));
        uint256 way = dice.below(12);
        if (way < 3) {
            _try(_hostile, _hub, abi.encodeCall(hub.consumeAccrued, (_app, token)), "debt consumed");
            _call(_hostile, _hub, abi.encodeCall(hub.batchConsume, (_listOf(_app), _listOf(token))));
        } else if (way < 7) {
            _try(
                _hostile,
                _hub,
                abi.encodeCall(hub.accrue, (_admin, token, _unit(token))),
                "debt to its own app faked"
            );
        } else if (way < 11) {
            _leaveBooks(token, dice.between(1, 3));
        } else {
            _try(
                _hostile,
                _hub,
                abi.encodeCall(hub.setTreasury, (address(_treasury))),
                "book handed to a former treasury"
            );
        }
    }

    /// @dev Becomes a former treasury, perhaps several times over, that owes the honest app and will never pay.
    function _leaveBooks(address token, uint256 count) private {
        for (uint256 i; i < count; ++i) {
            _call(_hostile, _hub, abi.encodeCall(IIntegratorLedger.accrue, (_app, token, _unit(token))));
            _try(
                _hostile,
                _hub,
                abi.encodeCall(IIntegratorLedger.retireTreasury, (_hostile)),
                "faked book left behind"
            );
        }
    }

    /// @dev It keeps the hub if that will have it, with or without the open book.
    function _returnToGenuine(Dice memory dice) private {
        address next = Artifacts.deploy("treasury/SBETTreasury.sol", "SBETTreasury", abi.encode(_admin));
        bytes4 handover =
            dice.oneIn(2) ? IIntegratorLedger.setTreasury.selector : IIntegratorLedger.retireTreasury.selector;
        _try(_hostile, _hub, abi.encodeWithSelector(handover, next), "hub handed to a genuine treasury");
        if (
            IIntegratorApps(_hub).treasury() != next ||
            !_call(_admin, next, abi.encodeCall(_treasury.setIntegratorHub, (_hub)))
        ) {
            _useHub(Artifacts.deploy("partners/IntegratorHub.sol", "IntegratorHub", abi.encode(_admin, next)));
            _attempt(_admin, next, abi.encodeCall(_treasury.setIntegratorHub, (_hub)));
        }

        _attempt(_admin, next, abi.encodeCall(_treasury.setExchange, (address(_sbet))));
        _attempt(_admin, next, abi.encodeCall(_treasury.setAccruer, (address(_sbet), true)));
        _attempt(_admin, next, abi.encodeCall(_treasury.setNFTFeeManager, (_at["TreasuryNFTFees"])));
        for (uint256 t; t < _tokens.length; ++t)
            _attempt(_admin, next, abi.encodeCall(_treasury.addAllowedToken, (_tokens[t])));
        _attempt(_admin, address(_sbet), abi.encodeCall(_sbet.setTreasury, (next)));
        _useTreasury(next);
    }
}
