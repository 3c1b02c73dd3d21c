// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The adversary's own contract, which passes for a treasury, a hub or a module
/// @dev The handler makes calls in its name.
contract Hostile {
    bool public constant isTreasury = true;
    address public constant successor = address(0);
    address public constant treasury = address(0);

    address public integratorHub;

    function setHub(address hub) external {
        integratorHub = hub;
    }

    function isTokenAllowed(address) external pure returns (bool) {
        return true;
    }

    /* solhint-disable no-empty-blocks */
    function receiveFunds(address, uint256) external payable {}

    /// @notice Takes nothing, so as to keep the allowance.
    function depositFromTreasury(address, uint256) external payable {}

    function owedTokens() external pure returns (address[] memory none) {}

    function owedBy(address, address) external pure returns (uint256 nothing) {}

    function totalOwed(address) external pure returns (uint256 nothing) {}
    /* solhint-enable no-empty-blocks */

    /// @notice Uses up all the gas that it is given.
    function payoutIntegrator(address, address) external pure {
        assembly ("memory-safe") {
            invalid()
        }
    }
}
