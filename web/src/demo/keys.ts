// The demo wallet's key, which is made in this browser, and its funds.
import {
  Contract,
  hexlify,
  parseEther,
  parseUnits,
  randomBytes,
  toQuantity,
  type TransactionRequest,
  Wallet,
} from "ethers";
import { recall, remember } from "../core/preferences";
import type { Site } from "../core/site";
import { LocalNode, type Request } from "./node";

const KEY = "sbet.demo.key";
const TOKENS = ["TestToken6", "TestToken18"];
const TEST_TOKEN = ["function mint(address, uint256)", "function decimals() view returns (uint8)"];

export class DemoKeys {
  private readonly node: LocalNode;
  private readonly wallet: Wallet;
  private funding?: Promise<void>;

  constructor(private readonly site: Site) {
    this.node = new LocalNode(site);
    this.wallet = new Wallet(recall(KEY) ?? hexlify(randomBytes(32)), this.node.provider);
    remember(KEY, this.wallet.privateKey);
  }

  async request({ method, params = [] }: Request): Promise<unknown> {
    switch (method) {
      case "eth_accounts":
      case "eth_requestAccounts":
        await this.funded();
        return [this.wallet.address];
      case "eth_call":
      case "eth_getBalance":
        await this.funded();
        return this.node.request({ method, params });
      case "eth_sendTransaction": {
        const { to, data, value, gas } = params[0] as TransactionRequest & { gas?: string };
        return (await this.wallet.sendTransaction({ to, data, value, gasLimit: gas })).hash;
      }
      case "eth_signTypedData_v4": {
        const { domain, types, message } = JSON.parse(params[1] as string);
        delete types.EIP712Domain;
        return this.wallet.signTypedData(domain, types, message);
      }
      default:
        return this.node.request({ method, params });
    }
  }

  private funded(): Promise<void> {
    return (this.funding ??= this.fund().finally(() => (this.funding = undefined)));
  }

  /** The chain is new at each start, so an account that has never sent anything is funded again. */
  private async fund(): Promise<void> {
    const [{ wallet }, { contracts }] = [this, this.site.deployment];
    if ((await wallet.getNonce()) > 0) return;
    await this.node.request({ method: "hardhat_setBalance", params: [wallet.address, toQuantity(parseEther("10"))] });
    for (const name of TOKENS.filter((each) => each in contracts)) {
      const token = new Contract(contracts[name].address, TEST_TOKEN, wallet);
      await (await token.mint(wallet, parseUnits("1000", await token.decimals()))).wait();
    }
  }
}
