import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { keccak256, parseEther, toQuantity, Wallet } from "ethers";
import hre from "hardhat";
import { Nodes } from "../../../scripts/nodes/nodes";
import { PatientProvider } from "../../../scripts/nodes/patientProvider";
import { recentLogs } from "../../../scripts/tasks/common/recentLogs";
import { addressFor } from "../../support/chain";

describe("the provider of a live network", () => {
  const chain = hre.network.provider;
  const refusal = (code, message) => Object.assign(new Error(message), { code });
  /** The real chain, but for the methods that `faults` answers. */
  const node = (faults = {}) => ({ request: async (args) => (faults[args.method] ?? chain.request.bind(chain))(args) });
  function over(...nodes) {
    const provider = new PatientProvider(chain, new Nodes(nodes, 31337, [0, 0]));
    return (method, ...params) => provider.request({ method, params });
  }
  async function payment() {
    const [wallet, to] = [Wallet.createRandom(hre.ethers.provider), Wallet.createRandom().address];
    await setBalance(wallet.address, parseEther("1"));
    return { wallet, to, signed: await wallet.signTransaction(await wallet.populateTransaction({ to, value: 5 })) };
  }

  it("asks again after a rate limit, but not after a revert or a range that is too wide", async () => {
    for (const [method, error, tries] of [
      ["eth_call", refusal(-32005, "limit exceeded"), 3],
      ["eth_call", refusal("UND_ERR_HEADERS_TIMEOUT", "Headers Timeout Error"), 3],
      ["eth_call", refusal(3, "execution reverted: rate limit"), 1],
      ["eth_getLogs", refusal(-32005, "query returned more than 10000 results"), 1],
      ["eth_sendTransaction", refusal("ECONNRESET", "socket hang up"), 1],
    ] as const) {
      let asked = 0;
      const failing = node({ [method]: () => ++asked && Promise.reject(error) });
      await expect(over(failing)(method)).to.be.rejectedWith(error.message);
      expect(asked, error.message).to.equal(tries);
    }
  });

  it("fails over, but never to another chain", async () => {
    const down = node({ eth_getBalance: () => Promise.reject(refusal(429, "Monthly capacity limit exceeded")) });
    const read = ["eth_getBalance", addressFor("nobody"), "latest"] as const;
    expect(await over(down, node())(...read)).to.equal("0x0");
    await expect(over(down, node({ eth_chainId: () => "0x1" }))(...read)).to.be.rejectedWith("URL 2 is of chain 1");
  });

  it("sends once when the answer is lost, and then reads nothing from a node that is behind", async () => {
    const { wallet, to, signed } = await payment();
    const old = toQuantity(await hre.ethers.provider.getBlockNumber());
    let [isLost, isBehind] = [false, true];
    const ask = over(
      node({
        eth_sendRawTransaction: async (args) => {
          const hash = await chain.request(args);
          if (isLost) return hash;
          isLost = true;
          throw refusal("ECONNRESET", "socket hang up");
        },
        eth_getTransactionCount: () => "0x0",
        // Its height is right, but another machine behind the URL answers the first read.
        eth_getBalance: ({ method, params }) => {
          if (!isBehind) return chain.request({ method, params });
          isBehind = false;
          if (params[1] === "latest") return chain.send(method, [params[0], old]);
          throw refusal(-32000, "header not found");
        },
      }),
    );

    expect(await ask("eth_sendRawTransaction", signed)).to.equal(keccak256(signed));
    await ask("eth_getTransactionReceipt", keccak256(signed));

    expect(await ask("eth_getBalance", to, "latest")).to.equal("0x5");
    expect(await ask("eth_getTransactionCount", wallet.address, "pending")).to.equal("0x1");
  });

  it("searches only the latest logs where ranges are limited to five blocks", async () => {
    const query = async (from, to) =>
      to - from >= 5 ? Promise.reject(new Error("range")) : [3, 999_990].filter((at) => at >= from && at <= to);
    expect(await recentLogs(query, 0, 40)).to.deep.equal({ logs: [3], since: 0 });
    expect((await recentLogs(query, 0, 1_000_000)).logs).to.deep.equal([999_990]);
  });
});
