import proxyBuild from "@chainlink/contracts/abi/v0.6/EACAggregatorProxy.json";
import fluxBuild from "@chainlink/contracts/abi/v0.6/FluxAggregator.json";
import { Contract, ContractFactory, ZeroAddress } from "ethers";
import { secondOf } from "../support/chain";

const MOST = 2n ** 190n;

/** Chainlink's own aggregator behind its own proxy. `owner` is the one oracle, and `rounds` is all that it reported. */
export async function deployChainlink(owner, decimals = 8) {
  const deploy = async ({ compilerOutput: { abi, evm } }, ...args) =>
    (await new ContractFactory(abi, evm.bytecode.object, owner).deploy(...args)) as Contract;
  const [aggregators, rounds] = [[], []];

  /** The next phase's aggregator, which can report before the proxy takes it up. */
  const addAggregator = async () => {
    const aggregator = await deploy(fluxBuild, ZeroAddress, 0, 600, ZeroAddress, -MOST, MOST, decimals, "ETH / USD");
    await aggregator.changeOracles([], [owner], [owner], 1, 1, 0);
    aggregators.push(aggregator);
  };
  await addAggregator();
  const proxy = await deploy(proxyBuild, aggregators[0], ZeroAddress);

  return {
    ...{ proxy, address: proxy.target as string, rounds, addAggregator },
    /** By default to the newest aggregator. */
    async report(answer, phase = aggregators.length) {
      const number = rounds.filter((round) => round.phase === phase).length + 1;
      const time = await secondOf(aggregators[phase - 1].submit(number, answer));
      rounds.push({ phase, id: (BigInt(phase) << 64n) + BigInt(number), answer: BigInt(answer), time });
    },
    async changePhase() {
      await proxy.proposeAggregator(aggregators.at(-1));
      await proxy.confirmAggregator(aggregators.at(-1));
    },
  };
}
