import { expect } from "chai";
import { dataLength, hexlify, MaxUint256, randomBytes, zeroPadBytes, ZeroAddress } from "ethers";
import hre from "hardhat";
import { InvalidInputError, packOrder, packOrders, readTradeReceipt, TradeStatus, unpackOrders } from "../../sdk";
import { thatFit } from "../../sdk/exchange";
import { times } from "../support/chain";
import { deployed } from "../support/deployed";
import { failureOf } from "../support/errors";
import { setUpExchange, START } from "../support/exchange";
import { long, short } from "../support/orders";
import { passkeySigner, safeSigner, undeployedPasskey, wrap } from "../support/wallets";

describe("SBET orders with long signatures", () => {
  let f, safe, passkey;
  const trade = (rows, amount = 10_000) => f.sbet.connect(f.bob).trade(amount, 0, f.matchId, f.token, rows);
  const outcomeOf = async (sent) => readTradeReceipt(await (await sent).wait(), f.exchange.address);
  const refuses = (call) => expect(call).to.be.revertedWithCustomError(f.sbet, "InvalidSignatureLength");
  /** A passkey wallet reads no further than its assertion. */
  const stretched = (order, length) => ({ ...order, signature: zeroPadBytes(order.signature, length) });

  beforeEach(async () => {
    f = await setUpExchange();
    safe = await safeSigner([f.alice, f.carol, f.dave], f.token, START, f.exchange.address);
    passkey = await passkeySigner(f.token, START, f.exchange.address);
  });

  it("previews and fills a 3-of-3 Safe's order and a passkey's among a key's, and skips a forged one", async () => {
    const [bySafe, byPasskey] = [await f.order(safe), await f.order(passkey)];
    const orders = [bySafe, { ...byPasskey, amount: 401n }, await f.order(f.alice), byPasskey];
    expect([bySafe, byPasskey].map(({ signature }) => dataLength(signature))).to.deep.equal([3 * 65, 448]);

    const states = await (await deployed("SBETQuery")).getOrderStates(f.matchId, f.token, packOrders(orders));
    const { OK, INVALID_SIGNATURE } = TradeStatus;
    expect(states.map(({ status }) => Number(status))).to.deep.equal([OK, INVALID_SIGNATURE, OK, OK]);

    const taker = f.exchange.withRunner(f.bob);
    const params = { orders, amount: 10_000, acceptOwnerTerms: true };
    for (const { size, skipped } of [await taker.previewTrade(params), await taker.trade(params)]) {
      expect(size).to.equal(3_000);
      expect(skipped.map(({ maker, status }) => [maker, status])).to.deep.equal([[passkey.address, INVALID_SIGNATURE]]);
    }
    for (const { address } of [safe, passkey]) {
      expect(await f.positionOf(address)).to.equal(1_000);
      expect(await f.token.balanceOf(address)).to.equal(START - 400n);
    }
  });

  it("matches a left order with a long signature against one with another", async () => {
    const [left, right] = [await f.order(passkey, long(0.5, 500)), await f.order(safe, short(0.4, 600))];

    await f.exchange.withRunner(f.bob).matchOrders(left, [right]);

    expect([await f.positionOf(passkey.address), await f.positionOf(safe.address)]).to.deep.equal([1_000n, -1_000n]);
    expect(await f.token.balanceOf(f.bob)).to.equal(START + 100n);
    const [first, second] = packOrders([left]);
    await refuses(f.sbet.matchOrders(f.matchId, f.token, first, [second]));
  });

  it("takes the published layout, and never reads a signature's rows as orders", async () => {
    const [order, hidden] = [await f.order(safe), packOrder(await f.order(f.alice))];
    const [first, second, third] = packOrder({ ...order, signature: "0x" });

    const { fills, skipped } = await outcomeOf(trade([[first | (1n << 88n), second, third, 0, 160], hidden]));

    expect(fills).to.deep.equal([]);
    expect(skipped.map(({ status }) => status)).to.deep.equal([TradeStatus.INVALID_SIGNATURE]);
  });

  it("takes 2,048 bytes, and refuses none, more, or more than the rows hold", async () => {
    const order = await f.order(passkey);
    const [head, ...rows] = packOrders([stretched(order, 2_048)]);
    const claiming = (length) => [...head.slice(0, 4), length];

    for (const length of [0, 2_049, MaxUint256]) await refuses(trade([claiming(length), ...rows]));
    await refuses(trade([head, ...rows.slice(1)]));
    await refuses(trade([claiming(161), rows[0]]));
    expect(() => packOrders([stretched(order, 2_049)])).to.throw(InvalidInputError, "the limit is 2048");
    expect(await f.sbet.maxSignatureBytes()).to.equal(2_048);
    expect((await outcomeOf(trade([head, ...rows]))).size).to.equal(1_000);
  });

  it("counts a signature's rows among a call's 50, and leaves room in a quote for other orders", async () => {
    const [longest, plain] = [stretched(await f.order(passkey), 2_048), await f.order(f.alice)];
    // Three orders of 14 rows, and nine of one.
    const orders = [longest, longest, longest, ...times(9, () => plain)];

    await expect(trade(packOrders(orders))).to.be.revertedWithCustomError(f.sbet, "InvalidBatchSize");
    expect((await failureOf(f.exchange.previewTrade({ orders, amount: 600 }))).message).to.include("take 51 rows");
    const book = [...times(5, () => longest), ...times(45, () => plain)].map((order) => ({ order }));
    expect(thatFit(book).map(({ order }) => order)).to.deep.equal([longest, longest, ...times(22, () => plain)]);
  });

  it("unpacks what it packs at any length, and nothing that packs otherwise", async () => {
    const order = await f.order(f.alice);
    const signed = (length) => ({ ...order, signature: hexlify(randomBytes(length)) });
    // A Safe's owner who signs by eth_sign has 31 or 32 for v.
    const orders = [
      order,
      ...[1, 63, 66, 160, 161, 2_048].map(signed),
      { ...order, signature: `0x${"1f".repeat(65)}` },
    ];
    const unpack = (rows) => unpackOrders(rows, f.matchId, f.tokenAddress);
    expect(unpack(packOrders(orders))).to.deep.equal(orders);

    const [head, row] = packOrders([signed(160)]);
    for (const length of [0n, 64n, 159n - 32n, 161n])
      expect(() => unpack([[...head.slice(0, 4), length], row])).to.throw(InvalidInputError, "rows have a");
  });

  it("has a router that checks each order's side, and takes none for an exchange without them", async () => {
    const rows = packOrders([await f.order(safe), await f.order(passkey, short(0.4, 600))]);
    const bet = [f.matchId, f.token, false, false, 600, 1, MaxUint256];
    const place = async (router) => {
      await f.token.connect(f.bob).approve(router, 600);
      return router.connect(f.bob).placeBet(bet, [rows, 0, ZeroAddress, 0, 0, 0, 0]);
    };
    const router = await deployed("BetRouter");

    await expect(place(router)).to.be.revertedWithCustomError(router, "OrderOnWrongSide").withArgs(1);
    // Like the first release's exchange, a token has no `maxSignatureBytes`.
    await refuses(place(await hre.ethers.deployContract("BetRouter", [f.token, f.markets.ammAddress])));
  });

  it("opens an ERC-6492 wrapper once its wallet is deployed, and until then says to deploy it", async () => {
    const wallet = await undeployedPasskey(f.token, START, f.exchange.address);
    const order = await f.order(wallet);
    const params = { orders: [{ ...order, signature: wrap(order.signature) }], amount: 600, acceptOwnerTerms: true };
    const take = () => f.exchange.withRunner(f.bob).trade(params);

    for (const action of [take, () => f.order(wallet.wrapping())])
      expect(await failureOf(action)).to.include({ code: "WALLET_NOT_DEPLOYED" });
    await wallet.deploy();

    expect((await take()).size).to.equal(1_000);
    expect(dataLength((await f.order(wallet.wrapping())).signature)).to.equal(448);
    for (const signature of [`0x${"6492".repeat(16)}`, wrap(wrap(order.signature))])
      expect(() => packOrders([{ ...order, signature }])).to.throw(InvalidInputError, "ERC-6492");
  });
});
