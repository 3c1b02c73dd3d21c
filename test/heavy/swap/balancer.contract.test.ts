import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { connectSwaps } from "../../../scripts/local/swaps";
import { batch, ShortfallError } from "../../../sdk";
import { addressFor } from "../../support/chain";
import { failureOf } from "../../support/errors";
import { callTo, FAR } from "../../support/swaps";
import { deployWithVault } from "./balancer";
import { cow } from "./cow";

const SOLD_FROM = ["erc20", "external", "internal"];
const BOUGHT_INTO = ["erc20", "internal"];

/** Alice and Bob each have 1,000 base units of both tokens in the wallet, and 1,000 in the Vault. The executor has 1,000. */
async function setUp() {
  const balancer = await deployWithVault();
  const { accounts, token6: dollar, token18: coin, treasury } = balancer.local;
  const { batches, approvals } = await connectSwaps(hre);
  const [solver, alice, bob, carol] = accounts;
  const executor = await hre.ethers.getContractAt("BatchExecutor", await batches.contract.executorOf(solver));
  await balancer.setRole(true);
  for (const token of [coin, dollar]) {
    await token.mint(executor, 1_000);
    for (const account of [alice, bob]) {
      await fund(token, account, 2_000n, approvals.address);
      await balancer.deposit(account, token, 1_000);
    }
  }
  for (const account of [alice, bob]) await batches.withRunner(account).approveBalancer();
  return { ...balancer, batches, approvals, executor, treasury, dollar, coin, solver, alice, bob, carol };
}

