import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../../scripts/time";
import { buildMatch, QuoteChecker } from "../../../sdk";
import { toWire } from "../../../sdk/relayer/wire";
import { deployed } from "../../support/deployed";
import { short } from "../../support/orders";
import { eth, openQuotes, usd } from "../../support/quotes";
import { costOf } from "../../support/uniswapPools";
import { addV4, deployV4, HOOKED, PLAIN } from "../swap/v4";

const ETH = ZeroAddress;

describe("Quotes over Uniswap v4", () => {
  let q, relayer, deployment, trader, venue;

  // The v4 pools are five times as deep as the others. USD's are with ETH, and DAI's with both ETH and WETH.
  before(async () => {
    q = await openQuotes();
    trader = q.accounts[1];
    const v4 = await deployV4();
    await v4.openPool(PLAIN, [ETH, eth(1_000)], [q.USD, usd(2_000_000)]);
    await v4.openPool(HOOKED, [ETH, eth(100)], [q.USD, usd(200_000)]);
    await v4.openPool(PLAIN, [ETH, eth(100)], [q.DAI, eth(200_000)]);
    await v4.openPool({ ...PLAIN, fee: 500, tickSpacing: 10 }, [q.WETH, eth(1_000)], [q.DAI, eth(2_000_000)]);
    // Anyone can open a pool and leave it empty.
    await v4.manager.initialize([ETH, q.USD, 100, 1, ZeroAddress], 2n ** 96n);

    const records = Object.entries<{ address: string }>(await addV4(v4.settings));
    const contracts = Object.fromEntries(records.map(([name, { address }]) => [name, { address }]));
    deployment = { ...q.node.deployment, contracts };
    writeFileSync(join(q.folder, "v4.json"), JSON.stringify(deployment));
    await q.enrich(trader);
    relayer = await q.start({ SBET_DEPLOYMENT: join(q.folder, "v4.json") });
    venue = await deployed("UniswapV4Venue");
  });
  after(() => q.close());

  async function post(path, body) {
    await relayer.sync();
    const headers = { "x-api-key": "local", "content-type": "application/json" };
    return (await fetch(`${relayer.url}/uniswap/v1/${path}`, { method: "POST", headers, body: toWire(body) })).json();
  }
  const quote = (tokenIn, tokenOut, amount, fields = {}) =>
    post("quote", {
      ...{ swapper: trader.address, tokenInChainId: deployment.chainId, tokenOutChainId: deployment.chainId },
      ...{ tokenIn, tokenOut, amount, type: "EXACT_INPUT", protocols: ["V4"], ...fields },
    });
  async function settles({ quote: quoted, detail }) {
    expect(detail).to.equal(undefined);
    const { input, output, gasUseEstimate } = quoted;
    const { swap } = await post("swap", { quote: quoted });
    const changes = await q.changes(trader, { ...swap, gasLimit: gasUseEstimate }, [input.token, output.token]);
    expect(changes).to.deep.equal([-BigInt(input.amount), BigInt(output.amount)]);
  }

  it("pay for a bet where they are cheapest, in a transaction that the SDK's checker accepts", async () => {
    const [owner, , bookie] = q.accounts;
    await q.token6.mint(bookie, usd(400));
    await q.token6.connect(bookie).approve(q.exchange.address, usd(400));
    const recoveryDeadline = (await time.latest()) + 30 * DAY;
    const match = buildMatch({ details: "Rain", graders: [owner.address], quorum: 1, graderFee: 0, recoveryDeadline });
    await q.exchange.commitRecovery(match);
    await relayer.sync();
    await relayer.api.listMatch(match);
    const terms = { matchId: match.matchId, token: q.USD };
    await relayer.api.postOrder(
      await q.exchange.withRunner(bookie).makeOrder({ ...terms, expiry: 0, ...short(0.6, usd(400)) }),
    );

    const request = { ...terms, side: "long", amount: usd(600), taker: trader.address, payWith: ETH } as const;
    const quoted = await relayer.api.quoteBet(request);
    await (await QuoteChecker.connect(deployment, hre.ethers.provider)).checkBet(request, quoted);

    expect(quoted.payment.amount).to.be.closeTo(costOf(usd(600), eth(1_000), usd(2_000_000)), eth("0.000001"));
    expect(await q.changes(trader, quoted.transaction, [ETH])).to.deep.equal([-quoted.payment.amount]);
    expect(await q.exchange.contract.getPositionDirect(match.matchId, q.USD, trader)).to.equal(usd(1_000));
  });

  for (const [ends, pooled] of [
    ["ETH USD", "ETH USD"],
    ["USD WETH", "USD ETH"],
    ["ETH DAI", "WETH DAI"],
    ["DAI USD", "DAI ETH USD"],
  ])
    for (const type of ["EXACT_INPUT", "EXACT_OUTPUT"])
      it(`pay what is quoted for ${ends.replace(" ", " to ")}, over the pools of ${pooled}, as ${type}`, async () => {
        const [[tokenIn, tokenOut], path] = [ends, pooled].map((names) =>
          names.split(" ").map((name) => q[name] ?? ETH),
        );
        const amount =
          { [q.USD]: usd(100), [q.DAI]: eth(100) }[type === "EXACT_INPUT" ? tokenIn : tokenOut] ?? eth("0.05");
        const quoted = await quote(tokenIn, tokenOut, amount, { type });

        await settles(quoted);
        expect(quoted.quote.route[0].map((hop) => [hop.type, hop.tokenIn.address, hop.tokenOut.address])).to.deep.equal(
          path.slice(1).map((to, index) => ["v4-pool", path[index], to]),
        );
      });

  it("compete with v2 and v3 unless protocols leaves them out, but not on the route that cannot name them", async () => {
    const typeOf = async (protocols) => (await quote(ETH, q.USD, eth(1), { protocols })).quote.route[0][0].type;
    expect([await typeOf(undefined), await typeOf(["V3"])]).to.deep.equal(["v4-pool", "v3-pool"]);
    const own = await relayer.api.quoteSwap({
      tokenIn: ETH,
      tokenOut: q.USD,
      amountIn: eth(1),
      trader: trader.address,
    });
    expect(own.venue).to.be.oneOf(["v2", "v3"]);
  });

  it("are none for more than a pool has, or than the quoter can read", async () => {
    expect((await quote(ETH, q.USD, usd(3_000_000), { type: "EXACT_OUTPUT" })).detail).to.include("No route");
    expect((await quote(ETH, q.USD, 2n ** 128n - 1_000n)).detail).to.include("No route");
  });

  it("use a hook as hooksOptions asks, and only while the venue lists it", async () => {
    const hooked = (hooksOptions) => quote(ETH, q.USD, eth(1), { hooksOptions });
    expect((await hooked("V4_NO_HOOKS")).quote.route[0][0].hooks).to.equal(ZeroAddress);
    const quoted = await hooked("V4_HOOKS_ONLY");
    expect(quoted.quote.route[0][0]).to.include({ hooks: HOOKED.hooks, fee: "500", tickSpacing: "30" });
    await settles(quoted);

    await venue.setTiers([]);
    expect((await hooked("V4_HOOKS_ONLY")).detail).to.include("No route");
    expect((await post("swap", { quote: quoted.quote })).detail).to.include("hook or tier");
  });

  it("stop while a router does not allow the venue", async () => {
    await q.swapBets.contract.setHandler(venue, false);
    expect((await quote(ETH, q.USD, eth(1))).detail).to.include("protocols names V4");
    await settles(await quote(ETH, q.USD, eth(1), { protocols: undefined }));
  });
});
