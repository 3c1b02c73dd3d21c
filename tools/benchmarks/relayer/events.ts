import { id, parseUnits, toQuantity, Wallet } from "ethers";
import { orderHasher } from "../../../relayer/src/bets/hashes";
import { loadHardhat } from "../../../scripts/cli";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { serveChain } from "../../../scripts/local/serve";
import { chainTime, DAY } from "../../../scripts/time";
import { buildOrder, Direction, Relayer, type SignedOrder } from "../../../sdk";
import { chunks } from "../../../sdk/core/chunks";
import { type Row, signFast, withRelayer } from "./stack";
import { medianMs } from "./timing";

const [FEW, MANY, PAGE] = [200, 2_000, 50];
const MAKERS = 40;
const TARGET_SLOW_DOWN = 2;

/** A page of events with prices. Each event has three lines, and each line two orders a side. */
export async function benchEvents(): Promise<Row[]> {
  const hre = await loadHardhat();
  const { accounts, exchange, sports, token6 } = await deployLocally(hre);
  const makers = Array.from({ length: MAKERS }, (_, index) => new Wallet(id(`maker ${index}`), hre.ethers.provider));
  for (const maker of makers) {
    await hre.network.provider.send("hardhat_setBalance", [maker.address, toQuantity(10n ** 18n)]);
    await fund(token6, maker, parseUnits("1000000", 6), exchange.address);
  }
  const [token, hash, timestamp] = [await token6.getAddress(), orderHasher(exchange.domain), await chainTime(hre)];
  let nonce = 0;
  const ordersOn = (matchId: bigint): SignedOrder[] =>
    [400, 450, 550, 600].map((thousandths) => {
      const { address: maker, privateKey } = makers[++nonce % MAKERS];
      const terms = { price: thousandths * 1e6, direction: thousandths < 500 ? Direction.Long : Direction.Short };
      const order = buildOrder({ ...terms, maker, token, matchId, amount: 10_000_000, timestamp, nonce });
      return { ...order, signature: signFast(hash(order), privateKey) };
    });

  return withRelayer(await serveChain(hre), async (url) => {
    const relayer = new Relayer(url, { apiKey: "local", retries: 8 });
    let listed = 0;
    const growTo = async (count: number): Promise<void> => {
      console.error(`Listing ${count - listed} events...`);
      const eventIds: string[] = [];
      for (; listed < count; listed++) {
        const teams = {
          sport: "football",
          league: `League ${listed % 20}`,
          home: `Home ${listed}`,
          away: `Away ${listed}`,
        };
        const startsAt = timestamp + DAY + ((listed * 7_919) % (30 * DAY));
        eventIds.push((await sports.list({ ...teams, startsAt, graders: [accounts[0].address], quorum: 1 })).eventId);
      }
      for (const some of chunks(eventIds, 8)) {
        const events = await Promise.all(some.map((eventId) => relayer.publishEvent(eventId)));
        const orders = events.flatMap(({ lines }) => lines.flatMap(({ matchId }) => ordersOn(matchId)));
        for (const result of await relayer.postOrders(orders)) if (result instanceof Error) throw result;
      }
    };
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
      await growTo(count);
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