describe("Batch orders with Balancer's balances", () => {
  let f, settlement;
  beforeEach(async () => {
    f = await loadFixture(setUp);
    settlement = f.batches.contract;
  });

  /** By default it sells 100 of the coin for at least 200 of the dollar. */
  const order = (changes = {}) => ({
    ...{ sellToken: f.coin.target, buyToken: f.dollar.target, sellAmount: 100n, buyAmount: 200n, feeAmount: 0n },
    ...{ validTo: FAR, appData: 0, kind: "sell", partiallyFillable: false, ...changes },
  });
  /** At 2 dollars to the coin. It signs without asking the chain, so that the refusals are the contract's. */
  async function encode(trades, { encoder = new batch.SettlementEncoder(), calls = [] } = {}) {
    const prices = {};
    for (const { owner = f.alice, executedAmount, ...terms } of trades) {
      encoder.encodeTrade(terms, await batch.signOrder(f.batches.domain, terms, owner), { executedAmount });
      for (const token of [terms.sellToken, terms.buyToken]) prices[token] = token === f.coin.target ? 2 : 1;
    }
    for (const call of calls) encoder.encodeInteraction(call);
    return encoder.encodedSettlement(prices);
  }
  const settle = async (...args) => settlement.settle(...(await encode(...args)));
  const refuses = (pending, error) => expect(pending).to.be.revertedWithCustomError(settlement, error);

  /** What `action` changes for each account: its coins, internal coins, dollars and internal dollars. */
  async function changes(accounts, action) {
    const of = (account) =>
      Promise.all([f.coin, f.dollar].flatMap((token) => [token.balanceOf(account), f.internalOf(account, token)]));
    const before = await Promise.all(accounts.map(of));
    await action();
    return (await Promise.all(accounts.map(of))).map((after, i) => after.map((now, j) => Number(now - before[i][j])));
  }

  for (const sellTokenBalance of SOLD_FROM)
    for (const buyTokenBalance of BOUGHT_INTO)
      it(`sell from ${sellTokenBalance} and buy into ${buyTokenBalance}, in parts and with a fee, as CoW encodes it`, async () => {
        // Only the approval that this balance needs is left.
        if (sellTokenBalance !== "erc20") await f.coin.connect(f.alice).approve(f.approvals.address, 0);
        if (sellTokenBalance !== "external") await f.coin.connect(f.alice).approve(f.vault, 0);
        if (sellTokenBalance === "erc20") await f.batches.withRunner(f.alice).approveBalancer(false);
        const terms = { sellTokenBalance, buyTokenBalance, feeAmount: 10n, partiallyFillable: true };
        const [sale, purchase] = [order(terms), order({ ...terms, kind: "buy" })];
        const trades = [
          { ...sale, executedAmount: 30 },
          { ...purchase, executedAmount: 100 },
        ];
        const theirs = await encode(trades, { encoder: new cow.SettlementEncoder(f.batches.domain) });
        expect((await encode(trades))[2].map(({ flags }) => flags)).to.deep.equal(theirs[2].map(({ flags }) => flags));

        const moved = await changes([f.alice, f.treasury, f.executor, f.relayer], () => settlement.settle(...theirs));

        // 30 and 50 coins, with fees of 3 and 5, for 160 dollars.
        expect(moved).to.deep.equal([
          [
            ...(sellTokenBalance === "internal" ? [0, -88] : [-88, 0]),
            ...(buyTokenBalance === "internal" ? [0, 160] : [160, 0]),
          ],
          [8, 0, 0, 0],
          [80, 0, -160, 0],
          [0, 0, 0, 0],
        ]);
        expect(await settlement.filledAmount(cow.computeOrderUid(f.batches.domain, sale, f.alice.address))).to.equal(
          30,
        );
        await refuses(settle([{ ...sale, executedAmount: 71 }]), "OrderFilled");
        expect(await f.dollar.allowance(f.relayer, f.vault)).to.equal(0);
      });

  it("settle beside plain orders, and pay each receiver in its own way", async () => {
    const buying = { sellToken: f.dollar.target, buyToken: f.coin.target, sellAmount: 200n, buyAmount: 100n };
    const trades = [
      order({ sellTokenBalance: "internal", buyTokenBalance: "internal", receiver: f.carol.address }),
      order({ ...buying, owner: f.bob }),
    ];

    expect(await changes([f.alice, f.bob, f.carol, f.executor], () => settle(trades))).to.deep.equal([
      [0, -100, 0, 0],
      [100, 0, -200, 0],
      [0, 0, 0, 200],
      [0, 0, 0, 0],
    ]);
  });

  it("cannot be moved by a solver to a balance that was not signed", async () => {
    for (const flags of [0b01000, 0b01100, 0b10000]) {
      const [tokens, prices, [trade], calls] = await encode([order()]);
      // The signature is then a stranger's.
      const pending = settlement.settle(tokens, prices, [{ ...trade, flags }], calls);
      if (flags === 0b10000)
        await expect(pending).to.be.revertedWithCustomError(f.approvals.contract, "TransferFailed");
      else await refuses(pending, "BalancerRelayerNotApproved");
    }
  });

  it("are refused by name without the role, which plain orders do not need", async () => {
    await f.setRole(false);

    for (const terms of [
      { sellTokenBalance: "external" },
      { sellTokenBalance: "internal" },
      { buyTokenBalance: "internal" },
    ]) {
      await refuses(settle([order(terms)]), "BalancerRoleNotGranted");
      for (const method of ["sign", "makeOrder"]) {
        const { field, message } = await failureOf(f.batches.withRunner(f.alice)[method](order(terms)));
        expect(field).to.equal(Object.keys(terms)[0]);
        expect(message).to.include(
          `must grant ${f.role} to ${f.relayer.target}, in the Authorizer at ${f.authorizer.target}`,
        );
      }
    }
    expect(await changes([f.alice], () => settle([order()]))).to.deep.equal([[-100, 0, 200, 0]]);
  });

  it("are refused by name if their owner has not approved the relayer", async () => {
    const own = f.batches.withRunner(f.alice);
    await own.approveBalancer(false);

    for (const sellTokenBalance of ["external", "internal"]) {
      await refuses(settle([order({ sellTokenBalance })]), "BalancerRelayerNotApproved").withArgs(f.alice);
      await expect(own.makeOrder(order({ sellTokenBalance }))).to.be.rejectedWith("has not approved the relayer");
    }
  });

  it("take nothing from one balance when the other is short", async () => {
    for (const sellTokenBalance of ["external", "internal"]) {
      const terms = order({ sellTokenBalance, sellAmount: 1_001n });

      await expect(settle([terms]))
        .to.be.revertedWithCustomError(f.relayer, "BalancerTransferFailed")
        .withArgs(f.coin, f.alice, 1_001);
      await f.batches.checkBalancer(terms, f.alice.address, 1_000);
      expect(await failureOf(f.batches.checkBalancer(terms, f.alice.address, 1_001)))
        .to.be.instanceOf(ShortfallError)
        .and.include({ spender: f.vault.target, held: 1_000n });
    }
  });

  it("refuse a token with no code, ETH into the Vault, the relayer as receiver, and flags that name no balance", async () => {
    const nothing = order({ sellToken: addressFor("nothing"), sellTokenBalance: "external", buyAmount: 100n });
    await expect(settle([nothing])).to.be.revertedWithCustomError(f.relayer, "BalancerTransferFailed");

    const lost = order({ buyTokenBalance: "internal", receiver: f.relayer.target });
    await refuses(settle([lost]), "InvalidRecipient");
    await expect(f.batches.checkBalancer(lost, f.alice.address)).to.be.rejectedWith("receiver cannot be");

    const [tokens, prices, [trade], calls] = await encode([order({ buyTokenBalance: "internal" })]);
    await refuses(settlement.settle([f.coin, batch.BUY_ETH_ADDRESS], prices, [trade], calls), "CannotBuyInternalETH");
    await refuses(
      settlement.settle(tokens, prices, [{ ...trade, flags: 0b100 }], calls),
      "BalancerBalancesNotSupported",
    );
  });

  it("take a token that returns nothing", async () => {
    const odd = await hre.ethers.deployContract("OddToken", [6]);
    await odd.setAnswer(1);
    await odd.mint(f.executor, 400);
    const buying = (appData) => order({ buyToken: odd.target, buyTokenBalance: "internal", appData });

    await settle([buying(1), buying(2)]);
    await settle([order({ sellToken: odd.target, sellTokenBalance: "internal", buyAmount: 100n })]);

    expect([await f.internalOf(f.alice, odd), await odd.balanceOf(f.executor)]).to.deep.equal([300n, 100n]);
  });

  it("give neither a solver's executor nor the owner a way to the Vault's balances", async () => {
    const [take, deposit] = [
      ["take", [true, f.coin.target, f.alice.address, f.solver.address, 1]],
      ["deposit", [f.coin.target, f.solver.address, 0]],
    ];
    for (const [method, args] of [take, deposit])
      for (const send of [
        () => f.relayer[method](...args),
        () => settle([], { calls: [callTo(f.relayer, method, args)] }),
      ])
        await expect(send()).to.be.revertedWithCustomError(f.relayer, "NotSettlement");

    const withdrawal = [[[1, f.coin.target, 1, f.alice.address, f.solver.address]]];
    // The Vault's SENDER_NOT_ALLOWED.
    await expect(settle([], { calls: [callTo(f.vault, "manageUserBalance", withdrawal)] })).to.be.revertedWith(
      "BAL#401",
    );
    await refuses(settlement.setBalancerVault(f.vault), "BalancerVaultFixed");
  });

  it("are named a Vault once, by the owner", async () => {
    const weth = await settlement.weth();
    const fresh = await hre.ethers.deployContract("BatchSettlement", [f.solver, addressFor("proxy"), weth, f.treasury]);
    await refuses(fresh.connect(f.alice).setBalancerVault(f.vault), "OwnableUnauthorizedAccount");
    await expect(fresh.setBalancerVault(ZeroAddress)).to.be.reverted;

    const sent = await fresh.setBalancerVault(f.vault);

    await expect(sent)
      .to.emit(fresh, "BalancerVaultSet")
      .withArgs(f.vault, await fresh.balancerRelayer());
    await refuses(fresh.setBalancerVault(f.vault), "BalancerVaultFixed");
  });
});
