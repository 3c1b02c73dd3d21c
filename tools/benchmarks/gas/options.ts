import { MinInt256, parseEther, type Signer, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { optionsDomain, signOptionQuote } from "../../../sdk";
import { OptionsExchange__factory, type TestFeed, TestFeed__factory } from "../../../typechain-types";
import { FAR_FUTURE, type GasFigures, gasOf, type Suite } from "./scenario";

/** A mark's gas depends on the time left, so the clock is set. This is 08:00 UTC. */
const START = FAR_FUTURE - (FAR_FUTURE % DAY) - 100 * DAY + 8 * 3_600;
const [MOST_POSITIONS, MOST_MARKETS] = [32, 16];

/** The maker and the taker hold the same instruments, and the taker's last trade is measured. Then the price jumps. */
async function measure(
  hre: HardhatRuntimeEnvironment,
  positions: number,
  markets: number,
): Promise<[trade: number, liquidation: number]> {
  const { accounts, token18 } = await deployLocally(hre);
  const [admin, taker, maker, liquidator] = accounts;
  const setClock = (time: number): Promise<unknown> => hre.network.provider.send("evm_setNextBlockTimestamp", [time]);
  await setClock(START);

  const feeds: TestFeed[] = [];
  while (feeds.length < markets) feeds.push(await new TestFeed__factory(admin).deploy("", 2_000e8));
  const terms = feeds.map((feed, id) => ({ symbol: `M${id}`, feed, maxAge: DAY, vol: parseEther("0.6") }));
  const options = await new OptionsExchange__factory(admin).deploy(admin, token18, ZeroAddress, terms);
  const domain = optionsDomain((await hre.ethers.provider.getNetwork()).chainId, await options.getAddress());
  const deposit = async (account: Signer, dollars: number): Promise<void> => {
    await fund(token18, account, parseEther(`${dollars}`), await options.getAddress());
    await options.connect(account).deposit(account, parseEther(`${dollars}`));
  };
  await deposit(taker, 100_000);
  await deposit(maker, 400 * positions);
  await deposit(liquidator, 1_000_000);

  let trade = 0;
  for (let index = 0; index < positions; index++) {
    const quote = {
      ...{ maker: maker.address, taker: taker.address, nonce: BigInt(index), deadline: BigInt(FAR_FUTURE) },
      ...{ marketId: BigInt(index % markets), expiry: BigInt(START + 30 * DAY), isCall: true },
      ...{ strike: parseEther(`${2_000 + 10 * index}`), size: parseEther("1"), premium: parseEther("100") },
    };
    await setClock(START + 1_000 + 100 * index);
    trade = await gasOf(options.connect(taker).trade(quote, await signOptionQuote(maker, domain, quote)));
  }

  for (const feed of feeds) await feed.report(3_600e8);
  await setClock(START + 10_000);
  return [trade, await gasOf(options.connect(liquidator).liquidate(maker, parseEther("0.9"), MinInt256))];
}

export const optionSuite: Suite = async (hre) => {
  const figures: GasFigures = {};
  for (const [name, positions, markets] of [
    ["1", 1, 1],
    ["32", MOST_POSITIONS, 1],
    ["32 in 16 markets", MOST_POSITIONS, MOST_MARKETS],
  ] as const)
    [figures[`option trade ${name}`], figures[`liquidate ${name}`]] = await measure(hre, positions, markets);
  return figures;
};
