// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP7702Utils} from "@openzeppelin/contracts/account/utils/EIP7702Utils.sol";
import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {ERC165Checker} from "@openzeppelin/contracts/utils/introspection/ERC165Checker.sol";

/// @dev `None` is a contract that claims neither standard, or both.
enum NFTStandard {
    None,
    ERC721,
    ERC1155
}

/// @title ERC-721 and ERC-1155 behind one set of calls
library NFTs {
    function claims(address nft) internal view returns (bool is721, bool is1155) {
        is721 = ERC165Checker.supportsInterface(nft, type(IERC721).interfaceId);
        is1155 = ERC165Checker.supportsInterface(nft, type(IERC1155).interfaceId);
    }

    function standardOf(address nft) internal view returns (NFTStandard) {
        (bool is721, bool is1155) = claims(nft);
        if (is721 == is1155) return NFTStandard.None;
        return is721 ? NFTStandard.ERC721 : NFTStandard.ERC1155;
    }

    /// @notice Zero for an id that does not exist.
    function ownerOf(address nft, uint256 id) internal view returns (address) {
        try IERC721(nft).ownerOf(id) returns (address owner) {
            return owner;
        } catch {
            return address(0);
        }
    }

    function balanceOf(NFTStandard standard, address nft, uint256 id, address account) internal view returns (uint256) {
        if (standard == NFTStandard.ERC1155) return IERC1155(nft).balanceOf(account, id);
        return ownerOf(nft, id) == account ? 1 : 0;
    }

    /// @notice Whether `spender` may move an id that `owner` holds.
    function isApproved(
        NFTStandard standard,
        address nft,
        uint256 id,
        address owner,
        address spender
    ) internal view returns (bool) {
        if (IERC721(nft).isApprovedForAll(owner, spender)) return true;
        return standard == NFTStandard.ERC721 && IERC721(nft).getApproved(id) == spender;
    }

    /// @dev An EIP-7702 account has code, which may lack the hook, but its key can always move an ERC-721 on.
    function transfer(
        NFTStandard standard,
        address nft,
        uint256 id,
        uint256 amount,
        address from,
        address to
    ) internal {
        if (standard == NFTStandard.ERC1155) IERC1155(nft).safeTransferFrom(from, to, id, amount, "");
        else if (EIP7702Utils.fetchDelegate(to) != address(0)) IERC721(nft).transferFrom(from, to, id);
        else IERC721(nft).safeTransferFrom(from, to, id);
    }
}
