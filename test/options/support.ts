import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, MinInt256, parseUnits, ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { OPTION_QUOTE_TYPES, optionsDomain } from "../../sdk";
import { deployed } from "../support/deployed";
import { deployChainlink } from "./chainlink";

export const HOUR = 3_600;
export const MAX_AGE = 25 * HOUR;
export const Hold = { None: 0n, UnsettledExpiry: 1n, NoPrice: 2n, PriceJump: 3n, Insolvency: 4n };

export const wad = (number) => parseUnits(`${number}`, 18);
/** Dollars as a feed gives them. */
export const answer = (dollars) => parseUnits(`${dollars}`, 8);
export const marketOn = (feed, fields = {}) => ({ symbol: "BTC", feed, maxAge: MAX_AGE, vol: wad(0.6), ...fields });

/**
 * An exchange with one market at 2,000 dollars and a volatility of 0.6, an hour after 08:00 UTC. It is the deploy
 * steps' own, unless an option asks for another token, for Chainlink's contracts, or for a sequencer's feed.
 *
 * Most tests use the default option, a call at 1,000 that expires in 23 hours. It is so deep in the money that its
 * mark is the spot less 1,000. At 2,000 a short needs 1,000 + 15% of the spot = 1,300, and 1,150 to be healthy.
 */
export async function setUpOptions({ decimals = 0, chainlink = false, sequencer = false, markets = 1 } = {}) {
  const { accounts, token6 } = await deployLocally(hre);
  const [admin, alice, bob, carol, dave, stranger] = accounts;
  const uptime = sequencer ? await hre.ethers.deployContract("TestFeed", ["Sequencer", 0]) : undefined;
  const today = (Math.floor((await time.latest()) / DAY) + 2) * DAY + 8 * HOUR;
  await time.increaseTo(today + HOUR);

  const real = chainlink ? await deployChainlink(admin) : undefined;
  const feed = real?.proxy ?? (await deployed("TestFeed"));
  const report = (dollars) => (real ?? feed).report(answer(dollars));
  await report(2_000);

  const token = decimals ? await hre.ethers.deployContract("OddToken", [decimals]) : token6;
  // Further markets share a feed: Chainlink's, or else `other`, which starts at 2,000 dollars too.
  const other = markets > 1 && !real ? await hre.ethers.deployContract("TestFeed", ["BTC", answer(2_000)]) : feed;
  const further = Array.from({ length: markets - 1 }, (_, index) => marketOn(other, { symbol: `M${index + 1}` }));
  const args = [admin, token, uptime ?? ZeroAddress, [marketOn(feed, { symbol: "ETH" }), ...further]];
  const isOwn = decimals || chainlink || sequencer || markets > 1;
  const options = await (isOwn ? hre.ethers.deployContract("OptionsExchange", args) : deployed("OptionsExchange"));
  const domain = optionsDomain(hre.network.config.chainId, options.target as string);
  const usd = (dollars) => parseUnits(`${dollars}`, decimals || 6);
  const day = (count) => today + count * DAY;
  let nonce = 0;

  /** `strike`, `size` and `premium` are in whole units, unless they are bigints. */
  const quote = (taker, maker, { strike = 1_000, size = 1, premium = 0, ...fields }: Record<string, unknown> = {}) => ({
    ...{ maker: maker.address, taker: taker.address, marketId: 0, expiry: day(1), isCall: true },
    strike: typeof strike === "bigint" ? strike : wad(strike),
    size: typeof size === "bigint" ? size : wad(size),
    premium: typeof premium === "bigint" ? premium : usd(premium),
    ...{ nonce: nonce++, deadline: day(1_000), ...fields },
  });
  const sign = (signer, terms) => signer.signTypedData(domain, OPTION_QUOTE_TYPES, terms);
  const pay = async (dollars) => {
    await fund(token as never, admin, usd(dollars));
    await token.approve(options, MaxUint256);
    return usd(dollars);
  };

  return {
    ...{ options, token, feed, other, real, uptime, domain, accounts, admin, alice, bob, carol, dave, stranger },
    ...{ usd, day, report, quote, sign },
    deposit: async (account, dollars) => options.deposit(account.address, await pay(dollars)),
    insure: async (dollars) => options.fundInsurance(await pay(dollars)),
    withdraw: (account, dollars) => options.connect(account).withdraw(usd(dollars), account),
    /** The taker buys from the maker. */
    async trade(taker, maker, fields = {}) {
      const terms = quote(taker, maker, fields);
      return options.connect(taker).trade(terms, await sign(maker, terms));
    },
    liquidate: (liquidator, account, fraction = 1) =>
      options.connect(liquidator).liquidate(account, wad(fraction), MinInt256),
    /** Reports a price, and passes an expiry on it. */
    async expireAt(dollars, expiry = day(1)) {
      await time.increaseTo(expiry - HOUR);
      await report(dollars);
      await time.increaseTo(expiry + 1);
    },
    sizesOf: async (account) => (await options.getPositions(account.address)).map(({ size }) => size),
    /** To within a millionth of a millionth of a dollar. */
    expectCash: async (account, dollars) => expect(await options.cashOf(account.address)).closeTo(wad(dollars), 1e6),
    refuses: (call, error) => expect(call).to.be.revertedWithCustomError(options, error),
  };
}

/** Alice has sold Bob the default call, and has exactly its initial margin of 1,300. */
export async function setUpShort(variant = {}) {
  const f = await setUpOptions(variant);
  await f.deposit(f.alice, 300);
  await f.deposit(f.bob, 1_000);
  await f.trade(f.bob, f.alice, { premium: 1_000 });
  return f;
}
