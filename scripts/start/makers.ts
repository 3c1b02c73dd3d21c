import { setTimeout as sleep } from "node:timers/promises";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { fillBooks } from "../../examples/maker";
import { buildMatch, Relayer } from "../../sdk";
import { connectLocally } from "../local";
import { chainTime, DAY } from "../time";

const REFILL_MS = 5_000;
const MAKER_ACCOUNT = 6;

/** Lists a match, and has the sample maker fill every book and keep it full. */
export async function runSampleMaker(hre: HardhatRuntimeEnvironment, url: string): Promise<void> {
  const { accounts, exchange } = await connectLocally(hre);
  const relayer = new Relayer(url, { apiKey: "local", retries: 8 });
  const match = buildMatch({
    details: "Kestrel Bay score first in their next match",
    graders: accounts.slice(3, 6).map((grader) => grader.address),
    quorum: 2,
    recoveryDeadline: (await chainTime(hre)) + 365 * DAY,
  });
  await exchange.commitRecovery(match);
  await relayer.listMatch(match);

  const refill = (): Promise<void> => fillBooks(relayer, accounts[MAKER_ACCOUNT]);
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
