// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Participation} from "./Participation.sol";
import {SubContract} from "./SubContract.sol";

/// @title One address for the orders of every SubContract
/// @notice It holds nothing and needs no approval. Its functions are those of `SubContract`, with the contract first.
contract OrderGateway is Participation, ReentrancyGuardTransient {
    /// @dev Fixed, as a view cannot measure the chain. A SubContract that needs more can be asked directly.
    uint256 private constant VIEW_GAS = 1_500_000;
    /// @dev More than a SubContract of ours gives its fill, so that it is never the one to be starved.
    uint256 private constant EXTRA_GAS = 400_000;
    uint256 private constant EXTRA_SLOTS = 4;

    /// @notice The caller of the fill under way. A SubContract reads it only when the gateway is its caller.
    address public transient taker;

    event Participated(address indexed subContract, address indexed taker);

    /// @notice The SubContract returned false.
    error ParticipationFailed();

    /// @return False if it failed, and then nothing has changed, whatever the SubContract did.
    function participate(
        SubContract subContract,
        bytes32[] calldata makerData,
        bytes32[] calldata takerData
    ) external returns (bool) {
        bytes memory fill = abi.encodeCall(this.participateOrRevert, (subContract, makerData, takerData));
        return _attempt(fill, EXTRA_GAS, EXTRA_SLOTS);
    }

    function participateOrRevert(
        SubContract subContract,
        bytes32[] calldata makerData,
        bytes32[] calldata takerData
    ) external nonReentrant {
        emit Participated(address(subContract), msg.sender);

        taker = msg.sender;
        if (!subContract.participate(makerData, takerData)) revert ParticipationFailed();
        taker = address(0);
    }

    function isValid(SubContract subContract, bytes32[] calldata makerData) external view returns (bool) {
        return _ask(subContract, abi.encodeCall(SubContract.isValid, (makerData))) == 1;
    }

    function amountRemaining(SubContract subContract, bytes32[] calldata makerData) external view returns (uint256) {
        return _ask(subContract, abi.encodeCall(SubContract.amountRemaining, (makerData)));
    }

    function makerArguments(SubContract subContract) external view returns (string memory) {
        return subContract.makerArguments();
    }

    function takerArguments(SubContract subContract) external view returns (string memory) {
        return subContract.takerArguments();
    }

    /// @dev Zero from anything that is no contract, reverts, or answers with other than one word.
    function _ask(SubContract subContract, bytes memory question) private view returns (uint256) {
        if (address(subContract).code.length == 0) return 0;
        (bool answered, bytes memory answer) = address(subContract).staticcall{gas: VIEW_GAS}(question);
        return answered && answer.length == 32 ? uint256(bytes32(answer)) : 0;
    }
}
