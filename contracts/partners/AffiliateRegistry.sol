// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {Owned} from "../common/Owned.sol";
import {Affiliate} from "./Affiliate.sol";
import {IAffiliateRegistry} from "./interfaces/IAffiliateRegistry.sol";

/// @title Creates the Affiliate contracts, and knows them from imitations
contract AffiliateRegistry is IAffiliateRegistry, Owned {
    uint256 private constant MAX_PERCENTAGE = 0.1e18;

    address private immutable TEMPLATE = address(new Affiliate());
    address private immutable DEFAULT_AFFILIATE;
    uint256 private immutable PROTOCOL_PERCENTAGE;

    /// @inheritdoc IAffiliateRegistry
    address public protocolBeneficiary;
    /// @inheritdoc IAffiliateRegistry
    mapping(address affiliateContract => bool) public isValidAffiliate;

    constructor(address initialOwner, address beneficiary, uint256 percentage) Ownable(initialOwner) {
        if (percentage > MAX_PERCENTAGE) revert PercentageTooHigh();
        PROTOCOL_PERCENTAGE = percentage;
        _setProtocolBeneficiary(beneficiary);
        DEFAULT_AFFILIATE = registerAffiliate(beneficiary, 0);
    }

    /// @inheritdoc IAffiliateRegistry
    function setProtocolBeneficiary(address beneficiary) external onlyOwner {
        _setProtocolBeneficiary(beneficiary);
    }

    /// @inheritdoc IAffiliateRegistry
    function defaultAffiliate() external view returns (address) {
        return DEFAULT_AFFILIATE;
    }

    /// @inheritdoc IAffiliateRegistry
    function protocolPercentage() external view returns (uint256) {
        return PROTOCOL_PERCENTAGE;
    }

    /// @inheritdoc IAffiliateRegistry
    function registerAffiliate(address beneficiary, uint256 percentage) public returns (address affiliateContract) {
        if (percentage > MAX_PERCENTAGE) revert PercentageTooHigh();

        affiliateContract = Clones.cloneWithImmutableArgs(TEMPLATE, abi.encode(beneficiary, percentage));
        isValidAffiliate[affiliateContract] = true;
        // After the line above, so that a clone cannot be its own beneficiary.
        _checkBeneficiary(beneficiary);

        emit AffiliateRegistered(affiliateContract);
    }

    function _setProtocolBeneficiary(address beneficiary) private {
        _checkBeneficiary(beneficiary);

        protocolBeneficiary = beneficiary;

        emit ProtocolBeneficiarySet(beneficiary);
    }

    function _checkBeneficiary(address beneficiary) private view {
        if (beneficiary == address(0) || beneficiary == address(this) || isValidAffiliate[beneficiary])
            revert InvalidBeneficiary();
    }
}
