// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";
import {BatchTrade, IBatchSettlement} from "../interfaces/IBatchSettlement.sol";
import {BatchTrades, SigningScheme} from "./BatchTrades.sol";

/// @title Who owns a batch order, and how much of it is filled
abstract contract BatchOrders is IBatchSettlement, EIP712 {
    using BatchTrades for BatchTrade;

    /// @notice An `appData` that starts with these 8 bytes binds its order to the owner in its last 20. The 4 between
    /// are free. Any other order names no owner, so one signature serves every account that accepts it.
    bytes8 public constant OWNER_MARKER = bytes8(keccak256("SBET BatchSettlement owner"));

    uint256 private constant UID_LENGTH = 56;

    /// @inheritdoc IBatchSettlement
    mapping(bytes orderUid => uint256) public filledAmount;
    /// @inheritdoc IBatchSettlement
    mapping(bytes orderUid => bool) public isPreSigned;

    modifier onlyOwnerOf(bytes calldata orderUid) {
        if (orderUid.length != UID_LENGTH) revert InvalidOrderUid();
        if (address(bytes20(orderUid[32:52])) != msg.sender) revert NotOrderOwner();
        _;
    }

    /// @inheritdoc IBatchSettlement
    function setPreSignature(bytes calldata orderUid, bool signed) external onlyOwnerOf(orderUid) {
        isPreSigned[orderUid] = signed;

        emit PreSignature(msg.sender, orderUid, signed);
    }

    /// @inheritdoc IBatchSettlement
    function invalidateOrder(bytes calldata orderUid) external onlyOwnerOf(orderUid) {
        filledAmount[orderUid] = type(uint256).max;

        emit OrderInvalidated(msg.sender, orderUid);
    }

    function _recordFill(bytes memory uid, uint256 whole, uint256 executed) internal {
        uint256 filled = filledAmount[uid];
        if (filled > whole || executed > whole - filled) revert OrderFilled();
        filledAmount[uid] = filled + executed;
    }

    /// @dev Reverts unless the order is signed. A key's signature over another order gives a stranger, who has
    /// approved nothing.
    function _identify(
        BatchTrade calldata trade,
        address sellToken,
        address buyToken
    ) internal view returns (address owner, bytes memory uid) {
        bytes32 digest = _hashTypedDataV4(trade.structHash(sellToken, buyToken));
        bytes calldata signature = trade.signature;
        SigningScheme scheme = trade.scheme();

        if (scheme <= SigningScheme.EthSign) {
            (uint8 v, bytes32 r, bytes32 s) = ECDSA.parseCalldata(signature);
            (owner, , ) = ECDSA.tryRecover(
                scheme == SigningScheme.Eip712 ? digest : MessageHashUtils.toEthSignedMessageHash(digest),
                v,
                r,
                s
            );
        } else if (signature.length >= 20) {
            owner = address(bytes20(signature[:20]));
        }
        uid = abi.encodePacked(digest, owner, trade.validTo);

        if (
            owner == address(0) ||
            (bytes8(trade.appData) == OWNER_MARKER && address(uint160(uint256(trade.appData))) != owner) ||
            (scheme == SigningScheme.PreSign && !isPreSigned[uid]) ||
            (scheme == SigningScheme.Erc1271 &&
                !SignatureChecker.isValidERC1271SignatureNowCalldata(owner, digest, signature[20:]))
        ) revert InvalidOrderSignature();
    }
}
