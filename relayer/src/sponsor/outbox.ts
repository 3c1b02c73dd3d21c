// The sponsor's transactions. Each is signed and stored before it is sent, so instances that share a store never use
// one nonce twice, and a restart loses none.
import { and, asc, desc, eq, gte, max as highest, ne, sql } from "drizzle-orm";
import { type JsonRpcProvider, keccak256, Transaction, type TransactionRequest, type Wallet } from "ethers";
import type { Logger } from "pino";
import { max, withTypedErrors } from "../../../sdk/core";
import type { Relayed } from "../../../sdk/relayer";
import { gasFor, type Work } from "../chain/gasSchedule";
import { type Fees, goingFees, higherFees, mostPerGas } from "../chain/fees";
import { causeOf } from "../core/log";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { inTurn } from "../store/locks";
import { sponsored } from "../store/schema";
import { type Applicant, type Budget, type SponsoredRow, today } from "./budget";

/** A call to make once, however often it is asked for under its `id`. */
export interface Errand extends Applicant, Pick<SponsoredRow, "id" | "relayFee" | "feeInWei"> {
  /** Gives the call, or throws why it cannot be made. */
  prepare(): Promise<{ to: string; data: string }>;
}

const MOST_WORK: Work = { gas: 2_000_000n, newSlots: 50n };
const MAX_FOLLOWED = 100;
const GAS_MARGIN_PERCENT = 25n;
/** A transaction whose nonce is used, and that has no receipt after this long, was replaced. */
const REPLACED_MS = 600_000;

export class Outbox {
  private flushed: Promise<void> = Promise.resolve();

  constructor(
    private readonly db: Database,
    private readonly provider: JsonRpcProvider,
    private readonly wallet: Wallet,
    private readonly budget: Budget,
    private readonly stuckMs: number,
    private readonly log: Logger,
  ) {}

  async send(errand: Errand): Promise<Relayed> {
    await this.flush();
    const earlier = await this.find(this.db, errand.id);
    if (earlier) return earlier;

    // The node is not troubled for a caller whose part is already spent.
    await this.budget.admit(this.db, errand, 0n);
    await this.store(errand, await this.simulate(await errand.prepare()));
    await this.flush();
    return (await this.find(this.db, errand.id)) as Relayed;
  }

  /** Sends what the node does not have, and charges the budget for what has been mined. */
  flush(): Promise<void> {
    return (this.flushed = this.flushed.catch(() => undefined).then(() => this.advance()));
  }

  /** The hash of each transaction that has been signed in place of this one, or it in theirs. */
  async versionsOf(hash: string): Promise<string[]> {
    const repriced = await this.db
      .select()
      .from(sponsored)
      .where(and(gte(sponsored.day, today() - 1), ne(sponsored.replaced, "")))
      .orderBy(desc(sponsored.seq))
      .limit(MAX_FOLLOWED);
    const all = repriced.map(({ replaced, signed }) => [...replaced.split(" "), signed].map((each) => keccak256(each)));
    return [...new Set(all.find((hashes) => hashes.includes(hash)) ?? [hash])];
  }

  private simulate(call: { to: string; data: string }): Promise<Priced> {
    const { provider, wallet } = this;
    return withTypedErrors(async () => {
      const [gas, fees, nonce, balance, { chainId }] = await Promise.all([
        provider.estimateGas({ ...call, from: wallet.address }),
        goingFees(provider),
        provider.getTransactionCount(wallet.address, "pending"),
        provider.getBalance(wallet.address),
        provider.getNetwork(),
      ]);
      const gasLimit = gas + (gas * GAS_MARGIN_PERCENT) / 100n;
      const maxWei = gasLimit * mostPerGas(fees);
      return { request: { ...call, ...fees, gasLimit, chainId }, gas, maxWei, nonce, balance };
    });
  }

  private async store(errand: Errand, { request, gas, maxWei, balance, nonce: unused }: Priced): Promise<void> {
    const mostGas = await gasFor(this.provider, MOST_WORK);
    if (gas > mostGas)
      throw new Refusal("INVALID_REQUEST", `It takes ${gas} gas, and the sponsor pays for at most ${mostGas}.`);
    const { id, kind, account, matchId, caller, relayFee, feeInWei } = errand;
    const sender = this.wallet.address;

    await inTurn(this.db, "sponsor", async (tx) => {
      if (await this.find(tx, id)) return;
      const hasStanding = await this.budget.admit(tx, errand, maxWei);
      if (balance < maxWei + (await this.budget.spent(tx, eq(sponsored.status, "pending"))))
        throw new Refusal("SPONSOR_LACKS_FUNDS", "The sponsor has too little ETH. Send the transaction yourself.");

      const [{ last }] = await tx
        .select({ last: highest(sponsored.nonce) })
        .from(sponsored)
        .where(eq(sponsored.sender, sender));
      const nonce = Math.max(unused, (last ?? -1) + 1);
      const signed = await this.wallet.signTransaction({ ...request, nonce });
      await tx.insert(sponsored).values({
        ...{ id, kind, account, matchId, caller, relayFee, feeInWei, hasStanding },
        ...{ sender, nonce, signed, day: today(), charge: maxWei, status: "pending" },
      });
    });
  }

