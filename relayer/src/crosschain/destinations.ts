// The other chains. One whose node is away fails only the requests that need it.
import { isError, type Provider, ZeroAddress } from "ethers";
import { bind, SbetError, withTypedErrors } from "../../../sdk/core";
import { CrossChain, CrossChainRoute } from "../../../sdk/crosschain";
import { NodeProvider } from "../../../sdk/node";
import { IERC20Metadata__factory } from "../../../typechain-types";
import { gasFor, type Work } from "../chain/gasSchedule";
import type { TokenInfo } from "../chain/view";
import { BoundedMap } from "../core/boundedMap";
import type { Config, DestinationSettings } from "../core/config";
import { Refusal } from "../core/refusal";

type Settings = Pick<Config, "SBET_DESTINATIONS" | "SBET_POLL_MS" | `SBET_RPC_${"MAX_BATCH" | "TIMEOUT_MS"}`>;

/** With the 13 signatures of Wormhole's main network. */
const DELIVERY_WORK: Work = { gas: 260_000n, newSlots: 1n };
const REPORT_WORK: Work = { gas: 100_000n, newSlots: 1n };
const COIN = { address: ZeroAddress, symbol: "ETH", decimals: 18 };
const MAX_REMEMBERED = 10_000;

export class Destinations {
  readonly all: readonly Destination[];

  constructor(
    readonly source: CrossChain,
    sourceNode: Provider,
    settings: Settings,
  ) {
    this.all = settings.SBET_DESTINATIONS.map((entry) => new Destination(source, sourceNode, entry, settings));
  }

  find(chainId: number): Destination | undefined {
    return this.all.find((each) => each.chainId === chainId);
  }

  get(chainId: number): Destination {
    const found = this.find(chainId);
    if (found) return found;
    const served = this.all.map((each) => each.chainId).join(", ") || "none";
    throw new Refusal("INVALID_REQUEST", `Chain ${chainId} is not a destination of this relayer, which has ${served}.`);
  }

  close(): void {
    for (const { provider } of this.all) provider.destroy();
  }
}

export class Destination {
  readonly chainId: number;
  readonly provider: NodeProvider;
  private readonly answers = new BoundedMap<string, { until: number; answer: Promise<unknown> }>(MAX_REMEMBERED);
  private readonly pollMs: number;

  constructor(
    private readonly source: CrossChain,
    private readonly sourceNode: Provider,
    readonly settings: DestinationSettings,
    { SBET_RPC_MAX_BATCH: maxBatch, SBET_RPC_TIMEOUT_MS: timeoutMs, SBET_POLL_MS: pollMs }: Settings,
  ) {
    [this.chainId, this.pollMs] = [settings.chainId, pollMs];
    const options = { maxBatch, timeoutMs, pollingIntervalMs: pollMs };
    this.provider = new NodeProvider(settings.rpcUrl.split(","), settings.chainId, options);
  }

  /** To the source's own peer, so that no setting can name another contract. */
  route(): Promise<CrossChainRoute> {
    const connect = async (): Promise<CrossChainRoute> => {
      const { settlement } = await this.source.contract.peers(this.chainId);
      if (settlement === ZeroAddress)
        throw new SbetError("WRONG_PEER", "Its peer is not set. The owner sets it with crosschain:add-peer.");
      return CrossChainRoute.connect(this.source, await CrossChain.connect(settlement, this.provider));
    };
    return this.ask("route", connect, Infinity).catch((error: SbetError) => {
      const wrongChain = /The node is on chain \d+, and not on \d+\./.exec(error.message)?.[0];
      const isOwn = ["WRONG_PEER", "NOT_DEPLOYED"].includes(error.code);
      const cause = isOwn ? error.message : (wrongChain ?? "Its node did not answer.");
      throw new Refusal("UNAVAILABLE", `Chain ${this.chainId} cannot be served. ${cause}`);
    });
  }

  async token(address: string): Promise<TokenInfo> {
    if (address === ZeroAddress) return COIN;
    if (!this.settings.tokens.includes(address))
      throw new Refusal("UNSUPPORTED_TOKEN", `Token ${address} is not quoted on chain ${this.chainId}.`, {
        token: address,
      });
    const erc20 = bind(IERC20Metadata__factory, address, this.provider);
    const read = async (): Promise<TokenInfo> => {
      await this.route();
      if ((await this.provider.getCode(address)) === "0x")
        throw new Refusal("UNSUPPORTED_TOKEN", `${address} has no code on chain ${this.chainId}.`, { token: address });
      const [decimals, symbol] = await Promise.all([erc20.decimals(), erc20.symbol().catch(() => "")]);
      return { address, symbol, decimals: Number(decimals) };
    };
    return this.ask(`token ${address}`, read, Infinity);
  }

  /** Throws a `Refusal` that names the first setting that does not fit the chain. */
  async check(): Promise<void> {
    await this.route();
    for (const token of this.settings.tokens) await this.token(token);
  }

  /** In wei: a report there, and its delivery here. Both chains' coins are taken to be ETH. */
  messageCosts(): Promise<{ report: bigint; total: bigint }> {
    return this.ask("message costs", async () => {
      const { destination } = await this.route();
      const [delivery, gas, messageFee] = await Promise.all([
        costOf(this.sourceNode, DELIVERY_WORK),
        costOf(this.provider, REPORT_WORK),
        destination.wormhole.messageFee(),
      ]);
      return { report: gas + messageFee, total: delivery + gas + messageFee };
    });
  }

  /** Whether a payment of the chain's coin would reach this contract. */
  takesCoin(account: string): Promise<boolean> {
    const payment = { from: ZeroAddress, to: account, value: "0x1" };
    return this.ask(`takes coin ${account}`, () =>
      this.provider.send("eth_call", [payment, "latest", { [ZeroAddress]: { balance: "0x1" } }]).then(
        () => true,
        (error) => (isError(error, "CALL_EXCEPTION") ? false : Promise.reject(error)),
      ),
    );
  }

  /** Remembers an answer for one poll, unless told otherwise. A failure is asked again. */
  ask<T>(key: string, read: () => Promise<T>, keepMs = this.pollMs): Promise<T> {
    const known = this.answers.get(key);
    if (known && Date.now() < known.until) return known.answer as Promise<T>;

    const answer = read().catch((error) => {
      this.answers.delete(key);
      return error instanceof Refusal ? Promise.reject(error) : withTypedErrors<T>(() => Promise.reject(error));
    });
    this.answers.set(key, { until: Date.now() + keepMs, answer });
    return answer;
  }
}

async function costOf(provider: Provider, work: Work): Promise<bigint> {
  const [gas, { gasPrice }] = await Promise.all([gasFor(provider, work), provider.getFeeData()]);
  return gas * (gasPrice ?? 0n);
}
