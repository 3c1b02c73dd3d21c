import { setBalance, takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, JsonRpcSigner, parseEther, Wallet } from "ethers";
import hre from "hardhat";
import { Approvals, approveToken, Exchange, Pools, toSbetError } from "../../../sdk";
import { scanLogs } from "../../../sdk/core/logs";
import { failureOf } from "../../support/errors";
import { setUpExchange } from "../../support/exchange";
import { HostedNode } from "../../support/hostedNode";

describe("SDK: hosted nodes", () => {
  let f, deployment;
  const nodes = [];
  beforeEach(async () => {
    f = await setUpExchange();
    deployment = { contracts: await hre.deployments.all() };
  });
  afterEach(() => nodes.splice(0).forEach((node) => node.destroy()));

  const open = (faults = {}) => nodes[nodes.push(new HostedNode(faults)) - 1];
  async function walletOn(node) {
    const wallet = new Wallet(id("Hosted"), node);
    await setBalance(wallet.address, parseEther("1"));
    await f.token.mint(wallet, 1_000);
    return wallet;
  }

  /** After each transaction, the first call of each kind goes to a node that lacks it. The block number never does. */
  function balanced(faults = {}) {
    let [before, asked] = [undefined, new Set()];
    const lag = (method) => {
      if (method.startsWith("eth_send")) {
        asked = new Set();
        void hre.ethers.provider.getBlockNumber().then((block) => (before = block));
      }
      return method === "eth_blockNumber" || asked.has(method) || !asked.add(method) ? undefined : before;
    };
    return open({ ...faults, lag });
  }

  const runners = {
    "ethers' wallet": () => walletOn(balanced()),
    "a node's account on a public chain": () => new JsonRpcSigner(balanced({ chainId: 84532 }), f.alice.address),
    "an EIP-1193 wallet on a public chain": () => {
      const node = balanced({ chainId: 421614 });
      return {
        request: async ({ method, params }) =>
          method === "eth_accounts" ? [f.alice.address] : node.send(method, params),
      };
    },
  };
  for (const [name, make] of Object.entries(runners))
    it(`reads its own writes behind a load balancer, with ${name}`, async () => {
      const approvals = await Approvals.connect(deployment, await make());
      for (const amount of [300, 700]) {
        await approvals.approve(f.tokenAddress, amount);
        await approvals.check(f.tokenAddress, amount);
      }
      expect(await failureOf(approvals.check(f.tokenAddress, 701))).to.include({ code: "SHORTFALL", allowance: 700n });
    });

  it("estimates gas on its own writes", async () => {
    const signer = new JsonRpcSigner(balanced({ chainId: 11155111 }), f.alice.address);
    const pools = await Pools.connect(deployment, signer);
    const { poolId } = await f.pools.create({ token: f.tokenAddress, outcomes: 2 });
    await approveToken(signer, { token: f.tokenAddress, spender: pools.address, amount: 50 });
    await pools.join({ poolId, outcome: 0, amount: 50 });
    expect(await f.token.balanceOf(pools.address)).to.equal(50);
  });

  it("sends twice within ethers' cache time, and reads a chain that was wound back", async () => {
    const wallet = await walletOn(open());
    const [exchange, snapshot] = [await Exchange.connect(deployment, wallet), await takeSnapshot()];
    await exchange.cancelUpTo(5);
    await exchange.cancelUpTo(6);
    await snapshot.restore();
    expect(await exchange.contract.minNonce(wallet)).to.equal(0);
  });

  for (const faults of [{ maxBatch: 10 }, { maxBatch: 3 }, { maxBatch: 3, isEachRefused: true }, { refuseEvery: 7 }])
    it(`previews through a node with ${JSON.stringify(faults)}`, async () => {
      const orders = await Promise.all([f.alice, f.carol, f.dave].map((maker) => f.order(maker)));
      const exchange = await Exchange.connect(deployment, open(faults));
      const preview = await exchange.previewTrade({ orders, amount: 1_800, from: f.bob.address });
      expect(preview).to.deep.include({ size: 3_000n, skipped: [] });
    });

  it("sends once, and names a transaction that the node refused", async () => {
    const node = open({
      lag(method) {
        if (method === "eth_sendRawTransaction") throw new Error("over rate limit");
      },
    });
    const exchange = await Exchange.connect(deployment, await walletOn(node));
    const { code, message } = await failureOf(exchange.cancelUpTo(5));
    expect([code, node.count("eth_sendRawTransaction")]).to.deep.equal(["REQUEST_FAILED", 1]);
    expect(message).to.match(/^Transaction 0x\w{64} is not known to the node/);
  });

  it("follows a transaction that the node took, though it refused a call beside it", async () => {
    let wasSent = false;
    const node = open();
    const exchange = await Exchange.connect(deployment, await walletOn(node));
    const getNetwork = node.getNetwork.bind(node);
    node.faults.lag = (method) => void (wasSent ||= method === "eth_sendRawTransaction");
    node.getNetwork = async () => {
      const network = await getNetwork();
      if (!wasSent) return network;
      node.getNetwork = getNetwork;
      throw new Error("over rate limit");
    };
    await exchange.cancelUpTo(5);
    expect(["eth_sendRawTransaction", "eth_getTransactionByHash"].map((method) => node.count(method))).to.deep.equal([
      1, 1,
    ]);
  });

  it("takes no refusal of a node's for a revert", () => {
    const refusals = [{ code: -32014 }, { code: -32005, message: "rate limited", data: "0x" }];
    const codes = refusals.map((error) => toSbetError({ code: "CALL_EXCEPTION", data: null, info: { error } }).code);
    expect(codes).to.deep.equal(["REQUEST_FAILED", "REQUEST_FAILED"]);
  });

  it("learns a range of logs once, down to one block, and not from a rate limit", async () => {
    const scan = async (node, limit, isBusy = () => false) => {
      const spans = [];
      const query = async (from, to) => {
        spans.push(to - from + 1);
        if (isBusy()) throw Object.assign(new Error("limit exceeded"), { code: -32005 });
        return to - from < limit ? [to - from + 1] : Promise.reject(new Error("range too long"));
      };
      expect((await scanLogs<number>(query, 1, 60, node)).reduce((a, b) => a + b)).to.equal(60);
      return spans;
    };
    for (const limit of [10, 1]) {
      const node = {};
      await scan(node, limit);
      expect(await scan(node, limit)).to.deep.equal(Array(60 / limit).fill(limit));
    }
    let asked = 0;
    expect(await scan({}, 60, () => asked++ === 0)).to.deep.equal([60, 60]);
  });
});
