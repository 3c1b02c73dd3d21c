// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {StandInVault} from "./StandInVault.sol";

/// @title The Vault, and what should be in it
abstract contract VaultBooks {
    StandInVault internal _vault = new StandInVault();
    address internal _vaultRelayer;
    /// @dev What each internal balance should be.
    mapping(address account => mapping(address token => uint256)) internal _inVault;
}
