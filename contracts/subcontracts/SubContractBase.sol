// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {ITokenTransferProxy} from "../swap/interfaces/ITokenTransferProxy.sol";
import {OrderGateway} from "./OrderGateway.sol";
import {Participation} from "./Participation.sol";
import {SubContract} from "./SubContract.sol";

/// @title What our SubContracts share
/// @dev An heir writes a view and a fill that revert with the cause. This gives them the interface's manners.
abstract contract SubContractBase is SubContract, Participation, ReentrancyGuardTransient {
    /// @dev Fixed, as a view cannot measure the chain. `amountRemainingOrRevert` has no limit.
    uint256 private constant VIEW_GAS = 1_000_000;

    OrderGateway internal immutable GATEWAY;
    ITokenTransferProxy internal immutable PROXY;

    /// @notice A list has the wrong length, or a word does not fit its type.
    error MalformedArguments();
    /// @notice The proxy is the zero address, or another address is not a contract.
    error InvalidWiring();

    /// @param proxyAddress It has no code yet: it is deployed after its callers.
    constructor(address gatewayAddress, address proxyAddress) {
        if (gatewayAddress.code.length == 0 || proxyAddress == address(0)) revert InvalidWiring();
        (GATEWAY, PROXY) = (OrderGateway(gatewayAddress), ITokenTransferProxy(proxyAddress));
    }

    /// @inheritdoc SubContract
    function participate(bytes32[] calldata makerData, bytes32[] calldata takerData) external returns (bool) {
        return _attempt(abi.encodeCall(this.participateOrRevert, (makerData, takerData)), 0, 0);
    }

    /// @notice `participate`, reverting with the cause of a failure.
    function participateOrRevert(bytes32[] calldata makerData, bytes32[] calldata takerData) external nonReentrant {
        _fill(msg.sender == address(GATEWAY) ? GATEWAY.taker() : msg.sender, makerData, takerData);
    }

    /// @inheritdoc SubContract
    function isValid(bytes32[] calldata makerData) external view returns (bool) {
        return amountRemaining(makerData) != 0;
    }

    /// @notice What a taker approves. Never approve this contract itself.
    function proxy() external view returns (address) {
        return address(PROXY);
    }

    /// @inheritdoc SubContract
    function amountRemaining(bytes32[] calldata makerData) public view returns (uint256) {
        try this.amountRemainingOrRevert{gas: VIEW_GAS}(makerData) returns (uint256 amount) {
            return amount;
        } catch {
            return 0;
        }
    }

    /// @notice `amountRemaining`, reverting with the cause if the order is not valid.
    function amountRemainingOrRevert(bytes32[] calldata makerData) public view virtual returns (uint256);

    function _fill(address taker, bytes32[] calldata makerData, bytes32[] calldata takerData) internal virtual;

    function _requireLength(bytes32[] calldata data, uint256 length) internal pure {
        if (data.length != length) revert MalformedArguments();
    }

    function _toAddress(bytes32 word) internal pure returns (address) {
        if (word >> 160 != 0) revert MalformedArguments();
        return address(uint160(uint256(word)));
    }
}
