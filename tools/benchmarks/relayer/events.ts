import { loadHardhat } from "../../../scripts/cli";
import { serveChain } from "../../../scripts/local/serve";
import { Relayer } from "../../../sdk";
import { openSeason } from "./season";
import { type Row, withRelayer } from "./stack";
import { medianMs } from "./timing";

const [FEW, MANY, PAGE] = [200, 2_000, 50];
const TARGET_SLOW_DOWN = 2;

/** A page of events with prices. */
export async function benchEvents(): Promise<Row[]> {
  const hre = await loadHardhat();
  const growTo = await openSeason(hre);

  return withRelayer(await serveChain(hre), async (url) => {
    const relayer = new Relayer(url, { apiKey: "local", retries: 8 });
    const readPage = async (): Promise<void> => {
      const lines = (await relayer.events({ status: "open", limit: PAGE })).items.flatMap((event) => event.lines);
      if (lines.filter(({ longPrice, shortPrice }) => longPrice && shortPrice).length !== 3 * PAGE)
        throw new Error("The page lacks prices");
    };
    const newBlock = async (): Promise<unknown> => {
      await hre.network.provider.send("evm_mine");
      return relayer.leagues({ minBlock: await hre.ethers.provider.getBlockNumber() });
    };

    const times: number[][] = [];
    for (const count of [FEW, MANY]) {
      await growTo(relayer, count);
      times.push([await medianMs(readPage), await medianMs(readPage, newBlock)]);
    }
    return ["Page of events in ms", "The first after a block"].flatMap((what, at): Row[] => {
      const [few, many] = [times[0][at], times[1][at]];
      const note = `${(many / few).toFixed(2)}x, target ${TARGET_SLOW_DOWN}x`;
      return [
        [`${what}, ${FEW} open`, few, ""],
        [`${what}, ${MANY} open`, many, note, many <= TARGET_SLOW_DOWN * few],
      ];
    });
  });
}
