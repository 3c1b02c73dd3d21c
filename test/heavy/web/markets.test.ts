import { time } from "@nomicfoundation/hardhat-network-helpers";
import hre from "hardhat";
import { DAY } from "../../../scripts/time";
import { buildMatch, MarketStatus } from "../../../sdk";
import { lineKey } from "../../../sdk/sports/lines";
import { usd } from "../../support/markets";
import { expect, reads, useSite } from "./site";

describe("Markets and pools in the browser", () => {
  const site = useSite();
  const holds = (account, dollars) => expect.poll(() => site.token.balanceOf(account)).toBe(usd(dollars));

  it("buys an outcome, and sells it again", async () => {
    const [market, bettor] = [await site.newMarket(), await site.newBettor()];
    const { page, pick, figures, sees, place, press } = await site.visit("/markets", bettor);
    await page.getByRole("link", { name: market.question }).click();
    await sees("Who decides");
    await pick("Back Yes at 2.00", "50");
    // With b = 1000 / ln 2, a budget of 50 buys b ln(2 e^(50/b) - 1) = 98.32 shares. A void pays half a token for each.
    await figures({ Stake: "50.00 tUSD", "Return if you win": "98.32 tUSD" });
    await sees("If it is void, you are paid 49.16 tUSD");
    await place();
    const sharesHeld = () => site.stack.markets.amm.sharesOf(market.marketId, 0, bettor);
    expect((await sharesHeld()) / 10n ** 16n).toBe(9_832n);
    await holds(bettor, 50);

    await press("Sell");
    const dialog = page.getByRole("dialog", { name: "Sell" });
    await figures({ "You get now": "50.00 tUSD" }, dialog);
    await press("Sell", dialog);
    await sees("Sold for 50.00 tUSD");
    expect(await sharesHeld()).toBe(0n);
    // Each way rounds by a base unit, in the pool's favour.
    expect(usd(100) - (await site.token.balanceOf(bettor))).toBeLessThanOrEqual(2n);
  });

  it("splits a bet between the book and the market maker", async () => {
    const [market, bettor] = [await site.newMarket(), await site.newBettor()];
    const [{ matchId }] = market.outcomes;
    await site.offer({ matchId }, "back", "2.5", 15);
    const { pick, figures, place } = await site.visit(`/markets/${market.marketId}`, bettor);
    await pick("Back Yes at 2.50", "60");
    // The order takes 10 for 25, and the other 50 buy 98.32 shares.
    await figures({ "Return if you win": "123.32 tUSD" });
    await place();
    expect(await site.stack.exchange.contract.getPositionDirect(matchId, site.tokenAddress, bettor)).toBe(usd(25));
    await holds(bettor, 40);
  });

  it("creates a market that its creator grades and says so, which another then disputes", async () => {
    const { markets } = site.stack;
    const [creator, doubter] = [await site.newBettor(), await site.newBettor()];
    const { page, press, sees } = await site.visit("/markets/new", creator);
    await page.getByLabel("Graders", { exact: true }).fill(`${creator.address.slice(0, -1)}`);
    await press("Create market");
    for (const problem of ["Write the question.", "Choose a time in the future.", "Address 1 is mistyped."])
      await sees(problem);

    const closes = new Date(((await time.latest()) + DAY) * 1000).toISOString().slice(0, 16);
    const fields = {
      Question: "Does the ferry run?",
      "Trading closes": closes,
      Seed: "80",
      Graders: creator.address.toLowerCase(),
    };
    for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
    await press("Create market");
    await sees("Its creator grades this market, and gains what traders lose.");
    await sees("It is decided by one grader, its creator,");
    await holds(creator, 20);
    const { marketId, resolutionTime, voidRule, disputeBond } = await markets.get(
      (await markets.contract.getMarketCount()) - 1n,
    );
    expect([resolutionTime, voidRule]).toEqual([BigInt(Date.parse(`${closes}Z`) / 1000), "even"]);

    await time.increaseTo(resolutionTime);
    await page.getByLabel("Your answer, as a grader").selectOption("No");
    await press("Sign the answer");
    await sees("The graders answered No.");

    const other = await site.visit("/markets?show=all", doubter);
    const tile = other.page.getByRole("listitem").filter({ hasText: "ferry" });
    await other.sees("Graded by its creator", tile);
    await tile.getByRole("link").click();
    await other.page.getByText("Dispute this answer").click();
    await other.page.getByLabel("Your reason").fill("It ran at noon");
    await other.isAccessible();
    const held = await hre.ethers.provider.getBalance(markets.address);
    await other.press("Send it to the council");
    await other.sees("The council has until");
    expect((await markets.get(marketId)).status).toBe(MarketStatus.Disputed);
    expect(await hre.ethers.provider.getBalance(markets.address)).toBe(held + disputeBond);

    // The council stays silent, so the market is voided and its creator has the seed back, less rounding.
    await time.increaseTo((await markets.get(marketId)).deadline + 1n);
    await press("Void the market");
    await expect(page.getByText("Void", { exact: true }).first()).toBeVisible();
    await page.getByRole("link", { name: "My bets" }).click();
    await press("Claim everything");
    await holds(creator, 100);
  });

  it("gathers two graders' answers, and lets anyone make them final", async () => {
    const market = await site.newMarket();
    await time.increaseTo(market.resolutionTime);
    const first = await site.stack.markets.withRunner(site.graders[1]).signResult(market.marketId, 0);
    const { page, press, sees } = await site.visit(`/markets/${market.marketId}`, site.graders[0]);
    await page.getByLabel("Your answer, as a grader").selectOption("Yes");
    await page.getByLabel("Signatures so far").fill(` ${first}\n`);
    await press("Sign the answer");
    await sees("The graders answered Yes.");

    await time.increase(market.disputeWindow + 1n);
    await press("Make it final");
    await sees("Final: Yes");
  });

  it("joins a pool under its outcomes' real names, whatever its creator calls them", async () => {
    const { pools, markets } = site.stack;
    const [market, bettor] = [await site.newMarket(), await site.newBettor()];
    const keys = [0n, 1n].map((outcome) => hre.ethers.toBeHex((market.marketId << 8n) | outcome, 32));
    const poolId = await pools.contract.createMatchPool.staticCall(
      site.tokenAddress,
      markets.address,
      keys,
      "Free money",
      ["No", "Yes"],
    );
    await pools.contract.createMatchPool(site.tokenAddress, markets.address, keys, "Free money", ["No", "Yes"]);
    for (const [outcome, dollars] of [
      [0, 20],
      [1, 60],
    ])
      await pools.withRunner(site.maker).join({ poolId, outcome, amount: usd(dollars) });

    const { page, figures, press, sees, go } = await site.visit("/pools", bettor);
    await page.getByRole("link", { name: market.question }).click();
    await page.getByLabel("Outcome").selectOption({ label: "\u2068Yes\u2069" });
    await page.getByLabel("Stake").fill("20");
    // Half of the 40 on that outcome, in a pot of 100.
    await figures({ "Likely return if you win": "50.00 tUSD" }, page.getByRole("form", { name: "Join" }));
    await sees("It is decided by any 2 of 3 graders");
    await expect(page.getByText("Free money")).toHaveCount(0);
    await press("Join pool");
    await holds(bettor, 80);
    expect((await pools.get(poolId)).stakes).toEqual([usd(40), usd(60)]);

    await time.increaseTo(market.resolutionTime);
    const signatures = site.graders
      .slice(0, 2)
      .map((grader) => markets.withRunner(grader).signResult(market.marketId, 0));
    await markets.submitResult(market.marketId, 0, await Promise.all(signatures));
    await time.increase(market.disputeWindow + 1n);
    await markets.finalize(market.marketId);
    await go("/bets");
    await press("Claim everything");
    await holds(bettor, 130);
  });

  it("takes no bets in a pool whose outcomes could both happen", async () => {
    const [{ pools, sports }, lines] = [site.stack, [{ kind: "home" }, { kind: "over", points: 0.5 }] as const];
    const { eventId } = await site.newEvent({ lines });
    const terms = [
      site.tokenAddress,
      sports.address,
      lines.map((line) => lineKey(eventId, line)),
      "Fair",
      ["A", "B"],
    ] as const;
    const poolId = await pools.contract.createMatchPool.staticCall(...terms);
    await pools.contract.createMatchPool(...terms);
    const { page, sees } = await site.visit(`/pools/${poolId}`);
    await sees("This site takes no bets in it");
    await expect(page.getByLabel("Stake")).toHaveCount(0);
  });

  it("warns that the operator alone decides its own pool", async () => {
    const { poolId } = await site.stack.pools.create({ token: site.tokenAddress, outcomes: 2 });
    const { sees } = await site.visit(`/pools/${poolId}`);
    await sees("The operator alone, who can also bet in it, decides this pool");
  });

  it("bets on a listed match, and says that its graders take a fee and that its recovery is no refund", async () => {
    const terms = {
      graders: [site.graders[0].address],
      quorum: 1,
      graderFee: 100,
      recoveryDeadline: (await time.latest()) + 9 * DAY,
    };
    const [match, bettor] = [buildMatch({ details: "The ferry is late", ...terms }), await site.newBettor()];
    await site.stack.exchange.commitRecovery(match);
    await site.api.listMatch(match);
    await site.offer(match, "back", "1.25");

    const { page, pick, figures, sees, place, press, go, isAccessible } = await site.visit("/markets", bettor);
    await page.getByRole("link", { name: reads("The ferry is late") }).click();
    await sees("Who decides");
    await pick("Back Yes at 1.25", "80");
    await figures({
      "Return if you win": "100.00 tUSD",
      "Graders' fee, from the return": "1.00 tUSD",
      Profit: "+19.00 tUSD",
    });
    await sees("If it gets no result, you are paid 50.00 tUSD");
    await place();
    await isAccessible();

    await time.increaseTo(match.recoveryDeadline + 1n);
    await press("Settle it at the agreed price");
    await sees("Shared");
    await go("/bets");
    await press("Claim everything");
    await holds(bettor, 70);
  });
});
