import { expect } from "chai";
import { concat, MaxUint256 } from "ethers";
import hre from "hardhat";
import { PERMIT2 } from "../../../scripts/deploying/chains";
import { ADDRESS_THIS, CommandType, encodeV3Path, MSG_SENDER, RoutePlanner } from "../../../sdk";
import { typedFields } from "../../../sdk/core/domain";
import { addressFor } from "../../support/chain";
import { encode, POOL, poolIn, poolOut, setUpRouting } from "../../support/routing";
import { eth, expectInvalid, FAR, usd } from "../../support/swaps";

describe("RoutePlanner, on the Universal Router", () => {
  const friend = addressFor("friend");
  const DOLLARS_OUT = poolOut(eth(1), POOL.eth, POOL.dollars);
  const ETH_OUT = poolOut(usd(2000), POOL.dollars, POOL.eth);
  let f, router, user, dollar, coin, weth, permit2;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ universalRouter: router, user, dollar, coin, weth } = f);
    permit2 = await hre.ethers.getContractAt("contracts/swap/interfaces/IPermit2.sol:IPermit2", PERMIT2, user);
    for (const token of [dollar, coin]) await token.connect(user).approve(PERMIT2, MaxUint256);
  });

  const allow = () => permit2.approve(dollar, router, usd(10_000), FAR);
  const v3Path = (tokens, exactOutput = false) =>
    encodeV3Path(
      tokens.map((token) => token.target),
      Array(tokens.length - 1).fill(3000),
      exactOutput,
    );
  /** Each command is `[name, parameters, allowRevert]`. */
  const run = (commands, value = 0n, deadline = FAR) => {
    const planner = new RoutePlanner();
    for (const [name, ...rest] of commands) planner.addCommand(CommandType[name], ...rest);
    return user.sendTransaction({ to: router, data: planner.encode(deadline), value });
  };
  const near = (expected) => (actual) => (actual - expected) ** 2n <= (expected / 1_000_000n) ** 2n;

  it("swaps an exact input on v3 from the user's wallet, down to its minimum", async () => {
    await allow();
    const swap = (least) => run([["V3_SWAP_EXACT_IN", [MSG_SENDER, usd(2000), least, v3Path([dollar, weth]), true]]]);

    await expect(swap(eth(1))).to.be.revertedWithCustomError(router, "V3TooLittleReceived");
    await expect(swap(eth("0.99"))).to.changeTokenBalance(weth, user, near(ETH_OUT));
  });

  it("wraps ETH and swaps it", async () => {
    const commands = [
      ["WRAP_ETH", [ADDRESS_THIS, eth(1)]],
      ["V3_SWAP_EXACT_IN", [MSG_SENDER, eth(1), usd(1980), v3Path([weth, dollar]), false]],
    ];

    await expect(run(commands, eth(1))).to.changeTokenBalance(dollar, user, near(DOLLARS_OUT));
  });

  it("swaps and unwraps", async () => {
    await allow();
    const tx = run([
      ["V3_SWAP_EXACT_IN", [ADDRESS_THIS, usd(2000), eth("0.99"), v3Path([dollar, weth]), true]],
      ["UNWRAP_WETH", [MSG_SENDER, eth("0.99")]],
    ]);

    await expect(tx).to.changeEtherBalance(user, near(ETH_OUT));
  });

  it("pays 30 basis points of the output as a fee, and sweeps the rest", async () => {
    await allow();
    const before = await weth.balanceOf(user);
    await run([
      ["V3_SWAP_EXACT_IN", [ADDRESS_THIS, usd(2000), 0, v3Path([dollar, weth]), true]],
      ["PAY_PORTION", [weth.target, friend, 30]],
      ["SWEEP", [weth.target, MSG_SENDER, 0]],
    ]);

    const [fee, rest] = [await weth.balanceOf(friend), (await weth.balanceOf(user)) - before];
    expect(fee + rest).to.satisfy(near(ETH_OUT));
    expect(fee).to.equal(((fee + rest) * 30n) / 10_000n);
  });

  it("buys an exact output over two v3 hops", async () => {
    await allow();
    const tx = await run([
      ["V3_SWAP_EXACT_OUT", [friend, eth(2000), usd(2100), v3Path([dollar, weth, coin], true), true]],
    ]);

    const cost = poolIn(poolIn(eth(2000), POOL.eth, POOL.coins), POOL.dollars, POOL.eth);
    await expect(tx).to.changeTokenBalance(coin, friend, eth(2000));
    await expect(tx).to.changeTokenBalance(dollar, user, near(-cost));
  });

  it("swaps an exact input on v2", async () => {
    await allow();
    const tx = run([["V2_SWAP_EXACT_IN", [friend, usd(2000), ETH_OUT, [dollar.target, weth.target], true]]]);

    await expect(tx).to.changeTokenBalance(weth, friend, ETH_OUT);
  });

  it("buys an exact output on v2", async () => {
    await allow();
    const cost = poolIn(eth(1), POOL.dollars, POOL.eth);
    const tx = run([["V2_SWAP_EXACT_OUT", [friend, eth(1), cost, [dollar.target, weth.target], true]]]);

    await expect(tx).to.changeTokenBalance(dollar, user, -cost);
  });

  for (const [command, type, list] of [
    ["PERMIT2_PERMIT", "PermitSingle", ""],
    ["PERMIT2_PERMIT_BATCH", "PermitBatch", "[]"],
  ]) {
    it(`pulls and transfers on a ${type}, which may be allowed to fail`, async () => {
      const detailsOf = (token) => ({ token: token.target, amount: 300, expiration: FAR, nonce: 0 });
      const details = list ? [coin, dollar].map(detailsOf) : detailsOf(dollar);
      const permit = { details, spender: router.target, sigDeadline: FAR };
      const types = {
        [type]: typedFields(`PermitDetails${list} details,address spender,uint256 sigDeadline`),
        PermitDetails: typedFields("address token,uint160 amount,uint48 expiration,uint48 nonce"),
      };
      const domain = { name: "Permit2", chainId: f.quotes.domain.chainId, verifyingContract: PERMIT2 };
      const signature = await user.signTypedData(domain, types, permit);
      const pay = (allowRevert) =>
        run([
          [command, [permit, signature], allowRevert],
          ["PERMIT2_TRANSFER_FROM", [dollar.target, ADDRESS_THIS, 100]],
          ["TRANSFER", [dollar.target, friend, 70]],
        ]);

      await expect(pay(false)).to.changeTokenBalances(dollar, [user, friend, router], [-100, 70, 30]);
      await expect(pay(false)).to.be.revertedWithCustomError(router, "ExecutionFailed");
      await expect(pay(true)).to.changeTokenBalance(dollar, friend, 70);
    });
  }

  it("passes on the deadline", async () => {
    await expect(run([], 0n, 1)).to.be.revertedWithCustomError(router, "TransactionDeadlinePassed");
  });

  it("encodes a v4 swap, and a path with a tier for each hop in either direction", () => {
    const planner = new RoutePlanner().addCommand(CommandType.V4_SWAP, ["0x06", ["0xabcd"]], true);
    expect([planner.commands, planner.inputs]).to.deep.equal([
      "0x90",
      [encode(["bytes", "bytes[]"], ["0x06", ["0xabcd"]])],
    ]);

    const [a, b, c] = ["a", "b", "c"].map(addressFor);
    expect(encodeV3Path([a, b, c], [100, 10_000])).to.equal(concat([a, "0x000064", b, "0x002710", c]));
    expect(encodeV3Path([a, b, c], [100, 10_000], true)).to.equal(concat([c, "0x002710", b, "0x000064", a]));
  });

  it("names bad input, and keeps nothing of a refused command", async () => {
    const planner = new RoutePlanner();
    await expectInvalid([
      ["type", () => planner.addCommand(7, [])],
      ["type", () => planner.addCommand("toString", [])],
      ["SWEEP", () => planner.addCommand(CommandType.SWEEP, [friend, friend])],
      ["WRAP_ETH", () => planner.addCommand(CommandType.WRAP_ETH, [friend, -1])],
      ["deadline", () => planner.encode(-1)],
      ["fees", () => encodeV3Path([friend], [])],
      ["fees", () => encodeV3Path([friend, friend], [500, 500])],
      ["fees[0]", () => encodeV3Path([friend, friend], [2 ** 24])],
      ["path[1]", () => encodeV3Path([friend, "0x12"], [500])],
    ]);

    expect([planner.commands, planner.inputs]).to.deep.equal(["0x", []]);
  });
});
