// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ITokenExchange} from "../../../contracts/escrow/ITokenExchange.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Handler} from "../support/Handler.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {Wallets} from "../support/Wallets.sol";

/// @title What the suite uses of both TokenSale and FiatEscrow
interface IDesk is ITokenExchange {
    function deposit(uint256 value) external;
    function withdraw(address token, address to, uint256 value) external;
    function setExchangeWindow(uint256 end) external;
    function safeBatchTransferFrom(
        address from,
        address to,
        uint256[] calldata ids,
        uint256[] calldata values,
        bytes calldata data
    ) external;
    function balanceOf(address holder, uint256 id) external view returns (uint256);
    function totalSupply(uint256 id) external view returns (uint256);
}

/// @param ratio Zero for the escrow.
/// @param lockedAt The ratio at which the deposit was last locked.
/// @param locked The sum of the open requests.
struct Desk {
    IDesk product;
    address base;
    address quote;
    uint256 window;
    uint256 ratio;
    uint256 lockedAt;
    uint256 locked;
    mapping(address token => mapping(address holder => uint256)) receipts;
}

/// @title Two sales and an escrow, with their deposits and receipts
abstract contract Desks is Handler, Wallets {
    uint256 internal constant REFUTATION_WINDOW = 1 days;
    uint256 internal constant ESCROW = 2;

    /// @dev The sales trade the two tokens in opposite directions.
    Desk[3] internal _desks;
    /// @dev The first has 6 decimals and returns no value.
    address[] internal _tokens;
    address[] internal _actors;
    address internal _depositor;
    address internal _resolver;
    /// @dev Approves every desk without limit, and does nothing else.
    address private _bystander;

    constructor() {
        vm.warp(_now);
        _tokens.push(Artifacts.deploy("test/OddToken.sol", "OddToken", abi.encode(6)));
        _tokens.push(Artifacts.deploy("test/TestToken.sol", "TestToken18", ""));
        IToken(_tokens[0]).setAnswer(1);
        for (uint256 i; i < 3; ++i) _actors.push(_newAccount());
        (_depositor, _resolver, _bystander) = (_actors[0], _newAccount(), _newAccount());

        for (uint256 d; d < _desks.length; ++d) _deploy(d);
        for (uint256 i; i < _actors.length; ++i) _fund(_actors[i]);
        _fund(_bystander);
    }

    function deposit(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Desk storage desk = _pickDesk(dice);
        uint256 value = dice.between(1, 10 ** dice.between(1, 24));

        if (!_call(_asDepositor(dice), desk, abi.encodeCall(IDesk.deposit, (value)), "deposit")) return;
        _noteLock(desk);
        _takeIn(desk, desk.base, _depositor, value);
        _checkDesk(desk);
    }

    /// @notice Withdraws receipts, or transfers them in a batch that names their id twice.
    function moveReceipts(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Desk storage desk = _pickDesk(dice);
        address token = dice.oneIn(3) ? desk.quote : desk.base;
        address holder = dice.oneIn(2) ? _depositor : dice.pick(_actors);
        bool isDeposit = holder == _depositor && token == desk.base;
        uint256 free = isDeposit ? _free(desk) : desk.receipts[token][holder];
        uint256 value = _around(dice, free);
        bool isWithdrawal = dice.oneIn(2);
        if (isDeposit && desk.locked != 0 && dice.oneIn(4)) {
            _waitUntil(desk.window + 1);
            value = free + dice.below(2);
            if (value == 0) value = desk.locked;
        }

        _mustRefuse(isDeposit && _now <= desk.window, "TokenExchangeActiveExchangeWindow(uint256,uint256)");
        if (token != desk.base && !isWithdrawal)
            _mustRefuse(value > free, "ERC1155InsufficientBalance(address,uint256,uint256,uint256)");
        else _refuseIfAbove(value, free);
        if (isDeposit && _now > desk.window && value > free && desk.locked != 0) _count("locked deposit asked for");
        if (isWithdrawal) _withdraw(desk, token, holder, dice.pick(_actors), value);
        else _transfer(desk, token, holder, dice.pick(_actors), value);
        _checkDesk(desk);
    }

    function setWindow(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Desk storage desk = _pickDesk(dice);
        uint256 end = _now + dice.between(1, 10 days);

        _mustRefuse(end < desk.window, "TokenExchangeInvalidExchangeWindow(uint256,uint256)");
        if (_call(_asDepositor(dice), desk, abi.encodeCall(IDesk.setExchangeWindow, (end)), "window set")) {
            _noteLock(desk);
            desk.window = end;
        }
    }

    /// @notice Goes to a window's last second, or the one after.
    function awaitWindow(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _waitUntil(_pickDesk(dice).window + dice.below(2));
    }

    function _call(
        address caller,
        Desk storage desk,
        bytes memory data,
        string memory outcome
    ) internal returns (bool ok) {
        (ok, ) = _attempt(caller, address(desk.product), data);
        if (ok) _count(outcome);
    }

    function _withdraw(Desk storage desk, address token, address holder, address to, uint256 value) internal {
        if (!_call(holder, desk, abi.encodeCall(IDesk.withdraw, (token, to, value)), "withdrawal")) return;
        desk.receipts[token][holder] -= value;
        _expectMove(token, address(desk.product), to, value);
    }

    function _takeIn(Desk storage desk, address token, address payer, uint256 value) internal {
        desk.receipts[token][_depositor] += value;
        _expectMove(token, payer, address(desk.product), value);
    }

    function _payFromDeposit(Desk storage desk, address to, uint256 value) internal {
        desk.receipts[desk.base][_depositor] -= value;
        _expectMove(desk.base, address(desk.product), to, value);
    }

    /// @dev Now and then it is somebody else, who must be refused.
    function _asDepositor(Dice memory dice) internal returns (address caller) {
        caller = dice.oneIn(8) ? dice.pick(_actors) : _depositor;
        _mustRefuse(caller != _depositor, "TokenExchangeUnauthorizedDepositor(address,address)");
    }

    function _refuseIfClosed(Desk storage desk) internal {
        _mustRefuse(_now > desk.window, "TokenExchangeInactiveExchangeWindow(uint256,uint256)");
    }

    function _refuseIfAbove(uint256 value, uint256 free) internal {
        _mustRefuse(value > free, "TokenExchangeInsufficientBalance(uint256,uint256)");
    }

    function _checkDesk(Desk storage desk) internal view {
        for (uint256 t; t < _tokens.length; ++t) {
            address token = _tokens[t];
            for (uint256 i; i < _actors.length; ++i) {
                Check.equal(
                    desk.product.balanceOf(_actors[i], uint160(token)),
                    desk.receipts[token][_actors[i]],
                    "wrong receipts"
                );
            }
            Check.equal(
                desk.product.totalSupply(uint160(token)),
                _balance(token, address(desk.product)),
                "receipts differ from holdings"
            );
            _checkWallets(token);
        }
        Check.equal(desk.product.getDepositUnderExchange(), desk.locked, "wrong deposit under exchange");
        Check.atLeast(desk.receipts[desk.base][_depositor], desk.locked, "the deposit does not cover the requests");
    }

    /// @dev Comes before each change to the model that could lock a deposit.
    function _noteLock(Desk storage desk) internal {
        if (!_isLocked(desk)) desk.lockedAt = desk.ratio;
    }

    function _isLocked(Desk storage desk) internal view returns (bool) {
        return _now <= desk.window && desk.receipts[desk.base][_depositor] != 0;
    }

    function _free(Desk storage desk) internal view returns (uint256) {
        return desk.receipts[desk.base][_depositor] - desk.locked;
    }

    /// @dev Part of `limit`, all of it, or one more. Never zero.
    function _around(Dice memory dice, uint256 limit) internal pure returns (uint256) {
        if (limit == 0 || dice.oneIn(6)) return limit + 1;
        return dice.oneIn(8) ? limit : dice.between(1, limit / 2 + 1);
    }

    function _transfer(Desk storage desk, address token, address from, address to, uint256 value) private {
        (uint256[] memory ids, uint256[] memory values) = (new uint256[](2), new uint256[](2));
        ids[0] = ids[1] = uint160(token);
        (values[0], values[1]) = (value / 2, value - value / 2);
        // A holder's batch to itself would get the first half back before it sends the second.
        if (from == to) (values[0], values[1]) = (0, value);

        bytes memory data = abi.encodeCall(IDesk.safeBatchTransferFrom, (from, to, ids, values, ""));
        if (!_call(from, desk, data, "transfer")) return;
        _noteLock(desk);
        desk.receipts[token][from] -= value;
        desk.receipts[token][to] += value;
    }

    function _deploy(uint256 index) private {
        Desk storage desk = _desks[index];
        (desk.base, desk.quote, desk.window) = (_tokens[index % 2], _tokens[1 - (index % 2)], _now + 1 days);
        address product;
        if (index == ESCROW) {
            address[] memory resolvers = new address[](1);
            resolvers[0] = _resolver;
            bytes memory args = abi.encode(_depositor, desk.base, desk.window, REFUTATION_WINDOW, resolvers, "");
            product = Artifacts.deploy("escrow/FiatEscrow.sol", "FiatEscrow", args);
        } else {
            desk.ratio = 1e18;
            bytes memory args = abi.encode(_depositor, desk.base, desk.quote, desk.ratio, desk.window, "");
            product = Artifacts.deploy("escrow/TokenSale.sol", "TokenSale", args);
        }
        desk.product = IDesk(_watch(product));
    }

    function _fund(address account) private {
        for (uint256 t; t < _tokens.length; ++t) {
            _mint(_tokens[t], account, 1e60);
            for (uint256 d; d < _desks.length; ++d) {
                vm.prank(account);
                IToken(_tokens[t]).approve(address(_desks[d].product), type(uint256).max);
            }
        }
    }

    function _pickDesk(Dice memory dice) private view returns (Desk storage) {
        return _desks[dice.oneIn(2) ? ESCROW : dice.below(2)];
    }
}
