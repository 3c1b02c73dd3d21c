import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Wallet, zeroPadBytes } from "ethers";
import { createKeeper } from "../../../relayer/src/parts";
import { betTypedData, QuoteChecker, Relayer, SponsoredBets } from "../../../sdk";
import { refused } from "../../support/book";
import { failureOf } from "../../support/errors";
import { price } from "../../support/exchange";
import { usd } from "../../support/markets";
import { long, short } from "../../support/orders";
import { RELAY_FEE, setUpSponsor } from "../../support/sponsor";
import { passkeySigner, safeSigner, undeployedPasskey, wrap } from "../../support/wallets";

describe("Relayer: smart accounts", () => {
  let f, safe, passkey, checker;
  const on = ({ matchId }) => ({ matchId, token: f.tokenAddress });
  const sendAll = async (account, calls) => {
    for (const call of calls) await account.sendTransaction(call);
    await f.sync();
  };
  /** The wallet itself has no provider, so the SDK passes its wrapper on. */
  const offline = (signer) => ({ ...signer.wrapping(), provider: null });

  before(async () => {
    f = await setUpSponsor();
    safe = await safeSigner([f.alice, f.carol, f.dave], f.token, usd(1_000), f.exchange.address);
    passkey = await passkeySigner(f.token, usd(1_000), f.exchange.address, f.router.target);
    checker = await QuoteChecker.connect(f.stack.node.deployment, f.bob.provider);
    await f.token.mint(f.bob, usd(1_000));
  });
  after(() => f.stack.close());

  it("splits a bet between a Safe's order, a passkey's and the AMM, and cashes it out to them", async () => {
    const market = await f.newMarket();
    for (const maker of [safe, passkey]) await market.post(maker, short(0.4, usd(6)));
    expect(await market.fillable("short")).to.deep.equal([usd(6), usd(6)]);

    const bet = { ...on(market), side: "long", amount: usd(20), taker: f.bob.address, split: true };
    const quote = await f.api.quoteBet(bet);
    const calls = await checker.betCalls(bet, quote);
    expect(calls.map(({ to }) => to)).to.deep.equal([f.tokenAddress, f.router.target]);
    await sendAll(f.bob, calls);
    expect(await f.positionOf(f.bob, market.matchId)).to.equal(usd(20));

    for (const maker of [safe, passkey]) await market.post(maker, long(0.5, usd(5)));
    const sale = { ...on(market), account: f.bob.address, venue: "book" };
    const [before, exit] = [await f.token.balanceOf(f.bob), await f.api.quoteCashOut(sale)];
    await sendAll(f.bob, await checker.cashOutCalls(sale, exit));
    expect(await f.token.balanceOf(f.bob)).to.equal(before + usd(10));
    for (const { address } of [f.bob, safe, passkey]) expect(await f.positionOf(address, market.matchId)).to.equal(0);
  });

  it("sponsors a passkey's bet on a Safe's order, and tells a wallet with no allowance to approve", async () => {
    const book = await f.newBook();
    await book.post(safe, short(0.4, usd(60)));
    const params = { ...on(book), side: "long", amount: usd(4), maxPrice: price(0.5), maxRelayFee: RELAY_FEE } as const;
    const betAs = async (signer) => (await SponsoredBets.connect(f.stack.node.deployment, signer, f.api)).bet(params);

    expect(await betAs(passkey.wrapping())).to.include({ payout: usd(10), cost: usd(4) });

    const unapproved = await passkeySigner(f.token, usd(10));
    await f.sync();
    expect((await failureOf(betAs(unapproved))).message).to.include("Approve the BetRouter");
  });

  it("has a keeper that crosses two such orders", async () => {
    const [book, wallet] = [await f.newBook(), Wallet.createRandom()];
    await setBalance(wallet.address, 10n ** 19n);
    await book.post(passkey, long(0.6, usd(6)));
    await book.post(safe, short(0.5, usd(5)));

    const keeper = createKeeper(f.relayer.parts, wallet.privateKey);
    await keeper.renew();
    await keeper.work();
    await keeper.resign();

    expect(await f.positionOf(passkey.address, book.matchId)).to.equal(usd(10));
    expect(await f.token.balanceOf(wallet)).to.equal(usd(1));
  });

  it("takes their delistings and heartbeats, and nobody else's", async () => {
    const book = await f.newBook();
    const [first, second] = [await book.post(safe), await book.post(passkey)];

    const api = new Relayer(f.relayer.url, { retries: 0 });
    await refused(api.delist(first.hash, passkey), "FORBIDDEN");
    expect(await api.delist(first.hash, safe)).to.include({ delisted: true });
    expect((await api.delistOrders(passkey, { matchIds: [book.matchId] })).orderHashes).to.deep.equal([second.hash]);
    await api.heartbeat(safe, 0);
  });

  it("refuses a signature past the limit, a key's long one, and any on an exchange that takes none", async () => {
    const book = await f.newBook();
    const [order, { chain }] = [await book.order(passkey), f.relayer.parts];
    const messageOf = async (changes) => (await failureOf(f.api.postOrder({ ...order, ...changes }))).message;

    expect(await messageOf({ signature: zeroPadBytes(order.signature, 2_049) })).to.include("at most 2048 bytes");
    expect(await messageOf({ maker: f.bob.address })).to.include("A key signs with 64 or 65 bytes");
    chain.bets.hasLongSignatures = false;
    const message = await messageOf({}).finally(() => (chain.bets.hasLongSignatures = true));
    expect(message).to.include("approve the order's hash on chain");
  });

  it("tells a wallet with an ERC-6492 signature to deploy, and takes the same signature once it has", async () => {
    const [book, wallet] = [await f.newBook(), await undeployedPasskey(f.token, usd(50), f.exchange.address, f.router)];
    await book.post(safe, short(0.4, usd(60)));
    const order = await book.order(wallet, long(0.1, usd(1)));
    const request = { ...on(book), side: "long", amount: usd(4), taker: wallet.address };
    const { bet, route, sender, relayFee } = await f.api.quoteSponsoredBet(request);
    const relay = { account: wallet.address, sender, relayFee, nonce: 1n };
    const signature = wrap(await wallet.signTypedData(...betTypedData(31337, f.router.target, { bet, route }, relay)));
    const actions = [
      () => f.api.heartbeat(offline(wallet), 0),
      () => f.api.postOrder({ ...order, signature: wrap(order.signature) }),
      () => f.api.relayBet({ bet, route, relay, signature }),
    ];

    for (const action of actions) await refused(action, "WALLET_NOT_DEPLOYED");
    await wallet.deploy();
    for (const action of actions) await action();

    expect((await book.read()).long.map((listed) => listed.order)).to.deep.equal([order]);
    expect(await f.positionOf(wallet.address, book.matchId)).to.equal(usd(10));
  });
});
