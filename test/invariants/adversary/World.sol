// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBET} from "../../../contracts/exchange/interfaces/ISBET.sol";
import {IPredictionAMM} from "../../../contracts/markets/interfaces/IPredictionAMM.sol";
import {INFTVault} from "../../../contracts/nft/interfaces/INFTVault.sol";
import {ISBETPool} from "../../../contracts/pools/ISBETPool.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Handler} from "../support/Handler.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {Wallets} from "../support/Wallets.sol";
import {Deployment} from "../system/Deployment.sol";
import {ICollection, IMarkets, INFTBets} from "../system/Interfaces.sol";
import {Hostile} from "./Hostile.sol";

/// @dev Time moves only in these steps. At each, everyone asks for what they are owed.
uint256 constant STEP = 5 days;
uint256 constant MAX_HOLD = 90 days;

/// @title The deployment, the adversary, and those who must be safe from it
/// @dev The adversary is `_admin`, `_crook` and `_hostile`. No model foresees which of its calls will be refused:
/// only what they do to others is checked.
// solhint-disable-next-line max-states-count
abstract contract World is Handler, Wallets, Deployment {
    /// @dev The cap on one transaction, from EIP-7825.
    uint256 private constant MAX_GAS = 2 ** 24;

    ISBET internal _sbet;
    IMarkets internal _markets;
    IPredictionAMM internal _amm;
    ISBETPool internal _pools;
    INFTBets internal _bets;
    INFTVault internal _vault;
    ICollection internal _collection;
    address[] internal _tokens;

    /// @dev The first is `_crook`.
    address[] internal _bettors;
    address internal _crook;
    address internal _hostile = address(new Hostile());
    address internal _creator;
    address internal _grader;
    address internal _council;
    uint256 internal _serial;

    constructor() {
        vm.warp(_now);
        _replay();
        (_sbet, _pools) = (ISBET(_at["SBET"]), ISBETPool(_at["SBETPool"]));
        (_markets, _amm) = (IMarkets(_at["PredictionMarket"]), IPredictionAMM(_at["PredictionAMM"]));
        (_bets, _vault) = (INFTBets(_at["SBETNFT"]), INFTVault(_at["NFTVault"]));
        _collection = ICollection(_at["TestERC721"]);
        _tokens = [_at["TestToken6"], _at["TestToken18"]];

        for (uint256 i; i < 3; ++i) _bettors.push(_newUser());
        (_crook, _creator, _grader, _council) = (_bettors[0], _newUser(), _newAccount(), _newAccount());
        vm.deal(_crook, 1e24);
    }

    function _roll(bytes32 seed) internal returns (Dice memory) {
        _waitUntil(_now);
        return Dice(seed);
    }

    function _call(address caller, address target, bytes memory data) internal returns (bool ok) {
        vm.prank(caller);
        (ok, ) = target.call{gas: MAX_GAS}(data);
    }

    /// @dev Counts `outcome`, with "refused: " before it if the call reverts.
    function _try(address caller, address target, bytes memory data, string memory outcome) internal returns (bool ok) {
        ok = _call(caller, target, data);
        _count(ok ? outcome : string.concat("refused: ", outcome));
    }

    /// @dev For a call that would be a fault in itself if it succeeded.
    function _forbid(address caller, address target, bytes memory data, string memory deed) internal {
        if (_try(caller, target, data, deed)) revert(string.concat("the adversary brought about ", deed));
    }

    /// @dev For a step towards a payout that would come at `dueAt` if the adversary did nothing.
    function _demand(uint256 dueAt, address caller, address target, bytes memory data) internal returns (bool ok) {
        ok = _call(caller, target, data);
        require(ok || _now < dueAt + MAX_HOLD, "a payout is held past 90 days");
    }

    /// @dev Accepts what a call of the account's own has done to its balance.
    /// @return paid Negative if it received tokens.
    function _notePaid(address token, address account, uint256 before) internal returns (int256 paid) {
        paid = int256(before) - int256(_balance(token, account));
        if (paid > 0) _expectMove(token, account, address(0), uint256(paid));
        else _expectMove(token, address(0), account, uint256(-paid));
    }

    function _other(Dice memory dice, address than) internal view returns (address bettor) {
        do bettor = dice.pick(_bettors); while (bettor == than);
    }

    /// @dev From 1 to 100 whole tokens.
    function _sum(Dice memory dice, address token) internal view returns (uint256) {
        return dice.between(_unit(token), 100 * _unit(token));
    }

    function _unit(address token) internal view returns (uint256) {
        return token == _tokens[0] ? 1e6 : 1e18;
    }

    function _sign(
        address signer,
        string memory domain,
        address verifier,
        bytes memory encoded
    ) internal view returns (uint256[2][] memory signatures) {
        signatures = new uint256[2][](1);
        signatures[0] = Eip712.sign(_keyOf[signer], Eip712.domain(domain, "1", verifier), keccak256(encoded));
    }

    function _listOf(address account) internal pure returns (address[] memory list) {
        list = new address[](1);
        list[0] = account;
    }

    function _newUser() private returns (address user) {
        user = _newAccount();
        address[5] memory spenders = [
            address(_sbet),
            address(_markets),
            address(_amm),
            address(_pools),
            address(_bets)
        ];
        for (uint256 t; t < _tokens.length; ++t) {
            _mint(_tokens[t], user, 1e30);
            for (uint256 i; i < spenders.length; ++i)
                _attempt(user, _tokens[t], abi.encodeCall(IToken.approve, (spenders[i], type(uint256).max)));
        }
        _attempt(user, address(_collection), abi.encodeCall(ICollection.setApprovalForAll, (address(_vault), true)));
    }
}
