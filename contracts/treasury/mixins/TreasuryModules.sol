// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Assets} from "../../common/Assets.sol";
import {ITreasuryModule} from "../interfaces/ITreasuryModule.sol";
import {ITreasuryModules} from "../interfaces/ITreasuryModules.sol";
import {TreasuryFunds} from "./TreasuryFunds.sol";

/// @title Naming and funding the modules
abstract contract TreasuryModules is ITreasuryModules, TreasuryFunds {
    /// @inheritdoc ITreasuryModules
    address public vestingManager;
    /// @inheritdoc ITreasuryModules
    address public budgetManager;
    /// @inheritdoc ITreasuryModules
    address public yieldManager;
    /// @inheritdoc ITreasuryModules
    address public feeManager;
    /// @inheritdoc ITreasuryModules
    address public multiSigManager;
    /// @inheritdoc ITreasuryModules
    address public nftFeeManager;

    /// @inheritdoc ITreasuryModules
    function setVestingManager(address module) external {
        vestingManager = _replace("vestingManager", vestingManager, module);
    }

    /// @inheritdoc ITreasuryModules
    function setBudgetManager(address module) external {
        budgetManager = _replace("budgetManager", budgetManager, module);
    }

    /// @inheritdoc ITreasuryModules
    function setYieldManager(address module) external {
        yieldManager = _replace("yieldManager", yieldManager, module);
    }

    /// @inheritdoc ITreasuryModules
    function setFeeManager(address module) external {
        feeManager = _replace("feeManager", feeManager, module);
    }

    /// @inheritdoc ITreasuryModules
    function setMultiSigManager(address module) external {
        multiSigManager = _replace("multiSigManager", multiSigManager, module);
    }

    /// @inheritdoc ITreasuryModules
    function setNFTFeeManager(address module) external {
        nftFeeManager = _replace("nftFeeManager", nftFeeManager, module);
    }

    /// @inheritdoc ITreasuryModules
    function fundModule(
        address module,
        address token,
        uint256 amount
    ) external onlyRole(ADMIN_ROLE) whenOpen nonReentrant {
        if (!_isModule(module)) revert NotAModule(module);
        _bookLimitedWithdrawal(token, module, amount);

        ITreasuryModule(module).depositFromTreasury{value: Assets.offer(token, module, amount)}(token, amount);
        // What the module did not take now, it could take later, past any lock and out of integrators' earnings.
        Assets.offer(token, module, 0);
    }

    function _modules() internal view returns (address[6] memory) {
        return [vestingManager, budgetManager, yieldManager, feeManager, multiSigManager, nftFeeManager];
    }

    function _replace(
        string memory name,
        address current,
        address module
    ) private onlyRole(ADMIN_ROLE) returns (address) {
        if (module != address(0) && module.code.length == 0) revert InvalidAddress();

        emit ModuleUpdated(name, current, module);
        return module;
    }

    function _isModule(address account) private view returns (bool found) {
        address[6] memory modules = _modules();
        for (uint256 i; i < modules.length; ++i) found = found || modules[i] == account;
        return found && account != address(0);
    }
}
