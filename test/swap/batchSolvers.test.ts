import { expect } from "chai";
import { AbiCoder, Contract, id, Interface, MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { published } from "../../scripts/local/published";
import { batch } from "../../sdk";
import { failureOf } from "../support/errors";
import { callTo, deployUniswap, eth, FAR, setUpBatches, usd } from "../support/swaps";

const { PRE, INTRA, POST } = batch.InteractionStage;
const EMPTY = [[], [], [], [[], [], []]];

describe("BatchSettlement's solvers", () => {
  let batches, quotes, approvals, settlement, proxy, permit2, treasury, coin, dollar, weth, solver, alice, bob, carol;
  let executor, order, settle;
  beforeEach(async () => {
    const context = await setUpBatches();
    ({ batches, quotes, approvals, settlement, proxy, permit2, treasury, coin, dollar, weth } = context);
    ({ solver, alice, bob, carol, executor, order, settle } = context);
  });

  const refuses = (tx, error) => expect(tx).revertedWithCustomError(settlement, error);
  const interact = (...calls) => settle([], {}, calls);

  describe("the owner", () => {
    it("admits and removes them", async () => {
      expect((await failureOf(batches.withRunner(carol).settle(EMPTY))).errorName).to.equal("NotSolver");

      await expect(settlement.setSolver(carol, true)).emit(settlement, "SolverSet").withArgs(carol, true);
      await expect(settlement.connect(carol).settle(...EMPTY))
        .emit(settlement, "Settlement")
        .withArgs(carol);
      await expect(settlement.setSolver(carol, false)).emit(settlement, "SolverSet").withArgs(carol, false);
      await refuses(settlement.connect(carol).settle(...EMPTY), "NotSolver");
    });

    it("redirects fees, but not to nobody or to the settlement, where they would be stuck", async () => {
      for (const to of [ZeroAddress, settlement]) await refuses(settlement.setFeeRecipient(to), "InvalidRecipient");
      await refuses(
        hre.ethers.deployContract("BatchSettlement", [solver, proxy, weth, ZeroAddress]),
        "InvalidRecipient",
      );

      await expect(settlement.setFeeRecipient(carol)).emit(settlement, "FeeRecipientSet").withArgs(carol);
      await expect(settle([order({ feeAmount: 5 })])).changeTokenBalances(coin, [carol, treasury], [5, 0]);
    });

    it("is the only one who can, directly or through an interaction", async () => {
      await settlement.setSolver(carol, true);
      for (const [method, ...args] of [
        ["setSolver", bob.address, true],
        ["setFeeRecipient", bob.address],
        ["transferOwnership", bob.address],
      ]) {
        await refuses(settlement.connect(carol)[method](...args), "OwnableUnauthorizedAccount");
        await refuses(interact(callTo(settlement, method, args)), "OwnableUnauthorizedAccount");
      }
    });
  });

  describe("their interactions", () => {
    it("fill an order from a Uniswap v2 pair", async () => {
      const factory = await deployUniswap("UniswapV2Factory", solver, solver);
      await factory.createPair(coin, dollar);
      const { abi } = published("@uniswap/v2-core/build/UniswapV2Pair.json");
      const pair = new Contract(await factory.getPair(coin, dollar), abi, solver);
      await coin.mint(pair, eth(100));
      await dollar.mint(pair, usd(300_000));
      await pair.mint(solver);
      const out = usd("2961.474103"); // 300,000 × 0.997 / 100.997
      const swap = (amount) =>
        settle(
          [order({ sellAmount: eth(1), buyAmount: usd(2950) })],
          { [coin.target]: amount, [dollar.target]: eth(1) },
          [
            callTo(coin, "transfer", [pair.target, eth(1)]),
            callTo(pair, "swap", [
              ...(BigInt(coin.target) < BigInt(dollar.target) ? [0, amount] : [amount, 0]),
              executor.target,
              "0x",
            ]),
          ],
        );

      await expect(swap(out + 1n)).revertedWith("UniswapV2: K");
      const tx = await swap(out);

      await expect(tx).changeTokenBalances(coin, [alice, pair, executor], [-eth(1), eth(1), 0]);
      await expect(tx).changeTokenBalances(dollar, [alice, pair, executor], [out, -out, 0]);
    });

    it("fill an order from a firm quote", async () => {
      const quote = await quotes.withRunner(bob).sign({
        ...{ trader: executor.target, baseToken: coin.target, quoteToken: dollar.target },
        ...{ baseTokenAmount: 100, quoteTokenAmount: 200, quoteExpiry: FAR },
      });

      const tx = settle([order()], undefined, [
        callTo(coin, "approve", [proxy.target, 100]),
        callTo(quotes.contract, "tradeRFQT", [quote]),
      ]);

      await expect(tx).changeTokenBalances(dollar, [alice, bob, executor], [200, -200, 0]);
    });

    it("run before the orders are taken, before they are paid, and after", async () => {
      const calls = [POST, INTRA, PRE].map((stage) => callTo(coin, "mint", [carol.address, stage + 1], { stage }));

      const { logs } = await (await settle([order()], undefined, calls)).wait();

      const transfers = logs.filter(({ topics }) => topics[0] === id("Transfer(address,address,uint256)"));
      expect(transfers.map(({ data }) => Number(data))).to.deep.equal([1, 100, 2, 200, 3]);
    });

    it("carry ETH, and are logged", async () => {
      await solver.sendTransaction({ to: executor, value: 12 });

      const tx = await interact(callTo(weth, "deposit", [], { value: 5 }), { target: carol.address, value: 7 });

      await expect(tx).changeEtherBalances([weth, carol], [5, 7]);
      await expect(tx).emit(executor, "InteractionMade").withArgs(weth, 5, id("deposit()").slice(0, 10));
      await expect(tx).emit(executor, "InteractionMade").withArgs(carol, 7, "0x00000000");
    });

    it("submit an owner's permit through Permit2, so that a first order needs no allowance beforehand", async () => {
      await fund(coin, carol, 100n, permit2.target);
      const permit = await approvals.withRunner(carol).signPermit2({ token: coin.target, amount: 100, deadline: FAR });
      const [amount, expiration, nonce, deadline, signature] = AbiCoder.defaultAbiCoder().decode(
        ["uint160", "uint48", "uint48", "uint256", "bytes"],
        permit,
      );
      const single = [[coin.target, amount, expiration, nonce], proxy.target, deadline];

      const tx = settle([order({ owner: carol })], undefined, [
        callTo(permit2, "permit", [carol.address, single, signature], { stage: PRE }),
      ]);

      await expect(tx).changeTokenBalance(dollar, carol, 200);
    });

    it("cannot make off with what an order is owed", async () => {
      const tx = settle([order()], undefined, [callTo(dollar, "transfer", [solver.address, 801])]);

      await expect(tx).revertedWithCustomError(dollar, "ERC20InsufficientBalance");
    });
  });

  describe("others' approvals are out of their reach", () => {
    const take = (from) => callTo(coin, "transferFrom", [from.address, solver.address, 1]);
    const viaPermit2 = (owner) => callTo(permit2, "transferFrom", [owner.address, solver.address, 1, coin.target]);
    // Permit2 reads an allowance that was never given as one that expired at time 0.
    const permit2Errors = { interface: new Interface(["error AllowanceExpired(uint256)"]) };

    /** Expects an error in each stage of a settlement, and when the solver drives its executor itself. */
    async function neverWorks(call, contract, error, ...args) {
      for (const attempt of [
        ...[PRE, INTRA, POST].map((stage) => () => interact({ ...call, stage })),
        () => executor.interact([{ value: 0, ...call }]),
      ])
        await expect(attempt())
          .revertedWithCustomError(contract, error)
          .withArgs(...args);
    }

    it("through the proxy", async () => {
      await neverWorks(
        callTo(proxy, "transferFrom", [coin.target, alice.address, solver.address, 1]),
        proxy,
        "NotACaller",
      );
    });

    it("through a token on which the proxy is approved", async () => {
      await neverWorks(take(alice), coin, "ERC20InsufficientAllowance", executor, 0, 1);
    });

    it("through a contract in between", async () => {
      const relay = await hre.ethers.deployContract("CallingReceiver");
      await relay.callOnReceipt(
        proxy,
        callTo(proxy, "transferFrom", [coin.target, alice.address, solver.address, 1]).callData,
      );

      await expect(interact({ target: relay.target }))
        .emit(relay, "CalledBack")
        .withArgs(false, proxy.interface.encodeErrorResult("NotACaller"));
    });

    it("through Permit2", async () => {
      await fund(coin, carol, 100n, permit2.target);
      await permit2.connect(carol).approve(coin, proxy, 100, FAR);

      await neverWorks(viaPermit2(carol), permit2Errors, "AllowanceExpired", 0);
      expect((await permit2.allowance(carol, coin, proxy)).amount).to.equal(100);
    });

    it("where a user approved the settlement by mistake", async () => {
      await coin.connect(alice).approve(settlement, MaxUint256);

      await neverWorks(take(alice), coin, "ERC20InsufficientAllowance", executor, 0, 1);
    });

    it("where a user gave the settlement a Permit2 allowance by mistake", async () => {
      await fund(coin, carol, 100n, permit2.target);
      await permit2.connect(carol).approve(coin, settlement, 100, FAR);

      await neverWorks(viaPermit2(carol), permit2Errors, "AllowanceExpired", 0);
    });

    it("through another settlement", async () => {
      const quote = await quotes.sign({
        ...{ trader: alice.address, baseToken: coin.target, quoteToken: dollar.target },
        ...{ baseTokenAmount: 100, quoteTokenAmount: 1, quoteExpiry: FAR },
      });

      await expect(interact(callTo(quotes.contract, "tradeRFQT", [quote]))).revertedWithCustomError(
        quotes.contract,
        "NotTrader",
      );
    });

    it("by re-entry, from an interaction, a token or a receiver of ETH", async () => {
      const again = callTo(settlement, "settle", EMPTY);
      const odd = await hre.ethers.deployContract("OddToken", [18]);
      const receiver = await hre.ethers.deployContract("CallingReceiver");
      for (const account of [executor, odd, receiver]) await settlement.setSolver(account, true);
      await refuses(interact(again), "ReentrancyGuardReentrantCall");

      await fund(odd, alice, 100n, proxy.target);
      await odd.callOnNextTransfer(settlement, again.callData);
      await receiver.callOnReceipt(settlement, again.callData);
      await solver.sendTransaction({ to: executor, value: 200 });
      const terms = order({ sellToken: odd.target, buyToken: batch.BUY_ETH_ADDRESS, receiver: receiver.target });
      const tx = await settle([terms], { [odd.target]: 2, [terms.buyToken]: 1 });

      const refusal = settlement.interface.encodeErrorResult("ReentrancyGuardReentrantCall");
      for (const caller of [odd, receiver]) await expect(tx).emit(caller, "CalledBack").withArgs(false, refusal);
    });
  });
});
