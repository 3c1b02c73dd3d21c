import entryPointArtifact from "@account-abstraction/contracts/artifacts/EntryPoint.json";
import accountArtifact from "@account-abstraction/contracts/artifacts/SimpleAccount.json";
import factoryArtifact from "@account-abstraction/contracts/artifacts/SimpleAccountFactory.json";
import { setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { buildMatch, QuoteChecker } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { short } from "../../support/orders";
import { eth, openQuotes, usd } from "../../support/quotes";
import { passkeySigner } from "../../support/wallets";

// Hardhat's ethers is the project's own, and a counterpart brings another into test/heavy.
const { concat, id, Interface, provider, toBeHex, Wallet, ZeroAddress } = hre.ethers;
const halves = (high, low) => concat([toBeHex(high, 16), toBeHex(low, 16)]);

describe("An ERC-4337 account, through EntryPoint 0.8", () => {
  let q, entryPoint, factory, checker, maker;
  let serial = 0;

  before(async () => {
    q = await openQuotes();
    const deploy = async ({ abi, bytecode }, ...args) =>
      (await hre.ethers.getContractFactory(abi, bytecode)).deploy(...args);
    entryPoint = await deploy(entryPointArtifact);
    factory = await deploy(factoryArtifact, entryPoint);
    checker = await QuoteChecker.connect(q.node.deployment, provider);
    maker = await passkeySigner(q.token6, usd(10_000), q.exchange.address);
  });
  after(() => q.close());

  /** An account that has an address, an ETH and 500 DAI, and no code. A passkey wallet lays 400 to its 600. */
  async function arrive(payWith) {
    const owner = new Wallet(id(`Owner ${serial++}`));
    const sender = await factory.getFunction("getAddress")(owner.address, 0);
    await setBalance(sender, eth(1));
    await q.token18.mint(sender, eth(500));

    const grading = { graders: [q.accounts[3].address], quorum: 1, graderFee: 0 };
    const match = buildMatch({
      details: `Match ${serial}`,
      ...grading,
      recoveryDeadline: (await time.latest()) + 30 * DAY,
    });
    await q.exchange.commitRecovery(match);
    await q.api.listMatch(match);
    const on = { matchId: match.matchId, token: q.USD };
    const { order } = await q.api.postOrder(
      await q.exchange.withRunner(maker).makeOrder({ ...on, ...short(0.6, usd(400)) }),
    );
    await q.relayer.sync();

    const request = { ...on, side: "long", amount: usd(300), taker: sender, payWith } as const;
    return {
      ...{ sender, order, request, quote: await q.api.quoteBet(request) },
      position: () => q.exchange.contract.getPositionDirect(match.matchId, q.USD, sender),
      /** Deploys the account and makes the calls, in one user operation. Says whether the calls succeeded. */
      async operate(calls) {
        const batch = calls.map(({ to, value, data }) => [to, value, data]);
        const operation = {
          ...{ sender, nonce: 0, preVerificationGas: 100_000, paymasterAndData: "0x", signature: "0x" },
          initCode: concat([factory.target, factory.interface.encodeFunctionData("createAccount", [owner.address, 0])]),
          callData: new Interface(accountArtifact.abi).encodeFunctionData("executeBatch", [batch]),
          ...{ accountGasLimits: halves(500_000, 3_000_000), gasFees: halves(1e9, 1e9) },
        };
        const signature = owner.signingKey.sign(await entryPoint.getUserOpHash(operation)).serialized;
        const sent = await entryPoint.handleOps([{ ...operation, signature }], q.accounts[0], { gasLimit: 6_000_000 });
        const events = (await sent.wait()).logs.filter(({ eventName }) => eventName === "UserOperationEvent");
        return events[0].args.success;
      },
    };
  }

  it("is deployed, approves, swaps and bets in one user operation", async () => {
    const { sender, request, quote, position, operate } = await arrive(q.DAI);
    const calls = await checker.betCalls(request, quote);
    expect(calls.map(({ to }) => to)).to.deep.equal([q.DAI, q.swapBets.address]);
    expect(await provider.getCode(sender)).to.equal("0x");

    expect(await operate(calls)).to.equal(true);

    // 300 at 0.6 pays 500.
    expect(await position()).to.equal(usd(500));
    expect(await q.token18.balanceOf(sender)).to.equal(eth(500) - quote.payment.amount);
    expect(await q.token18.allowance(sender, q.approvals.address)).to.equal(0);
  });

  it("needs no approval to pay with ETH", async () => {
    const { request, quote, position, operate } = await arrive(ZeroAddress);
    const calls = await checker.betCalls(request, quote);
    expect(calls.map(({ value }) => value)).to.deep.equal([quote.payment.amount]);

    expect(await operate(calls)).to.equal(true);
    expect(await position()).to.equal(usd(500));
  });

  it("keeps its tokens and leaves no approval if the order has gone", async () => {
    const { sender, order, request, quote, operate } = await arrive(q.DAI);
    const calls = await checker.betCalls(request, quote);
    const rival = q.accounts[1];
    await fund(q.token6, rival, usd(1_000), q.exchange.address);
    await q.exchange.withRunner(rival).trade({ orders: [order], amount: usd(1_000) });

    expect(await operate(calls)).to.equal(false);
    expect(await q.token18.balanceOf(sender)).to.equal(eth(500));
    expect(await q.token18.allowance(sender, q.approvals.address)).to.equal(0);
  });

  it("gets no calls for a quote that would have it approve a stranger", async () => {
    const { request, quote } = await arrive(q.DAI);
    const error = await failureOf(checker.betCalls(request, { ...quote, approvalTarget: q.accounts[1].address }));
    expect(error).to.include({ code: "BAD_QUOTE" });
  });
});
