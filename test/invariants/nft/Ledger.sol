// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IAccessControl} from "../../../node_modules/@openzeppelin/contracts/access/IAccessControl.sol";
import {BetSide} from "../../../contracts/exchange/SBETTypes.sol";
import {INFTOrders} from "../../../contracts/nft/interfaces/INFTOrders.sol";
import {INFTPayouts} from "../../../contracts/nft/interfaces/INFTPayouts.sol";
import {INFTSideBets} from "../../../contracts/nft/interfaces/INFTSideBets.sol";
import {INFTStakes} from "../../../contracts/nft/interfaces/INFTStakes.sol";
import {INFTVault} from "../../../contracts/nft/interfaces/INFTVault.sol";
import {INFTFeeRules} from "../../../contracts/treasury/interfaces/INFTFeeRules.sol";
import {ITreasuryModules} from "../../../contracts/treasury/interfaces/ITreasuryModules.sol";
import {ITreasuryNFTManager} from "../../../contracts/treasury/interfaces/ITreasuryNFTManager.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Hold} from "../support/Hold.sol";
import {Sibling} from "../support/Sibling.sol";
import {vm} from "../support/Vm.sol";

interface IBetting is INFTOrders, INFTPayouts, INFTSideBets, INFTStakes {
    function withdrawUnpaid(address asset, address to) external returns (uint256);

    function unpaid(address asset, address account) external view returns (uint256);

    function totalUnpaid(address asset) external view returns (uint256);
}

/// @dev What the suite uses of TestERC721 and TestERC1155.
interface ICollection {
    function mint(address to, uint256 id) external;

    function mint(address to, uint256 id, uint256 amount) external;

    function setApprovalForAll(address operator, bool approved) external;

    function ownerOf(uint256 id) external view returns (address);

    function balanceOf(address account, uint256 id) external view returns (uint256);
}

/// @dev One id of one collection. The vault should hold `staked`, `treasury` and all of `owed`.
struct Item {
    address nft;
    uint256 id;
    uint256 staked;
    uint256 treasury;
    mapping(address account => uint256) owed;
    mapping(address account => uint256) held;
}

/// @param isOffer Whether it is side A of a side bet that has not been cancelled.
/// @param lapsed Whether that offer has expired.
struct Stake {
    uint256 item;
    address owner;
    BetSide side;
    address opponent;
    address token;
    uint256 amount;
    bool settled;
    bool isOffer;
    bool lapsed;
}

/// @param first The index of the side bet that calls without an index mean, plus one. Zero if there is none.
struct Match {
    uint256 id;
    bool over;
    BetSide winner;
    uint256 first;
    uint256 unsettled;
    uint256 firstLeftAt;
    Stake[] stakes;
}

