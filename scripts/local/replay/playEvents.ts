import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { buildOrder, Direction, packOrder, type Ruling, signOrder } from "../../../sdk";
import { chunks } from "../../../sdk/core/chunks";
import { MAX_BATCH_SIZE } from "../../../sdk/core/constants";
import { lineMatchId } from "../../../sdk/sports/lines";
import { withProgress } from "../../terminal";
import { chainTime, DAY, passTime } from "../../time";
import { deployLocally, fund } from "../deployment";
import { STAKE } from "./bets";
import type { LineName, PlayedEvent } from "./lines";
import type { Totals } from "./play";

const QUORUM = 2;
/** At four bytes a character, this fits an event's 128. */
const MAX_NAME_LENGTH = 32;

/** Lists, bets on, scores, settles and claims every event on a fresh deployment. Each figure is a change of balance. */
export async function playEvents(
  hre: HardhatRuntimeEnvironment,
  played: readonly PlayedEvent[],
  names: readonly LineName[],
): Promise<Totals> {
  const { accounts, exchange, sports, token6 } = await deployLocally(hre);
  const [, bookmaker, punter] = accounts;
  const graders = accounts.slice(3, 6).map(({ address }) => address);
  const [token, now] = [await token6.getAddress(), await chainTime(hre)];
  const gainOf = async (action: () => Promise<void>): Promise<bigint> => {
    const before = await token6.balanceOf(punter);
    await action();
    return (await token6.balanceOf(punter)) - before;
  };

  // The file's dates have passed. Each event gets a second of its own, after every transaction has had one.
  const firstKickOff = now + DAY + 10 * played.length;
  const events: (PlayedEvent & { eventId: string })[] = [];
  await withProgress("Events listed", played, async (event) => {
    const [home, away] = [event.home, event.away].map((name) => [...name].slice(0, MAX_NAME_LENGTH).join(""));
    const startsAt = firstKickOff + events.length;
    const terms = { sport: "football", home, away, startsAt, deadline: startsAt + 365 * DAY, graders, quorum: QUORUM };
    events.push({
      ...event,
      eventId: (await sports.list({ ...terms, lines: event.bets.map(({ line }) => line) })).eventId,
    });
  });
  const bets = events.flatMap(({ eventId, bets: own }) =>
    own.map((bet) => ({ ...bet, matchId: lineMatchId(sports.address, eventId, bet.line) })),
  );

  // The spare unit lets the punter's stake, not the bookmaker's rounding, set the size.
  await fund(
    token6,
    bookmaker,
    bets.reduce((sum, { liability }) => sum + liability + 1n, 0n),
    exchange.address,
  );
  await fund(token6, punter, STAKE * BigInt(bets.length), exchange.address);
  const taking = exchange.contract.connect(punter);
  const place = async ({ matchId, price, liability }: (typeof bets)[number]): Promise<void> => {
    const terms = {
      maker: bookmaker.address,
      matchId,
      token,
      price,
      amount: liability + 1n,
      timestamp: now,
      expiry: 0,
    };
    const order = await signOrder(bookmaker, exchange.domain, buildOrder({ ...terms, direction: Direction.Short }));
    await taking.tradeWith(STAKE, 0, matchId, token, [packOrder(order)], STAKE + liability, ZeroAddress, punter);
  };
  const betsOn = (name: LineName): typeof bets => bets.filter((bet) => bet.name === name);
  const staked = new Map<LineName, bigint>();
  for (const name of names)
    staked.set(name, -(await gainOf(() => withProgress(`Bets on ${name}`, betsOn(name), place))));

  await passTime(hre, firstKickOff + played.length - (await chainTime(hre)));
  const signers = accounts.slice(3, 3 + QUORUM).map((account) => sports.withRunner(account));
  await withProgress("Scores signed", events, async ({ eventId, score }) => {
    const ruling: Ruling = score ? { kind: "score", ...score } : { kind: "void" };
    const signatures = await Promise.all(signers.map((each) => each.sign({ eventId, graders, revision: 0n }, ruling)));
    await sports.submit(eventId, ruling, signatures);
  });
  await passTime(hre, DAY);
  await withProgress("Events settled", events, ({ eventId }) => sports.settle(eventId));

  const claim = async (account: typeof punter, own: typeof bets): Promise<void> => {
    for (const batch of chunks(own, MAX_BATCH_SIZE))
      await exchange.contract.connect(account).batchClaimPositions(
        batch.map(({ matchId }) => matchId),
        batch.map(() => token),
      );
  };
  const totals = { staked: 0n, returned: 0n, lines: {} as NonNullable<Totals["lines"]> };
  for (const name of names) {
    const line = { staked: staked.get(name) ?? 0n, returned: await gainOf(() => claim(punter, betsOn(name))) };
    totals.lines[name] = line;
    totals.staked += line.staked;
    totals.returned += line.returned;
  }
  await claim(bookmaker, bets);
  return { ...totals, escrow: await token6.balanceOf(exchange.address) };
}
