import { setTimeout as sleep } from "node:timers/promises";
import { HashflowApi } from "@hashflow/taker-js";
import { expect } from "chai";
import WebSocket from "ws";
import { Destinations } from "../../../relayer/src/crosschain/destinations";
import * as sdk from "../../../sdk";
import { buildLadder, CrossChainMaker, CrossChainRoute, crossChainTradeId, FirmQuotes } from "../../../sdk";
import { blocksOf, runBlock } from "../../docs/blocks";
import { failureOf } from "../../support/errors";
import { eventually } from "../../support/relayer";
import { ethers, usd } from "../chains/stack";
import { HERE, openChains, THERE } from "./chains";
import { MESSAGE_FEE, QUORUM, signMessage } from "./wormhole";

const [ETH, DAY, FILL_SECONDS] = [ethers.ZeroAddress, 86_400, 1_800];
/** Such a maker quotes, and never fills. */
const ASLEEP = { pollMs: 3_600_000 };

describe("Trades across two chains, with Wormhole's own core contract", function () {
  this.timeout(600_000);
  const cleanUps = [];
  let c, here, there, api, guardians, trader, makerHere, makerThere, link, desk, errors;

  const mined = async (sending) => (await sending).wait();
  const ladders = () =>
    [
      { base: [here.token.target, 6], quote: [there.token.target, 6], price: "0.99" },
      { base: [ETH, 18], quote: [ETH, 18], price: "0.998" },
    ].map(({ base, quote, price }) => {
      const [from, to] = [base, quote].map(([address, decimals]) => ({ address, decimals }));
      return { ...buildLadder({ base: from, quote: to, levels: [{ amount: "5000", price }] }), dstChainId: THERE };
    });
  const kitOptions = () => ({
    ...{ source: here.client.withRunner(makerHere), destinations: [there.client.withRunner(makerThere)] },
    ...{ wormholeApi: guardians.url, confirmations: 1, pollMs: 100, onError: (error) => errors.push(error) },
  });
  const connect = async (options = {}) => {
    desk = await CrossChainMaker.connect({ ...kitOptions(), ...options });
    const quotes = await FirmQuotes.connect(here.deployment, makerHere);
    link = await api.connectMaker({ quotes, name: "mm1", crossChain: desk });
    await link.publishCrossChain(ladders());
  };
  const request = (fields = {}) => ({
    ...{ tokenIn: here.token.target, dstChainId: THERE, tokenOut: there.token.target },
    ...{ amountIn: usd(100), trader: trader.address, ...fields },
  });
  const pay = async (quote) => (await here.client.withRunner(trader).trade(quote)).tradeId;
  const open = async () => {
    const { quote } = await api.quoteCrossChain(request());
    return { quote, tradeId: await pay(quote) };
  };
  /** A trade with no fee, which the keeper leaves alone. */
  const openByHand = async () => {
    const now = (await here.provider.getBlock("latest")).timestamp;
    const quote = await here.client.withRunner(makerHere).sign({
      ...{
        srcChainId: HERE,
        srcSettlement: here.client.address,
        dstChainId: THERE,
        dstSettlement: there.client.address,
      },
      ...{ maker: makerHere.address, srcTrader: trader.address, dstTrader: trader.address, xChainFee: 0n },
      ...{ baseToken: here.token.target, baseTokenAmount: usd(100), txid: ethers.hexlify(ethers.randomBytes(32)) },
      ...{ quoteToken: there.token.target, quoteTokenAmount: usd(99), quoteExpiry: now + 600, fillDeadline: now + 900 },
    });
    return { quote, tradeId: await pay(quote) };
  };
  const reaches = (tradeId, state) =>
    eventually(async () => expect(await api.crossChainTrade(tradeId)).to.include({ state, isCurrent: true }));
  const holdings = () =>
    Promise.all([
      here.token.balanceOf(trader),
      there.token.balanceOf(trader),
      here.token.balanceOf(makerHere),
      there.token.balanceOf(makerThere),
    ]);
  /** In dollars: the trader's here and there, and the maker's here and there. */
  const changesSince = async (before) => (await holdings()).map((after, at) => Number(after - before[at]) / 1e6);
  const reportOf = async (tradeId) =>
    guardians.published(there.client.address, (await there.client.contract.reports(tradeId)).sequence);
  const isRefund = ({ state }) => state === "refunded";
  const refusal = async (sending) => (await failureOf(sending)).errorName;
  const post = async (path, body) => {
    const init = { method: "POST", headers: { "content-type": "application/json", "x-api-key": "local" } };
    const response = await fetch(c.relayer.url + path, { ...init, body: JSON.stringify(body) });
    return { status: response.status, ...(await response.json()) };
  };

  before(async () => {
    ({ here, there, api, guardians } = c = await openChains(cleanUps));
    [trader, makerHere, makerThere] = [here.wallet(3), here.wallet(4), there.wallet(5)];
    await mined(here.token.mint(trader, usd(10_000)));
    await mined(there.token.mint(makerThere, usd(3_000)));
    await here.client.withRunner(trader).approve(here.token.target, "unlimited");
    await there.client.withRunner(makerThere).approve(there.token.target, "unlimited");
  });
  beforeEach(() => ([errors, guardians.isSilent] = [[], false]));
  afterEach(async () => {
    link?.close();
    await desk?.close();
  });
  after(async () => {
    if (globalThis.WebSocket === (WebSocket as never)) delete globalThis.WebSocket;
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  });

  it("gives no quote, and lets no maker start, until the owner has added the peer", async () => {
    expect((await failureOf(api.quoteCrossChain(request()))).message).to.include("crosschain:add-peer");
    expect((await failureOf(CrossChainMaker.connect(kitOptions()))).code).to.equal("WRONG_PEER");

    expect(await here.task("crosschain:add-peer", "baseSepolia")).to.include(`chain ${THERE}`);
    expect(await here.client.contract.peers(THERE)).to.eql([10_004n, there.client.address]);
    const [checked, unjoined] = await Promise.all([here.task("doctor"), there.task("doctor")]);
    expect(checked).to.include("No problem was found.").and.not.to.include("peer");
    expect(unjoined).to.include("has no peer");
  });

  it("pays the trader there, and then the maker here, with no step by either after the first", async () => {
    guardians.isSilent = true;
    await connect();
    const [before, keeper] = [await holdings(), here.wallet(9)];
    expect((await api.crossChainLevels())[0].ladders[0]).to.include({
      dstChainId: THERE,
      dstAccount: makerThere.address,
    });
    expect(await api.levels()).to.eql([]);

    const { quote, tradeId } = await open();
    await reaches(tradeId, "filled");
    expect(await changesSince(before)).to.eql([-100, 99, 0, -99]);
    // Any level but 200 and 201 makes the guardians wait for finality.
    expect((await reportOf(tradeId)).level).to.equal(1);

    const keeperHad = await here.provider.getBalance(keeper);
    guardians.isSilent = false;
    await reaches(tradeId, "settled");
    expect(await changesSince(before)).to.eql([-100, 99, 100, -99]);
    const { closedIn } = await api.crossChainTrade(tradeId);
    const { fee, gasUsed } = await here.provider.getTransactionReceipt(closedIn);
    expect((await here.provider.getBalance(keeper)) - keeperHad).to.equal(quote.xChainFee - fee);
    expect(quote.xChainFee, `delivery took ${gasUsed} gas`).to.be.above(fee);
    expect(errors).to.eql([]);
  });

  it("serves Hashflow's own client, whose quote of ETH for ETH settles", async () => {
    await connect();
    process.env.HASHFLOW_API_URL = `${c.relayer.url}/hashflow`;
    const client = new HashflowApi("taker", "aggregator", "local", "development");
    delete process.env.HASHFLOW_API_URL;
    const [baseChain, quoteChain] = [5, 80_001].map((chainId) => ({ chainType: "evm", chainId }) as const);
    const recipient = ethers.Wallet.createRandom().address.toLowerCase();

    const { mm1 } = await client.getPriceLevels(baseChain, ["mm1"], quoteChain);
    expect(mm1.map(({ pair }) => pair.quoteToken)).to.eql([there.token.target.toLowerCase(), ETH]);
    expect(await client.getPriceLevels(baseChain, ["mm1"], undefined)).to.eql({ mm1: [] });
    const [entry] = (
      await client.requestQuote({
        ...{ baseChain, quoteChain, baseToken: ETH, quoteToken: ETH, baseTokenAmount: `${10n ** 18n}` },
        ...{ wallet: recipient, effectiveTrader: trader.address.toLowerCase() },
      })
    ).quotes;
    expect(entry.quoteData).to.deep.include({ quoteChain, dstPool: makerThere.address.toLowerCase() });
    expect(BigInt(entry.value) - BigInt(entry.xChainFeeEstimate)).to.equal(10n ** 18n);

    const makerHad = await here.provider.getBalance(makerHere);
    await mined(trader.sendTransaction({ to: entry.targetContract, data: entry.calldata, value: entry.value }));
    await reaches(entry.tradeId, "settled");
    expect(await there.provider.getBalance(recipient)).to.equal(998n * 10n ** 15n);
    expect((await here.provider.getBalance(makerHere)) - makerHad).to.equal(10n ** 18n);
  });

  it("is Uniswap's BRIDGE, with its own approval, a recipient, and no field that can be changed", async () => {
    await connect();
    const [swapper, recipient] = [here.wallet(6), ethers.Wallet.createRandom().address];
    await mined(here.token.mint(swapper, usd(100)));
    const uniswap = (path, body) => post(`/uniswap/v1/${path}`, body);
    const payment = { walletAddress: swapper.address, token: here.token.target, amount: `${usd(100)}`, chainId: HERE };
    const approvalFor = (tokenOutChainId) => uniswap("check_approval", { ...payment, tokenOutChainId });
    const quoted = await uniswap("quote", {
      ...{ swapper: swapper.address, recipient, type: "EXACT_OUTPUT", amount: `${usd(99)}` },
      ...{ tokenIn: here.token.target, tokenInChainId: HERE, tokenOut: there.token.target, tokenOutChainId: THERE },
    });
    const { quote, permitTransaction } = quoted;
    const refused = async (fields, changes = {}) =>
      (await uniswap("swap", { quote: { ...quote, ...changes }, ...fields })).detail;

    expect(quoted).to.include({ routing: "BRIDGE", permitData: null });
    expect(quote.input.amount).to.equal(`${usd(100)}`);
    const approved = ({ data }) => [...here.token.interface.decodeFunctionData("approve", data)];
    expect(approved(permitTransaction)).to.eql([here.client.address, usd(100)]);
    expect(approved((await approvalFor(THERE)).approval)).to.eql([here.client.address, ethers.MaxUint256]);
    expect((await approvalFor(1)).detail).to.include("Chain 1 is not a destination");
    expect(await refused({})).to.include(`Approve ${here.client.address} first`);

    await mined(swapper.sendTransaction(permitTransaction));
    expect((await approvalFor(THERE)).approval).to.equal(null);
    expect(await refused({ recipient: swapper.address })).to.include(`This quote pays ${recipient}`);
    expect(await refused({ deadline: quote.deadline - 1 })).to.include("deadline: The maker signed");
    expect(await refused({ integratorFees: [{ bips: 10, recipient }] })).to.include("integratorFees");
    expect(await refused({}, { swapper: trader.address })).to.include("swapper: Expected");
    expect(await refused({}, { output: { ...quote.output, amount: `${usd(100)}` } })).to.include("output.amount");
    const elsewhere = { bridgeInfo: { ...quote.bridgeInfo, srcSettlement: trader.address } };
    expect(await refused({}, elsewhere)).to.include("srcSettlement");

    const { swap } = await uniswap("swap", { quote });
    expect(swap.value).to.equal(quote.xChainFeeEstimate);
    expect((await mined(swapper.sendTransaction(swap))).gasUsed).to.be.below(quote.gasUseEstimate);
    await reaches(quote.tradeId, "settled");
    expect([await here.token.balanceOf(swapper), await there.token.balanceOf(recipient)]).to.eql([0n, usd(99)]);
  });

  it("refuses a request that would lose money, or that no maker can pay, and names the cause", async () => {
    await connect();
    const refused = async (fields) => (await failureOf(api.quoteCrossChain(request(fields)))).message;

    expect(await refused({ recipient: here.deployment.contracts.SwapAndBet.address })).to.include(
      "does not exist on chain",
    );
    const ofEther = { tokenIn: ETH, tokenOut: ETH, amountIn: 10n ** 15n };
    expect(await refused({ ...ofEther, recipient: there.token.target })).to.include("does not take ETH");
    expect(await refused({ recipient: there.client.address })).to.include("cannot be the recipient");
    expect(await refused({ receiver: makerHere.address })).to.include('"receiver"');
    expect(await refused({ dstChainId: 1 })).to.include("Chain 1 is not a destination");
    expect(await refused({ tokenOut: trader.address })).to.include(`is not quoted on chain ${THERE}`);
    expect(await refused({ amountIn: usd(5_001) })).to.include("No maker's levels");
    expect(await refused({ amountIn: usd(4_000) })).to.include("No maker gave a usable quote");
    expect((await failureOf(api.crossChainTrade(ethers.id("none")))).code).to.equal("NOT_FOUND");
    const wrongDecimals = [{ ...ladders()[0], quoteDecimals: 18 }];
    expect((await failureOf(link.publishCrossChain(wrongDecimals))).message).to.include("must be 6");
    expect(await api.crossChainLevels()).to.eql([]);
    const noToken = [{ ...ladders()[0], quoteToken: trader.address }];
    expect((await failureOf(link.publishCrossChain(noToken))).message).to.include(`must be a token on chain ${THERE}`);
  });

  it("names a destination's node that is on another chain, and a token that has no code", async () => {
    const { destinations, config } = c.relayer.parts;
    const [entry] = config.SBET_DESTINATIONS;
    for (const [changes, words] of [
      [{ rpcUrl: config.SBET_RPC_URL }, `The node is on chain ${HERE}, and not on ${THERE}`],
      [{ tokens: [trader.address] }, `${trader.address} has no code on chain ${THERE}`],
    ]) {
      const SBET_DESTINATIONS = [{ ...entry, ...changes }];
      const wrong = new Destinations(destinations.source, here.provider, { ...config, SBET_DESTINATIONS });
      expect((await failureOf(wrong.all[0].check().finally(() => wrong.close()))).message).to.include(words);
    }
  });

  it("has a maker sign only what it can fill: with its other quotes, its gas and its confirmations", async () => {
    const declines = async (fields) => {
      expect((await failureOf(api.quoteCrossChain(request(fields)))).code).to.equal("NO_LIQUIDITY");
      return errors.pop();
    };
    const restart = async (options = {}) => (link.close(), await desk.close(), connect(options));
    await connect();
    // It holds under 3,000 there.
    await api.quoteCrossChain(request({ amountIn: usd(2_000), trader: here.wallet(10).address }));
    expect(await declines({ amountIn: usd(2_000) })).to.include({ code: "SHORTFALL", needed: usd(3_960) });
    // Each attempt lets earlier quotes lapse, as one that was signed and then dropped holds the funds too.
    await eventually(async () => {
      await c.passTime(60);
      await sleep(1_000);
      await link.publishCrossChain(ladders());
      await api.quoteCrossChain(request({ amountIn: usd(2_000), trader: here.wallet(11).address }));
    });

    const had = await there.provider.getBalance(makerThere);
    await there.provider.send("anvil_setBalance", [makerThere.address, "0x1"]);
    await restart();
    expect((await declines({})).code).to.equal("NO_GAS");
    await there.provider.send("anvil_setBalance", [makerThere.address, ethers.toQuantity(had)]);

    await c.passTime(FILL_SECONDS);
    await restart({ confirmations: 2 });
    expect((await declines({})).field).to.equal("confirmations");
  });

  it("runs the manual's two examples as they are written", async () => {
    const run = (index, names, result) =>
      runBlock("cross-chain.md", index, c.relayer.url, { ...sdk, deployment: here.deployment, ...names }, result);
    const [base, quote] = [here, there].map(({ token }) => ({ address: token.target, decimals: 6 }));
    const [swapper, dstChainId] = [here.wallet(7), THERE];
    await mined(here.token.mint(swapper, usd(100)));
    expect(blocksOf("cross-chain.md")).to.have.length(2);

    const others = { otherDeployment: there.deployment, otherSigner: makerThere, wormholeApi: guardians.url };
    const making = { ...others, signer: makerHere, confirmations: 1, base, quote, dstChainId };
    globalThis.WebSocket ??= WebSocket as never;
    [link, desk] = await run(1, making, "[maker, crossChain]");
    const trading = {
      otherDeployment: there.deployment,
      otherProvider: there.provider,
      signer: swapper,
      tokenIn: base.address,
      tokenOut: quote.address,
      amountIn: usd(100),
      dstChainId,
    };
    const [tradeId, state] = await run(0, trading, "[tradeId, state]");

    expect(state).to.be.oneOf(["escrowed", "filled", "settled"]);
    await reaches(tradeId, "settled");
    expect(await there.token.balanceOf(swapper)).to.equal(usd(99.9));
  });

  it("keeps a trader to one live quote for a pair", async () => {
    await connect();
    const [first, again] = [await api.quoteCrossChain(request()), await api.quoteCrossChain(request())];
    expect(again.tradeId).to.equal(first.tradeId);
    expect((await failureOf(api.quoteCrossChain(request({ amountIn: usd(50) })))).code).to.equal("QUOTE_LIVE");
    await reaches(await pay(first.quote), "settled");
  });

  it("refunds the trader of a maker who never fills", async () => {
    await connect(ASLEEP);
    const before = await holdings();
    const { quote, tradeId } = await open();
    await reaches(tradeId, "escrowed");
    expect((await api.crossChainTrades({ open: true, trader: trader.address })).items).to.have.length(1);

    await c.passTime(FILL_SECONDS + 60);
    await reaches(tradeId, "refunded");
    expect(await changesSince(before)).to.eql([0, 0, 0, 0]);
    expect(await refusal(there.client.withRunner(makerThere).fill(quote))).to.equal("FillDeadlinePassed");
    expect((await api.crossChainTrades({ open: true })).items).to.eql([]);
  });

  it("fills only once the payment is deep enough, also a trade from before the maker restarted", async () => {
    await here.provider.send("anvil_mine", [3]);
    await connect({ confirmations: 3 });
    const { tradeId } = await open();
    await desk.close();
    desk = await CrossChainMaker.connect({ ...kitOptions(), confirmations: 3, relayer: api });
    expect((await there.client.contract.reports(tradeId)).outcome).to.equal(0);

    await here.provider.send("anvil_mine", [2]);
    await reaches(tradeId, "settled");
  });

  it("finds a trade that a relayer hides from a maker who restarts", async () => {
    const { tradeId } = await openByHand();
    await here.provider.send("anvil_mine", [3]);
    const hiding = { crossChainTrades: async () => ({ items: [] }) };
    desk = await CrossChainMaker.connect({ ...kitOptions(), relayer: hiding, collectAfterSeconds: 0 });

    await reaches(tradeId, "settled");
    expect(errors).to.eql([]);
  });

  it("takes a fill in the deadline's own second, which no report can then undo", async () => {
    const before = await holdings();
    const { quote, tradeId } = await openByHand();
    const { contract } = there.client.withRunner(makerThere);
    const overrides = { value: MESSAGE_FEE, gasLimit: 500_000 };

    await there.provider.send("evm_setNextBlockTimestamp", [Number(quote.fillDeadline)]);
    await mined(contract.fill(quote, overrides));
    await there.provider.send("evm_setNextBlockTimestamp", [Number(quote.fillDeadline) + 1]);
    expect(await refusal(there.client.withRunner(there.wallet(3)).report(quote))).to.equal("TooEarlyToReport");

    await here.provider.send("evm_setNextBlockTimestamp", [Number(quote.fillDeadline) + 1]);
    expect(await here.task("crosschain:finish", tradeId, "--wormhole-api", guardians.url)).to.include("Delivered");
    expect(await changesSince(before)).to.eql([-100, 99, 100, -99]);
  });

  it("believes no message with too few guardians, from another emitter or chain, or for a second time", async () => {
    const before = await holdings();
    const [{ quote, tradeId }, other] = [await openByHand(), await openByHand()];
    await there.client.withRunner(makerThere).fill(quote);
    const [real, source] = [await reportOf(tradeId), here.client.withRunner(trader)];
    const refund = ethers.AbiCoder.defaultAbiCoder().encode(["bytes32", "uint8", "address"], [tradeId, 2, ETH]);
    const deliver = (fields, options = {}) =>
      refusal(source.deliver(quote, signMessage({ ...real, ...fields }, options)));

    const few = await failureOf(source.deliver(quote, signMessage(real, { signers: QUORUM - 1 })));
    expect([few.errorName, ...few.args]).to.eql(["MessageNotSigned", "no quorum"]);
    expect(await deliver({ payload: refund }, { set: 7 })).to.equal("MessageNotSigned");
    expect(await deliver({ payload: refund, emitter: trader.address })).to.equal("WrongEmitter");
    expect(await deliver({ payload: refund, chain: 10_002 })).to.equal("WrongEmitter");
    const altered = signMessage(real).slice(0, 2 - real.payload.length) + refund.slice(2);
    expect(await refusal(source.deliver(quote, altered))).to.equal("MessageNotSigned");
    expect(await refusal(source.deliver(other.quote, signMessage(real)))).to.equal("WrongTrade");

    await source.deliver(quote, signMessage(real));
    expect(await deliver({})).to.equal("NoEscrow");
    await c.passTime(1_000);
    const route = await CrossChainRoute.connect(source, there.client.withRunner(there.wallet(3)));
    for (const step of ["report", "deliver", undefined])
      expect(await route.advance(other.quote, guardians.url)).to.equal(step);
    expect(await changesSince(before)).to.eql([-100, 99, 100, -99]);
  });

  it("stops asking a maker that has left three trades unpaid in a day", async () => {
    await connect(ASLEEP);
    const { tradeId } = await open();
    await c.passTime(FILL_SECONDS + 60);
    await reaches(tradeId, "refunded");
    expect((await api.crossChainTrades({ maker: makerHere.address })).items.filter(isRefund)).to.have.length(3);

    await link.publishCrossChain(ladders());
    expect((await failureOf(api.quoteCrossChain(request()))).code).to.equal("NO_LIQUIDITY");
  });

  it("has the maker collect for itself, with a new report if the guardians have changed", async () => {
    const before = await holdings();
    const { quote, tradeId } = await openByHand();
    await connect();
    await reaches(tradeId, "filled");
    const route = await CrossChainRoute.connect(here.client, there.client);
    expect((await route.nextStep(quote, guardians.url)).kind).to.equal("deliver");

    await here.appoint((guardians.set = 1));
    expect(await route.nextStep(quote, guardians.url)).to.equal(undefined);
    const lapsed = await reportOf(tradeId);
    await c.passTime(DAY);
    await eventually(async () => expect((await reportOf(tradeId)).sequence).to.be.above(lapsed.sequence));
    // A keeper has an hour for the new report too.
    await c.passTime(3_600);
    await reaches(tradeId, "settled");
    expect(await changesSince(before)).to.eql([-100, 99, 100, -99]);
  });

  it("gives an escrow back after 30 days of silence, and not while its maker can claim it", async () => {
    guardians.isSilent = true;
    const before = await holdings();
    await connect();
    const filled = await open();
    await reaches(filled.tradeId, "filled");
    await desk.close();
    await connect(ASLEEP);
    const unfilled = await open();

    await c.passTime(3 * 3_600);
    const route = await CrossChainRoute.connect(here.client, there.client);
    const overdue = await failureOf(route.nextStep(filled.quote, guardians.url));
    expect(overdue.message).to.include(`no signed report at ${guardians.url}/v1/signed_vaa/`);

    await c.passTime(29 * DAY);
    await reaches(unfilled.tradeId, "unfilled");
    const early = await failureOf(here.task("crosschain:reclaim", filled.tradeId));
    expect(early.stderr).to.include("The escrow waits for a report until");
    expect(await refusal(here.client.withRunner(trader).reclaim(filled.quote))).to.equal("TooEarlyToReclaim");
    expect(await changesSince(before)).to.eql([-200, 99, 0, -99]);

    // The keeper returns only the escrow whose maker did not pay.
    await c.passTime(2 * DAY);
    await reaches(unfilled.tradeId, "reclaimed");
    await reaches(filled.tradeId, "filled");
    const late = signMessage(await reportOf(filled.tradeId), { set: guardians.set });

    await desk.close();
    await c.stopDestination();
    await eventually(async () =>
      expect(await api.crossChainTrade(filled.tradeId)).to.include({ state: "escrowed", isCurrent: false }),
    );
    expect(await here.task("crosschain:reclaim", crossChainTradeId(filled.quote))).to.include("Returned");
    expect(await here.token.balanceOf(trader)).to.equal(before[0]);
    expect(await refusal(here.client.withRunner(makerHere).deliver(filled.quote, late))).to.equal("NoEscrow");
    expect(await here.provider.getBalance(here.client.address)).to.equal(0);
    expect(
      (
        await post("/v1/swaps/quote", {
          tokenIn: ETH,
          tokenOut: here.deployment.contracts.WETH.address,
          amountIn: "1",
          trader: trader.address,
        })
      ).status,
    ).to.equal(200);
  });
});
