import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { mine, setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, MaxUint256, TypedDataEncoder, ZeroAddress } from "ethers";
import hre from "hardhat";
import { answerQuote, rateBumpFor } from "../../../sdk/swap/auction/resolver";
import { addressFor, atSecond, stub, times } from "../../support/chain";
import { eth, openQuotes, usd } from "../../support/quotes";
import { deploySafe } from "../../support/safe";
import { auctionOf } from "../../support/swapOrders";
import { bidUp, costOf, paidFor, reserves } from "../../support/uniswapPools";

const ETH = ZeroAddress;
const QUOTES_A_MINUTE = 200;

describe("Uniswap's Trading API", () => {
  let q, trader, resolver, server, chainId, promised;
  let unused = 3;

  const post = (path, body, key = "local", headers = {}) =>
    q.call(`/uniswap/v1/${path}`, body, { "x-api-key": key, "x-universal-router-version": "2.0", ...headers });
  const ok = async (pending) => {
    const { status, body } = await pending;
    expect(status, body.detail).to.equal(200);
    return body;
  };
  const refuses = async (pending, status, words) => {
    const answer = await pending;
    expect(answer.status, answer.body.detail).to.equal(status);
    expect(answer.body.detail).to.include(words);
  };
  const request = (tokenIn, tokenOut, amount, fields = {}) => ({
    ...{ swapper: trader.address, tokenIn, tokenOut, tokenInChainId: `${chainId}`, tokenOutChainId: `${chainId}` },
    ...{ amount, type: "EXACT_INPUT", slippageTolerance: 0.5, ...fields },
  });
  const quote = (tokenIn, tokenOut, amount, fields = {}) =>
    ok(post("quote", request(tokenIn, tokenOut, amount, fields)));
  const spread = (quoted, fields = {}) => ({ ...quoted, permitData: undefined, ...fields });
  const swapOf = async (quoted, fields = {}) => (await ok(post("swap", spread(quoted, fields)))).swap;
  const approvalOf = ({ address }, token, amount) =>
    ok(post("check_approval", { walletAddress: address, token, amount, chainId }));
  const sign = (signer, { permitData: { domain, types, values } }) => signer.signTypedData(domain, types, values);
  const settles = async (sender, { quote: { input, output, tradeType, route } }, swap) => {
    const [amountIn, amountOut] = [BigInt(input.amount), BigInt(output.amount)];
    const [paid, received] = await q.changes(sender, swap, [input.token, output.token]);
    // A v2 pair pays for the whole input, which was rounded up by less than a unit.
    const surplus = tradeType === "EXACT_OUTPUT" && route[0][0].type === "v2-pool" ? amountOut / amountIn + 1n : 0n;
    expect(paid).to.equal(-amountIn);
    expect(received).to.be.within(amountOut, amountOut + surplus);
  };
  /** It holds 1,000 USD, and has approved only `spender`. */
  const newWallet = async (spender = undefined) => {
    const wallet = q.accounts[unused++];
    await q.token6.mint(wallet, usd(1_000));
    if (spender) await q.token6.connect(wallet).approve(spender, MaxUint256);
    await q.relayer.sync();
    return wallet;
  };

  before(async () => {
    [, trader, resolver] = await hre.ethers.getSigners();
    server = createServer(async (incoming, response) => {
      const { status, body } = await answerQuote(
        await text(incoming),
        ({ makerAmount, minTakerAmount }) =>
          promised && [{ makerAmount, initialRateBump: rateBumpFor(minTakerAmount, promised) }],
      );
      response.writeHead(status).end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    q = await openQuotes({
      SBET_RESOLVERS: JSON.stringify([{ name: "filler", address: resolver.address, url }]),
      SBET_QUOTE_RATE_LIMIT: `${QUOTES_A_MINUTE}`,
    });
    chainId = q.node.deployment.chainId;
    for (const account of [trader, resolver]) await q.enrich(account);
  });
  afterEach(() => (promised = undefined));
  after(async () => {
    await q.close();
    server.close();
  });

  describe("the backend flow", () => {
    it("approves, quotes and swaps, and then needs no approval", async () => {
      const wallet = await newWallet();
      const { approval, cancel } = await approvalOf(wallet, q.USD, usd(1_000));
      expect(approval).to.include({ to: q.USD, from: wallet.address, value: "0", chainId });
      expect(cancel).to.equal(null);
      await wallet.sendTransaction(approval);

      const fields = { swapper: wallet.address, routingPreference: "BEST_PRICE" };
      const quoted = await quote(q.USD.toLowerCase(), ETH, usd(1_000), fields);
      const swap = await swapOf(quoted);

      expect(quoted).to.include({ routing: "CLASSIC", permitData: null });
      expect(quoted.quote).to.deep.include({ input: { token: q.USD, amount: "1000000000" }, slippage: 0.5 });
      expect(BigInt(quoted.quote.output.amount)).to.equal(paidFor(usd(1_000), usd(400_000), eth(200)));
      const gasPrice = BigInt(await hre.ethers.provider.send("eth_gasPrice", []));
      expect(BigInt(quoted.quote.gasFee)).to.be.at.least(BigInt(quoted.quote.gasUseEstimate) * gasPrice);
      expect(swap).to.include({ from: wallet.address, value: "0", chainId });
      await settles(wallet, quoted, swap);
      expect((await approvalOf(wallet, q.USD, usd(1_000))).approval).to.equal(null);
    });

    for (const protocol of ["V2", "V3"])
      it(`gives a gas limit that holds for two ${protocol} pools, before the approval is mined`, async () => {
        const wallet = await newWallet();
        const { approval } = await approvalOf(wallet, q.USD, usd(100));
        const fields = { swapper: wallet.address, protocols: [protocol], type: "EXACT_OUTPUT" };
        const quoted = await quote(q.USD, q.DAI, eth(100), fields);
        const swap = await swapOf(quoted);

        await wallet.sendTransaction(approval);
        await settles(wallet, quoted, swap);
      });

    it("cancels first for a token whose approval must pass through zero", async () => {
      const token = await hre.ethers.deployContract("ZeroFirstToken", trader);
      await q.treasury.addAllowedToken(token);
      await token.approve(q.approvals.address, 1);
      await q.relayer.sync();

      const { cancel, approval } = await approvalOf(trader, token.target, 2n);
      for (const transaction of [cancel, approval]) await trader.sendTransaction(transaction);
      expect(await token.allowance(trader, q.approvals.address)).to.equal(MaxUint256);
    });

    it("asks for an approval only past the one that stands, and never of ETH", async () => {
      const wallet = await newWallet();
      await q.token6.connect(wallet).approve(q.approvals.address, usd(5));
      expect((await approvalOf(wallet, q.USD, usd(5))).approval).to.equal(null);
      expect((await approvalOf(wallet, q.USD, usd(5) + 1n)).approval).to.include({ to: q.USD });
      expect((await approvalOf(wallet, ETH, eth(1))).approval).to.equal(null);
    });
  });

  describe("routes", () => {
    for (const protocol of ["V2", "V3"])
      for (const [type, side] of [
        ["EXACT_INPUT", "input"],
        ["EXACT_OUTPUT", "output"],
      ])
        for (const names of [
          ["ETH", "USD"],
          ["USD", "ETH"],
          ["DAI", "WETH", "USD"],
        ])
          it(`pay what is quoted for ${names.join(" to ")} on ${protocol}, with an exact ${side}`, async () => {
            const path = names.map((name) => q[name] ?? ETH);
            const amount = { ETH: eth("0.05"), USD: usd(100), DAI: eth(100) }[names.at(side === "input" ? 0 : -1)];
            const quoted = await quote(path[0], path.at(-1), amount, { type, protocols: [protocol] });

            const [hops] = quoted.quote.route;
            const pooled = path.map((token) => (token === ETH ? q.WETH : token));
            expect(hops.map((hop) => [hop.type, hop.tokenIn.address, hop.tokenOut.address])).to.deep.equal(
              pooled.slice(1).map((to, index) => [`${protocol.toLowerCase()}-pool`, pooled[index], to]),
            );
            expect(quoted.quote[side].amount).to.equal(`${amount}`);
            await settles(trader, quoted, await swapOf(quoted));
          });

    it("wrap and unwrap one for one, with no approval", async () => {
      const wallet = await newWallet();
      for (const [routing, tokenIn, tokenOut, type] of [
        ["WRAP", ETH, q.WETH, "EXACT_INPUT"],
        ["UNWRAP", q.WETH, ETH, "EXACT_OUTPUT"],
      ]) {
        const quoted = await quote(tokenIn, tokenOut, eth(2), { swapper: wallet.address, type });
        expect(quoted).to.include({ routing, permitData: null });
        expect(await q.changes(wallet, await swapOf(quoted), [tokenIn, tokenOut])).to.deep.equal([-eth(2), eth(2)]);
      }
    });
  });

  describe("a recipient", () => {
    const recipient = addressFor("recipient");

    it("is paid what is quoted over pools, by a wrap and by an unwrap", async () => {
      for (const [routing, tokenIn, tokenOut, amount, type] of [
        ["CLASSIC", q.USD, ETH, usd(100), "EXACT_INPUT"],
        ["CLASSIC", ETH, q.DAI, eth(100), "EXACT_OUTPUT"],
        ["WRAP", ETH, q.WETH, eth(1), "EXACT_INPUT"],
        ["UNWRAP", q.WETH, ETH, eth(1), "EXACT_OUTPUT"],
      ]) {
        const quoted = await quote(tokenIn, tokenOut, amount, { type, recipient, protocols: ["V3"] });
        expect([quoted.routing, quoted.quote.output.recipient]).to.deep.equal([routing, recipient]);
        const changes = await q.changes(trader, await swapOf(quoted), [tokenIn, tokenOut], recipient);
        expect(changes).to.deep.equal([0n, BigInt(quoted.quote.output.amount)]);
      }
    });

    it("is the new swapper, if a quote that names none is given another", async () => {
      const quoted = await quote(ETH, q.USD, eth("0.01"), { swapper: addressFor("placeholder") });
      await settles(trader, quoted, await swapOf({ ...quoted, quote: { ...quoted.quote, swapper: trader.address } }));
    });

    it("is refused where it would lose the tokens, or is named only to /swap", async () => {
      for (const lost of [ZeroAddress, `0x${"1".padStart(40, "0")}`, q.swapBets.address, q.WETH])
        await refuses(post("quote", request(ETH, q.USD, eth(1), { recipient: lost })), 400, "recipient: ");
      await refuses(post("swap", spread(await quote(ETH, q.USD, eth(1)), { recipient })), 400, "recipient: ");
    });

    it("is refused over pools where SwapAndBet is from before it could pay one", async () => {
      const quoted = await quote(ETH, q.USD, eth(1), { recipient });
      const { contracts } = q.relayer.parts.engine;
      contracts.paysOthers = false;
      try {
        await refuses(post("quote", request(ETH, q.USD, eth(1), { recipient })), 400, "pays only its caller");
        await refuses(post("swap", spread(quoted)), 400, "pays only its caller");
        await swapOf(await quote(ETH, q.USD, eth(1), { recipient: trader.address }));
      } finally {
        contracts.paysOthers = true;
      }
    });
  });

  describe("fields that would change who is paid, or how much", () => {
    const payee = addressFor("payee");

    it("are refused by name on every route, and in a quote that comes back", async () => {
      const asked = request(q.USD, ETH, usd(1), { routing: "DUTCH_V2" });
      const [classic, auction] = [await ok(post("quote", asked)), await ok(post("order_quote", asked))];
      const signature = await sign(trader, auction);
      for (const field of [
        { integratorFees: [{ bips: 25, recipient: payee }] },
        { portionBips: 25 },
        { portionAmount: "25" },
        { portionRecipient: payee },
        { aggregatedOutputs: [{ bps: 25, recipient: payee }] },
      ]) {
        const name = `${Object.keys(field)}: `;
        for (const path of ["quote", "order_quote", "limit_order_quote"])
          await refuses(post(path, { ...asked, limitPrice: "1", ...field }), 400, name);
        for (const [path, body] of [
          ["swap", spread(classic)],
          ["order", { ...auction, signature }],
        ]) {
          await refuses(post(path, { ...body, ...field }), 400, name);
          await refuses(post(path, { ...body, quote: { ...body.quote, ...field } }), 400, `quote.${name}`);
        }
      }
      for (const field of [{ limitPrice: "2" }, { orderDeadline: 5 }, { receiver: payee }, { feeBps: 5 }])
        for (const path of ["quote", "order_quote"])
          await refuses(post(path, { ...asked, ...field }), 400, `${Object.keys(field)}: `);
      const output = { ...classic.quote.output, minimumAmount: "5" };
      await refuses(post("swap", { quote: { ...classic.quote, output } }), 400, "minimumAmount: ");
      await refuses(post("quote", { ...asked, swapSource: "UNIVERSAL_ROUTER" }), 400, "swapSource: ");
      await refuses(post("order_quote", { ...asked, spreadOptimization: "PRICE" }), 400, "spreadOptimization: ");
    });

    it("pass where they ask for nothing, as unknown fields do", async () => {
      const idle = { integratorFees: [], portionBips: 0, recipient: null, swapSource: "WALLET", somethingNew: 1 };
      const quoted = await quote(ETH, q.USD, eth("0.01"), { ...idle, spreadOptimization: "PRICE" });
      await settles(trader, quoted, await swapOf(quoted, idle));
    });
  });

  describe("slippage", () => {
    // One ETH into a pool of 200 moves its price by 1%.
    it("bounds what an exact input receives", async () => {
      const swapAt = async (fields) => swapOf(await quote(ETH, q.USD, eth("0.1"), { protocols: ["V2"], ...fields }));
      const tight = [
        await swapAt({ slippageTolerance: 0.9 }),
        await swapAt({ slippageTolerance: 50, autoSlippage: true }),
      ];
      const loose = await swapAt({ slippageTolerance: 1.1 });
      await bidUp(q, q.USD, eth(1));

      for (const swap of tight) await expect(trader.sendTransaction(swap)).to.be.reverted;
      const expected = paidFor(eth("0.1"), ...(await reserves(q.WETH, q.USD)));
      expect(await q.changes(trader, loose, [ETH, q.USD])).to.deep.equal([-eth("0.1"), expected]);
    });

    it("bounds what an exact output costs, and the rest of the ETH comes back", async () => {
      const swapAt = async (slippageTolerance) =>
        swapOf(await quote(ETH, q.USD, usd(200), { protocols: ["V2"], type: "EXACT_OUTPUT", slippageTolerance }));
      const [tight, loose] = [await swapAt(0.9), await swapAt(1.1)];
      await bidUp(q, q.USD, eth(1));

      await expect(trader.sendTransaction(tight)).to.be.reverted;
      const expected = costOf(usd(200), ...(await reserves(q.WETH, q.USD)));
      expect(await q.changes(trader, loose, [ETH, q.USD])).to.deep.equal([-expected, usd(200)]);
    });
  });

  describe("Permit2", () => {
    let wallet, quoted, signature;
    const renew = async (amount = usd(10), fields = {}) => {
      quoted = await quote(q.USD, q.DAI, amount, { swapper: wallet.address, ...fields });
      signature = await sign(wallet, quoted);
    };
    before(async () => (wallet = await newWallet(await q.approvals.contract.permit2())));
    beforeEach(() => renew());

    it("pays with a signature for each swap, and no further approval", async () => {
      expect((await approvalOf(wallet, q.USD, usd(10))).approval).to.equal(null);
      await settles(wallet, quoted, await swapOf(quoted, { signature, permitData: quoted.permitData }));

      await renew(eth(10), { type: "EXACT_OUTPUT", protocols: ["V3"] });
      const cost = BigInt(quoted.quote.input.amount);
      expect(quoted.permitData.values.details).to.include({ nonce: "1", amount: `${cost + cost / 200n}` });
      await settles(wallet, quoted, await swapOf(quoted, { signature, permitData: quoted.permitData }));
    });

    it("refuses a signature or permitData that comes alone", async () => {
      for (const fields of [{ signature }, { permitData: quoted.permitData }])
        await refuses(post("swap", spread(quoted, fields)), 400, "signature and permitData must both be present");
    });

    it("refuses a null permitData, with or without a signature", async () => {
      for (const fields of [{ signature }, {}])
        await refuses(
          post("swap", { ...quoted, ...fields, permitData: null }),
          400,
          '"permitData" must be of type object',
        );
    });

    it("refuses to leave both out for a wallet that can pay in no other way", () =>
      refuses(post("swap", spread(quoted)), 400, "Send the quote's permitData"));

    it("refuses another's signature, and the permit of a smaller quote", async () => {
      await refuses(post("swap", { ...quoted, signature: await sign(trader, quoted) }), 400, "did not sign");
      const larger = await quote(q.USD, q.DAI, usd(10) + 1n, { swapper: wallet.address });
      await refuses(post("swap", { ...quoted, quote: larger.quote, signature }), 400, "not that of this quote");
    });

    it("refuses a permit that an earlier swap has used up", async () => {
      await settles(wallet, quoted, (await ok(post("swap", { ...quoted, signature }))).swap);
      await refuses(post("swap", { ...quoted, signature }), 400, "permitData");
    });
  });

  describe("a wallet that has approved only Permit2", () => {
    let permit2;
    before(async () => (permit2 = await q.approvals.contract.permit2()));

    const quoteFor = ({ address }, fields = {}) => quote(q.USD, q.DAI, usd(10), { swapper: address, ...fields });
    const delegate = async (wallet, code) => setCode(wallet.address, concat(["0xef0100", code]));
    const withoutErc1271 = async () => {
      const wallet = await newWallet(permit2);
      await delegate(wallet, await stub("returns nothing"));
      return wallet;
    };

    it("is told to send a transaction if it is an EIP-7702 account without ERC-1271, and that works", async () => {
      const wallet = await withoutErc1271();
      const quoted = await quoteFor(wallet);
      const signed = { ...quoted, signature: await sign(wallet, quoted) };
      await refuses(post("swap", signed), 400, "Send the quote's permitTransaction");

      const swap = await swapOf(quoted);
      await wallet.sendTransaction(quoted.permitTransaction);
      expect((await ok(post("swap", signed))).swap.data).to.equal(swap.data);
      await settles(wallet, quoted, swap);

      await wallet.sendTransaction((await approvalOf(wallet, q.USD, usd(10))).approval);
      const next = await quoteFor(wallet);
      expect(next.permitData).to.equal(null);
      await settles(wallet, next, await swapOf(next));
    });

    it("gets no permit from the SDK as such an account, nor is one that it signed earlier believed", async () => {
      const wallet = await newWallet(permit2);
      const terms = { token: q.USD, amount: usd(10), deadline: (await time.latest()) + 600 };
      const permit = await q.approvals.withRunner(wallet).signPermit2(terms);
      await delegate(wallet, await stub("returns nothing"));

      await expect(q.approvals.withRunner(wallet).signPermit2(terms)).to.be.rejectedWith("ERC-1271");
      const order = await auctionOf(q, wallet, {
        sell: q.USD,
        buy: q.DAI,
        making: usd(10),
        taking: eth(9),
        extra: { permit },
      });
      expect(await q.api.postSwapOrder(order.body).catch(({ code }) => code)).to.equal("INSUFFICIENT_FUNDS");
    });

    it("signs as an EIP-7702 account with ERC-1271, and as a Safe of four owners", async () => {
      const wallet = await newWallet(permit2);
      await delegate(wallet, (await hre.ethers.deployContract("PlainWallet", [wallet, q.USD, permit2])).target);
      const quoted = await quoteFor(wallet);
      await settles(
        wallet,
        quoted,
        (await ok(post("swap", { ...quoted, signature: await sign(wallet, quoted) }))).swap,
      );
      await q.approvals.withRunner(wallet).signPermit2({ token: q.USD, amount: 1n, deadline: quoted.quote.deadline });

      const owners = q.accounts.slice(0, 4).sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));
      const safe = await deploySafe(owners, 4);
      await q.token6.mint(safe.address, usd(10));
      await safe.execute(q.token6, "approve", [permit2, MaxUint256]);
      await q.relayer.sync();
      const safes = await quoteFor(safe);
      const { domain, types, values } = safes.permitData;
      const digest = TypedDataEncoder.hash(domain, types, values);
      const signature = concat(await Promise.all(owners.map((owner) => safe.signDigest(owner, digest))));
      const { name, args } = q.swapBets.contract.interface.parseTransaction(
        (await ok(post("swap", { ...safes, signature }))).swap,
      );
      await expect(safe.execute(q.swapBets.contract, name, args)).to.changeTokenBalance(
        q.token18,
        safe.address,
        safes.quote.output.amount,
      );
    });

    it("gets its permit as a transaction if it asks, for the swap alone or in full", async () => {
      const wallet = await newWallet(permit2);
      for (const [permitAmount, left] of [
        ["EXACT", 0n],
        ["FULL", 2n ** 160n - 1n],
      ]) {
        const quoted = await quoteFor(wallet, { generatePermitAsTransaction: true, permitAmount });
        expect(quoted.permitData).to.equal(null);
        const swap = await swapOf(quoted);
        await wallet.sendTransaction(quoted.permitTransaction);
        await settles(wallet, quoted, swap);
        expect((await q.approvals.allowance(q.USD, wallet.address)).viaPermit2).to.equal(left);
      }
    });

    it("approves the proxy instead with x-permit2-disabled", async () => {
      const wallet = await newWallet(permit2);
      const ask = (path, body) => ok(post(path, body, "local", { "x-permit2-disabled": "true" }));
      const payment = { walletAddress: wallet.address, token: q.USD, amount: usd(10), chainId };
      const { approval } = await ask("check_approval", payment);
      const quoted = await ask("quote", request(q.USD, q.DAI, usd(10), { swapper: wallet.address }));
      expect(quoted.permitData).to.equal(null);
      const { swap } = await ask("swap", spread(quoted));

      await wallet.sendTransaction(approval);
      await settles(wallet, quoted, swap);
    });
  });

  describe("auctions", () => {
    const named = { protocols: ["UNISWAPX_V2"] };
    const order = async (quoted, signer = trader) =>
      post("order", { ...quoted, signature: await sign(signer, quoted) });
    /** The resolver fills the whole order. Gives what that changes for the trader. */
    const fill = async (quoted, overrides = {}) => {
      const { input, output, orderInfo } = quoted.quote;
      const terms = [
        orderInfo.order,
        orderInfo.extension,
        await sign(trader, quoted),
        input.amount,
        output.amount,
        "0x",
      ];
      const call = await q.auctions.contract.fillOrder.populateTransaction(...terms);
      return q.changes(
        resolver,
        { ...call, ...overrides },
        [input.token, output.token],
        output.recipient ?? trader.address,
      );
    };
    const posted = async (path, tokenOut, amount, fields) => {
      const quoted = await ok(post(path, request(q.USD, tokenOut, amount, fields)));
      expect((await order(quoted)).status).to.equal(201);
      return quoted;
    };

    it("pay a recipient, as DUTCH_V2 and as DUTCH_V3, and refuse to post for another", async () => {
      const recipient = addressFor("recipient");
      for (const [path, routing, tokenOut] of [
        ["quote", "DUTCH_V2", ETH],
        ["order_quote", "DUTCH_V3", q.DAI],
      ]) {
        const quoted = await posted(path, tokenOut, usd(100), { ...named, routing, recipient });
        const { output, orderInfo } = quoted.quote;
        expect(quoted.routing).to.equal(routing);
        expect((await fill(quoted))[1]).to.be.within(BigInt(orderInfo.minAmountOut), BigInt(output.amount));

        const other = { ...quoted.quote, output: { ...output, recipient: trader.address } };
        await refuses(order({ ...quoted, quote: other }), 400, `recipient: This quote pays ${recipient}`);
      }
    });

    it("wait ten blocks as PRIORITY, and then pay 0.1% over the floor for each thousandth of a gwei", async () => {
      const quoted = await posted("order_quote", q.DAI, usd(100), { routing: "PRIORITY" });
      const usual = BigInt(await hre.network.provider.send("eth_maxPriorityFeePerGas"));
      const bid = { maxPriorityFeePerGas: usual + 2_000_000n, maxFeePerGas: usual * 100n, gasLimit: 500_000 };
      await expect(fill(quoted, bid)).to.be.revertedWithCustomError(q.auctions.contract, "ResolverNotAllowed");

      await mine(8);
      const floor = BigInt(quoted.quote.orderInfo.minAmountOut);
      expect(await fill(quoted, bid)).to.deep.equal([-usd(100), (floor * 1_002n + 999n) / 1_000n]);
    });

    it("refuse PRIORITY on a chain that does not order by priority fee", async () => {
      const { chain } = q.relayer.parts;
      const fields = { routing: "PRIORITY", tokenInChainId: 1, tokenOutChainId: 1 };
      chain.chainId = 1;
      const answer = post("order_quote", request(q.USD, q.DAI, usd(1), fields));
      await refuses(
        answer.finally(() => (chain.chainId = chainId)),
        400,
        "PRIORITY needs a chain",
      );
    });

    it("rest at a limit above the market as LIMIT_ORDER, until the last second of orderDeadline", async () => {
      for (const [type, amount] of [
        ["EXACT_INPUT", usd(100)],
        ["EXACT_OUTPUT", eth(125)],
      ]) {
        const orderDeadline = (await time.latest()) + 3_600;
        const quoted = await posted("limit_order_quote", q.DAI, amount, { type, limitPrice: "1.25", orderDeadline });
        expect([quoted.routing, quoted.quote.deadline]).to.deep.equal(["LIMIT_ORDER", orderDeadline]);
        await atSecond(orderDeadline);
        expect(await fill(quoted)).to.deep.equal([-usd(100), eth(125)]);
      }
    });

    it("fall from the market to a limit below it as DUTCH_LIMIT", async () => {
      const market = BigInt((await quote(q.USD, q.DAI, usd(100))).quote.output.amount);
      const quoted = await posted("limit_order_quote", q.DAI, usd(100), { limitPrice: "0.9" });
      expect(quoted.routing).to.equal("DUTCH_LIMIT");
      expect(BigInt(quoted.quote.output.amount)).to.be.closeTo(market, eth("0.0001"));
      await time.increase(180);
      expect(await fill(quoted)).to.deep.equal([-usd(100), eth(90)]);
    });

    it("refuse a limit that is missing, zero or under half of the market, or lasts too long", async () => {
      for (const [fields, words] of [
        [{}, "limitPrice"],
        [{ limitPrice: "0.0" }, "limitPrice"],
        [{ limitPrice: "0.4" }, "under half"],
        [{ limitPrice: "2", orderDeadline: 1 }, "orderDeadline"],
        [{ limitPrice: "2", orderDeadline: (await time.latest()) + 8 * 86_400 }, "orderDeadline"],
      ] as const)
        await refuses(post("limit_order_quote", request(q.USD, q.DAI, usd(100), fields)), 400, words);
    });

    it("take an order signed from permitData, once, which fills between its floor and its start", async () => {
      const quoted = await quote(q.USD, ETH, usd(100), named);
      const { orderId, output, orderInfo } = quoted.quote;
      expect(quoted.routing).to.equal("DUTCH_V2");
      expect(BigInt(orderInfo.minAmountOut)).to.be.closeTo((BigInt(output.amount) * 995n) / 1_000n, eth("0.00000001"));

      const [first, again] = [await order(quoted), await order(quoted)];
      expect([first.status, again.status]).to.deep.equal([201, 200]);
      expect(first.body).to.include({ orderId, orderStatus: "open" });

      const [sold, received] = await fill(quoted);
      expect(sold).to.equal(-usd(100));
      expect(received).to.be.within(BigInt(orderInfo.minAmountOut), BigInt(output.amount));
      expect((await q.api.swapOrder(orderId)).status).to.equal("filled");
    });

    it("win BEST_PRICE only when a resolver promises more than the pools, which it then pays", async () => {
      const best = (routingPreference) => quote(q.USD, q.DAI, usd(100), { routingPreference });
      const classic = await best("BEST_PRICE");
      expect(classic.routing).to.equal("CLASSIC");

      promised = BigInt(classic.quote.output.amount) + eth(1);
      for (const preference of [undefined, "CLASSIC", "FASTEST"])
        expect((await best(preference)).routing).to.equal("CLASSIC");
      const quoted = await best("BEST_PRICE");
      const amountOut = BigInt(quoted.quote.output.amount);
      expect(quoted.quote.orderInfo.exclusiveFiller).to.equal(resolver.address);
      // A bump has seven digits.
      expect(amountOut).to.be.within(promised - eth("0.00002"), promised);
      expect((await order(quoted)).status).to.equal(201);
      expect(await fill(quoted)).to.deep.equal([-usd(100), amountOut]);
    });

    it("end two minutes sooner when the urgency is fast", async () => {
      const [normal, fast] = await Promise.all(
        ["normal", "fast"].map((urgency) => quote(q.USD, q.DAI, usd(1), { ...named, urgency })),
      );
      expect(normal.quote.deadline - fast.quote.deadline).to.be.closeTo(120, 5);
    });

    it("refuse ETH, an exact output, a wallet without an approval, another's signature and /swap", async () => {
      const ask = (tokenIn, fields = {}) => post("quote", request(tokenIn, q.DAI, usd(1), { ...named, ...fields }));
      await refuses(ask(ETH), 400, "an exact amount of a token");
      await refuses(ask(q.USD, { type: "EXACT_OUTPUT" }), 400, "an exact amount of a token");
      await refuses(ask(q.USD, { swapper: addressFor("stranger") }), 400, q.approvals.address);
      const quoted = await ok(ask(q.USD));
      await refuses(order(quoted, resolver), 400, "did not sign");
      await refuses(post("swap", spread(quoted)), 400, "An auction goes to /order");
    });
  });

  describe("statuses", () => {
    it("are 400 for a request that is wrong, with the field or the reason", async () => {
      for (const [fields, words] of [
        [{ amount: "0" }, "amount"],
        [{ amount: "1.5" }, "amount"],
        [{ type: "EXACT" }, "type"],
        [{ swapper: "0x12" }, "swapper"],
        [{ slippageTolerance: 100.01 }, "slippageTolerance"],
        [{ tokenOut: ETH }, "must differ"],
        [{ tokenOutChainId: "1" }, "Cross-chain"],
        [{ tokenInChainId: "1", tokenOutChainId: "1" }, `serves chain ${chainId}`],
      ])
        await refuses(post("quote", request(ETH, q.USD, eth(1), fields)), 400, words);
    });

    it("are 400 for an approval or a swap towards another chain", async () => {
      const payment = { walletAddress: trader.address, token: q.USD, amount: 1n, chainId };
      await refuses(post("check_approval", { ...payment, tokenOutChainId: 1 }), 400, "Cross-chain");
      const quoted = await quote(ETH, q.USD, eth(1));
      await refuses(post("swap", { quote: { ...quoted.quote, destinationChainId: 1 } }), 400, "Cross-chain");
    });

    it("are 400 for a quote that is wrapped, or whose route leads elsewhere", async () => {
      const quoted = await quote(ETH, q.USD, eth(1));
      await refuses(post("swap", { quote: quoted }), 400, '"quote" does not match any of the allowed types');
      const elsewhere = { ...quoted.quote, output: { token: q.DAI, amount: "1" } };
      await refuses(post("swap", { quote: elsewhere }), 400, "quote.route");
    });

    it("are 401 for a key that is missing or unknown", async () => {
      for (const path of ["check_approval", "quote", "swap", "order"]) {
        await refuses(q.call(`/uniswap/v1/${path}`, {}, {}), 401, "x-api-key");
        await refuses(post(path, {}, "unknown"), 401, "x-api-key");
      }
    });

    it("are 404 where there is no route", async () => {
      await refuses(post("quote", request(ETH, q.USD, eth(1), { protocols: ["V4"] })), 404, "protocols names V4");
      await refuses(post("quote", request(ETH, q.USD, usd(500_000), { type: "EXACT_OUTPUT" })), 404, "No route");
      await refuses(post("quote", request(ETH, addressFor("token"), eth(1))), 404, "not among /v1/tokens");
    });

    it("are 429 for the key that passes its limit, and no other", async () => {
      const key = await q.newKey("busy");
      await Promise.all(times(QUOTES_A_MINUTE, () => post("quote", {}, key)));
      const { status, headers } = await post("quote", request(ETH, q.USD, eth(1)), key);
      expect(status).to.equal(429);
      expect(Number(headers.get("retry-after"))).to.be.within(1, 60);
      await quote(ETH, q.USD, eth(1));
    });

    it("are 500 while the node does not answer", async () => {
      const { provider } = q.relayer.parts.chain;
      provider.call = () => Promise.reject(new Error("The node is down."));
      const answer = await post("quote", request(ETH, q.USD, eth(1))).finally(() => delete provider.call);
      expect(answer.status).to.equal(500);
      expect(answer.body.errorCode).to.equal("InternalServerError");
    });
  });

  it("answers a browser's preflight without a key, and lets it read a refusal", async () => {
    const [origin, asked] = ["https://app.example", "content-type,x-api-key,x-universal-router-version"];
    for (const path of ["check_approval", "quote", "swap", "order"]) {
      const { status, headers } = await fetch(`${q.relayer.url}/uniswap/v1/${path}`, {
        method: "OPTIONS",
        headers: { origin, "access-control-request-method": "POST", "access-control-request-headers": asked },
      });
      expect(status).to.equal(204);
      expect(headers.get("access-control-allow-origin")).to.equal("*");
      expect(headers.get("access-control-allow-methods")).to.include("POST");
      expect(headers.get("access-control-allow-headers")).to.equal(asked);
    }
    const { headers } = await q.call("/uniswap/v1/quote", {}, { origin });
    expect(headers.get("access-control-allow-origin")).to.equal("*");
  });

  describe("expiry", () => {
    it("lets a swap through in the last second of its deadline, and not after", async () => {
      const quoted = await quote(ETH, q.USD, eth("0.01"));
      const deadline = quoted.quote.deadline - 300;
      const swap = await swapOf(quoted, { deadline });

      await atSecond(deadline);
      await settles(trader, quoted, swap);
      await expect(trader.sendTransaction(swap)).to.be.revertedWithCustomError(q.swapBets.contract, "DeadlinePassed");
      await q.relayer.sync();
      await refuses(post("swap", spread(quoted, { deadline })), 400, "deadline has passed");
    });

    it("ends a quote and its transaction at the quote's own deadline", async () => {
      const quoted = await quote(ETH, q.USD, eth("0.01"));
      const swap = await swapOf(quoted);
      await time.increaseTo(quoted.quote.deadline + 1);
      await q.relayer.sync();

      await refuses(post("swap", spread(quoted)), 400, "Quote expired");
      await expect(trader.sendTransaction(swap)).to.be.revertedWithCustomError(q.swapBets.contract, "DeadlinePassed");
    });
  });
});
