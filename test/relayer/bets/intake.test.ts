import { expect } from "chai";
import { Contract, id, MaxUint256, Signature, toBeHex, verifyTypedData, Wallet } from "ethers";
import { fillHashOf, orderHasher } from "../../../relayer/src/bets/hashes";
import { recoverSigner } from "../../../relayer/src/core/signatures";
import { buildOrder, exchangeDomain, hashOrder, ORDER_TYPES, orderFillHash, Relayer } from "../../../sdk";
import { refused, setUpBook } from "../../support/book";
import { addressFor, secondOf, times } from "../../support/chain";
import { short, signAnyOrder } from "../../support/orders";
import { deploySafe } from "../../support/safe";

describe("Relayer: intake", () => {
  let f, book, maker;
  before(async () => (f = await setUpBook({ SBET_MAX_OPEN_ORDERS: "3" })));
  beforeEach(async () => ([book, maker] = [await f.newBook(), await f.newMaker(1_000n)]));
  after(() => f.stack.close());

  it("stores an order once, however often it is posted", async () => {
    const order = await book.order(maker);
    const answers = await Promise.all(times(3, () => f.send("POST /v1/orders", order)));
    expect(answers.map(({ status }) => status)).to.have.members([201, 200, 200]);
    expect((await f.send("POST /v1/orders", order)).status).to.equal(200);
    const hash = hashOrder(f.exchange.domain, order);
    expect((await f.api.openOrders(maker.address)).items).to.deep.equal([
      {
        hash,
        order,
        status: "open",
        filled: 0n,
        remaining: 400n,
        delisted: false,
        funded: true,
        title: book.match.details,
      },
    ]);
  });

  it("counts one of the copies that arrive together as new", async () => {
    const order = await book.order(maker);
    await f.sync();
    const accepted = await Promise.all(times(3, () => f.relayer.parts.intake.submit(order)));
    expect(accepted.map(({ created }) => created)).to.deep.equal([true, false, false]);
  });

  it("answers a repeat with the order's present state", async () => {
    const posted = await book.post(maker);
    await f.api.delist(posted.hash);
    expect((await f.api.postOrder(posted.order)).status).to.equal("delisted");
    await f.take(f.bob, 600, posted.order);
    await f.setFunds(maker, 0);
    await f.sync();
    expect((await f.api.postOrder(posted.order)).status).to.equal("filled");
  });

  it("names the expected domain and the recovered signer", async () => {
    const { domain } = f.exchange;
    const order = await signAnyOrder(maker, { ...domain, chainId: 1 }, await book.order(maker));
    const recovered = verifyTypedData(domain, ORDER_TYPES, order, order.signature);
    const facts = { maker: maker.address, hash: hashOrder(domain, order) };
    const details = await refused(f.api.postOrder(order), "INVALID_SIGNATURE", { ...facts, recovered });
    expect(hashOrder(details.domain, order)).to.equal(facts.hash);
    await refused(f.api.postOrder({ ...order, signature: "0x" }), "INVALID_SIGNATURE", { ...facts, recovered: null });
  });

  it("refuses reserved, expired and postdated orders, and unknown matches and tokens", async () => {
    await refused(book.post(maker, { taker: f.bob.address }), "RESERVED_ORDER");
    const [expiry, timestamp, token] = [f.now() - 1n, f.now() + 600n, addressFor("token")];
    expect((await refused(book.post(maker, { expiry }), "ORDER_EXPIRED", { expiry })).now).to.be.above(expiry);
    await refused(book.post(maker, { timestamp }), "ORDER_POSTDATED", { timestamp });
    await refused(book.post(maker, { matchId: 7n }), "UNKNOWN_MATCH", { matchId: 7n });
    await refused(book.post(maker, { token }), "TOKEN_NOT_ALLOWED", { token });
    await refused(f.api.order(id("nothing")), "NOT_FOUND");
    expect((await book.post(maker, { timestamp: f.now() + 60n })).status).to.equal("open");
  });

  it("refuses orders while the exchange is paused, and once a result is pending", async () => {
    await f.sbet.pause();
    expect((await book.read()).closed).to.equal("EXCHANGE_PAUSED");
    await refused(book.post(maker), "EXCHANGE_PAUSED");
    await f.sbet.unpause();
    await book.post(maker);
    await f.grade(0, book.match);
    await f.sync();
    await refused(book.post(maker), "MATCH_CLOSED", { matchId: book.matchId });
  });

  it("refuses an order that is cancelled or filled already, and does not keep it", async () => {
    const [cancelled, filled] = [await book.order(maker), await book.order(maker)];
    await f.exchange.withRunner(maker).cancelOrder(cancelled);
    await f.take(f.bob, 600, filled);
    await f.sync();
    await refused(f.api.postOrder(cancelled), "ORDER_CANCELLED");
    await refused(f.api.postOrder(filled), "ORDER_FILLED");
    await refused(f.api.order(hashOrder(f.exchange.domain, filled)), "NOT_FOUND");
  });

  it("refuses an order dated at or before the last change of the match's terms", async () => {
    const match = f.otherMatch("Had the owner's terms");
    const { matchId, recoveryDeadline } = match;
    await f.sbet.configureRecovery(matchId, recoveryDeadline, 0);
    const termsSetAt = BigInt(await secondOf(f.exchange.commitRecovery(match)));
    await f.api.listMatch(match);
    await refused(book.post(maker, { matchId, timestamp: termsSetAt }), "ORDER_CANCELLED", { termsSetAt });
    expect((await book.post(maker, { matchId, timestamp: termsSetAt + 1n })).status).to.equal("open");
  });

  it("says what is held and needed, and accepts the order as soon as that is mined", async () => {
    const facts = { account: maker.address, token: f.tokenAddress, spender: f.exchange.address };
    await refused(book.post(maker, { amount: 1_001 }), "INSUFFICIENT_FUNDS", {
      ...facts,
      held: 1_000n,
      needed: 1_001n,
    });
    await f.token.connect(maker).approve(f.sbet, 399);
    await f.sync();
    await refused(book.post(maker), "INSUFFICIENT_FUNDS", {
      balance: 1_000n,
      allowance: 399n,
      held: 399n,
      needed: 400n,
    });
    await f.token.connect(maker).approve(f.sbet, 400);
    expect((await book.post(maker)).status).to.equal("open");
  });

  it("asks no funds for an order that closes a position", async () => {
    await f.take(f.bob, 600, await book.order(maker));
    await f.setFunds(maker, 0);
    await f.sync();
    await book.post(maker, short(0.5, 500));
    expect(await book.fillable("short")).to.deep.equal([500n]);
    // Closing the long 1,000 frees 1,000 of the 1,100.
    await refused(book.post(maker, short(0.5, 1_100)), "INSUFFICIENT_FUNDS", { needed: 100n });
  });

  it("lists only a committed match, under the id that its terms lead to", async () => {
    const match = f.otherMatch("Not committed");
    await refused(f.api.listMatch(match), "MATCH_NOT_COMMITTED", { matchId: match.matchId });
    await refused(f.api.listMatch({ ...match, matchId: 1n }), "INVALID_REQUEST", { expected: match.matchId });
    expect((await f.send("POST /v1/matches", book.match, { "x-api-key": "local" })).status).to.equal(200);
  });

  it("takes a Safe's order, and drops it when the Safe replaces the owner who signed", async () => {
    const safe = await deploySafe([f.carol], 1);
    await safe.execute(f.token, "approve", [f.exchange.address, MaxUint256]);
    await f.token.mint(safe.address, 400);
    const draft = { ...(await book.order(maker)), maker: safe.address };
    const signedBy = async (signer) => ({
      ...draft,
      signature: await safe.signDigest(signer, hashOrder(f.exchange.domain, draft)),
    });
    await refused(f.api.postOrder(await signedBy(f.dave)), "INVALID_SIGNATURE");
    const { order } = await f.api.postOrder(await signedBy(f.carol));
    await f.take(f.bob, 150, order);
    expect(await book.fillable()).to.deep.equal([300n]);

    const owners = new Contract(safe.address, ["function swapOwner(address, address, address)"]);
    await safe.execute(owners, "swapOwner", [toBeHex(1, 20), f.carol.address, f.dave.address]);
    expect(await book.fillable()).to.deep.equal([]);
  });

  it("takes an unsigned order whose digest a Safe has approved", async () => {
    const safe = await deploySafe([f.carol, f.dave], 2);
    await safe.execute(f.token, "approve", [f.exchange.address, MaxUint256]);
    await f.token.mint(safe.address, 400);
    const order = { ...(await book.order(maker)), maker: safe.address, signature: "0x" };
    await safe.approveDigest(hashOrder(f.exchange.domain, order));
    await f.api.postOrder(order);
    expect((await f.take(f.bob, 600, (await book.read()).long[0].order)).size).to.equal(1_000n);
  });

  it("limits a maker's open orders, and frees a place when one is delisted", async () => {
    const results = await f.api.postOrders(await Promise.all(times(4, () => book.order(maker))));
    expect(results.map((each) => each.status ?? each.code)).to.have.members([
      "open",
      "open",
      "open",
      "TOO_MANY_ORDERS",
    ]);
    await refused(book.post(maker), "TOO_MANY_ORDERS", { limit: 3 });
    const first = await f.api.openOrders(maker.address, { limit: 2 });
    const rest = await f.api.openOrders(maker.address, { limit: 2, cursor: first.next });
    expect([first.items.length, rest.items.length, rest.next]).to.deep.equal([2, 1, undefined]);

    expect((await f.api.postOrder(rest.items[0].order)).status).to.equal("open");
    await f.api.delist(rest.items[0].hash, maker);
    expect((await book.post(maker)).status).to.equal("open");
  });

  it("answers for each order of a batch, which needs a key and holds at most 100", async () => {
    const good = await book.order(maker);
    const results = await f.api.postOrders([good, { ...good, amount: 401n }, null, good]);
    expect(results.map((each) => each.status ?? each.code)).to.deep.equal([
      "open",
      "INVALID_SIGNATURE",
      "INVALID_REQUEST",
      "open",
    ]);
    expect(await book.fillable()).to.deep.equal([400n]);
    expect(await f.api.postOrders([])).to.deep.equal([]);
    expect(await f.api.postOrders(times(100, () => good))).to.have.length(100);
    await refused(f.api.postOrders(times(101, () => good)), "INVALID_REQUEST");
    await refused(new Relayer(f.relayer.url).postOrders([good]), "UNAUTHORIZED");
  });
});

