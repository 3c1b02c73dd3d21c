import { readFileSync } from "node:fs";
import handlerArtifact from "@safe-global/safe-contracts/build/artifacts/contracts/handler/CompatibilityFallbackHandler.sol/CompatibilityFallbackHandler.json";
import batchArtifact from "@safe-global/safe-contracts/build/artifacts/contracts/libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json";
import signerArtifact from "@safe-global/safe-contracts/build/artifacts/contracts/libraries/SignMessageLib.sol/SignMessageLib.json";
import proxyArtifact from "@safe-global/safe-contracts/build/artifacts/contracts/proxies/SafeProxy.sol/SafeProxy.json";
import safeArtifact from "@safe-global/safe-contracts/build/artifacts/contracts/Safe.sol/Safe.json";
import {
  concat,
  Contract,
  ContractFactory,
  dataLength,
  getBytes,
  Signature,
  solidityPacked,
  ZeroAddress,
} from "ethers";

const [CALL, DELEGATE_CALL] = [0, 1];

/** A real Safe 1.4.1 behind its proxy, with the CompatibilityFallbackHandler. */
export async function deploySafe(owners, threshold) {
  const [sender] = owners;
  const deploy = ({ abi, bytecode }, ...args) => new ContractFactory(abi, bytecode, sender).deploy(...args);
  const proxy = await deploy(proxyArtifact, await deploy(safeArtifact));
  const handler = await deploy(handlerArtifact);
  const safe = new Contract(proxy.target, safeArtifact.abi, sender);
  await safe.setup(owners, threshold, ZeroAddress, "0x", handler, ZeroAddress, 0, ZeroAddress);

  // A Safe wants its signatures in order of address.
  const signers = owners.slice(0, threshold).sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));

  const execute = async (target, method, args, operation = CALL) => {
    const data = target.interface.encodeFunctionData(method, args);
    const fields = [target, 0, data, operation, 0, 0, 0, ZeroAddress, ZeroAddress];
    const hash = getBytes(await safe.getTransactionHash(...fields, await safe.nonce()));
    const signatures = await Promise.all(signers.map(async (signer) => Signature.from(await signer.signMessage(hash))));
    // Adding 4 to v marks a signature as `eth_sign`'s.
    return safe.execTransaction(...fields, concat(signatures.flatMap(({ r, s, v }) => [r, s, Uint8Array.of(v + 4)])));
  };

  return {
    address: safe.target,
    execute,
    /** Executes a Transaction Builder file as one transaction, through MultiSendCallOnly. */
    executeFile: async (path) => {
      const calls = JSON.parse(readFileSync(path, "utf8")).transactions.map(({ to, value, data }) =>
        solidityPacked(["uint8", "address", "uint256", "uint256", "bytes"], [CALL, to, value, dataLength(data), data]),
      );
      return execute(await deploy(batchArtifact), "multiSend", [concat(calls)], DELEGATE_CALL);
    },
    /** Approves a digest on chain, through SignMessageLib. */
    approveDigest: async (digest) => execute(await deploy(signerArtifact), "signMessage", [digest], DELEGATE_CALL),
    /** One key's 65-byte signature over a digest, wrapped as the Safe's message. */
    signDigest: async (signer, digest) =>
      signer.signTypedData(
        { chainId: await safe.getChainId(), verifyingContract: safe.target },
        { SafeMessage: [{ name: "message", type: "bytes" }] },
        { message: digest },
      ),
  };
}
