// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {ETH} from "../support/Wallets.sol";
import {IPayouts} from "./Interfaces.sol";
import {NFTBets} from "./NFTBets.sol";
import {Pools} from "./Pools.sol";
import {Routing} from "./Routing.sol";
import {Settlements} from "./Settlements.sol";
import {Treasury} from "./Treasury.sol";

/// @title Every area's actions, and the checks that span them
contract SystemHandler is Pools, NFTBets, Treasury, Routing, Settlements {
    /// @dev The contracts that hold a payment when its token refuses it.
    address[] private _keepers;
    mapping(address asset => int256) private _supply;

    constructor() {
        _keepers = _modules;
        _keepers.push(address(_treasury));
        _keepers.push(address(_markets));
        _keepers.push(_at["SBETNFT"]);
        for (uint256 i; i < _assets.length; ++i) _supply[_assets[i]] = _total(_assets[i]);
    }

    function collectEthFees(bytes32 seed) external {
        if (_begin(seed).oneIn(2)) _withdrawMarketFees();
        else _payAffiliate();
    }

    function withdrawUnpaid(bytes32 seed) external {
        _begin(seed);
        _withdrawUnpaid();
    }

    /// @dev The admin asks for an NFT, and for the treasury's own funds or one base unit more.
    function takeAsAdmin(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address asset = dice.pick(_assets);
        _draw(asset, _available(asset) + dice.below(2));
        _tryToTakeNFT(dice);
    }

    function windDown() external override {
        _waitUntil(_now);
        _resume();
        _block(address(0));
        _closeMarkets();
        _closeMatches();
        _closePools();
        _settleStakes();
        _closeSettlements();
        _closeModules();
        _withdrawMarketFees();
        _payAffiliate();
        for (uint256 t; t < _tokens.length; ++t) _collectFees(_tokens[t]);
        _withdrawUnpaid();

        Check.equal(_stakesInVault(), 0, "NFTs are left in the vault");
        for (uint256 i; i < _assets.length; ++i) {
            _draw(_assets[i], _available(_assets[i]));
            for (uint256 k; k < _keepers.length; ++k)
                Check.equal(_balance(_assets[i], _keepers[k]), 0, "funds are left");
        }
        checkInvariants();
    }

    function checkInvariants() public view override {
        for (uint256 i; i < _assets.length; ++i) {
            address asset = _assets[i];
            _checkExchange(asset);
            _checkMarkets(asset);
            _checkPools(asset);
            _checkNFTBets(asset);
            _checkTreasury(asset);
            _checkAuctions(asset);
            Check.equal(_total(asset), _supply[asset], "funds have appeared or vanished");
        }
    }

    /// @dev A blocked actor names another to be paid. The treasury cannot ask, so its payments are pushed.
    function _withdrawUnpaid() private {
        for (uint256 k; k < _keepers.length; ++k) {
            IPayouts keeper = IPayouts(_keepers[k]);
            if (keeper.totalUnpaid(_odd) == 0 || address(keeper) == _blocked) continue;
            for (uint256 i; i < _actors.length; ++i) {
                if (keeper.unpaid(_odd, _actors[i]) == 0) continue;
                address to = _actors[_actors[i] == _blocked ? i ^ 1 : i];
                _try(
                    _actors[i],
                    address(keeper),
                    abi.encodeCall(keeper.withdrawUnpaid, (_odd, to)),
                    "unpaid sum withdrawn"
                );
            }
            if (_blocked == address(_treasury) || keeper.unpaid(_odd, address(_treasury)) == 0) continue;
            _unbooked[_odd] += keeper.unpaid(_odd, address(_treasury));
            keeper.pushUnpaid(_odd, address(_treasury));
        }
    }

    /// @dev For WETH, less the ETH that backs it, so that wrapping changes nothing.
    function _total(address asset) private view returns (int256 total) {
        for (uint256 i; i < _everyone.length; ++i) total += int256(_balance(asset, _everyone[i]));
        if (asset == _weth) total -= int256(_balance(ETH, _weth));
    }
}
