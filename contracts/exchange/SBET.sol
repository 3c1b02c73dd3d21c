// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {SBETClaims} from "./mixins/SBETClaims.sol";
import {SBETResolvers} from "./mixins/SBETResolvers.sol";
import {SBETResults} from "./mixins/SBETResults.sol";
import {SBETTrading} from "./mixins/SBETTrading.sol";

/// @title SBET, a betting exchange over signed orders
/// @notice Makers sign orders off chain. A fill locks both stakes here until the match has a result, and then each
/// side claims its share. The interfaces in `interfaces/` document every function.
contract SBET is SBETTrading, SBETResults, SBETResolvers, SBETClaims {
    constructor(address initialOwner, address initialTreasury) Ownable(initialOwner) EIP712("SBET", "1") {
        _setTreasury(initialTreasury);
    }

    receive() external payable {
        revert DirectETHNotAccepted();
    }

    fallback() external payable {
        revert DirectCallNotSupported();
    }
}
