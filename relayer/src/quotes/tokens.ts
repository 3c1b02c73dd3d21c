import { ZeroAddress } from "ethers";
import { IERC20Metadata__factory } from "../../../typechain-types";
import type { SwapContracts } from "../chain/swaps";
import type { TokenInfo } from "../chain/view";
import { ConfigError } from "../config";
import { Refusal } from "../refusal";
import type { Services } from "../services";
import type { Swap } from "./types";

const ETH = { address: ZeroAddress, symbol: "ETH", decimals: 18 };

/** What can be swapped: the exchange's tokens, WETH, ETH, and those that the operator adds. */
export class Tokens {
  constructor(
    private readonly services: Services,
    private readonly contracts: SwapContracts,
  ) {}

  /** Throws unless each added token is one. */
  async check(): Promise<void> {
    for (const address of this.services.config.SBET_SWAP_TOKENS)
      await IERC20Metadata__factory.connect(address, this.services.chain.provider)
        .decimals()
        .catch(() => Promise.reject(new ConfigError(`SBET_SWAP_TOKENS: no token answers at ${address}.`)));
  }

  /** Without ETH. */
  list(): Promise<TokenInfo[]> {
    const { view } = this.services.indexer;
    return view.ask("swap tokens", async () => {
      const allowed = (await view.tokens()).map(({ address }) => address);
      const all = new Set([...allowed, this.contracts.weth, ...this.services.config.SBET_SWAP_TOKENS]);
      return Promise.all([...all].map((address) => view.token(address)));
    });
  }

  async get(address: string): Promise<TokenInfo> {
    const token = address === ZeroAddress ? ETH : (await this.list()).find((each) => each.address === address);
    if (token) return token;
    throw new Refusal("UNSUPPORTED_TOKEN", `Token ${address} is not among /v1/tokens.`, { token: address });
  }

  /** Throws unless both tokens are supported, and they differ. */
  async requirePair({ tokenIn, tokenOut }: Pick<Swap, "tokenIn" | "tokenOut">): Promise<void> {
    if (tokenIn === tokenOut) throw new Refusal("INVALID_REQUEST", "The two tokens must differ.");
    await Promise.all([this.get(tokenIn), this.get(tokenOut)]);
  }

  nameOf({ address, symbol }: TokenInfo): Promise<string> {
    const { indexer, chain } = this.services;
    return indexer.view.ask(`name ${address}`, () =>
      IERC20Metadata__factory.connect(address, chain.provider)
        .name()
        .catch(() => symbol),
    );
  }
}
