import { id, parseUnits, toQuantity, Wallet } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { orderHasher } from "../../../relayer/src/bets/hashes";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { chainTime, DAY } from "../../../scripts/time";
import { buildOrder, Direction, type Relayer, type SignedOrder } from "../../../sdk";
import { chunks } from "../../../sdk/core/chunks";
import { signFast } from "./stack";

const MAKERS = 40;

/**
 * Deploys, and gives a function that lists events until there are `count`. Each event has three lines, and each line
 * two orders a side.
 */
export async function openSeason(
  hre: HardhatRuntimeEnvironment,
): Promise<(relayer: Relayer, count: number) => Promise<void>> {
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

  let listed = 0;
  return async (relayer, count) => {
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
}
