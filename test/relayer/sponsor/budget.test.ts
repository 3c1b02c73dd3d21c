import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { Sponsor } from "../../../relayer/src/sponsor/sponsor";
import { sponsored } from "../../../relayer/src/store/schema";
import { MAX_PRICE, Relayer } from "../../../sdk";
import { refused } from "../../support/book";
import { failureOf } from "../../support/errors";
import { usd } from "../../support/markets";
import { short } from "../../support/orders";
import { beforeMining, setUpSponsor } from "../../support/sponsor";

const BUDGET = 3n * 10n ** 15n;

describe("Relayer: the sponsor's budget", () => {
  let f, book;
  before(async () => {
    f = await setUpSponsor(BUDGET);
    book = await f.newBook();
    await book.post(f.alice, short(0.4, usd(10_000)));
  });
  after(() => f.stack.close());

  const spent = async () => {
    await f.relayer.parts.sponsor.work();
    return (await f.api.sponsor()).budget.weiSpent;
  };
  const callerNamed = async (name) => {
    const { json } = await f.send("POST /v1/keys", { name }, { "x-api-key": "local" });
    return new Relayer(f.relayer.url, { apiKey: json.key, retries: 0 });
  };
  /** Another instance, or this one after a restart. */
  const twin = () => {
    const { chain, db, indexer, config, log } = f.relayer.parts;
    return new Sponsor({ chain, db }, indexer, config.SBET_SPONSOR_KEY, config, log);
  };
  /** A bet that passes its simulation, and whose order is then cancelled ahead of it. */
  async function spoil(api, bettor) {
    const { order } = await book.post(f.carol, short(0.3, usd(7)));
    const signed = await f.signBet(bettor ?? (await f.newBettor(10)), book, usd(3));
    const ahead = { maxPriorityFeePerGas: 10n ** 10n, maxFeePerGas: 10n ** 11n, gasLimit: 100_000 };
    await beforeMining(async () => {
      try {
        await api.relayBet(signed);
      } finally {
        await f.sbet.connect(f.carol).cancelOrderNonce(order.nonce, ahead);
      }
    });
    return signed;
  }

  it("is not used by bets that pay their fee, however many accounts make them", async () => {
    const before = await spent();
    for (let count = 0; count < 4; count++) await (await f.newBettor(10)).bet(book, { amount: usd(2) });
    expect(await spent()).to.equal(before);
  });

  it("sends a bet once however often it is posted, and one at a time for an account", async () => {
    const bettor = await f.newBettor(100);
    const [first, second] = [await f.signBet(bettor, book, usd(4)), await f.signBet(bettor, book, usd(4))];
    const sent = await f.sponsor.getNonce();
    const answers = await beforeMining(async () => {
      const pending = await Promise.all([f.api.relayBet(first), f.api.relayBet(first)]);
      await refused(f.api.relayBet(second), "SPONSOR_BUSY");
      return pending;
    });
    const again = await f.api.relayBet(first);
    expect([...answers, again].map(({ hash, status }) => [hash, status])).to.deep.equal(
      ["pending", "pending", "mined"].map((status) => [again.hash, status]),
    );
    expect([await f.sponsor.getNonce(), await bettor.balance()]).to.deep.equal([sent + 1, usd(95.75)]);
  });

  it("gives instances that send at once a nonce each, and sends again what the node lost", async () => {
    const bettors = [await f.newBettor(10), await f.newBettor(10)];
    const signed = await Promise.all(bettors.map((bettor) => f.signBet(bettor, book, usd(4))));
    await beforeMining(async () => {
      const [{ hash }] = await Promise.all(signed.map((each, index) => twin().bet(each, `caller ${index}`)));
      await hre.network.provider.send("hardhat_dropTransaction", [hash]);
      await twin().work();
    });
    for (const { wallet } of bettors) expect(await f.positionOf(wallet, book.matchId)).to.equal(usd(10));
  });

  it("says when the sponsor has no ETH", async () => {
    await setBalance(f.sponsor.address, 10n ** 12n);
    await refused((await f.newBettor(10)).bet(book, { amount: usd(4) }), "SPONSOR_LACKS_FUNDS");
    await setBalance(f.sponsor.address, 10n ** 19n);
  });

  it("leaves real bettors their part when a stranger makes its bets revert", async () => {
    const [regular, other] = [await f.newBettor(100), await f.newBook()];
    await other.post(f.alice, short(0.4, usd(100)));
    await regular.bet(other, { amount: usd(4) });
    const [before, ether] = [await spent(), await hre.ethers.provider.getBalance(f.sponsor)];
    const spoilAll = async (api) => {
      for (let count = 0; count < 10; count++) {
        const error = await spoil(api).then(
          () => undefined,
          (refusal) => refusal,
        );
        if (error) return error.details.spentBy;
      }
      return "nobody";
    };

    // One caller is stopped at a tenth, whatever accounts it uses, and newcomers elsewhere still bet.
    const stranger = await callerNamed("stranger");
    const reverted = await spoil(stranger);
    expect((await stranger.relayBet(reverted)).status).to.equal("reverted");
    expect(await spoilAll(stranger)).to.equal("caller");
    expect((await spent()) - before).to.equal(ether - (await hre.ethers.provider.getBalance(f.sponsor)));
    expect((await (await f.newBettor(10)).bet(book, { amount: usd(4) })).payout).to.equal(usd(10));

    // Many callers are stopped at half, and an account that has paid a fee still bets and is paid.
    for (let count = 0; (await spoilAll(await callerNamed(`stranger-${count}`))) !== "newcomers"; count++)
      expect(count).to.be.below(5);
    expect((await spent()) - before).to.be.at.most(BUDGET / 2n);
    expect((await regular.bet(book, { amount: usd(4) })).payout).to.equal(usd(10));
    await f.settle(MAX_PRICE, other.match);
    expect((await regular.claim(other)).payout).to.equal(usd(10));

    // A fee buys one revert, and no second.
    await spoil(stranger, regular);
    expect((await failureOf(spoil(stranger, regular))).details).to.include({ spentBy: "caller" });
  });

  it("stops one caller whose accounts each pay a fee and then revert", async () => {
    const [patient, regular] = [await callerNamed("patient"), await f.newBettor(100)];
    await f.relayer.parts.db.update(sponsored).set({ day: 1 });
    await regular.bet(book, { amount: usd(4) });

    let refusal;
    for (let count = 0; !refusal && count < 6; count++) {
      const account = await f.newBettor(10);
      await account.bet(book, { amount: usd(2) });
      await spoil(patient, account).catch((error) => (refusal = error));
    }

    expect(refusal?.details).to.include({ spentBy: "caller" });
    expect((await regular.bet(book, { amount: usd(4) })).payout).to.equal(usd(10));
  });

  it("is stored, and starts again with the day", async () => {
    expect((await twin().terms()).budget.weiSpent).to.equal(await spent());
    await f.relayer.parts.db.update(sponsored).set({ day: 1 });
    expect(await spent()).to.equal(0);
    expect((await (await f.newBettor(10)).bet(book, { amount: usd(4) })).payout).to.equal(usd(10));
  });
});
