// Wormhole's own core contract, with 19 guardians of the tests' and a stand-in for the API that serves their messages.
import { once } from "node:events";
import { createServer } from "node:http";
import { ethers } from "../chains/stack";

export const QUORUM = 13;
export const MESSAGE_FEE = 100n;

/** The package is an ES module, which a compiled `import()` would try to require. */
const load = new Function("url", "return import(url)");
const guardiansOf = (set) =>
  Array.from({ length: 19 }, (_, at) => new ethers.Wallet(ethers.id(`Guardian ${set} ${at}`)));
const word = (value) => ethers.toBeHex(value, 32);
const slotOfSet = (set) => BigInt(ethers.keccak256(ethers.concat([word(set), word(2)])));

/** Puts the core at `address`, as its proxy is after the set-up that Wormhole's deployer runs. */
export async function installWormhole(signer, address: string, wormholeChain: number) {
  const { provider } = signer;
  const { ethers_contracts } = await load(`file://${require.resolve("@wormhole-foundation/sdk-evm-core")}`);
  const { abi, bytecode } = ethers_contracts.Implementation__factory;
  await provider.send("anvil_setCode", [address, await provider.call({ data: bytecode })]);
  const store = (slot, value) => provider.send("anvil_setStorageAt", [address, word(slot), word(value)]);

  /** Makes this the present set. Those before it have expired. */
  const appoint = async (set: number) => {
    const keys = BigInt(ethers.keccak256(word(slotOfSet(set))));
    await store(slotOfSet(set), 19);
    await Promise.all(guardiansOf(set).map((guardian, at) => store(keys + BigInt(at), guardian.address)));
    await store(3, set);
  };
  await Promise.all([store(0, wormholeChain), store(7, MESSAGE_FEE), store(8, (await provider.getNetwork()).chainId)]);
  await appoint(0);
  return { core: new ethers.Contract(address, abi, signer), wormholeChain, appoint };
}

export function signMessage({ chain, emitter, sequence, payload }, { set = 0, signers = QUORUM } = {}) {
  const types = ["uint32", "uint32", "uint16", "bytes32", "uint64", "uint8", "bytes"];
  const body = ethers.solidityPacked(types, [0, 0, chain, ethers.zeroPadValue(emitter, 32), sequence, 1, payload]);
  const digest = ethers.keccak256(ethers.keccak256(body));
  const signatures = guardiansOf(set)
    .slice(0, signers)
    .map((guardian, at) => {
      const { r, s, yParity } = guardian.signingKey.sign(digest);
      return ethers.solidityPacked(["uint8", "bytes32", "bytes32", "uint8"], [at, r, s, yParity]);
    });
  return ethers.concat([ethers.solidityPacked(["uint8", "uint32", "uint8"], [1, set, signers]), ...signatures, body]);
}

/** Each message is signed when it is first asked for, by the set of that time, and is 404 while `isSilent`. */
export async function serveGuardians({ core, wormholeChain }) {
  const guardians = {
    isSilent: false,
    set: 0,
    url: "",
    async published(emitter, sequence) {
      const logs = await core.queryFilter(core.filters.LogMessagePublished(emitter));
      const { args } = logs.find((log) => log.args.sequence === BigInt(sequence)) ?? {};
      return args && { chain: wormholeChain, emitter, sequence, payload: args.payload, level: args.consistencyLevel };
    },
    close: () => once(server.close(), "close"),
  };
  const signed = new Map();
  const server = createServer(async (request, response) => {
    const [, chain, emitter, sequence] =
      /^\/v1\/signed_vaa\/(\d+)\/0{24}([0-9a-f]{40})\/(\d+)$/.exec(request.url) ?? [];
    const isServed = Number(chain) === wormholeChain && !guardians.isSilent;
    const message = isServed && (await guardians.published(`0x${emitter}`, sequence).catch(() => undefined));
    if (!message) return response.writeHead(404).end('{"code":5,"message":"not found"}');
    if (!signed.has(request.url)) signed.set(request.url, signMessage(message, { set: guardians.set }));
    response.end(JSON.stringify({ vaaBytes: ethers.encodeBase64(signed.get(request.url)) }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  guardians.url = `http://127.0.0.1:${server.address().port}`;
  return guardians;
}
