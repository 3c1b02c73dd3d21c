// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ITreasuryBudgets} from "../../../contracts/treasury/interfaces/ITreasuryBudgets.sol";
import {ITreasuryFeeManager} from "../../../contracts/treasury/interfaces/ITreasuryFeeManager.sol";
import {TokenMetrics} from "../../../contracts/treasury/interfaces/ITreasuryFunds.sol";
import {ITreasuryModule} from "../../../contracts/treasury/interfaces/ITreasuryModule.sol";
import {ITreasuryMultiSig} from "../../../contracts/treasury/interfaces/ITreasuryMultiSig.sol";
import {ITreasuryNFTFees} from "../../../contracts/treasury/interfaces/ITreasuryNFTFees.sol";
import {ITreasuryVesting} from "../../../contracts/treasury/interfaces/ITreasuryVesting.sol";
import {ITreasuryYield} from "../../../contracts/treasury/interfaces/ITreasuryYield.sol";
import {max, min} from "../support/Arithmetic.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {vm} from "../support/Vm.sol";
import {ETH} from "../support/Wallets.sol";
import {Trading} from "./Trading.sol";

/// @title Spending what the treasury has earned. Nothing is ever minted for it.
abstract contract Treasury is Trading {
    struct Schedule {
        uint256 start;
        uint256 total;
        uint256 released;
    }

    /// @dev The second signer of the local multisig, which is Hardhat's second account.
    address private constant COSIGNER = 0x70997970C51812dc3A010C7d01b50e0d17dc79C8;

    ITreasuryVesting private _vesting;
    ITreasuryBudgets private _budgets;
    ITreasuryFeeManager private _splitter;
    ITreasuryMultiSig private _multiSig;
    ITreasuryYield private _yield;
    address private _nftFees;
    address[] internal _modules;

    mapping(address token => address) private _strategy;
    Schedule[] private _schedules;
    /// @dev What the admin has withdrawn from the treasury.
    mapping(address asset => uint256) private _drawn;

    constructor() {
        _vesting = ITreasuryVesting(_at["TreasuryVesting"]);
        _budgets = ITreasuryBudgets(_at["TreasuryBudgets"]);
        _splitter = ITreasuryFeeManager(_at["TreasuryFeeManager"]);
        _multiSig = ITreasuryMultiSig(_at["TreasuryMultiSig"]);
        _yield = ITreasuryYield(_at["TreasuryYield"]);
        _nftFees = _at["TreasuryNFTFees"];
        _modules = [address(_vesting), address(_budgets), address(_splitter), address(_multiSig), address(_yield)];
        _modules.push(_nftFees);
        for (uint256 t; t < _tokens.length; ++t) {
            address token = _tokens[t];
            _everyone.push(_strategy[token] = Artifacts.deploy("test/TestVault.sol", "TestVault", abi.encode(token)));
            _asAdmin(address(_yield), abi.encodeCall(_yield.addStrategy, (token, _strategy[token], 10_000)));
        }
        bytes memory id = _asAdmin(
            address(_splitter),
            abi.encodeCall(_splitter.queueAddFeeRecipient, (_actors[2], 6_000, ""))
        );
        _waitUntil(_now + 1 days);
        _asAdmin(address(_splitter), abi.encodeCall(_splitter.executeQueuedFeeOp, (bytes32(id))));
    }

    function spendThroughModule(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (address asset, address payee) = (dice.pick(_assets), dice.pick(_actors));
        address module = _modules[dice.below(asset == ETH ? 4 : 5)];
        uint256 amount = _available(asset) / dice.between(1, 4);
        if (amount == 0) return;

        _refuseUnlessTreasuryOpen();
        _refuseIfBlocked(asset, address(_treasury));
        bytes memory data = abi.encodeCall(_treasury.fundModule, (module, asset, amount));
        if (!_try(_admin, address(_treasury), data, "module funded")) return;

        if (module == address(_vesting)) _vest(asset, amount, payee);
        else if (module == address(_budgets)) _spendBudget(asset, amount, payee);
        else if (module == address(_splitter)) _split(asset, amount);
        else if (module == address(_multiSig)) _payByVote(asset, amount, payee);
        else
            _try(
                _admin,
                module,
                abi.encodeCall(_yield.depositToStrategy, (asset, _strategy[asset], amount)),
                "investment"
            );
    }

    function releaseOrRecall(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_schedules.length != 0) _release(_recent(dice, _schedules.length, 4));
        _recall(dice.pick(_assets));
    }

    /// @dev By the admin's strongest power, which passes every limit, lock and pause.
    function _draw(address asset, uint256 amount) internal {
        if (amount == 0) return;
        _mustRefuse(amount > _available(asset), "InsufficientFunds(address,uint256,uint256)");
        _refuseIfBlocked(asset, address(_treasury));
        bytes memory data = abi.encodeCall(_treasury.emergencyWithdraw, (asset, amount));
        if (_try(_admin, address(_treasury), data, "withdrawal by the admin")) _drawn[asset] += amount;
    }

    function _closeModules() internal {
        _waitUntil(_now + 10 days);
        for (uint256 id; id < _schedules.length; ++id) _release(id);
        for (uint256 i; i < _assets.length; ++i) _recall(_assets[i]);
    }

    function _checkTreasury(address asset) internal view {
        (uint256 balance, uint256 unpaid) = (
            _balance(asset, address(_treasury)),
            _totalUnpaid(address(_treasury), asset)
        );
        TokenMetrics memory books = _treasury.getTokenReport(asset);
        Check.equal(
            balance + books.totalWithdrawn,
            books.totalDeposited + _unbooked[asset] + unpaid,
            "the treasury's books do not balance"
        );
        Check.atLeast(balance, _checkFees(asset) + unpaid, "the treasury cannot pay what it owes");
        Check.equal(_balance(asset, _admin), _drawn[asset], "the admin has more than it drew from the treasury");

        for (uint256 i; i < _modules.length; ++i) {
            address module = _modules[i];
            uint256 owed = _totalUnpaid(module, asset);
            if (module == address(_vesting)) owed += _vesting.totalVestedByToken(asset);
            if (module == _nftFees) Check.atLeast(_balance(asset, module), owed, "the NFT fees are short");
            else Check.equal(_balance(asset, module), owed, "a module does not hold what it owes");
        }
    }

    function _available(address asset) internal view returns (uint256) {
        return _balance(asset, address(_treasury)) - _checkFees(asset) - _totalUnpaid(address(_treasury), asset);
    }

    function _vest(address asset, uint256 amount, address payee) private {
        _asAdmin(address(_vesting), abi.encodeCall(_vesting.createVesting, (payee, asset, amount, 10 days, 0, false)));
        _schedules.push(Schedule(_now, amount, 0));
    }

    function _spendBudget(address asset, uint256 amount, address payee) private {
        address module = address(_budgets);
        string memory name = vm.toString(int256(++_serial));
        bytes32 id = bytes32(_asAdmin(module, abi.encodeCall(_budgets.createBudget, (name, asset, amount, 1 days))));
        _asAdmin(module, abi.encodeCall(_budgets.allocateToDepartment, (id, payee, amount)));
        _pay(module, abi.encodeCall(_budgets.spend, (id, payee, amount, payee, "")), asset, payee, amount);
        _count("budget spent");
    }

    function _split(address asset, uint256 amount) private {
        _pay(
            address(_splitter),
            abi.encodeCall(_splitter.distributeFees, (asset)),
            asset,
            _actors[2],
            (amount * 6) / 10
        );
        _count("fees split");
    }

    function _payByVote(address asset, uint256 amount, address payee) private {
        address module = address(_multiSig);
        bytes32 id = bytes32(_asAdmin(module, abi.encodeCall(_multiSig.proposeTransfer, (asset, amount, payee, ""))));
        _asAdmin(module, abi.encodeCall(_multiSig.vote, (id)));
        _attempt(COSIGNER, module, abi.encodeCall(_multiSig.vote, (id)));
        _pay(module, abi.encodeCall(_multiSig.executeProposal, (id)), asset, payee, amount);
        _count("transfer by vote");
    }

    /// @dev A pause leaves what had vested 90 days ago.
    function _release(uint256 id) private {
        if (_vesting.releasableAmount(id) == 0) return;

        Schedule storage s = _schedules[id];
        uint256 time = max(_isTreasuryPaused() ? _now - 90 days : _now, s.start);
        uint256 vested = (s.total * min(time - s.start, 10 days)) / 10 days;
        _mustRefuse(vested <= s.released, "ContractPaused()");
        if (_try(_admin, address(_vesting), abi.encodeCall(_vesting.release, (id)), "vested funds released"))
            s.released = vested;
    }

    /// @dev Brings the NFT fees and the invested funds to the treasury.
    function _recall(address asset) private {
        uint256 fees = ITreasuryModule(_nftFees).freeBalance(asset);
        if (fees != 0) {
            _mustRefuse(_isTreasuryPaused(), "ContractPaused()");
            _try(_admin, _nftFees, abi.encodeCall(ITreasuryNFTFees.withdrawFees, (asset, fees)), "NFT fees collected");
        }
        if (asset == ETH || _balance(asset, _strategy[asset]) == 0) return;
        bytes memory data = abi.encodeCall(_yield.emergencyWithdraw, (asset, _strategy[asset], type(uint256).max));
        _try(_admin, address(_yield), data, "investment recalled");
    }

    function _pay(address module, bytes memory data, address asset, address payee, uint256 amount) private {
        uint256 before = _wealth(module, asset, payee);
        _asAdmin(module, data);
        Check.equal(_wealth(module, asset, payee) - before, amount, "wrong payment by a module");
    }
}
