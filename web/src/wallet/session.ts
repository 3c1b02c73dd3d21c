import { Contract, isError, type Provider, type Signer, verifyTypedData } from "ethers";
import {
  type AccountCall,
  canSendCalls,
  type Eip1193,
  Exchange,
  Markets,
  Options,
  ORDER_TYPES,
  Pools,
  Portfolio,
  PriceBets,
  QuoteChecker,
  type Relayer,
  SbetError,
  sendCalls,
  type SignedOrder,
  signerFrom,
  SponsoredBets,
  Sports,
  toSbetError,
} from "../../../sdk";
import { ETH, type Token } from "../core/money";
import type { Site } from "../core/site";

/** What a step waits for. */
export type Waiting = "wallet" | "chain" | undefined;

export interface SignedData {
  primaryType: string;
  domain: { verifyingContract: string };
  message: Record<string, string>;
}

type Request = { method: string; params: string[] };

const SENDING = ["eth_sendTransaction", "wallet_sendCalls"];
const PROMPTS = [...SENDING, "eth_signTypedData_v4"];
/** The code of an ordinary account that has an EIP-7702 delegate. */
const DELEGATED = "0xef0100";
const ERC20 = [
  "function balanceOf(address) view returns (uint256)",
  "function allowance(address, address) view returns (uint256)",
  "function decimals() view returns (uint8)",
  "function symbol() view returns (string)",
];

/** The SDK's clients for one account in one wallet. It never acts as another, even if the wallet changes mid-way. */
export class Session {
  readonly signer: Signer;
  readonly provider: Provider;
  readonly listeners = new Set<(waiting: Waiting) => void>();
  readonly signatureListeners = new Set<(signed: SignedData) => void>();

  readonly exchange = once(() => Exchange.connect(this.deployment, this.signer));
  readonly markets = once(() => Markets.connect(this.deployment, this.signer));
  readonly pools = once(() => Pools.connect(this.deployment, this.signer));
  readonly sports = once(() => Sports.connect(this.deployment, this.signer));
  readonly options = once(() => Options.connect(this.deployment, this.signer));
  readonly priceBets = once(() => PriceBets.connect(this.deployment, this.signer));
  readonly portfolio = once(() => Portfolio.connect(this.deployment, this.signer));
  readonly checker = once(() => QuoteChecker.connect(this.deployment, this.signer));
  /** There must be just one, as it keeps a failed signature from filling beside the next. */
  sponsored = this.connectSponsored();

  /** The wallet, with each of its prompts told to the listeners. */
  private readonly watched = { request: (request: Request) => this.request(request) };
  private hasDeclinedCalls = false;

  constructor(
    private readonly wallet: Eip1193,
    readonly account: string,
    readonly deployment: Site["deployment"],
    readonly relayer: Relayer,
  ) {
    this.signer = signerFrom(this.watched, deployment.chainId);
    this.provider = this.signer.provider as Provider;
  }

  /** For when that signature has been withdrawn, which the old client would take for its use. */
  renewSponsored(): void {
    this.sponsored = this.connectSponsored();
  }

  async canSendCalls(): Promise<boolean> {
    return (
      !this.hasDeclinedCalls && canSendCalls(this.wallet, { account: this.account, chainId: this.deployment.chainId })
    );
  }

  /** A wallet that declines them as unsupported is not asked again. */
  async sendCalls(calls: AccountCall[]): Promise<unknown> {
    // These throw if the wallet has changed its account or its chain, as a transaction would.
    const [account] = await Promise.all([this.signer.getAddress(), this.provider.getBlockNumber()]);
    return sendCalls(this.watched, { account, chainId: this.deployment.chainId }, calls).catch((error: SbetError) => {
      this.hasDeclinedCalls ||= error.code === "CALLS_UNSUPPORTED";
      throw error;
    });
  }

  erc20(token: string): Contract {
    return new Contract(token, ERC20, this.provider);
  }

  /** Some tokens give their symbol as bytes32, and then it is empty. */
  async readToken(address: string): Promise<Token> {
    const erc20 = this.erc20(address);
    const [decimals, symbol] = await Promise.all([erc20.decimals(), erc20.symbol().catch(unlessNodeFailed)]);
    return { address, symbol, decimals: Number(decimals) };
  }

  balanceOf(token: string): Promise<bigint> {
    return token === ETH.address ? this.provider.getBalance(this.account) : this.erc20(token).balanceOf(this.account);
  }

  /** Whether the account really signed it. A contract wallet's signature is by some other key, and is not checked. */
  async hasSigned(order: SignedOrder): Promise<boolean> {
    const { domain } = await this.exchange();
    try {
      if (verifyTypedData(domain, ORDER_TYPES, order, order.signature) === this.account) return true;
    } catch {
      // It is no key's signature.
    }
    const code = await this.provider.getCode(this.account);
    return code !== "0x" && !code.startsWith(DELEGATED);
  }

  private connectSponsored(): () => Promise<SponsoredBets> {
    return once(() => SponsoredBets.connect(this.deployment, this.signer, this.relayer));
  }

  private async request(request: Request): Promise<unknown> {
    const isPrompt = PROMPTS.includes(request.method);
    if (isPrompt) this.tell("wallet");
    const answer = await this.wallet.request(request as never);
    if (isPrompt) this.tell(SENDING.includes(request.method) ? "chain" : undefined);
    if (request.method === "eth_signTypedData_v4")
      for (const listener of this.signatureListeners) listener(JSON.parse(request.params[1]));

    const [current] = request.method === "eth_accounts" ? (answer as string[]) : [];
    if (current && current.toLowerCase() !== this.account.toLowerCase())
      throw new SbetError(
        "ACCOUNT_CHANGED",
        "Your wallet changed account, so this was stopped. Check it, and try again.",
      );
    return answer;
  }

  private tell(waiting: Waiting): void {
    for (const listener of this.listeners) listener(waiting);
  }
}

function unlessNodeFailed(error: unknown): string {
  if (isError(error, "BAD_DATA") || toSbetError(error).code === "REVERT") return "";
  throw error;
}

/** A failure is tried again. */
function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () =>
    (made ??= make().catch((error) => {
      made = undefined;
      throw error;
    }));
}
