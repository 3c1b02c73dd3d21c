// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {Desk} from "./Desks.sol";
import {IFiatEscrow, Requests} from "./Requests.sol";

interface ITokenSale {
    function exchange(uint256 quoteValue, uint256 minBaseValue) external returns (uint256);
    function setRatio(uint256 ratio) external;
}

/// @title Buying at the sales, and the checks of the whole state
contract EscrowHandler is Requests {
    function buy(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Desk storage desk = _desks[dice.below(2)];
        address buyer = dice.pick(_actors);
        // One base unit of the quote token buys `numerator / denominator` of the base token's.
        uint256 numerator = desk.ratio * 10 ** IToken(desk.base).decimals();
        uint256 denominator = 1e18 * 10 ** IToken(desk.quote).decimals();
        uint256 paid = _around(dice, (_free(desk) * denominator) / numerator);
        uint256 bought = (paid * numerator) / denominator;
        uint256 minimum = dice.oneIn(8) ? bought + 1 : bought;

        _refuseIfClosed(desk);
        _refuseIfAbove(bought, _free(desk));
        _mustRefuse(bought == 0, "TokenExchangeZeroValue()");
        _mustRefuse(bought < minimum, "TokenSaleBelowMinimum(uint256,uint256)");
        if (!_call(buyer, desk, abi.encodeCall(ITokenSale.exchange, (paid, minimum)), "purchase")) return;

        _takeIn(desk, desk.quote, buyer, paid);
        _payFromDeposit(desk, buyer, bought);
        _checkDesk(desk);
    }

    function setRatio(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Desk storage desk = _desks[dice.below(2)];
        uint256 ratio = dice.between(1e12, 10 ** dice.between(13, 24));
        if (desk.lockedAt != 0 && desk.lockedAt < 1e24 && dice.oneIn(2)) ratio = 10 * desk.lockedAt + dice.below(2);

        _mustRefuse(_isLocked(desk) && ratio > 10 * desk.lockedAt, "TokenSaleRatioTooHigh(uint256,uint256)");
        if (_call(_asDepositor(dice), desk, abi.encodeCall(ITokenSale.setRatio, (ratio)), "ratio set"))
            desk.ratio = ratio;
    }

    /// @notice Neither the resolver nor a requester takes part: every request has a way out without them.
    function windDown() external override {
        _waitUntil(_now + 31 days);
        for (uint256 id; id < _requests.length; ++id) {
            Request storage request = _requests[id];
            if (request.ruleBy != 0) {
                _call(_depositor, _desks[ESCROW], abi.encodeCall(IFiatEscrow.nullifyExchange, (id)), "request lapsed");
                _close(id);
            } else if (request.value != 0) {
                _release(id, _depositor, false);
            }
        }
        for (uint256 d; d < _desks.length; ++d) {
            for (uint256 t; t < _tokens.length; ++t) _empty(_desks[d], _tokens[t]);
        }
        checkInvariants();
    }

    function checkInvariants() public view override {
        for (uint256 d; d < _desks.length; ++d) _checkDesk(_desks[d]);
        uint256 open;
        for (uint256 id; id < _requests.length; ++id) open += _checkRequest(id);
        Check.equal(_desks[ESCROW].product.getDepositUnderExchange(), open, "the lock differs from the open requests");
    }

    function _empty(Desk storage desk, address token) private {
        for (uint256 i; i < _actors.length; ++i) {
            uint256 value = desk.receipts[token][_actors[i]];
            if (value != 0) _withdraw(desk, token, _actors[i], _actors[i], value);
        }
        Check.equal(_balance(token, address(desk.product)), 0, "tokens are left");
    }
}
