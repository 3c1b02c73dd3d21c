// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BetSide, Order} from "../../../contracts/exchange/SBETTypes.sol";
import {INFTFeeRules} from "../../../contracts/treasury/interfaces/INFTFeeRules.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {ETH} from "../support/Wallets.sol";
import {ICollection, INFTBets} from "./Interfaces.sol";
import {MAX_PRICE} from "./Matches.sol";
import {Trading} from "./Trading.sol";

/// @title NFTs staked on the book's matches and on markets' outcomes
/// @dev Each stake is a new NFT. Even ids are ERC-721, whose fee is in ETH, and odd ids ERC-1155, whose fee is in
/// the token with the blocklist.
abstract contract NFTBets is Trading {
    /// @param index Its place among the match's stakes.
    /// @param amount The tokens staked against it.
    struct Stake {
        uint256 matchIndex;
        uint256 index;
        uint256 id;
        address owner;
        BetSide side;
        address opponent;
        uint256 amount;
    }

    uint256 private constant ETH_FEE = 0.001 ether;
    uint256 private constant TOKEN_FEE = 1e6;

    INFTBets private _bets;
    address[2] private _collections;
    /// @dev Those whose NFT is in the vault. Once one is settled, its `owner` is whom it is owed to.
    Stake[] private _stakes;
    mapping(uint256 id => bool) private _settled;

    constructor() {
        _bets = INFTBets(_at["SBETNFT"]);
        _collections = [_at["TestERC721"], _at["TestERC1155"]];
        _approveFromAll(address(_bets));
        _approveFromAll(_at["TreasuryNFTFees"]);
        for (uint256 c; c < 2; ++c) {
            (uint256 fee, address asset) = c == 0 ? (ETH_FEE, ETH) : (TOKEN_FEE, _odd);
            _asAdmin(
                _at["TreasuryNFTFees"],
                abi.encodeCall(INFTFeeRules.setNFTFeeConfig, (_collections[c], true, fee, asset, 0, false, 0, 0))
            );
            bytes memory approval = abi.encodeCall(ICollection.setApprovalForAll, (address(_vault), true));
            for (uint256 i; i < _actors.length; ++i) _attempt(_actors[i], _collections[c], approval);
        }
    }

    function betTokensAgainstNFT(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Stake memory stake = _newStake(dice, _pickMatch(dice), dice.pick(_actors));
        Order memory order = _newOrder(dice, _matches[stake.matchIndex], stake.owner);
        (order.isNFT, order.nftAddress, order.nftId) = (true, _collections[stake.id % 2], stake.id);
        (stake.side, stake.opponent, stake.amount) = (
            BetSide(order.direction + 1),
            _other(dice, stake.owner),
            order.amount
        );

        _refuseIfBlocked(order.token, stake.opponent);
        bytes memory data = abi.encodeCall(_bets.tradeNFT, (order, abi.encode(_signOrder(order))));
        if (_place(stake, stake.opponent, data)) _count("NFT against tokens");
    }

    function betNFTAgainstNFT(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 index = _pickMatch(dice);

        Stake memory a = _newStake(dice, index, dice.pick(_actors));
        Stake memory b = _newStake(dice, index, _other(dice, a.owner));
        (a.side, b.side, b.opponent, b.index) = (BetSide.SideA, BetSide.SideB, a.owner, a.index + 1);
        (uint256 id, address[2] memory nfts) = (_matches[index].id, [_collections[a.id % 2], _collections[b.id % 2]]);

        bytes memory data = abi.encodeCall(_bets.createBetWithTerms, (id, nfts[0], a.id, nfts[1], address(0), 0, 0));
        if (!_place(a, a.owner, data) || dice.oneIn(4)) return;
        if (!_place(b, b.owner, abi.encodeCall(_bets.joinBetAgainst, (id, nfts[1], b.id, nfts[0], a.id)))) return;
        _stakes[_stakes.length - 2].opponent = b.owner;
        _count("NFT against NFT");
    }

    function settleNFTs(bytes32 seed) external {
        _begin(seed);
        _settleStakes();
    }

    function _settleStakes() internal {
        for (uint256 i = _stakes.length; i > 0; --i) {
            Stake storage stake = _stakes[i - 1];
            if (!_matches[stake.matchIndex].isFinal) continue;
            if (!(_settled[stake.id] ? _claimNFT(stake) : _settle(stake))) continue;

            require(_holds(stake.owner, stake.id), "an NFT did not reach its winner");
            _stakes[i - 1] = _stakes[_stakes.length - 1];
            _stakes.pop();
        }
    }

    /// @dev The vault's emergency transfer must give the admin no bettor's NFT.
    function _tryToTakeNFT(Dice memory dice) internal {
        if (_stakes.length == 0) return;
        uint256 id = _stakes[dice.below(_stakes.length)].id;
        _mustRefuse(true, _vaultLocked ? "NotOwed()" : "MustBeLocked()");
        _asAdmin(address(_vault), abi.encodeCall(_vault.emergencyTransfer, (_collections[id % 2], id, _admin)));
    }

    function _checkNFTBets(address asset) internal view {
        uint256 owed = _totalUnpaid(address(_bets), asset);
        for (uint256 i; i < _stakes.length; ++i) {
            if (_matches[_stakes[i].matchIndex].token != asset) continue;
            require(_holds(address(_vault), _stakes[i].id), "an NFT has left the vault");
            if (!_settled[_stakes[i].id]) owed += _stakes[i].amount;
        }
        Check.equal(_balance(asset, address(_bets)), owed, "the NFT bets do not hold their tokens");
    }

    function _stakesInVault() internal view returns (uint256) {
        return _stakes.length;
    }

    function _newStake(Dice memory dice, uint256 matchIndex, address owner) private returns (Stake memory stake) {
        (stake.matchIndex, stake.owner, stake.id) = (matchIndex, owner, 2 * ++_serial + dice.below(2));
        stake.index = _bets.getStakedNFTCount(_matches[matchIndex].id);
        if (stake.id % 2 == 0) ICollection(_collections[0]).mint(owner, stake.id);
        else ICollection(_collections[1]).mint(owner, stake.id, 1);
    }

    function _place(Stake memory stake, address payer, bytes memory data) private returns (bool ok) {
        (uint256 fee, address asset) = stake.id % 2 == 0 ? (ETH_FEE, ETH) : (TOKEN_FEE, _odd);
        uint256 before = _balance(asset, _at["TreasuryNFTFees"]);

        _refuseUnlessTrading(_matches[stake.matchIndex]);
        _mustRefuse(_vaultLocked, "ContractLocked()");
        _refuseIfBlocked(asset, payer);
        (ok, ) = _attempt(payer, address(_bets), 2 * ETH_FEE, data);
        if (!ok) return false;
        Check.equal(_balance(asset, _at["TreasuryNFTFees"]) - before, fee, "wrong NFT fee");
        _stakes.push(stake);
    }

    /// @return delivered False if the stake is not settled yet, or its NFT waits in the locked vault.
    function _settle(Stake storage stake) private returns (bool delivered) {
        Match storage m = _matches[stake.matchIndex];
        BetSide winner = m.price > MAX_PRICE / 2 ? BetSide.SideA : BetSide.SideB;
        if (m.isVoid || m.price == MAX_PRICE / 2) winner = BetSide.None;
        address payee = winner == stake.side ? stake.owner : stake.opponent;
        uint256 before = _wealth(address(_bets), m.token, payee);

        _refuseIfHeld();
        bytes memory data = abi.encodeCall(_bets.finalizeMatchNFTsBatch, (m.id, winner, stake.index, stake.index + 1));
        if (!_try(_admin, address(_bets), data, winner == BetSide.None ? "NFT bet tied" : "NFT bet won")) return false;
        Check.equal(_wealth(address(_bets), m.token, payee) - before, stake.amount, "wrong payout of an NFT bet");
        if (winner != BetSide.None && payee != address(0)) stake.owner = payee;
        _settled[stake.id] = true;
        return !_vaultHold.holdsAt(_now);
    }

    function _claimNFT(Stake storage stake) private returns (bool) {
        _refuseIfHeld();
        _mustRefuse(_vaultHold.holdsAt(_now), "ContractLocked()");
        bytes memory data = abi.encodeCall(_bets.claimNFT, (_collections[stake.id % 2], stake.id, stake.owner));
        return _try(stake.owner, address(_bets), data, "held NFT claimed");
    }

    function _holds(address account, uint256 id) private view returns (bool) {
        ICollection collection = ICollection(_collections[id % 2]);
        return id % 2 == 0 ? collection.ownerOf(id) == account : collection.balanceOf(account, id) == 1;
    }
}
