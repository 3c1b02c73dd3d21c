import { time } from "@nomicfoundation/hardhat-network-helpers";
import { parseEther } from "ethers";
import hre from "hardhat";
import { serveOptionQuotes } from "../../../examples/optionsMaker";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { Options, OptionsRelayer, PriceBets } from "../../../sdk";
import { fromWire, toWire } from "../../../sdk/relayer";
import { usd } from "../../support/markets";
import { expect, reads, useSite } from "./site";

const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
const dollars = (amount) => (Number(amount) / 1e6).toLocaleString("en-US", { minimumFractionDigits: 2 });

describe("Options and bets on prices in the browser", () => {
  const site = useSite();
  let options, feed, server;

  before(async () => {
    const { contracts } = site.stack.node.deployment;
    options = await Options.connect({ contracts }, site.maker);
    feed = await hre.ethers.getContractAt("TestFeed", contracts.TestFeed.address);
    await fund(site.token, site.maker, usd(100_000), options.address);
    await options.deposit(usd(100_000));
    server = await serveOptionQuotes(options);
    const servers = [{ name: "sample", address: site.maker.address, url: server.url }];
    await site.restart({ SBET_OPTION_SERVERS: JSON.stringify(servers), SBET_OPTION_WAIT_MS: "10000" });
  });
  beforeEach(async () => {
    await feed.report(2_000e8);
    await time.increase(3_600);
    await site.sync();
  });
  after(() => server?.close());

  /** On the chain of the latest expiry, with `cash` deposited. */
  async function withTrader(cash, screen = {}) {
    const trader = await site.newBettor(1_000);
    await site.token.connect(trader).approve(options.address, usd(cash));
    if (cash > 0) await options.withRunner(trader).deposit(usd(cash));
    const { expiry } = (await new OptionsRelayer(site.url).optionChain("ETH")).instruments.at(-1);
    const visit = await site.visit(`/options?expiry=${expiry}`, trader, screen);
    const { page } = visit;
    return {
      ...{ ...visit, trader, expiry },
      ticket: page.getByRole("dialog", { name: "Ticket" }),
      account: page.getByRole("region", { name: "Your account" }),
      choose: (name) => page.getByRole("button", { name: reads(name) }).click(),
      sizes: async () => (await options.holdings(trader.address)).positions.map(({ size }) => size),
      async transfer(kind, amount) {
        const dialog = page.getByRole("dialog", { name: kind });
        await page.getByRole("button", { name: kind }).last().click();
        if (amount) await dialog.getByLabel("Amount").fill(amount);
        else await visit.press("All that is free", dialog);
        await visit.isAccessible();
        await visit.press(kind, dialog);
        await expect(dialog).toHaveCount(0);
      },
    };
  }

  const premiumsOf = async (trader) =>
    (await options.contract.queryFilter(options.contract.filters.OptionTraded(trader.address))).map(
      ({ args }) => args.premium,
    );

  /** Changes the relayer's answers on their way to the page. */
  const tamper = (page, path, alter) =>
    page.route(path, async (route) => {
      const answer = fromWire(await (await route.fetch()).text());
      alter(answer);
      await route.fulfill({ contentType: "application/json", body: toWire(answer) });
    });

  it("deposits, buys a call, plays it to its expiry, and withdraws the profit", async () => {
    const visit = await withTrader(0);
    const { page, trader, wallet, ticket, account, choose, transfer, figures, press, sees, isAccessible } = visit;
    await transfer("Deposit", "500");
    expect(BigInt(`0x${wallet.prompts[0].data.slice(-64)}`)).toBe(usd(500));
    await figures({ Cash: "500.00 tUSD", Health: "10+" }, account);

    await choose("Buy ETH 2,000 call");
    await ticket.getByLabel("Size").fill("0.5");
    await sees("Losses can be shared", ticket);
    await figures({ "Most you can gain": "No limit", "Margin held after": "0.00 tUSD" }, ticket);
    await ticket.getByText("This gains if ETH ends above").click();
    await expect(ticket.getByRole("row", { name: "$2,000.00" })).toContainText("−");
    await isAccessible();
    let shown;
    wallet.onPrompt = async () => (shown = await ticket.locator("dd").allTextContents());
    await press("Buy", ticket);
    await sees("You bought 0.5");
    wallet.onPrompt = async () => true;
    const [premium] = await premiumsOf(trader);
    // Half an option must gain twice its premium to break even.
    const [cost, breakEven] = [reads(`${dollars(premium)} tUSD`), `$${dollars(usd(2_000) + 2n * premium)}`];
    expect(shown.slice(0, 3)).toEqual([expect.stringMatching(cost), breakEven, expect.stringMatching(cost)]);
    await figures(
      { "Paid for each": `$${dollars(2n * premium)}` },
      page.getByRole("region", { name: "Your positions" }),
    );
    await isAccessible();

    await page.getByLabel(/^Price at/).fill("2400");
    await press("Play to the end");
    // Half a call pays (2,400 - 2,000) / 2.
    const profit = usd(200) - premium;
    const settled = { "Settled at": "$2,400.00", Profit: `+${dollars(profit)} tUSD` };
    await figures(settled, page.getByRole("region", { name: "Settled" }));
    await figures({ "Free to withdraw": `${dollars(usd(500) + profit)} tUSD` }, account);
    await transfer("Withdraw");
    expect(await site.token.balanceOf(trader)).toBe(usd(1_000) + profit);
  });

  it("refuses a sale for margin on a phone, takes it after a deposit, and closes it", async () => {
    const { page, wallet, ticket, choose, sizes, transfer, figures, press, sees, isAccessible } = await withTrader(
      100,
      PHONE,
    );
    await page.getByRole("radio", { name: "Puts" }).check();
    await isAccessible();
    await choose("Sell ETH 2,000 put");
    await sees("A seller can be liquidated", ticket);
    await sees("Your account has too little margin for this. Deposit at least", ticket);
    await isAccessible();
    await ticket.getByLabel("Size").press("Enter");
    await expect(ticket.getByRole("button", { name: "Sell" })).toBeDisabled();
    expect(wallet.prompts).toEqual([]);

    await transfer("Deposit", "800");
    await press("Sell", ticket);
    await sees("You sold 1");
    expect(await sizes()).toEqual([parseEther("-1")]);
    await sees("Healthy.");
    await isAccessible();

    // The put then needs its 1,000 and 75 more, and the cash is 900 and a premium of about 110.
    await feed.report(1_000e8);
    await sees("You can be liquidated now");
    await sees("Withdrawals are held for everyone, as a price has moved by over 5%");
    await feed.report(2_000e8);
    await site.sync();
    await sees("Healthy.");
    await press("Close", page.getByRole("region", { name: "Your positions" }));
    await sees("This closes your position.", ticket);
    await figures({ "Margin held after": "0.00 tUSD" }, ticket);
    await press("Buy", ticket);
    await expect.poll(sizes).toEqual([]);
  });

  it("signs no quote that differs from the choice, and none in a market that is not as shown", async () => {
    const { page, wallet, ticket, choose, press, sees } = await withTrader(500);
    const other = site.creator.address;
    const changes = [
      ["**/v1/options/accept*", ({ quote }) => (quote.premium += usd(100)), "another `premium` than was asked for"],
      ["**/v1/options/accept*", ({ transaction }) => (transaction.to = other), "another `to` than was asked for"],
      ["**/v1/options/quote*", (offer) => (offer.exchange = other), "another market than you chose"],
      ["**/v1/options/quote*", (offer) => (offer.marketId = 1n), "another market than you chose"],
      ["**/v1/options/markets/ETH*", (chain) => (chain.feed = other), "record of this market differs"],
    ];
    for (const [path, alter, message] of changes) {
      await tamper(page, path, alter);
      await page.reload();
      await choose("Buy ETH 2,000 call");
      await press("Buy", ticket);
      await sees(message, ticket);
      await page.unrouteAll({ behavior: "ignoreErrors" });
    }
    expect(wallet.prompts).toEqual([]);
  });

  it("asks again for a quote that has gone, and has a worse one accepted first", async () => {
    const { page, trader, wallet, ticket, choose, sizes, press, sees } = await withTrader(500);
    await choose("Buy ETH 2,000 call");
    wallet.onPrompt = async () => {
      wallet.onPrompt = async () => true;
      await time.increase(120);
      await feed.report(2_050e8);
      await site.sync();
    };
    await press("Buy", ticket);
    await sees("That quote has gone, so nothing was traded.", ticket);
    await sees("The price has moved.", ticket);
    expect(await premiumsOf(trader)).toEqual([]);
    await press("Accept the new price", ticket);
    await press("Buy", ticket);
    await expect(page.getByRole("dialog")).toHaveCount(0);
    expect(await sizes()).toEqual([parseEther("1")]);
  });

  it("settles an expiry and withdraws while the relayer is away", async () => {
    const { page, trader, expiry, ticket, choose, transfer, press, sees } = await withTrader(500);
    await choose("Buy ETH 2,000 call");
    await press("Buy", ticket);
    await sees("You bought 1");
    await page.route(/\/(v1\/|health)/, (route) => route.abort());
    await page.reload();
    await sees("Bought 1");

    await time.increaseTo(expiry - 3_600n);
    await feed.report(2_300e8);
    await time.increaseTo(expiry + 1n);
    await sees("Withdrawals are held for everyone, as options have expired");
    await press("Settle the expiry");
    await transfer("Withdraw");
    const [premium] = await premiumsOf(trader);
    expect(await site.token.balanceOf(trader)).toBe(usd(1_300) - premium);
  });

  it("bets on a price once its terms are the chain's, and plays it to a payout", async () => {
    const [bettor, now] = [await site.newBettor(), await time.latest()];
    const bets = await PriceBets.connect(site.stack.node.deployment, site.creator);
    const bet = await bets.open({ feed: feed.target, price: 2_100e8, time: now + 3 * DAY, closesAt: now + 2 * DAY });
    await site.sync();
    await site.offer(bet, "back", "2.5");
    const { page, wallet, slip, go, pick, place, press, sees, isAccessible } = await site.visit(
      "/pools",
      bettor,
      PHONE,
    );

    await tamper(page, "**/v1/price-bets?*", ({ items }) => (items[0].decimals = 9));
    await go("/markets");
    await pick("Back Yes at 2.50, ETH / USD at or above 210 on", "10");
    await press("Place bet", slip);
    await sees("record of this bet differs", slip);
    expect(wallet.prompts).toEqual([]);
    await page.unrouteAll({ behavior: "ignoreErrors" });
    await page.reload();

    await pick("Back Yes at 2.50, ETH / USD at or above 2,100 on", "10");
    await sees("It is decided by the price feed ETH / USD", slip);
    await sees("no price in the 25 hours before", slip);
    await sees("If the feed fails, you get your stake back", slip);
    await isAccessible();
    await place();
    expect(await site.token.balanceOf(bettor)).toBe(usd(90));

    await go("/bets");
    await page.getByRole("link", { name: reads("ETH / USD at or above 2,100") }).click();
    await sees("Demo: choose the price");
    await isAccessible();
    await press("Play to the end");
    await sees("Final: at or above");
    await go("/bets");
    await press("Claim everything");
    await expect.poll(() => site.token.balanceOf(bettor)).toBe(usd(115));
  });

  it("reports the feed's price again after the demo has played an event", async () => {
    const event = await site.newEvent();
    const { page, press } = await site.visit(`/events/${event.eventId}`);
    await page.getByText("Demo: choose the score").waitFor();
    const before = await time.latest();
    await press("Play to the end");
    await expect
      .poll(async () => Number((await feed.latestRoundData())[3]))
      .toBeGreaterThan(before + Number(event.window));
    expect((await feed.latestRoundData())[1]).toBe(2_000n * 10n ** 8n);
  });
});
