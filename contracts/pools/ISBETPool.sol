// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Parimutuel pools
/// @notice Everyone stakes on an outcome, and the winners share all the stakes in proportion to theirs. There is no
/// fee. Ids count up from zero. Creating and joining stop while the exchange is paused, and claims while it holds
/// payouts. A match pool closes and settles with matches on the exchange, and the owner has no say in it. The owner
/// gives the result of any other pool, with no dispute: bettors trust it with their stakes.
interface ISBETPool {
    event PoolCreated(uint256 indexed poolId, address indexed token, uint256 numOutcomes);
    /// @notice Follows the `PoolCreated` of a match pool.
    event PoolMatchesSet(uint256 indexed poolId, address indexed resolver, uint256[] matchIds);
    event PoolJoined(uint256 indexed poolId, address indexed user, uint256 outcome, uint256 amount);
    /// @notice Bets stop at `closesAt`, which is now if the owner closed the pool.
    event PoolClosingSet(uint256 indexed poolId, uint256 closesAt);
    event PoolFinalized(uint256 indexed poolId, uint256 winningOutcome);
    event PoolVoided(uint256 indexed poolId);
    /// @notice Winnings, or a refund.
    event PoolClaimed(uint256 indexed poolId, address indexed user, uint256 share);

    error NeedAtLeastTwoOutcomes();
    error TooManyOutcomes();
    /// @notice The closing time is not in the future, or is over 730 days away.
    error InvalidClosingTime();
    error PoolDoesNotExist();
    error InvalidOutcome();
    /// @notice A bet is at least 2 base units.
    error BetTooSmall();
    error PoolClosed();
    /// @notice The pool has a closing time that has not come. Close it first.
    error PoolStillOpen();
    /// @notice The pool has its result, or is void.
    error PoolIsFinalized();
    error PoolNotFinalized();
    /// @notice Only the owner can void this pool yet.
    error PoolNotOverdue();
    /// @notice The caller has no winnings or refund here, or has had them.
    error NoWinningStake();
    /// @notice The range starts after its end.
    error InvalidPoolId();
    error EndExceedsPoolCount();
    /// @notice More than 100 pools to claim from, or 1,000 to search.
    error InvalidBatchSize();
    /// @notice The title is not 1 to 256 bytes, a label is not 1 to 128, or there is not one label for each match.
    error InvalidPoolText();
    /// @notice One of the matches is named twice, or has not been opened, or has closed.
    error InvalidPoolMatch(uint256 outcome);
    /// @notice The pool follows its matches, and the owner has no say in it.
    error PoolFollowsMatches();

    /// @notice Creates a pool whose 2 to 20 outcomes are one resolver's matches, such as an event's three results or a
    /// market's outcomes. Anyone can call it.
    /// @dev It takes bets while every match trades. Once all are final, the winner is the one that settled at
    /// `MAX_PRICE`, if the others settled at zero and none was refunded. Otherwise the pool is void. That needs no
    /// call: the views follow the matches, and the first claim records the result.
    /// @param keys The resolver's names for the matches.
    /// @param labels The creator's words, like the title. Nothing checks them against the matches.
    function createMatchPool(
        address token,
        address resolver,
        bytes32[] calldata keys,
        string calldata title,
        string[] calldata labels
    ) external returns (uint256 poolId);

    /// @notice Creates a pool of 2 to 64 outcomes in an allowed token, open for 365 days, or until the owner closes
    /// or finalizes it. Anyone can call it.
    function createPool(address token, uint256 numOutcomes) external returns (uint256 poolId);

    /// @param closesAt The first second in which bets are refused.
    function createTimedPool(address token, uint256 numOutcomes, uint256 closesAt) external returns (uint256 poolId);

    function joinPoolBet(uint256 poolId, uint256 outcome, uint256 amount) external;

    /// @notice Stops bets now. Owner only.
    function closePool(uint256 poolId) external;

    /// @notice Gives the result. If nobody backed it, the pool is void. Owner only.
    /// @dev Close an untimed pool first, or whoever sees this call coming can still back the winner.
    function finalizePool(uint256 poolId, uint256 winningOutcome) external;

    /// @notice Makes every stake refundable. The owner can at any time before the result. Anyone can 90 days after
    /// the pool closed, or 365 days after it was created if it has no closing time.
    /// @dev A match pool can be voided only if its matches are undecided 730 days after it was first due to close.
    function voidPool(uint256 poolId) external;

    /// @notice Pays the caller's share, rounded down, or its stakes if the pool is void.
    function claimPoolWinnings(uint256 poolId) external;

    /// @notice Claims from each pool, which must be final. Those that pay nothing are passed over, unless all are.
    function batchClaimPools(uint256[] calldata poolIds) external;

    function poolCount() external view returns (uint256);

    function poolExists(uint256 poolId) external view returns (bool);

    /// @return finalized True for a void pool too.
    /// @return token What is staked.
    /// @return totalStaked All the stakes, claimed or not.
    /// @return outcome The winner. It means nothing before the result, or in a void pool.
    /// @return numOutcomes How many there are.
    function getPoolInfo(
        uint256 poolId
    ) external view returns (bool finalized, address token, uint256 totalStaked, uint256 outcome, uint256 numOutcomes);

    /// @return resolver Who decides it. Zero, with the rest empty, if that is the owner.
    /// @return matchIds Each outcome's match.
    /// @return title As its creator gave it.
    /// @return labels Likewise.
    function getPoolMatches(
        uint256 poolId
    ) external view returns (address resolver, uint256[] memory matchIds, string memory title, string[] memory labels);

    /// @return closesAt Zero if it has no closing time yet. A match pool's moves with the earliest of its matches'.
    /// @return overdueAt From when anyone can void it.
    function getPoolTimes(uint256 poolId) external view returns (uint256 closesAt, uint256 overdueAt);

    /// @notice What a claim would pay the user now.
    function getPoolUserShare(uint256 poolId, address user) external view returns (uint256);

    function getPoolOutcomeStake(uint256 poolId, uint256 outcome) external view returns (uint256);

    /// @notice The user's stakes on all outcomes. Zero once it has claimed.
    function getPoolUserStake(uint256 poolId, address user) external view returns (uint256);

    /// @notice Zero once the user has claimed.
    function getPoolUserOutcomeStake(uint256 poolId, address user, uint256 outcome) external view returns (uint256);

    function getPoolToken(uint256 poolId) external view returns (address);

    function getPoolTotalStaked(uint256 poolId) external view returns (uint256);

    function getPoolNumOutcomes(uint256 poolId) external view returns (uint256);

    /// @notice Reverts until the pool is final, and means nothing if it is void.
    function getPoolWinningOutcome(uint256 poolId) external view returns (uint256);

    /// @notice Whether the pool has its result or is void.
    function isPoolFinalized(uint256 poolId) external view returns (bool);

    function isPoolVoided(uint256 poolId) external view returns (bool);

    /// @notice The pools from `startId` up to, but not including, `endId` in which the user has a stake that is
    /// undecided or can be claimed.
    function getUserActivePools(address user, uint256 startId, uint256 endId) external view returns (uint256[] memory);
}
