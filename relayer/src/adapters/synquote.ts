// Synquote's account and listings API, over the options exchange.
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { RevertError } from "../../../sdk/core";
import { CENT, type OptionPosition, toJsonNumber } from "../../../sdk/options";
import type { OptionPositionReport } from "../../../sdk/relayer";
import { Refusal } from "../core/refusal";
import { route } from "../http/route";
import { address } from "../http/schemas";
import { readOpen, readSettled, readTrades } from "../options/accounts";
import { abs } from "../options/basis";
import type { DeskOf } from "../options/desk";
import { readChain } from "../options/listings";
import type { Slice } from "../options/queries/changes";
import { symbol } from "../options/routes/schemas";
import { healthNumber } from "../options/server";
import type { Database } from "../store/database";

const PAGE_SIZE = 1_000;

const held = z.object({ instrument_name: z.string(), side: z.enum(["LONG", "SHORT"]), size: z.number() });
const position = held.extend({ average_basis: z.number() });

export function synquoteRoutes(server: FastifyInstance, db: Database, deskOf: DeskOf, ownNetwork: string): void {
  const error = `Expected "${ownNetwork}", which is this deployment's name`;
  const network = z.string(error).refine((name) => name.toLowerCase() === ownNetwork.toLowerCase(), error);
  const ofAccount = z.object({ address, network });
  const paged = ofAccount.extend({ offset: z.coerce.number().int().min(0).max(1e9).default(0) });

  route(server, "GET /synquote/account/status", {
    summary: "An options account's health, margins and cash",
    query: ofAccount,
    answer: z.object({
      ...{ account_health_factor: z.number(), usdc_balance: z.number() },
      ...{ maintenance_margin: z.number(), initial_margin: z.number() },
    }),
    async handle({ query }) {
      const { options, view, at } = deskOf().chain;
      const { cash, initial, maintenance, healthFactor } = await view
        .ask(`optionAccount ${query.address}`, () => options.contract.getAccount(query.address, at))
        .catch((failure) => Promise.reject(failure instanceof RevertError ? noMargin(failure) : failure));
      return {
        account_health_factor: healthNumber(healthFactor),
        maintenance_margin: dollars(maintenance),
        initial_margin: dollars(initial),
        usdc_balance: dollars(cash),
      };
    },
  });

  // Synquote documents this one under both.
  for (const prefix of ["/synquote", "/synquote/positions"] as const)
    route(server, `GET ${prefix}/account/positions/open`, {
      summary: "An account's open options",
      query: paged,
      answer: z.array(position),
      handle: async ({ query }) =>
        (await readOpen(db, deskOf().chain, query.address)).slice(query.offset).map(toPosition),
    });

  route(server, "GET /synquote/account/positions/settled", {
    summary: "An account's settled options, earliest expiry first",
    query: paged,
    answer: z.array(position.extend({ settlement_price: z.number(), pl: z.number() })),
    async handle({ query }) {
      return (await readSettled(db, deskOf().chain, query.address, sliceOf(query))).map((each) => ({
        ...toPosition(each),
        settlement_price: toJsonNumber(each.settlementPrice),
        pl: dollars(each.pnl),
      }));
    },
  });

  route(server, "GET /synquote/account/trades", {
    summary: "An account's option trades and liquidations, oldest first",
    query: paged,
    answer: z.array(held.extend({ basis: z.number(), timestamp: z.int(), pnl: z.number() })),
    async handle({ query }) {
      return (await readTrades(db, deskOf().chain, query.address, sliceOf(query))).map((each) => ({
        ...toHeld(each),
        basis: dollars(each.size > 0n ? -each.cash : each.cash),
        timestamp: Number(each.time),
        pnl: dollars(each.pnl),
      }));
    },
  });

  route(server, "GET /synquote/listings", {
    summary: "The instruments that have a bid or an ask",
    query: z.object({ network, market: symbol }),
    answer: z.array(held.pick({ instrument_name: true })),
    async handle({ query }) {
      const { instruments } = await readChain(deskOf().chain, deskOf().servers, query.market);
      return instruments.map(({ instrument }) => ({ instrument_name: instrument }));
    },
  });
}

function sliceOf({ offset }: { offset: number }): Slice {
  return { offset, limit: PAGE_SIZE, order: "oldest" };
}

function toHeld({ instrument, size }: OptionPosition & { instrument: string }): z.output<typeof held> {
  return { instrument_name: instrument, side: size > 0n ? "LONG" : "SHORT", size: toJsonNumber(abs(size)) };
}

function toPosition(report: OptionPositionReport): z.output<typeof position> {
  return { ...toHeld(report), average_basis: dollars(report.averageBasis) };
}

/** To the nearest cent. A half goes away from zero, so that the two sides of a trade agree. */
function dollars(amount: bigint): number {
  return toJsonNumber(((amount + (amount < 0n ? -CENT : CENT) / 2n) / CENT) * CENT);
}

function noMargin({ errorName }: RevertError): Refusal {
  const message = "The account is short in a market that has no usable price, so its margin is not known.";
  return new Refusal("OPTION_MARKET_CLOSED", message, { error: errorName });
}
