import { AbiCoder, TypedDataEncoder, Wallet, ZeroHash } from "ethers";
import type { Logger } from "pino";
import { withTypedErrors } from "../../../sdk/core";
import { betTypedData, packRoute, requireSignaturesFit } from "../../../sdk/exchange";
import { saleTypedData } from "../../../sdk/markets";
import type { ClaimRequest, Relayed, RelayedClaims, SignedBet, SignedSale, SponsorTerms } from "../../../sdk/relayer";
import { marketsOf } from "../bets/deployed";
import type { Sources } from "../bets/depth";
import { requireListing } from "../bets/listing";
import { sharesPerUnit } from "../bets/pricing/pool";
import { BET_ROUTER } from "../bets/transactions";
import type { Indexer } from "../chain/indexer";
import { unwrapped } from "../chain/signers";
import type { Config } from "../core/config";
import { Refusal } from "../core/refusal";
import { missingApprovals, needsAdvance } from "./advances";
import { Budget, hasPaidFee, today } from "./budget";
import { requireRouter, requireSignedSales } from "./features";
import { Outbox } from "./outbox";
import { readPayouts } from "./payouts";
import { Tariff } from "./tariff";

const PERMIT = "(uint256 value,uint256 deadline,uint8 v,bytes32 r,bytes32 s)";
const NO_PERMIT = { value: 0n, deadline: 0n, v: 0, r: ZeroHash, s: ZeroHash };

/** Sends bettors' signed bets and sales, and their claims, at the operator's expense. A `caller` is who asks. */
export class Sponsor {
  readonly tariff: Tariff;
  private readonly budget: Budget;
  private readonly outbox: Outbox;
  private hasApproved = false;

  constructor(
    private readonly sources: Sources,
    private readonly indexer: Indexer,
    privateKey: string,
    settings: Pick<Config, "SBET_SPONSOR_WEI_PER_DAY" | "SBET_SPONSOR_TOKENS" | "SBET_STUCK_MS">,
    log: Logger,
  ) {
    const wallet = new Wallet(privateKey);
    this.tariff = new Tariff(wallet.address, settings.SBET_SPONSOR_TOKENS);
    this.budget = new Budget(wallet.address, settings.SBET_SPONSOR_WEI_PER_DAY);
    this.outbox = new Outbox(sources.db, sources.chain.provider, wallet, this.budget, settings.SBET_STUCK_MS, log);
  }

  async terms(): Promise<SponsorTerms> {
    const { tariff, budget } = this;
    return {
      enabled: true,
      sender: tariff.sender,
      tokens: tariff.tokens.map(({ token, relayFee, minPayout }) => ({ token, relayFee, minPayout })),
      budget: { weiPerDay: budget.weiPerDay, weiSpent: await budget.spent(this.sources.db) },
    };
  }

  /** Follows its pending transactions, and at first approves the router for its advances. */
  async work(): Promise<void> {
    const [{ indexer }, { router }] = [this, this.sources.chain.bets];
    await this.outbox.flush();
    if (this.hasApproved || !router || !indexer.isReady) return;

    const errands = await missingApprovals(indexer.view, router, this.tariff);
    for (const errand of errands) await this.outbox.send(errand);
    this.hasApproved = errands.length === 0;
  }

  async bet(signed: SignedBet, caller: string): Promise<Relayed> {
    const [{ chain, db }, { view }] = [this.sources, this.indexer];
    const { bet, route, relay } = signed;
    const router = requireRouter(chain);
    requireSignaturesFit(route.orders, chain.bets.hasLongSignatures);
    const signature = await unwrapped(chain, relay.account, signed.signature);
    await requireListing(db, view, bet.matchId);
    return this.outbox.send({
      id: TypedDataEncoder.hash(...betTypedData(chain.chainId, router, signed, relay)),
      ...{ kind: "bet", account: relay.account, matchId: bet.matchId, caller, relayFee: relay.relayFee },
      feeInWei: this.tariff.of(bet.token).feeInWei,
      prepare: async () => {
        this.tariff.checkSigned(view, bet.token, relay, {
          payout: bet.minPayout,
          deadline: bet.deadline,
          isCashOut: bet.closeOnly,
        });
        const advance = await needsAdvance(view, router, bet, relay);
        const call = [bet, packRoute(route), relay, signature, permitOf(signed), advance] as const;
        return { to: router, data: BET_ROUTER.encodeFunctionData("placeSignedBet", [...call]) };
      },
    });
  }

  async sale({ sale, relay, signature: given }: SignedSale, caller: string): Promise<Relayed> {
    const [{ chain }, { view }] = [this.sources, this.indexer];
    const { amm, ammAddress, contract } = marketsOf(chain);
    requireSignedSales(chain);
    const signature = await unwrapped(chain, relay.account, given);
    const matchId = await withTypedErrors(() => contract.getOutcomeMatchId(sale.marketId, sale.outcomeIndex));
    const { token } = await view.market(sale.marketId);
    return this.outbox.send({
      id: TypedDataEncoder.hash(...saleTypedData(chain.chainId, ammAddress, sale, relay)),
      ...{ kind: "sale", account: relay.account, matchId, caller, relayFee: relay.relayFee },
      feeInWei: this.tariff.of(token).feeInWei,
      prepare: async () => {
        const payout = sale.shares / (await sharesPerUnit(view, token));
        this.tariff.checkSigned(view, token, relay, { payout, deadline: sale.deadline, isCashOut: true });
        return { to: ammAddress, data: amm.interface.encodeFunctionData("sellSigned", [sale, relay, signature]) };
      },
    });
  }

  versionsOf(hash: string): Promise<string[]> {
    return this.outbox.versionsOf(hash);
  }

  /** There is no fee: the contracts pay the whole to its owner, whoever calls. */
  async claim(request: ClaimRequest, caller: string): Promise<RelayedClaims> {
    const { matchId, token, account } = request;
    const { minPayout } = this.tariff.of(token);
    const payouts = await readPayouts(this.sources, this.indexer.view, request);
    if (payouts.length === 0)
      throw new Refusal("NO_POSITION", "The match is not final, or owes the account nothing in this token.");

    // What is left of a sponsored bet is paid however little it is.
    const total = payouts.reduce((sum, { payout }) => sum + payout, 0n);
    if (total < minPayout && !(await hasPaidFee(this.sources.db, account, matchId)))
      this.tariff.checkPayout(token, total);

    const claims: RelayedClaims["claims"] = [];
    for (const { venue, payout, subject, call } of payouts) {
      const kind = venue === "book" ? "claim" : "redemption";
      // A payout that its token refuses is tried once a day.
      const id = `${kind} ${subject} ${token} ${account} ${today()}`;
      const errand = { id, kind, account, matchId, caller, relayFee: 0n, feeInWei: 0n } as const;
      claims.push({ venue, payout, ...(await this.outbox.send({ ...errand, prepare: async () => call })) });
    }
    return { claims };
  }
}

function permitOf({ permit }: SignedBet): typeof NO_PERMIT {
  return permit === undefined ? NO_PERMIT : AbiCoder.defaultAbiCoder().decode([PERMIT], permit)[0].toObject();
}
