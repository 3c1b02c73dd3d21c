// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @param fundsRaised What it has raised in its `countedToken` alone.
struct Organization {
    string name;
    string cause;
    string imgUrl;
    string description;
    uint256 fundsRaised;
    address wallet;
    bool verified;
}

/// @title Donations to verified organizations
/// @notice Ids count up from zero. A text is from 1 to 1,024 bytes. The zero address stands for ETH.
interface IDonationManager {
    event OrganizationAdded(uint256 indexed id, string name, string cause, address wallet);
    event OrganizationVerified(uint256 indexed id, bool verified);
    event DonationMade(uint256 indexed orgId, address indexed donor, uint256 amount, address token);
    event EthDonation(uint256 indexed orgId, address indexed donor, uint256 ethAmount);
    /// @notice Follows a `DonationMade` for each organization that got a part.
    event DonationMadeByCause(string cause, address indexed donor, uint256 totalAmount, address token);
    event DonationFromWinnings(
        uint256 indexed orgId,
        address indexed donor,
        uint256 donationAmount,
        address token,
        uint256 totalWinnings
    );
    event TreasurySet(address indexed treasury);
    event CountedTokenSet(uint256 indexed orgId, address indexed token);
    event PledgeSet(address indexed donor, uint256 indexed orgId, address indexed token, uint256 amount);

    error InvalidOrganizationName();
    error InvalidOrganizationCause();
    error InvalidDescription();
    error InvalidImageUrl();
    error InvalidWalletAddress();
    error TooManyOrganizations();
    error InvalidOrganizationId();
    error OrganizationAlreadyVerified();
    error OrganizationNotVerified();
    error NoVerifiedOrganizationsForCause();
    /// @notice The amount is zero, or above the winnings that it comes from.
    error InvalidDonationAmount();
    error InvalidTokenAddress();
    error PledgeExceeded(uint256 amount, uint256 pledged);
    error BatchTooLarge();
    error InvalidTreasury();

    /// @notice Adds one of at most 500 organizations, unverified. `DONATION_MANAGER_ROLE` only.
    function registerOrganization(
        string calldata name,
        string calldata cause,
        string calldata description,
        string calldata imgUrl,
        address wallet
    ) external returns (uint256 orgId);

    /// @notice Lets an organization receive donations, or stops it. Owner only.
    function verifyOrganization(uint256 orgId, bool verified) external;

    /// @notice Names the treasury whose allowlist `countedToken` goes by. Owner only.
    function setTreasury(address newTreasury) external;

    /// @notice Chooses the token that an organization's `fundsRaised` shows. `DONATION_MANAGER_ROLE` only.
    function setCountedToken(uint256 orgId, address token) external;

    function donate(uint256 orgId, address token, uint256 amount) external;

    function donateETH(uint256 orgId) external payable;

    /// @notice Splits a donation evenly among the cause's verified organizations. The last gets the remainder.
    /// @dev Up to 50 are paid at once. With more, all the parts wait for `payUnpaid` or `withdrawUnpaid`, as does any
    /// part that a wallet refuses.
    function donateByCause(string calldata cause, address token, uint256 amount) external payable;

    /// @notice Sends up to 50 wallets what waits for them. Anyone can call it.
    function payUnpaid(address token, address[] calldata wallets) external;

    /// @notice Lets the manager give up to `amount` of the caller's tokens to this organization.
    function pledge(uint256 orgId, address token, uint256 amount) external;

    /// @notice Gives part of a donor's winnings, out of its pledge. `DONATION_MANAGER_ROLE` only.
    /// @param totalWinnings For the record. It is not checked against the exchange.
    function donateFromWinnings(
        address donor,
        uint256 orgId,
        address token,
        uint256 amount,
        uint256 totalWinnings
    ) external;

    function pledged(address donor, uint256 orgId, address token) external view returns (uint256);

    function treasury() external view returns (address);

    /// @notice All that an organization has been given in one token.
    function raisedIn(uint256 orgId, address token) external view returns (uint256);

    /// @notice The manager's choice. Without one, it is the first allowed token, or ETH, that was given to the
    /// organization, or else to its cause.
    function countedToken(uint256 orgId) external view returns (address);

    function organizationCount() external view returns (uint256);

    function getOrganization(uint256 orgId) external view returns (Organization memory);

    /// @notice The ids that share a donation to `cause`.
    function getVerifiedByCause(string calldata cause) external view returns (uint16[] memory);
}
