import { ZeroAddress } from "ethers";
import { bind } from "../../../sdk/core";
import { IERC20Metadata__factory } from "../../../typechain-types";
import type { Chain } from "../chain/connect";
import type { Indexer } from "../chain/indexer";
import type { TokenInfo } from "../chain/view";
import { ConfigError } from "../core/config";
import { Refusal } from "../core/refusal";
import type { SwapContracts } from "./contracts";
import type { Swap } from "./types";

const ETH = { address: ZeroAddress, symbol: "ETH", decimals: 18 };

/** What can be swapped: the exchange's tokens, WETH, ETH, and those that the operator adds. */
export class Tokens {
  constructor(
    private readonly chain: Chain,
    private readonly indexer: Indexer,
    private readonly contracts: SwapContracts,
    private readonly added: readonly string[],
  ) {}

  /** Throws unless each added token is one. */
  async check(): Promise<void> {
    for (const address of this.added)
      await bind(IERC20Metadata__factory, address, this.chain.provider)
        .decimals()
        .catch(() => Promise.reject(new ConfigError(`SBET_SWAP_TOKENS: no token answers at ${address}.`)));
  }

  /** Without ETH. */
  list(): Promise<TokenInfo[]> {
    const { view } = this.indexer;
    return view.ask("swap tokens", async () => {
      const allowed = (await view.tokens()).map(({ address }) => address);
      const all = new Set([...allowed, this.contracts.weth, ...this.added]);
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
    const { indexer, chain } = this;
    return indexer.view.ask(`name ${address}`, () =>
      bind(IERC20Metadata__factory, address, chain.provider)
        .name()
        .catch(() => symbol),
    );
  }
}
