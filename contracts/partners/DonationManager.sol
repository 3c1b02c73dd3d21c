// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Assets, ETH} from "../common/Assets.sol";
import {Owned} from "../common/Owned.sol";
import {Payouts} from "../common/Payouts.sol";
import {Treasuries} from "../common/Treasuries.sol";
import {ITreasuryLink} from "../treasury/interfaces/ITreasuryLink.sol";
import {DonationTotals} from "./DonationTotals.sol";
import {IDonationManager, Organization} from "./interfaces/IDonationManager.sol";

/// @title Passes donations on to organizations, keeping nothing
contract DonationManager is IDonationManager, Owned, AccessControl, Payouts, DonationTotals {
    /// @notice The token that `fundsRaised` counts.
    struct Unit {
        bool isSet;
        address token;
    }

    /// @dev A donation by cause reads only the first slot, which is what lets 500 fit one transaction.
    struct Entry {
        address wallet;
        bool verified;
        Unit unit;
        string name;
        string cause;
        string description;
        string imgUrl;
    }

    bytes32 public constant DONATION_MANAGER_ROLE = keccak256("DONATION_MANAGER_ROLE");
    uint256 public constant MAX_ORGANIZATIONS = 500;
    uint256 private constant MAX_PAYMENTS = 50;
    uint256 private constant MAX_TEXT_LENGTH = 1024;

    /// @inheritdoc IDonationManager
    mapping(address donor => mapping(uint256 orgId => mapping(address token => uint256))) public pledged;
    /// @inheritdoc IDonationManager
    uint256 public organizationCount;
    /// @inheritdoc IDonationManager
    address public treasury;
    mapping(uint256 orgId => Entry) private _entries;
    mapping(string cause => Unit) private _causeUnits;
    mapping(string cause => uint16[]) private _verifiedByCause;

    constructor(address admin) Ownable(admin) {
        _grantRole(DEFAULT_ADMIN_ROLE, admin);
        _grantRole(DONATION_MANAGER_ROLE, admin);
    }

    /// @inheritdoc IDonationManager
    function registerOrganization(
        string calldata name,
        string calldata cause,
        string calldata description,
        string calldata imgUrl,
        address wallet
    ) external onlyRole(DONATION_MANAGER_ROLE) returns (uint256 orgId) {
        if (!_isText(name)) revert InvalidOrganizationName();
        if (!_isText(cause)) revert InvalidOrganizationCause();
        if (!_isText(description)) revert InvalidDescription();
        if (!_isText(imgUrl)) revert InvalidImageUrl();
        if (wallet == address(0) || wallet == address(this)) revert InvalidWalletAddress();
        if (organizationCount == MAX_ORGANIZATIONS) revert TooManyOrganizations();

        orgId = organizationCount++;
        Entry storage entry = _entries[orgId];
        entry.wallet = wallet;
        entry.name = name;
        entry.cause = cause;
        entry.description = description;
        entry.imgUrl = imgUrl;

        emit OrganizationAdded(orgId, entry.name, entry.cause, wallet);
    }

    /// @inheritdoc IDonationManager
    function verifyOrganization(uint256 orgId, bool verified) external onlyOwner {
        Entry storage entry = _entry(orgId);
        if (verified && entry.verified) revert OrganizationAlreadyVerified();
        if (!verified && !entry.verified) revert OrganizationNotVerified();

        entry.verified = verified;
        _noteVerification(orgId);
        uint16[] storage ids = _verifiedByCause[entry.cause];
        if (verified) ids.push(uint16(orgId));
        else _remove(ids, orgId);

        emit OrganizationVerified(orgId, verified);
    }

    /// @inheritdoc IDonationManager
    function setTreasury(address newTreasury) external onlyOwner {
        if (!Treasuries.isTreasury(newTreasury)) revert InvalidTreasury();

        treasury = newTreasury;

        emit TreasurySet(newTreasury);
    }

    /// @inheritdoc IDonationManager
    function setCountedToken(uint256 orgId, address token) external onlyRole(DONATION_MANAGER_ROLE) {
        _entry(orgId).unit = Unit(true, token);

        emit CountedTokenSet(orgId, token);
    }

    /// @inheritdoc IDonationManager
    function donate(uint256 orgId, address token, uint256 amount) external nonReentrant {
        emit DonationMade(orgId, msg.sender, amount, token);

        _giveToken(msg.sender, orgId, token, amount);
    }

    /// @inheritdoc IDonationManager
    function donateETH(uint256 orgId) external payable nonReentrant {
        address wallet = _credit(orgId, ETH, msg.value);

        emit EthDonation(orgId, msg.sender, msg.value);

        Assets.send(ETH, wallet, msg.value);
    }

    /// @inheritdoc IDonationManager
    function donateByCause(string calldata cause, address token, uint256 amount) external payable nonReentrant {
        uint16[] memory ids = _verifiedByCause[cause];
        if (ids.length == 0) revert NoVerifiedOrganizationsForCause();
        if (amount == 0) revert InvalidDonationAmount();
        if (token != ETH && token.code.length == 0) revert InvalidTokenAddress();

        _propose(_causeUnits[cause], token);
        _addToEach(cause, token, amount / ids.length);
        _addDirect(ids[ids.length - 1], token, amount % ids.length);

        Assets.collect(token, amount);
        _split(ids, token, amount);

        emit DonationMadeByCause(cause, msg.sender, amount, token);
    }

    /// @inheritdoc IDonationManager
    function payUnpaid(address token, address[] calldata wallets) external nonReentrant {
        if (wallets.length > MAX_PAYMENTS) revert BatchTooLarge();

        for (uint256 i; i < wallets.length; ++i) _payOrHold(token, wallets[i], _release(token, wallets[i]));
    }

    /// @inheritdoc IDonationManager
    function pledge(uint256 orgId, address token, uint256 amount) external {
        _entry(orgId);

        pledged[msg.sender][orgId][token] = amount;

        emit PledgeSet(msg.sender, orgId, token, amount);
    }

    /// @inheritdoc IDonationManager
    function donateFromWinnings(
        address donor,
        uint256 orgId,
        address token,
        uint256 amount,
        uint256 totalWinnings
    ) external onlyRole(DONATION_MANAGER_ROLE) nonReentrant {
        if (amount > totalWinnings) revert InvalidDonationAmount();
        // An allowance alone is no consent: the donor may have given it for donations of its own choosing.
        uint256 left = pledged[donor][orgId][token];
        if (amount > left) revert PledgeExceeded(amount, left);

        pledged[donor][orgId][token] = left - amount;

        emit DonationFromWinnings(orgId, donor, amount, token, totalWinnings);

        _giveToken(donor, orgId, token, amount);
    }

    /// @inheritdoc IDonationManager
    function getOrganization(uint256 orgId) external view returns (Organization memory) {
        Entry storage e = _entry(orgId);
        uint256 raised = raisedIn(orgId, countedToken(orgId));
        return Organization(e.name, e.cause, e.imgUrl, e.description, raised, e.wallet, e.verified);
    }

    /// @inheritdoc IDonationManager
    function getVerifiedByCause(string calldata cause) external view returns (uint16[] memory) {
        return _verifiedByCause[cause];
    }

    /// @inheritdoc IDonationManager
    function raisedIn(uint256 orgId, address token) public view returns (uint256) {
        return _raised(orgId, _entry(orgId).cause, token);
    }

    /// @inheritdoc IDonationManager
    function countedToken(uint256 orgId) public view returns (address) {
        Entry storage entry = _entry(orgId);
        return entry.unit.isSet ? entry.unit.token : _causeUnits[entry.cause].token;
    }

    function _giveToken(address donor, uint256 orgId, address token, uint256 amount) private {
        if (token.code.length == 0) revert InvalidTokenAddress();
        address wallet = _credit(orgId, token, amount);

        Assets.pull(token, donor, amount);
        Assets.send(token, wallet, amount);
    }

    function _split(uint16[] memory ids, address token, uint256 amount) private {
        bool payNow = ids.length <= MAX_PAYMENTS;
        for (uint256 i; i < ids.length; ++i) {
            uint256 part = amount / ids.length + (i == ids.length - 1 ? amount % ids.length : 0);
            if (part == 0) continue;
            address wallet = _entries[ids[i]].wallet;

            emit DonationMade(ids[i], msg.sender, part, token);

            if (payNow) _payOrHold(token, wallet, part);
            else unpaid[token][wallet] += part;
        }
        if (!payNow) totalUnpaid[token] += amount;
    }

    function _credit(uint256 orgId, address token, uint256 amount) private returns (address wallet) {
        Entry storage entry = _verified(orgId);
        if (amount == 0) revert InvalidDonationAmount();

        _propose(entry.unit, token);
        _addDirect(orgId, token, amount);
        return entry.wallet;
    }

    /// @dev Anyone can make a token, so only one that the operator has allowed becomes a unit unasked.
    function _propose(Unit storage unit, address token) private {
        if (unit.isSet) return;
        if (token == ETH || treasury == address(0) || ITreasuryLink(treasury).isTokenAllowed(token))
            (unit.isSet, unit.token) = (true, token);
    }

    function _remove(uint16[] storage ids, uint256 orgId) private {
        uint256 index;
        while (ids[index] != orgId) ++index;
        ids[index] = ids[ids.length - 1];
        ids.pop();
    }

    function _entry(uint256 orgId) private view returns (Entry storage) {
        if (orgId >= organizationCount) revert InvalidOrganizationId();
        return _entries[orgId];
    }

    function _verified(uint256 orgId) private view returns (Entry storage entry) {
        entry = _entry(orgId);
        if (!entry.verified) revert OrganizationNotVerified();
    }

    function _isText(string calldata text) private pure returns (bool) {
        return bytes(text).length != 0 && bytes(text).length <= MAX_TEXT_LENGTH;
    }
}
