import { setBalance, setCode, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, Wallet } from "ethers";
import hre from "hardhat";
import { readConfig } from "../../../relayer/src/core/config";
import { createKeeper } from "../../../relayer/src/parts";
import { DAY } from "../../../scripts/time";
import { batch } from "../../../sdk";
import { eth, openQuotes, usd } from "../../support/quotes";
import { batchOf } from "../../support/swapOrders";
import { deployWithVault } from "../swap/balancer";

describe("The relayer, with Balancer's Vault", () => {
  const wallet = Wallet.createRandom();
  let b, q, keeper, alice, bob, carol, weth, start;
  before(async () => {
    start = await takeSnapshot();
    b = await deployWithVault();
    q = await openQuotes({}, b.local);
    [, alice, bob, carol] = q.accounts;
    weth = await hre.ethers.getContractAt("TestToken", q.WETH);
    for (const account of [alice, bob, carol]) await q.enrich(account);
    await b.deposit(alice, weth, eth(10));
    await setBalance(wallet.address, eth(10));
    await q.batches.contract.setSolver(wallet, true);
    keeper = createKeeper({ ...q.relayer.parts, config: readConfig(q.settings) }, wallet.privateKey);
    await keeper.renew();
  });
  // Each test starts with all earlier orders expired.
  beforeEach(async () => {
    await b.setRole(true);
    await q.batches.withRunner(alice).approveBalancer();
    await weth.connect(alice).approve(b.vault, MaxUint256);
    await time.increase(DAY);
  });
  after(() => q.close().then(start.restore));

  /** Signed without asking the chain, so that the refusals are the relayer's. */
  async function post(owner, terms) {
    const { id, order, body } = await batchOf(q, owner, { ...terms, signature: {} });
    const signature = await batch.signOrder(q.batches.domain, order, owner);
    await q.relayer.sync();
    const answer = await q.call("/v1/swap-orders", { ...body, signature });
    return { id, status: answer.status, ...answer.body.error };
  }
  const bid = (terms = {}) =>
    post(bob, { sellToken: q.USD, buyToken: q.WETH, sellAmount: usd(2_100), buyAmount: eth(1), ...terms });
  /** One round of the keeper's work. Gives each order's status. */
  async function round(...orders) {
    await q.relayer.sync();
    await keeper.work();
    return Promise.all(orders.map(async ({ id }) => (await q.api.swapOrder(id)).status));
  }

  it("refuses an order by name without the role, or without its owner's approval", async () => {
    const unapproved = await post(bob, { sellTokenBalance: "external" });
    await b.setRole(false);
    const roleless = await post(alice, { buyTokenBalance: "internal" });

    expect([unapproved.status, unapproved.details.field]).to.deep.equal([400, "sellTokenBalance"]);
    expect(unapproved.message).to.include(`has not approved the relayer ${b.relayer.target}`);
    expect([roleless.status, roleless.details.field]).to.deep.equal([400, "buyTokenBalance"]);
    expect(roleless.message).to.include("has not granted");
  });

  it("counts the funds of the balance that is sold, with the fee", async () => {
    const internal = { sellTokenBalance: "internal", sellAmount: eth(9) };
    await weth.connect(alice).approve(b.vault, eth(1));

    expect((await post(alice, { ...internal, feeAmount: eth(1) })).status).to.equal(201);
    expect((await post(alice, { ...internal, feeAmount: eth(1) + 1n })).message).to.include("deposit 1.");
    expect((await post(alice, { sellTokenBalance: "external" })).status).to.equal(201);
    const short = await post(alice, { sellTokenBalance: "external", feeAmount: 1n });
    expect([short.code, short.details.spender]).to.deep.equal(["INSUFFICIENT_FUNDS", b.vault.target]);
  });

  it("settles such orders with its keeper, for an owner who has not approved the proxy", async () => {
    await weth.connect(alice).approve(q.approvals.address, 0);
    const ask = await post(alice, { sellTokenBalance: "internal", buyTokenBalance: "internal" });

    expect(await round(ask, await bid({ buyTokenBalance: "internal" }))).to.deep.equal(["filled", "filled"]);

    const held = [b.internalOf(alice, weth), b.internalOf(alice, q.USD), b.internalOf(bob, weth)];
    expect(await Promise.all(held)).to.deep.equal([eth(9), usd(2_100), eth(1)]);
  });

  for (const [what, spoil] of [
    ["the role", () => b.setRole(false)],
    ["its owner's approval", () => q.batches.withRunner(alice).approveBalancer(false)],
    ["its allowance to the Vault", () => weth.connect(alice).approve(b.vault, 0)],
    // The code is `revert(0, 0)`. It stays, so this comes last.
    ["an Authorizer that answers", () => setCode(b.authorizer.target, "0x5f5ffd")],
  ])
    it(`settles the next best order in the same round, when the best has lost ${what}`, async () => {
      const best = await post(alice, { sellTokenBalance: "external", buyAmount: usd(1_800) });
      const orders = [best, await post(carol, {}), await bid()];
      await spoil();

      expect(await round(...orders)).to.deep.equal(["open", "filled", "filled"]);
    });
});
