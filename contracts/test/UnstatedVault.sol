// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC20, IERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC4626} from "@openzeppelin/contracts/token/ERC20/extensions/ERC4626.sol";

/// @title A vault whose four limits always read zero, as Morpho Vault V2's do, and that a switch really closes
contract UnstatedVault is ERC4626 {
    bool public isClosed;

    error Closed();

    modifier whenOpen() {
        if (isClosed) revert Closed();
        _;
    }

    constructor(IERC20 token) ERC20("Unstated vault", "uVAULT") ERC4626(token) {}

    function setClosed(bool closed) external {
        isClosed = closed;
    }

    function deposit(uint256 assets, address to) public override whenOpen returns (uint256 shares) {
        shares = previewDeposit(assets);
        _deposit(msg.sender, to, assets, shares);
    }

    function withdraw(uint256 assets, address to, address owner) public override whenOpen returns (uint256 shares) {
        shares = previewWithdraw(assets);
        _withdraw(msg.sender, to, owner, assets, shares);
    }

    function redeem(uint256 shares, address to, address owner) public override whenOpen returns (uint256 assets) {
        assets = previewRedeem(shares);
        _withdraw(msg.sender, to, owner, assets, shares);
    }

    function maxDeposit(address) public pure override returns (uint256) {
        return 0;
    }

    function maxMint(address) public pure override returns (uint256) {
        return 0;
    }

    function maxWithdraw(address) public pure override returns (uint256) {
        return 0;
    }

    function maxRedeem(address) public pure override returns (uint256) {
        return 0;
    }
}
