import { setTimeout as sleep } from "node:timers/promises";
import { parseEther } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import WebSocket from "ws";
import { sampleMaker } from "../../../examples/maker";
import { laddersFor } from "../../../examples/swapMaker";
import { buildMatch, Relayer } from "../../../sdk";
import { chainTime, DAY } from "../../time";
import { connectLocally } from "../deployment";
import { connectSwaps } from "../swaps";
import { priceBetBooks } from "./options";

const REFILL_MS = 5_000;
const MAKER_ACCOUNT = 6;

/** Lists a match, and has the sample maker keep every book full and quote every swap. */
export async function runSampleMaker(hre: HardhatRuntimeEnvironment, url: string): Promise<void> {
  const { accounts, exchange } = await connectLocally(hre);
  const relayer = new Relayer(url, { apiKey: "local", retries: 8, WebSocket });
  const match = buildMatch({
    details: "Kestrel Bay score first in their next match",
    graders: accounts.slice(3, 6).map((grader) => grader.address),
    quorum: 2,
    recoveryDeadline: (await chainTime(hre)) + 365 * DAY,
  });
  await exchange.commitRecovery(match);
  await relayer.listMatch(match);

  const account = accounts[MAKER_ACCOUNT];
  const { approvals, quotes, weth } = await connectSwaps(hre);
  await weth.connect(account).deposit({ value: parseEther("100") });
  await approvals.withRunner(account).approve(await weth.getAddress(), "unlimited");
  const maker = await relayer.connectMaker({ quotes: quotes.withRunner(account), name: "sample" });

  const fillBooks = sampleMaker(relayer, account, {}, await priceBetBooks(hre, relayer));
  const refill = async (): Promise<void> => {
    await maker.publish(laddersFor(await relayer.swapTokens()));
    await fillBooks();
  };
  await refill();
  void (async () => {
    for (let last = ""; ;) {
      await sleep(REFILL_MS);
      await refill().catch(
        ({ message }: Error) => message === last || console.error(`Sample maker: ${(last = message)}`),
      );
    }
  })();
}
