// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Checkpoints} from "@openzeppelin/contracts/utils/structs/Checkpoints.sol";

/// @title What each organization has raised, token by token
/// @dev A gift to a cause of 500 could not write 500 new totals in one transaction. So the equal parts of a cause's
/// gifts are added up once for the cause, and an organization has those of the rounds in which it was verified. A new
/// round starts whenever any organization's verification changes. Totals saturate, so that they never stop a gift.
abstract contract DonationTotals {
    using Checkpoints for Checkpoints.Trace208;

    mapping(uint256 orgId => mapping(address token => uint256)) private _direct;
    mapping(string cause => mapping(address token => Checkpoints.Trace208)) private _parts;
    /// @dev The last round before it was verified, then the last in which it was, and so on in turn.
    mapping(uint256 orgId => uint48[]) private _changes;
    uint48 private _round;

    function _addDirect(uint256 orgId, address token, uint256 amount) internal {
        _direct[orgId][token] = Math.saturatingAdd(_direct[orgId][token], amount);
    }

    function _addToEach(string calldata cause, address token, uint256 part) internal {
        Checkpoints.Trace208 storage parts = _parts[cause][token];
        parts.push(_round, uint208(Math.min(Math.saturatingAdd(parts.latest(), part), type(uint208).max)));
    }

    function _noteVerification(uint256 orgId) internal {
        _changes[orgId].push(_round++);
    }

    /// @dev Only views call it. It takes a step for each time that the owner has verified the organization.
    function _raised(uint256 orgId, string storage cause, address token) internal view returns (uint256 total) {
        Checkpoints.Trace208 storage parts = _parts[cause][token];
        uint48[] storage changes = _changes[orgId];
        for (uint256 i; i < changes.length; i += 2) {
            uint48 last = i + 1 < changes.length ? changes[i + 1] : _round;
            total += parts.upperLookup(last) - parts.upperLookup(changes[i]);
        }
        return Math.saturatingAdd(total, _direct[orgId][token]);
    }
}
