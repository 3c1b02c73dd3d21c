// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IAuctionSettlement} from "../../../contracts/swap/interfaces/IAuctionSettlement.sol";
import {IBatchSettlement, Interaction} from "../../../contracts/swap/interfaces/IBatchSettlement.sol";
import {IRfqSettlement} from "../../../contracts/swap/interfaces/IRfqSettlement.sol";
import {min} from "../support/Arithmetic.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Handler} from "../support/Handler.sol";
import {IProxyDeployer} from "../support/IProxyDeployer.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {ETH, Wallets} from "../support/Wallets.sol";
import {Intruder} from "./Intruder.sol";
import {VaultBooks} from "./VaultBooks.sol";

interface IAuctions is IAuctionSettlement {
    function withdrawUnpaid(address asset, address to) external returns (uint256);

    function unpaid(address asset, address account) external view returns (uint256);

    function totalUnpaid(address asset) external view returns (uint256);
}

interface IExecutor {
    function interact(Interaction[] calldata interactions) external;
}

interface IWrapper {
    function deposit() external payable;

    function transfer(address to, uint256 amount) external;
}

/// @title The deployment, without Permit2, and its users
/// @dev The handler itself is the owner.
abstract contract World is Handler, Wallets, VaultBooks {
    uint256 private constant FUNDS = 1e30;

    address internal _proxy;
    IRfqSettlement internal _rfq;
    IAuctions internal _auctions;
    IBatchSettlement internal _batch;
    address internal _weth;
    /// @dev WETH, a token that returns no value, and a plain one.
    address[] internal _tokens;

    address[] internal _actors;
    /// @dev The actor that refuses ETH.
    address internal _refuser;
    /// @dev Approves the proxy, the Vault, its relayer and, by mistake, each settlement, all without limit.
    /// It signs nothing.
    address internal _bystander;
    Intruder internal _intruder;
    address internal _solver;
    address internal _executor;
    /// @dev The intruder's executor. It never settles, so its funds must stay as they are.
    address internal _idleExecutor;
    address internal _protocol;
    address internal _integrator;

    constructor() {
        vm.warp(_now);
        (_solver, _protocol, _integrator) = (_newAccount(), _newAccount(), _newAccount());
        _tokens.push(_weth = Artifacts.deployWeth());
        _tokens.push(Artifacts.deploy("test/OddToken.sol", "OddToken", abi.encode(6)));
        _tokens.push(Artifacts.deploy("test/TestToken.sol", "TestToken18", ""));
        IToken(_tokens[1]).setAnswer(1);
        address[] memory settlements = _deploySettlements();

        for (uint256 i; i < 3; ++i) _actors.push(_fund(_newAccount()));
        // The code is `revert(0, 0)`.
        vm.etch(_refuser = _actors[0], hex"5f5ffd");
        _vault.setRelayerApproval(_actors[1], _vaultRelayer, false);
        _bystander = _fund(_newAccount());
        for (uint256 i; i < settlements.length; ++i) _approve(_bystander, settlements[i]);
        _intruder = new Intruder();
        _fund(_watch(address(_intruder)));
        _batch.setSolver(_solver, true);
        _batch.setSolver(address(_intruder), true);

        // A float in each executor stands for its solver's liquidity.
        _giveTokens(_executor = _watch(_batch.executorOf(_solver)));
        _giveTokens(_idleExecutor = _watch(_batch.executorOf(address(_intruder))));
    }

    /// @dev `_attempt`, with the intruder ready to make a call that must fail.
    function _attemptWatched(
        address caller,
        address target,
        uint256 value,
        bytes memory data,
        string memory intrusion
    ) internal returns (bool ok) {
        uint256 tries = _intruder.tries();
        (ok, ) = _attempt(caller, target, value, data);
        if (_intruder.tries() != tries) _count(intrusion);
        Check.equal(_intruder.successes(), 0, string.concat(intrusion, " succeeded"));
        _intruder.arm(address(0), "");
    }

    /// @dev Notes a payment that is wrapped or unwrapped on its way.
    function _expectConversion(address given, address from, address received, address to, uint256 amount) internal {
        _expectMove(given, from, _weth, amount);
        _expectMove(received, _weth, to, amount);
    }

    /// @dev No move is ever noted for the bystander, the proxy, RfqSettlement, BatchSettlement or its relayer, so any
    /// change shows.
    function _checkBalances() internal view {
        _checkWallets(ETH);
        for (uint256 t; t < _tokens.length; ++t) _checkWallets(_tokens[t]);
    }

    function _sign(
        address signer,
        string memory name,
        address verifier,
        bytes32 structHash
    ) internal view returns (bytes memory) {
        return abi.encode(Eip712.sign(_keyOf[signer], Eip712.domain(name, "1", verifier), structHash));
    }

    function _digest(string memory name, address verifier, bytes32 structHash) internal view returns (bytes32) {
        return keccak256(abi.encodePacked(hex"1901", Eip712.domain(name, "1", verifier), structHash));
    }

    function _trader(Dice memory dice) internal view returns (address) {
        return dice.oneIn(3) ? address(_intruder) : dice.pick(_actors);
    }

    /// @dev Small amounts, where rounding shows, are as likely as large ones.
    function _amount(Dice memory dice) internal pure returns (uint256) {
        return dice.between(1, 10 ** dice.between(1, 22));
    }

    /// @dev The index of one of a list's latest entries.
    function _recent(Dice memory dice, uint256 length) internal pure returns (uint256) {
        return length - 1 - dice.below(min(length, 4));
    }

    function _deploySettlements() private returns (address[] memory callers) {
        IProxyDeployer deployer = IProxyDeployer(Artifacts.deploy("swap/ProxyDeployer.sol", "ProxyDeployer", ""));
        _proxy = _watch(deployer.proxy());
        callers = new address[](3);
        _rfq = IRfqSettlement(callers[0] = _deploy("RfqSettlement", abi.encode(_proxy, _weth)));
        _auctions = IAuctions(callers[1] = _deploy("AuctionSettlement", abi.encode(_proxy, _weth)));
        _batch = IBatchSettlement(callers[2] = _deploy("BatchSettlement", abi.encode(this, _proxy, _weth, _protocol)));
        _batch.setBalancerVault(_watch(address(_vault)));
        _vaultRelayer = _watch(_batch.balancerRelayer());
        deployer.deploy(address(0), callers);
    }

    function _deploy(string memory name, bytes memory args) private returns (address) {
        return _watch(Artifacts.deploy(string.concat("swap/", name, ".sol"), name, args));
    }

    function _fund(address account) private returns (address) {
        _mint(ETH, account, FUNDS);
        _giveTokens(account);
        _approve(account, _proxy);
        _approve(account, address(_vault));
        _vault.setRelayerApproval(account, _vaultRelayer, true);
        _giveTokens(address(_vault));
        for (uint256 t; t < _tokens.length; ++t)
            _vault.credit(account, _tokens[t], _inVault[account][_tokens[t]] = FUNDS);
        return account;
    }

    function _giveTokens(address account) private {
        _mint(ETH, address(this), FUNDS);
        IWrapper(_weth).deposit{value: FUNDS}();
        IWrapper(_weth).transfer(account, FUNDS);
        _expectConversion(ETH, address(this), _weth, account, FUNDS);
        for (uint256 t = 1; t < _tokens.length; ++t) _mint(_tokens[t], account, FUNDS);
    }

    function _approve(address owner, address spender) private {
        for (uint256 t; t < _tokens.length; ++t) {
            vm.prank(owner);
            IToken(_tokens[t]).approve(spender, type(uint256).max);
        }
    }
}
