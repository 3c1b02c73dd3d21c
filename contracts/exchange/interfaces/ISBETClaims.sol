// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Paying out finalized matches
/// @notice No claim touches the treasury or the allowlist. A batch has from 1 to 100 entries.
interface ISBETClaims {
    /// @param amount What the account was paid, after `graderFee`.
    event LogClaim(
        address indexed account,
        uint256 indexed matchId,
        address indexed token,
        uint256 amount,
        uint256 graderFee
    );
    /// @notice Follows the `LogClaim` of a payout that `claimFor` pushed.
    event LogClaimFor(address indexed account, uint256 indexed matchId, address indexed token, int256 payoff);
    event GraderFeesWithdrawn(uint256 indexed matchId, address indexed token, address indexed grader, uint256 amount);

    error NoPositionToClaim();
    error EmptyArray();
    error LengthMismatch();
    /// @notice A target of `claimMulti` is not an address.
    error InvalidToken();
    error InvalidPriceRange(uint32 price);
    error ArithmeticOverflow();
    /// @notice No claim has paid a grader fee in this match and token.
    error NoGraderFees();
    /// @notice The caller did not sign the result that was executed.
    error NotReportingGrader();
    /// @notice The caller has withdrawn its whole share so far.
    error GraderFeesAlreadyClaimed();

    /// @notice Clears the caller's position and pays its payoff, less the grader fee. On a refundable match it
    /// also pays the profit that waited, or the refund, even to a caller with no position left.
    function claim(uint256 matchId, address token) external;

    /// @notice `claim` for each pair. Empty positions are passed over, unless all are.
    function batchClaimPositions(uint256[] calldata matchIds, address[] calldata tokens) external;

    /// @notice `claim` for each token of one match. Empty positions are passed over, unless all are.
    /// @param targets Token addresses.
    function claimMulti(uint256 matchId, uint256[] calldata targets) external;

    /// @notice Pays each account its own payout. Anyone can call it.
    /// @dev An account with no position, or one that the token refuses, is passed over and keeps what it has.
    /// A transfer that runs out of gas counts as refused, so check for `LogClaimFor`.
    function claimFor(uint256 matchId, address token, address[] calldata accounts) external;

    /// @notice Pays the caller its equal share of the grader fees so far. It can be called again as claims arrive.
    function claimGraderFees(uint256 matchId, address token) external;

    /// @notice What `user`'s position would pay at `currentPrice`, with any profit that waits, before any grader fee.
    function getPositionValue(
        uint256 matchId,
        address user,
        address token,
        uint32 currentPrice
    ) external view returns (int256);

    /// @notice What a position pays at a final price, rounded down. Never negative.
    function computePayoff(int256 pos, uint32 finalPrice) external pure returns (int256);

    function toInt256(uint256 value) external pure returns (int256);
}