  private async advance(): Promise<void> {
    const { db, provider } = this;
    const isOwn = eq(sponsored.sender, this.wallet.address);
    const pending = await db
      .select()
      .from(sponsored)
      .where(and(isOwn, eq(sponsored.status, "pending")));
    if (pending.length === 0) return;

    // After a reorg these include some that had been mined, whose nonces the later ones wait for.
    const mined = await withTypedErrors(() => provider.getTransactionCount(this.wallet.address, "latest"));
    const unmined = await db
      .select()
      .from(sponsored)
      .where(and(isOwn, gte(sponsored.nonce, mined)))
      .orderBy(asc(sponsored.nonce));
    const stuck = unmined.filter((row) => row.status === "pending" && Date.now() - +row.signedAt >= this.stuckMs);
    const going = stuck.length > 0 ? await withTypedErrors(() => goingFees(provider)) : undefined;
    for (const row of unmined)
      await this.broadcast(going && stuck.includes(row) ? await this.reprice(row, going) : row.signed);
    for (const row of pending) await this.settle(row, row.nonce < mined);
  }

  /** Signs the same call for a higher fee, if the day's budget and the balance have room. Gives the transaction to send. */
  private async reprice(row: SponsoredRow, going: Fees): Promise<string> {
    const before = Transaction.from(row.signed);
    const { to, data, gasLimit, nonce, chainId } = before;
    const fees = higherFees(before, going);
    if (!fees) return row.signed;

    const signed = await this.wallet.signTransaction({ to, data, gasLimit, nonce, chainId, ...fees });
    const [charge, replaced] = [gasLimit * mostPerGas(fees), `${row.replaced} ${row.signed}`.trim()];
    const balance = await withTypedErrors(() => this.provider.getBalance(this.wallet.address));
    return inTurn(this.db, "sponsor", async (tx) => {
      const [spent, atStake] = [
        await this.budget.spent(tx),
        await this.budget.spent(tx, eq(sponsored.status, "pending")),
      ];
      if (spent + charge - row.charge > this.budget.weiPerDay || atStake + charge - row.charge > balance)
        return row.signed;
      // Another instance may have been first.
      const isAsRead = and(eq(sponsored.id, row.id), eq(sponsored.signed, row.signed), eq(sponsored.status, "pending"));
      const changes = { signed, replaced, charge, signedAt: sql`now()` };
      return (await tx.update(sponsored).set(changes).where(isAsRead).returning()).at(0)?.signed ?? row.signed;
    });
  }

  private async broadcast(signed: string): Promise<void> {
    const hash = keccak256(signed);
    try {
      if (!(await this.provider.getTransaction(hash))) await this.provider.send("eth_sendRawTransaction", [signed]);
    } catch (error) {
      this.log.warn({ transaction: hash, cause: causeOf(error) }, "A sponsored transaction was not taken");
    }
  }

  private async settle(row: SponsoredRow, isNonceUsed: boolean): Promise<void> {
    const versions = [row.signed, ...(isNonceUsed ? row.replaced.split(" ").filter(Boolean) : [])];
    const receipts = await withTypedErrors(() =>
      Promise.all(versions.map((each) => this.provider.getTransactionReceipt(keccak256(each)))),
    );
    const at = Math.max(0, receipts.findIndex(Boolean));
    const [receipt, signed] = [receipts[at], versions[at]];
    if (!receipt && !(isNonceUsed && Date.now() - row.signedAt.getTime() > REPLACED_MS)) return;

    const outcome =
      receipt?.status === 1
        ? ({ status: "mined", charge: max(0n, receipt.fee - row.feeInWei) } as const)
        : ({ status: "reverted", charge: receipt?.fee ?? row.charge } as const);
    await this.db
      .update(sponsored)
      .set({ ...outcome, signed, day: today() })
      .where(eq(sponsored.id, row.id));
    this.log.info(
      { kind: row.kind, status: outcome.status, transaction: keccak256(signed) },
      "A sponsored transaction ended",
    );
  }

  private async find(db: Database, id: string): Promise<Relayed | undefined> {
    const [row] = await db.select().from(sponsored).where(eq(sponsored.id, id));
    return row && { hash: keccak256(row.signed), status: row.status };
  }
}

/** A simulated call, and how the sponsor's account stood. */
interface Priced {
  request: TransactionRequest;
  gas: bigint;
  maxWei: bigint;
  nonce: number;
  balance: bigint;
}
