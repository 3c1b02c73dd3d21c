import type { ContractRunner, ContractTransactionReceipt, ContractTransactionResponse } from "ethers";
import { Payouts__abi } from "../typechain-types/abis/Payouts";
import { bind } from "./core/bind";
import { chunks } from "./core/chunks";
import { type Claimable, heldPayments } from "./core/claimables";
import {
  connectTo,
  type Deployment,
  type Location,
  providerOf,
  requireProviderOn,
  type Runner,
  runnerOn,
  signerOf,
  transact,
} from "./core/connection";
import { MAX_BATCH_SIZE } from "./core/constants";
import { InvalidInputError, SbetError } from "./core/errors";
import { missingPart } from "./core/features";
import { address } from "./core/input";
import { eventsIn } from "./core/logs";
import { type ClaimOptions, findPlaces } from "./core/participations";
import { toSbetError, withTypedErrors } from "./core/reverts";
import { listWinnings } from "./exchange/claimables";
import { Exchange } from "./exchange/client";
import { inMarkets } from "./markets/claimables";
import { Markets } from "./markets/client";
import { heldNFTs, inNFTBets } from "./nft/claimables";
import { NFTBets } from "./nft/client";
import { inPools } from "./pools/claimables";
import { Pools } from "./pools/client";

export interface ClaimReport {
  claimed: Claimable[];
  /** Each is still there to claim. */
  failed: { claimable: Claimable; error: SbetError }[];
  receipts: ContractTransactionReceipt[];
}

/** The ways to bet that a deployment may lack. */
interface Parts {
  pools?: Pools;
  nfts?: NFTBets;
  markets?: Markets;
}

/** Every way to bet in one deployment, and what an account can collect from them all. */
export class Portfolio {
  private constructor(
    readonly exchange: Exchange,
    private readonly parts: Parts,
    private readonly location: Location,
    private readonly runner: ContractRunner,
  ) {}

  static connect(deployment: Deployment, runner: ContractRunner): Promise<Portfolio>;
  static connect(deployment: Deployment, runner: Runner): Promise<Portfolio>;
  static async connect(deployment: Deployment, runner: Runner): Promise<Portfolio> {
    if (typeof deployment === "string")
      throw new InvalidInputError("deployment", "must list its contracts, so an address is not enough");
    return connectTo("SBET", deployment, runner, async (location, ready) => {
      const { SBETPool, SBETNFT, PredictionMarket } = deployment.contracts;
      const [exchange, pools, nfts, markets] = await Promise.all([
        Exchange.connect(deployment, ready),
        SBETPool && Pools.connect(deployment, ready),
        SBETNFT && NFTBets.connect(deployment, ready),
        PredictionMarket && Markets.connect(deployment, ready),
      ]);
      const served = await Promise.all([pools, nfts, markets].map((part) => part?.contract.exchange()));
      if (served.some((each) => each && each !== exchange.address))
        throw new InvalidInputError("deployment", "has pools, NFT bets or markets of another exchange");
      return new Portfolio(exchange, { pools, nfts, markets }, location, ready);
    });
  }

  /** Each of these three throws `NOT_DEPLOYED` if the deployment lacks its contract. */
  get pools(): Pools {
    return this.parts.pools ?? missingPart("SBETPool", "pools");
  }

  get nfts(): NFTBets {
    return this.parts.nfts ?? missingPart("SBETNFT", "NFT bets");
  }

  get markets(): Markets {
    return this.parts.markets ?? missingPart("PredictionMarket", "prediction markets");
  }

  withRunner(runner: ContractRunner): Portfolio;
  withRunner(runner: Runner): Portfolio;
  withRunner(runner: Runner): Portfolio {
    const { pools, nfts, markets } = this.parts;
    return new Portfolio(
      this.exchange.withRunner(runner),
      { pools: pools?.withRunner(runner), nfts: nfts?.withRunner(runner), markets: markets?.withRunner(runner) },
      this.location,
      runnerOn(this.location.chainId, runner),
    );
  }

