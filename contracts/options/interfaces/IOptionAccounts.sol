// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Leg, OptionPosition, WithdrawalHold} from "../OptionTypes.sol";

/// @title Margin accounts: their cash, their settlement and their losses
interface IOptionAccounts {
    event Deposited(address indexed account, address indexed payer, uint256 amount);
    event Withdrawn(address indexed account, address indexed to, uint256 amount);
    event InsuranceFunded(address indexed payer, uint256 amount);
    /// @param insured What the insurance fund paid of the account's debt.
    /// @param shared What was taken from everyone's cash, in proportion.
    event DebtCovered(address indexed account, uint256 insured, uint256 shared);
    event ExpiryPriced(uint256 indexed marketId, uint256 indexed expiry, uint256 price);
    /// @param payoff What the position brought, or below zero cost.
    event PositionSettled(address indexed account, OptionPosition position, uint256 price, int256 payoff);

    /// @notice The token has over 18 decimals.
    error InvalidDollarToken();
    /// @notice The amount is zero, or the account is the zero address or the exchange.
    error InvalidTransfer();
    error InsufficientCash(address account);
    /// @notice Its cash would be below its initial margin, or no more than its maintenance margin.
    error InsufficientMargin(address account, int256 cash, uint256 initial);
    error WithdrawalsHeld(WithdrawalHold hold, uint256 marketId);
    /// @notice The expiry has not passed, or its feed does not answer.
    error ExpiryNotPriced(uint256 marketId, uint256 expiry);
    /// @notice An account would hold more than 32 instruments.
    error TooManyPositions(address account);
    /// @notice There are over 32 legs, or a price, size, time or volatility is beyond any that can be traded.
    error InvalidLegs();

    /// @notice Adds to an account's cash, from the caller's allowance to this contract. A debt is repaid first.
    function deposit(address account, uint256 amount) external;

    /// @notice Takes from the caller's cash, which must still cover its initial margin.
    function withdraw(uint256 amount, address to) external;

    /// @notice Gives to the insurance fund. Nobody can take it back.
    function fundInsurance(uint256 amount) external;

    /// @notice Fixes an expiry's price, and settles up to `maxAccounts` of those who sold its options.
    /// @return left How many remain. Withdrawals wait until there are none.
    function settleExpiry(uint256 marketId, uint256 expiry, uint256 maxAccounts) external returns (uint256 left);

    /// @notice Turns the account's expired options into cash. Its next trade or withdrawal would do the same.
    function settleAccount(address account) external;

    /// @notice Flags an account whose positions would cost more to close than it has, by over a ten-thousandth of all
    /// cash. Withdrawals wait while any is flagged, so nobody gains by leaving it to others to liquidate. Called for
    /// `flaggedAccount` once that is liquidated or can pay, it takes the flag off. Anyone can call it.
    /// @return isInsolvent Whether it is such an account now.
    function checkSolvency(address account) external returns (bool isInsolvent);

    /// @notice The account that was flagged last, or zero.
    function flaggedAccount() external view returns (address);

    function token() external view returns (address);

    /// @notice The account's cash, as if its expired options were settled. It needs no price of the present.
    function cashOf(address account) external view returns (int256);

    /// @notice Its positions, with any that have expired and are not settled.
    function getPositions(address account) external view returns (OptionPosition[] memory);

    /// @notice Reverts if the account is short in a market that has no usable price.
    /// @return cash As `cashOf`.
    /// @return initial What a trade or a withdrawal must leave.
    /// @return maintenance With no more cash than this, it can be liquidated.
    /// @return healthFactor Cash over maintenance margin, from 0 to 10.
    function getAccount(
        address account
    ) external view returns (int256 cash, uint256 initial, uint256 maintenance, uint256 healthFactor);

    /// @notice The most that `withdraw` would give the account now, in base units. Zero during a hold.
    function withdrawable(address account) external view returns (uint256);

    function withdrawalHold() external view returns (WithdrawalHold hold, uint256 marketId);

    /// @notice An expiry of the market that waits for `settleExpiry`, or zero.
    function dueExpiry(uint256 marketId) external view returns (uint256);

    /// @notice The price at which an expiry settles, or zero until that is known.
    function settlementPrice(uint256 marketId, uint256 expiry) external view returns (uint256);

    function insuranceFund() external view returns (uint256);

    /// @notice The margin of options on one underlying.
    function previewMargin(
        uint256 spot,
        Leg[] memory legs
    ) external pure returns (uint256 initial, uint256 maintenance);

    /// @notice The mark of one option. The leg's size is not used.
    function previewMark(uint256 spot, Leg memory leg) external pure returns (uint256);
}
