// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {vm} from "../support/Vm.sol";

/// @title What the deploy steps produce
/// @notice Replays the transactions that tools/build/recordDeployment.ts saw them send, from the same accounts with the
/// same nonces, so that every contract has the same address.
abstract contract Deployment {
    struct Transaction {
        address from;
        uint64 nonce;
        address to;
        uint256 value;
        bytes data;
    }

    /// @param artifact Empty for a published contract, such as Uniswap's.
    struct Deployed {
        string name;
        address account;
        bytes32 codeHash;
        string artifact;
        bytes32 artifactHash;
    }

    string private constant RECORD = "cache/forge/deployment.bin";
    string private constant NO_RECORD = "no record of this build: run `npx ts-node tools/build/recordDeployment.ts`";
    address internal constant PERMIT2 = 0x000000000022D473030F116dDEE9F6B43aC78BA3;

    /// @dev The deployer, who holds every role.
    address internal _admin;
    mapping(string name => address) internal _at;
    /// @dev Every account that may hold funds.
    address[] internal _everyone;

    function _replay() internal {
        require(vm.exists(RECORD), NO_RECORD);
        (Transaction[] memory sent, Deployed[] memory contracts, bytes memory permit2) = abi.decode(
            vm.readFileBinary(RECORD),
            (Transaction[], Deployed[], bytes)
        );
        vm.etch(PERMIT2, permit2);
        for (uint256 i; i < sent.length; ++i) _send(sent[i]);

        for (uint256 i; i < contracts.length; ++i) {
            Deployed memory each = contracts[i];
            require(each.account.codehash == each.codeHash, string.concat("the replay made another ", each.name));
            if (each.artifactHash != 0) require(keccak256(vm.getCode(each.artifact)) == each.artifactHash, NO_RECORD);
            _everyone.push(_at[each.name] = each.account);
        }
        _everyone.push(_admin = sent[0].from);
    }

    function _send(Transaction memory sent) private {
        bytes memory data = sent.data;
        vm.setNonceUnsafe(sent.from, sent.nonce);
        vm.deal(sent.from, sent.value);
        vm.prank(sent.from);
        bool ok;
        if (sent.to != address(0)) {
            (ok, ) = sent.to.call{value: sent.value}(data);
        } else {
            assembly ("memory-safe") {
                ok := gt(create(0, add(data, 0x20), mload(data)), 0)
            }
        }
        require(ok, "a recorded transaction reverted");
    }
}