/// @title The deployment, and where each NFT and token ought to be
abstract contract Ledger is Sibling {
    /// @dev What each stake costs, in the second token.
    uint256 internal constant FEE = 1_000;

    IBetting internal _betting;
    INFTVault internal _vault;
    ITreasuryNFTManager internal _manager;
    address internal _fees;
    address internal _erc721;

    Item[] internal _items;
    Match[] internal _matches;
    mapping(address token => uint256) internal _atStake;
    mapping(address token => mapping(address account => uint256)) internal _unpaid;

    bool internal _locked;
    Hold internal _lock;
    address internal _blacklisted;
    mapping(address account => bool) internal _refuses;

    constructor() {
        _deploy();
        _erc721 = _addCollection("TestERC721");
        address erc1155 = _addCollection("TestERC1155");
        for (uint256 id; id < 8; ++id) {
            ICollection(_erc721).mint(_actors[id % 4], id);
            _addItem(_erc721, id).held[_actors[id % 4]] = 1;
        }
        for (uint256 id; id < 2; ++id) {
            Item storage item = _addItem(erc1155, id);
            for (uint256 i; i < _actors.length; ++i)
                ICollection(erc1155).mint(_actors[i], id, item.held[_actors[i]] = 5);
        }
        _setRefusing(_actors[0], true);
    }

    function checkInvariants() public view override {
        for (uint256 i; i < _items.length; ++i) _checkItem(_items[i]);
        for (uint256 t; t < _tokens.length; ++t) {
            (address token, uint256 unpaid) = (_tokens[t], 0);
            for (uint256 i; i < _actors.length; ++i) {
                Check.equal(_betting.unpaid(token, _actors[i]), _unpaid[token][_actors[i]], "wrong unpaid sum");
                unpaid += _unpaid[token][_actors[i]];
            }
            Check.equal(_betting.totalUnpaid(token), unpaid, "wrong unpaid total");
            Check.equal(_balance(token, address(_betting)), _atStake[token] + unpaid, "tokens differ from debts");
            _checkWallets(token);
        }
    }

    function _setRefusing(address account, bool refuses) internal {
        _refuses[account] = refuses;
        // The code is `revert(0, 0)`.
        vm.etch(account, refuses ? bytes(hex"5f5ffd") : bytes(""));
    }

    function _setLocked(bool locked) internal {
        _vault.setLocked(_locked = locked);
        _lock.set(locked, _now);
    }

    function _refuseIfLocked() internal {
        _mustRefuse(_locked, "ContractLocked()");
    }

    function _refuseIfUnwanted(Item storage item, address to) internal {
        _mustRefuse(
            _refuses[to],
            item.nft == _erc721 ? "ERC721InvalidReceiver(address)" : "ERC1155InvalidReceiver(address)"
        );
    }

    function _call(address caller, bytes memory data, string memory outcome) internal returns (bool) {
        return _try(caller, address(_betting), data, outcome);
    }

    /// @dev An account and an item: mostly one that it holds, or with `owed`, one that waits for it.
    function _pickHolding(Dice memory dice, bool owed) internal view returns (address user, uint256 index) {
        for (uint256 tries = dice.oneIn(12) ? 1 : 20; tries > 0; --tries) {
            (user, index) = (dice.pick(_actors), dice.below(_items.length));
            if ((owed ? _items[index].owed[user] : _items[index].held[user]) != 0) break;
        }
    }

    function _checkItem(Item storage item) internal view {
        (address nft, uint256 id, uint256 bettors) = (item.nft, item.id, item.staked);
        for (uint256 i; i < _actors.length; ++i) {
            address user = _actors[i];
            Check.equal(_units(item, user), item.held[user], "an NFT is with the wrong account");
            Check.equal(_betting.owedNFTs(user, nft, id), item.owed[user], "wrong NFTs owed");
            bettors += item.owed[user];
        }
        Check.equal(_vault.holdingOf(address(_betting), nft, id), bettors, "wrong books for bettors");
        Check.equal(_vault.holdingOf(address(_manager), nft, id), item.treasury, "wrong books for the treasury");
        Check.equal(_vault.balanceOf(nft, id), bettors + item.treasury, "wrong total on the books");
        Check.equal(_units(item, address(_vault)), bettors + item.treasury, "the vault's NFTs differ from its books");
    }

    function _units(Item storage item, address account) internal view returns (uint256) {
        if (item.nft != _erc721) return ICollection(item.nft).balanceOf(account, item.id);
        return ICollection(item.nft).ownerOf(item.id) == account ? 1 : 0;
    }

    function _deploy() private {
        bytes memory args = abi.encode(this, _treasury);
        _fees = _watch(Artifacts.deploy("treasury/modules/TreasuryNFTFees.sol", "TreasuryNFTFees", args));
        _manager = ITreasuryNFTManager(
            Artifacts.deploy("treasury/modules/TreasuryNFTManager.sol", "TreasuryNFTManager", args)
        );
        _vault = INFTVault(Artifacts.deploy("nft/NFTVault.sol", "NFTVault", abi.encode(this)));
        _betting = IBetting(_watch(Artifacts.deploy("nft/SBETNFT.sol", "SBETNFT", abi.encode(this, _sbet, _vault))));

        ITreasuryModules(_treasury).setNFTFeeManager(_fees);
        _vault.setBetting(address(_betting));
        _sbet.setHoldsStakes(address(_betting), true);
        IAccessControl(_fees).grantRole(keccak256("FEE_COLLECTOR_ROLE"), address(_betting));
        _manager.setNFTVault(address(_vault));
        _vault.setTreasury(address(_manager));

        INFTFeeRules(_fees).setDefaultFee(FEE, _tokens[1], 0, false);
        _approveTokens(address(_betting));
        _approveTokens(_fees);
        // Every bettor also manages the treasury's NFTs, so that the same ids pass through both sets of books.
        for (uint256 i; i < _actors.length; ++i)
            IAccessControl(address(_manager)).grantRole(keccak256("NFT_MANAGER_ROLE"), _actors[i]);
    }

    function _addCollection(string memory name) private returns (address nft) {
        nft = Artifacts.deploy("test/TestNFT.sol", name, "");
        _vault.setTokenAllowed(nft, true);
        for (uint256 i; i < _actors.length; ++i) {
            vm.prank(_actors[i]);
            ICollection(nft).setApprovalForAll(address(_vault), true);
            vm.prank(_actors[i]);
            ICollection(nft).setApprovalForAll(address(_manager), true);
        }
    }

    function _addItem(address nft, uint256 id) private returns (Item storage item) {
        item = _items.push();
        (item.nft, item.id) = (nft, id);
    }
}