describe("Relayer: signatures", () => {
  const domain = exchangeDomain(31337n, addressFor("exchange"));
  const signer = new Wallet(id("signer"));

  it("agrees with the SDK on seeded orders", async () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = (name, bits) => BigInt.asUintN(bits, BigInt(id(`${name} ${seed}`)));
      const order = buildOrder({
        ...{ maker: signer.address, token: addressFor(seed), matchId: random("match", 256), direction: seed % 2 },
        ...{ amount: 2n + random("amount", 127), price: 1n + random("price", 29), nonce: random("nonce", 96) },
        ...{ timestamp: random("time", 40), expiry: random("expiry", 40), orderGroup: seed % 3 && random("group", 96) },
      });
      const hash = hashOrder(domain, order);
      const signature = signer.signingKey.sign(hash);
      expect(orderHasher(domain)(order)).to.equal(hash);
      expect(fillHashOf(order)).to.equal(orderFillHash(order));
      expect(recoverSigner(hash, signature.serialized)).to.equal(signer.address);
      expect(recoverSigner(hash, signature.compactSerialized)).to.equal(signer.address);
    }
  });

  it("finds no signer in an empty signature, or one that is out of range", () => {
    const { r } = Signature.from(signer.signingKey.sign(id("digest")));
    for (const signature of ["0x", toBeHex(0, 64), `0x${"ff".repeat(64)}`, `${r}7${"f".repeat(63)}`])
      expect(recoverSigner(id("digest"), signature)).to.equal(undefined);
  });
});
