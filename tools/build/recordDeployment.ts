// Records the transactions of a local deployment, which the system's invariant suite replays in forge.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { AbiCoder, getBytes, keccak256, ZeroAddress, ZeroHash } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { loadHardhat, runCommand } from "../../scripts/cli";
import { PERMIT2 } from "../../scripts/deploying/chains";
import { deployOnce } from "../../scripts/deploying/steps";
import { openPools } from "../../scripts/local/uniswap";

/** As test/invariants/system/Deployment.sol decodes it. */
const LAYOUT = [
  "(address from, uint64 nonce, address to, uint256 value, bytes data)[]",
  "(string name, address account, bytes32 codeHash, string artifact, bytes32 artifactHash)[]",
  "bytes",
];

runCommand(async () => {
  const hre = await loadHardhat();
  await hre.deployments.fixture();
  await deployOnce(hre, "OddToken", [6]);
  for (const name of ["OddToken", "TestToken6", "TestToken18"])
    await openPools(hre, (await hre.deployments.get(name)).address);

  // No transaction makes Permit2: its code is set directly.
  const record = [await transactions(hre), await contracts(hre), await hre.ethers.provider.getCode(PERMIT2)];
  const folder = join(hre.config.paths.cache, "forge");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "deployment.bin"), getBytes(AbiCoder.defaultAbiCoder().encode(LAYOUT, record)));
});

async function transactions({ ethers: { provider } }: HardhatRuntimeEnvironment): Promise<object[]> {
  const sent = [];
  for (let number = await provider.getBlockNumber(); number > 0; number--)
    sent.unshift(...((await provider.getBlock(number, true))?.prefetchedTransactions ?? []));
  return sent.map(({ from, nonce, to, value, data }) => ({ from, nonce, to: to ?? ZeroAddress, value, data }));
}

async function contracts(hre: HardhatRuntimeEnvironment): Promise<object[]> {
  const records = Object.entries(await hre.deployments.all()).map(async ([name, { address }]) => {
    const built = (await hre.artifacts.artifactExists(name)) ? await hre.artifacts.readArtifact(name) : undefined;
    return {
      name,
      account: address,
      codeHash: keccak256(await hre.ethers.provider.getCode(address)),
      artifact: built ? `artifacts/${built.sourceName}/${name}.json` : "",
      artifactHash: built ? keccak256(built.bytecode) : ZeroHash,
    };
  });
  return Promise.all(records);
}
