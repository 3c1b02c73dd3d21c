// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBET} from "../../../contracts/exchange/interfaces/ISBET.sol";
import {IMarketAdmin} from "../../../contracts/markets/interfaces/IMarketAdmin.sol";
import {IAffiliateRegistry} from "../../../contracts/partners/interfaces/IAffiliateRegistry.sol";
import {ITreasuryTokens} from "../../../contracts/treasury/interfaces/ITreasuryTokens.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Handler} from "../support/Handler.sol";
import {IProxyDeployer} from "../support/IProxyDeployer.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {ETH, Wallets} from "../support/Wallets.sol";
import {IMovable, IRouters} from "./Interfaces.sol";
import {RogueVenue} from "./RogueVenue.sol";

uint256 constant ONE = 1e18;
uint256 constant PROTOCOL_PERCENTAGE = 0.003e18;

/// @title The deployment, without Permit2, and its users
/// @dev The handler itself is the owner. No move is ever noted for the bystander or a conduit, so the check of the
/// wallets shows any change to them.
// solhint-disable-next-line max-states-count
abstract contract World is Handler, Wallets {
    uint256 private constant FUNDS = 1e32;

    ISBET internal _sbet;
    address internal _markets;
    address internal _amm;
    IAffiliateRegistry internal _registry;
    address internal _proxy;
    address internal _rfq;
    address internal _rebalancer;
    address internal _swapAndBet;
    address internal _auctions;
    address internal _filler;
    address internal _gateway;
    address internal _tokenOrders;
    address internal _betOrders;
    address internal _rfqVenue;
    address internal _subVenue;
    address internal _rogue = _watch(address(new RogueVenue()));

    address internal _weth;
    /// @dev WETH, a token that returns no value, and a plain one.
    address[] internal _tokens;
    address[] internal _users;
    address internal _maker = _newAccount();
    address internal _protocol = _newAccount();
    /// @dev Approves the proxy, the exchange and every conduit without limit. It signs nothing.
    address internal _bystander = _newAccount();

    /// @dev The contracts that funds only pass through.
    address[] private _conduits;
    /// @dev Each conduit that gives allowances, with one of its spenders.
    address[2][] private _approvals;

    constructor() {
        vm.warp(_now);
        _tokens.push(_weth = Artifacts.deployWeth());
        _tokens.push(Artifacts.deploy("test/OddToken.sol", "OddToken", abi.encode(6)));
        _tokens.push(Artifacts.deploy("test/TestToken.sol", "TestToken18", ""));
        IToken(_tokens[1]).setAnswer(1);
        _deployConduits(_deployBetting());
        _allowVenues(_rebalancer);
        _allowVenues(_swapAndBet);
        _approvals.push([_swapAndBet, address(_sbet)]);
        _approvals.push([_swapAndBet, _amm]);
        _approvals.push([_betOrders, address(_sbet)]);
        _approvals.push([_rfqVenue, _proxy]);
        _approvals.push([_subVenue, _proxy]);
        _approvals.push([_filler, _proxy]);

        for (uint256 i; i < 2; ++i) _users.push(_fund(_newAccount()));
        _fund(_maker);
        _fund(_rogue);
        _fund(_bystander);
        for (uint256 i; i < _conduits.length; ++i) _approve(_bystander, _conduits[i]);
    }

    function _approve(address owner, address spender) internal {
        for (uint256 t; t < _tokens.length; ++t) {
            vm.prank(owner);
            IToken(_tokens[t]).approve(spender, type(uint256).max);
        }
    }

    function _checkToken(address token) internal view {
        _checkWallets(token);
        for (uint256 i; i < _approvals.length; ++i) {
            Check.equal(IToken(token).allowance(_approvals[i][0], _approvals[i][1]), 0, "an allowance is left");
        }
    }

    /// @dev Small amounts, where rounding shows, are as likely as large ones.
    function _amount(Dice memory dice) internal pure returns (uint256) {
        return dice.between(1, 10 ** dice.between(1, 20));
    }

    /// @dev Base units received for each 1e18 spent.
    function _rate(Dice memory dice) internal pure returns (uint256) {
        return dice.between(1e16, 10 ** dice.between(17, 20));
    }

    function _deployBetting() private returns (address query) {
        address treasury = _deploy("treasury", "SBETTreasury", abi.encode(this));
        _sbet = ISBET(_watch(_deploy("exchange", "SBET", abi.encode(this, treasury))));
        ITreasuryTokens(treasury).setExchange(address(_sbet));
        for (uint256 t; t < _tokens.length; ++t) ITreasuryTokens(treasury).addAllowedToken(_tokens[t]);
        _markets = _deploy("markets", "PredictionMarket", abi.encode(this, _sbet));
        IMarketAdmin(_markets).setAMM(_amm = _watch(_deploy("markets", "PredictionAMM", abi.encode(_markets))));
        IMarketAdmin(_markets).setDisputeCouncil(address(this));

        address pools = _deploy("pools", "SBETPool", abi.encode(this, _sbet));
        address vault = _deploy("nft", "NFTVault", abi.encode(this));
        address nftBets = _deploy("nft", "SBETNFT", abi.encode(this, _sbet, vault));
        return _deploy("exchange", "SBETQuery", abi.encode(_sbet, pools, nftBets));
    }

    function _deployConduits(address query) private {
        IProxyDeployer deployer = IProxyDeployer(_deploy("swap", "ProxyDeployer", ""));
        _proxy = _watch(deployer.proxy());
        _registry = IAffiliateRegistry(
            _deploy("partners", "AffiliateRegistry", abi.encode(this, _protocol, PROTOCOL_PERCENTAGE))
        );
        _rfq = _conduit("swap", "RfqSettlement", abi.encode(_proxy, _weth));
        _rebalancer = _conduit("swap", "Rebalancer", abi.encode(this, _proxy, _weth, _registry));
        _swapAndBet = _conduit("swap", "SwapAndBet", abi.encode(this, _proxy, _weth, _sbet, _amm));
        _auctions = _conduit("swap", "AuctionSettlement", abi.encode(_proxy, _weth));
        _filler = _conduit("swap", "AuctionFiller", abi.encode(_auctions, _swapAndBet));
        _gateway = _conduit("subcontracts", "OrderGateway", "");
        _tokenOrders = _conduit("subcontracts", "TokenOrders", abi.encode(_gateway, _proxy));
        _betOrders = _conduit("subcontracts", "BetOrders", abi.encode(_gateway, _proxy, query));
        _rfqVenue = _conduit("swap/venues", "RfqVenue", abi.encode(_rebalancer, _swapAndBet, _rfq, _proxy));
        _subVenue = _conduit("swap/venues", "SubContractVenue", abi.encode(_rebalancer, _swapAndBet));

        address[] memory callers = new address[](6);
        (callers[0], callers[1], callers[2]) = (_rfq, _rebalancer, _swapAndBet);
        (callers[3], callers[4], callers[5]) = (_tokenOrders, _betOrders, _auctions);
        deployer.deploy(address(0), callers);
    }

    function _allowVenues(address router) private {
        address[3] memory venues = [_rfqVenue, _subVenue, _rogue];
        for (uint256 i; i < venues.length; ++i) {
            IRouters(router).setHandler(venues[i], true);
            _approvals.push([router, venues[i]]);
        }
    }

    function _conduit(string memory folder, string memory name, bytes memory args) private returns (address conduit) {
        _conduits.push(conduit = _watch(_deploy(folder, name, args)));
    }

    function _deploy(string memory folder, string memory name, bytes memory args) private returns (address) {
        return Artifacts.deploy(string.concat(folder, "/", name, ".sol"), name, args);
    }

    function _fund(address account) private returns (address) {
        _mint(ETH, account, 2 * FUNDS);
        vm.prank(account);
        IMovable(_weth).deposit{value: FUNDS}();
        _expectMove(ETH, account, _weth, FUNDS);
        _expectMove(_weth, _weth, account, FUNDS);
        for (uint256 t = 1; t < _tokens.length; ++t) _mint(_tokens[t], account, FUNDS);
        _approve(account, _proxy);
        _approve(account, address(_sbet));
        return account;
    }
}
