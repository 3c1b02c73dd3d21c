import { BrowserProvider } from "ethers";
import { LOCAL_CHAIN_ID, type Site } from "../core/site";

export interface Request {
  method: string;
  params?: unknown[];
}

/** Hardhat's node, as an EIP-1193 provider. It sends nothing else to a node that is not on the local chain. */
export class LocalNode {
  readonly provider = new BrowserProvider(this, LOCAL_CHAIN_ID, {
    cacheTimeout: -1,
    staticNetwork: true,
    pollingInterval: 200,
  });
  private isChecked = false;

  constructor(private readonly site: Site) {}

  async request(request: Request): Promise<unknown> {
    this.isChecked ||= Number(await this.post({ method: "eth_chainId" })) === LOCAL_CHAIN_ID;
    if (!this.isChecked) throw new Error("The demo works only on the local chain");
    return this.post(request);
  }

  private async post({ method, params = [] }: Request): Promise<unknown> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const response = await fetch(this.site.demoRpcUrl as string, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    }).catch(() => {
      throw new Error("the local chain that npm start runs did not answer");
    });
    const { result, error } = await response.json();
    if (error) throw Object.assign(new Error(error.message), error);
    return result;
  }
}