  /** Everything that the account, by default the signer, can collect now. */
  listClaimable(account?: string): Promise<Claimable[]>;
  listClaimable(account: string | undefined, options?: ClaimOptions): Promise<Claimable[]>;
  listClaimable(account?: string, options?: ClaimOptions): Promise<Claimable[]> {
    return withTypedErrors(async () => {
      const [exchange, { pools, nfts, markets }] = [this.exchange.contract, this.parts];
      const { chainId, startBlock } = this.location;
      await requireProviderOn(chainId, this.runner);
      const owner = address("account", account ?? (await signerOf(this.runner).getAddress()));
      const emitters = [exchange, pools?.contract, nfts?.contract, markets?.contract, markets?.amm].filter(
        (each) => !!each,
      );
      const search = await findPlaces(providerOf(this.runner), { account: owner, emitters, startBlock }, options);

      const winnings = await listWinnings(exchange, search);
      return [
        ...winnings.map(({ matchId, token, payout }): Claimable => ({ kind: "match", matchId, token, amount: payout })),
        ...(pools ? await inPools(pools.contract, search) : []),
        ...(markets ? await inMarkets(markets.amm, search) : []),
        ...(nfts ? await inNFTBets(nfts.contract, exchange, search) : []),
        ...(nfts ? await heldNFTs(nfts.contract, search) : []),
        ...(nfts ? await heldPayments(nfts.contract, search) : []),
        ...(markets ? await heldPayments(markets.contract, search) : []),
      ];
    });
  }

  /** Collects all of it for the signer, in as few transactions as it can. One that fails holds up no other. */
  claimAll(): Promise<ClaimReport>;
  claimAll(options?: ClaimOptions): Promise<ClaimReport>;
  async claimAll(options?: ClaimOptions): Promise<ClaimReport> {
    const report: ClaimReport = { claimed: [], failed: [], receipts: [] };
    for (const batch of inTransactions(await this.listClaimable(undefined, options))) {
      try {
        const receipt = await transact(this.runner, () => this.claim(batch));
        report.receipts.push(receipt);
        this.requireDelivered(receipt);
        report.claimed.push(...batch);
      } catch (error) {
        report.failed.push(...batch.map((claimable) => ({ claimable, error: toSbetError(error) })));
      }
    }
    return report;
  }

  /** Settling an NFT bet succeeds even if what it owes could only be held. */
  private requireDelivered(receipt: ContractTransactionReceipt): void {
    if (!this.parts.nfts) return;
    const held = eventsIn(receipt, this.nfts.contract).some(
      ({ name, args }) =>
        (name === "NFTHeld" && args.user === receipt.from) || (name === "PaymentHeld" && args.account === receipt.from),
    );
    if (held)
      throw new SbetError(
        "NOT_DELIVERED",
        "The bet is settled, but what it pays could not be delivered. It is held, and listed again.",
      );
  }

  private async claim(batch: Claimable[]): Promise<ContractTransactionResponse> {
    const [first] = batch;
    const account = await signerOf(this.runner).getAddress();
    switch (first.kind) {
      case "match":
        return this.exchange.contract.batchClaimPositions(
          batch.flatMap((item) => (item.kind === "match" ? item.matchId : [])),
          batch.map((item) => item.token),
        );
      case "pool":
        return this.pools.contract.batchClaimPools(batch.flatMap((item) => (item.kind === "pool" ? item.poolId : [])));
      case "market":
        return this.markets.amm.redeem(first.marketId);
      case "liquidity":
        return this.markets.amm.removeLiquidity(first.marketId);
      case "nft-bet":
        return this.nfts.contract.finalizeMatchNFTsBatch(first.matchId, first.outcome, first.index, first.index + 1);
      case "held-nft":
        return this.nfts.contract.claimNFT(first.nft.collection, first.nft.id, account);
      case "held-payment":
        return bind(Payouts__abi, first.contract, this.runner).withdrawUnpaid(first.token, account);
    }
  }
}

/** Matches and pools are claimed in batches, each of one token, since a token can refuse. The rest go one by one. */
function inTransactions(claimables: Claimable[]): Claimable[][] {
  const groups = new Map<unknown, Claimable[]>();
  for (const item of claimables) {
    const key = item.kind === "match" || item.kind === "pool" ? `${item.kind} ${item.token}` : item;
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()].flatMap((group) => chunks(group, MAX_BATCH_SIZE));
}
