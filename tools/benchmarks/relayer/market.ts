import { setImmediate } from "node:timers/promises";
import { id, parseUnits, toQuantity, type TypedDataDomain, Wallet } from "ethers";
import { orderHasher } from "../../../relayer/src/bets/hashes";
import { loadHardhat } from "../../../scripts/cli";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { serveChain, type ServedChain } from "../../../scripts/local/serve";
import { chainTime, DAY } from "../../../scripts/time";
import { buildMatch, buildOrder, Direction, type Match, type SignedOrder } from "../../../sdk";
import { signFast } from "./stack";

export interface BenchMarket extends ServedChain {
  match: Match;
  token: string;
  domain: TypedDataDomain;
  /** The next orders: all in one book, from each maker in turn, at scattered prices that do not cross. */
  sign(count: number): Promise<SignedOrder[]>;
}

const ORDERS_PER_MAKER = 500;

/** A served chain with one match, and enough funded makers for `orders`. */
export async function openMarket(orders: number): Promise<BenchMarket> {
  const hre = await loadHardhat();
  const { accounts, exchange, token6 } = await deployLocally(hre);
  const timestamp = await chainTime(hre);
  const match = buildMatch({
    details: "Benchmark",
    graders: [accounts[0].address],
    quorum: 1,
    recoveryDeadline: timestamp + DAY,
  });
  await exchange.commitRecovery(match);

  const makers = Array.from(
    { length: orders / ORDERS_PER_MAKER },
    (_, index) => new Wallet(id(`maker ${index}`), hre.ethers.provider),
  );
  for (const maker of makers) {
    await hre.network.provider.send("hardhat_setBalance", [maker.address, toQuantity(10n ** 18n)]);
    await fund(token6, maker, parseUnits("1000000", 6), exchange.address);
  }

  const [token, hash] = [await token6.getAddress(), orderHasher(exchange.domain)];
  let nonce = 0;
  const next = (): SignedOrder => {
    const { address: maker, privateKey } = makers[++nonce % makers.length];
    const [direction, offset] = [nonce % 2, 1 + ((nonce * 7_919) % 400_000) * 1_000];
    const price = 500_000_000 + (direction === Direction.Long ? -offset : offset);
    const order = buildOrder({
      maker,
      token,
      matchId: match.matchId,
      amount: 10_000_000,
      price,
      direction,
      timestamp,
      nonce,
    });
    return { ...order, signature: signFast(hash(order), privateKey) };
  };
  const sign = async (count: number): Promise<SignedOrder[]> => {
    const signed = [];
    // The chain is served from this process, and must go on answering.
    while (signed.length < count) if (signed.push(next()) % 100 === 0) await setImmediate();
    return signed;
  };
  return {
    ...(await serveChain(hre)),
    match,
    token,
    domain: exchange.domain,
    sign,
  };
}
