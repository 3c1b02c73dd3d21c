import { readFileSync } from "node:fs";
import { setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { id, MaxUint256, parseEther, Wallet } from "ethers";
import hre from "hardhat";
import { openPools } from "../../../scripts/local/uniswap";
import { DAY } from "../../../scripts/time";
import { usd } from "../../support/markets";
import { expect, reads, useSite } from "./site";

describe("Betting on sports in the browser", () => {
  const site = useSite();
  const positionOf = ({ matchId }, account) =>
    site.stack.exchange.contract.getPositionDirect(matchId, site.tokenAddress, account);
  const holds = (account, dollars) => expect.poll(() => site.token.balanceOf(account)).toBe(usd(dollars));

  /** A new event whose home side can be backed at 2.5, on its page, for a bettor with 100 dollars. */
  async function arrive(ether = 1) {
    const [event, bettor] = [await site.newEvent(), await site.newBettor(100, ether)];
    const [home] = event.lines;
    const order = await site.offer(home, "back", "2.5");
    return {
      event,
      home,
      order,
      bettor,
      back: `Back ${event.home} at 2.50`,
      ...(await site.visit(`/events/${event.eventId}`, bettor)),
    };
  }

  it("takes a bet with a fee, has two graders sign its score, and pays it on one button", async () => {
    const { treasury, exchange, sports } = site.stack;
    await treasury.setProtocolFeeBps(200);
    const { event, home, bettor, back, page, wallet, go, pick, figures, sees, place, press } = await arrive();
    await pick(back, "10.20");
    // 10.20 is a stake of 10 and 2% of it, and 10 at 2.5 returns 25.
    await figures({
      ...{ Stake: "10.20 tUSD", "Fee, in the stake": "0.20 tUSD", "Worst odds": "2.50" },
      ...{ "Return if you win": "25.00 tUSD", Profit: "+14.80 tUSD" },
    });
    await sees("If the event is void, you get your stake back, but not the fee.");
    await sees("The score is decided by any 2 of 3 graders; if none comes by");
    await place();
    await treasury.setProtocolFeeBps(0);

    expect(await positionOf(home, bettor)).toBe(usd(25));
    await holds(bettor, 89.8);
    const [approval] = wallet.prompts;
    expect([...site.token.interface.decodeFunctionData("approve", approval.data)]).toEqual([
      exchange.address,
      usd(10.2),
    ]);

    const keeper = new Wallet(id("Keeper"));
    await setBalance(keeper.address, parseEther("10"));
    await site.restart({ SBET_KEEPER_KEY: keeper.privateKey, SBET_KEEPER_JOBS: "event" });
    await time.increaseTo(event.startsAt);
    const grading = await site.visit("/grading", site.graders[0]);
    for (const grader of site.graders.slice(0, 2)) {
      await grading.wallet.useAccount(grader);
      await expect(grading.page.getByRole("row", { name: "(you)" })).toContainText(grader.address);
      await grading.page.getByLabel(event.home).fill("2");
      await grading.page.getByLabel(event.away).fill("1");
      await grading.press("Sign: 2–1");
      if (grader === site.graders[0])
        await expect(grading.page.getByRole("row", { name: grader.address })).toContainText("2–1");
    }
    await expect.poll(async () => (await sports.get(event.eventId)).score).toEqual({ home: 2, away: 1 });

    // With no keeper, the bettor settles it and claims.
    await site.restart();
    await time.increase(3_600);
    await go("/bets");
    await press("Settle the event");
    await sees("You have 25.00 tUSD to claim");
    await press("Claim everything");
    await holds(bettor, 114.8);

    await page.getByLabel("History").check();
    await figures(
      { "Cost, with fees": "10.20 tUSD", Paid: "25.00 tUSD", Profit: "+14.80 tUSD" },
      page.getByRole("listitem"),
    );
    const [download] = await Promise.all([page.waitForEvent("download"), press("Download CSV")]);
    const sheet = readFileSync(await download.path(), "utf8");
    expect(sheet.match(/^\ufeff+/)?.[0]).toHaveLength(1);
    expect(sheet.trim().split("\n").slice(1)).toEqual([
      expect.stringContaining(",25"),
      expect.stringContaining(",-10.2"),
    ]);
  });

  it("keeps a stake on a postponed event, and refunds it when no score comes", async () => {
    const { event, bettor, back, go, pick, place, press, sees } = await arrive();
    await pick(back, "30");
    await place();
    await holds(bettor, 70);

    await site.move(event.eventId, Number(event.startsAt) + 2 * DAY);
    await sees("Bets stand on the new date.");
    await time.increaseTo((await site.stack.sports.get(event.eventId)).deadline + 1n);
    await go("/bets");
    await press("Refund the event");
    await sees("You have 30.00 tUSD to claim");
    await press("Claim everything");
    await holds(bettor, 100);
  });

  it("lays at the best price", async () => {
    const { event, home, bettor, pick, figures, place } = await arrive();
    await site.offer(home, "lay", "4");
    await pick(`Lay ${event.home} at 4.00`, "30");
    // At odds of 4, the layer risks 30 to win the backer's 10.
    await figures({ "Worst odds": "4.00", "Return if you win": "40.00 tUSD", Profit: "+10.00 tUSD" });
    await place();
    expect(await positionOf(home, bettor)).toBe(-usd(40));
    await holds(bettor, 70);
  });

  it("leaves the rest on the book, where one order is taken and another cancelled", async () => {
    const { exchange } = site.stack;
    const { event, bettor, page, slip, go, pick, figures, place, press, sees } = await arrive();
    const [, draw, away] = event.lines;
    await site.offer(draw, "back", "4", 30);
    await pick("Back Draw at 4.00", "25");
    await slip.getByLabel("My own odds").check();
    await slip.getByLabel("Odds", { exact: true }).fill("3/1");
    // The maker's 30 covers a stake of 10 at odds of 4.
    await figures({
      "Matched now": "10.00 tUSD",
      "Left on the book": "15.00 tUSD",
      "Return if you win": "100.00 tUSD",
    });
    await place();
    await pick(`Back ${event.away} at your own odds`, "20");
    await slip.getByLabel("Odds", { exact: true }).fill("5");
    // Written as a decimal, it stays that price when the reader turns to fractions.
    for (const [format, text] of [
      ["fractional", "4/1"],
      ["decimal", "5"],
    ]) {
      await press("Display");
      await page.getByRole("combobox", { name: "Odds" }).selectOption(format);
      await page.keyboard.press("Escape");
      await expect(slip.getByLabel("Odds", { exact: true })).toHaveValue(text);
    }
    await place();
    // The second approval leaves the first order its share.
    expect(await site.token.allowance(bettor, exchange.address)).toBe(usd(35));

    const { items: orders } = await site.api.orders(bettor.address);
    const [onDraw, onAway] = [draw, away].map(
      ({ matchId }) => orders.find(({ order }) => order.matchId === matchId).order,
    );
    const taker = exchange.withRunner(site.maker);
    await taker.trade({ orders: [onDraw], amount: usd(45) });
    await sees("Your order was matched for 15.00 tUSD");
    expect(await positionOf(draw, bettor)).toBe(usd(100));

    await go("/bets?list=orders");
    await figures({ Odds: "5.00", Waiting: "20.00 tUSD" }, page.getByRole("listitem"));
    await press("Cancel order");
    await sees("You have no orders on the book");
    await expect(taker.trade({ orders: [onAway], amount: usd(80) })).rejects.toThrow(/ORDER_CANCELLED|INVALID_NONCE/);
    await holds(bettor, 75);
  });

  it("cashes out, and says which part waits for the result", async () => {
    const { home, order, bettor, back, page, go, pick, place, press, figures } = await arrive();
    await pick(back, "40");
    await place();
    await site.api.delist(order.hash);
    await site.offer(home, "lay", "2");

    await go("/bets");
    await press("Cash out");
    const dialog = page.getByRole("dialog", { name: "Cash out" });
    // A return of 100 sells at evens for 50: the stake of 40 now, and 10 of profit later.
    await figures(
      { "You get now": "40.00 tUSD", "You get with the result": "10.00 tUSD", "Profit on this bet": "+10.00 tUSD" },
      dialog,
    );
    await press("Cash out", dialog);
    await figures({ "Waits for the result": "10.00 tUSD" }, page.getByRole("listitem"));
    expect(await positionOf(home, bettor)).toBe(0n);
    await holds(bettor, 100);
  });

  it("bets, cashes out half and claims with no ETH", async () => {
    const { event, home, bettor, back, page, wallet, go, pick, place, press, figures, sees } = await arrive(0);
    await pick(back, "20");
    await figures({ Stake: "20.00 tUSD", "Fee for sending, on top": "0.10 tUSD", Profit: "+29.90 tUSD" });
    await place();
    await holds(bettor, 79.9);
    expect(wallet.prompts.map(({ primaryType }) => primaryType)).toEqual(["Permit", "Bet"]);
    expect(BigInt(wallet.prompts[0].message.value)).toBe(usd(20.1));

    await site.offer(home, "lay", "3.125");
    await go("/bets");
    await press("Cash out");
    const dialog = page.getByRole("dialog", { name: "Cash out" });
    await dialog.getByLabel("Half").check();
    // Half of 50, at a price of 0.32, less the fee.
    await figures({ "You get now": "7.90 tUSD", "The rest returns, if it wins": "25.00 tUSD" }, dialog);
    await press("Cash out", dialog);
    await holds(bettor, 87.8);

    // A little ETH that could not pay for a claim must not stand in its way.
    await setBalance(bettor.address, 1);
    await site.play(event, 1, 0);
    await site.stack.sports.settle(event.eventId);
    await sees("You have 25.00 tUSD to claim");
    await press("Claim everything");
    await holds(bettor, 112.8);
    expect([await hre.ethers.provider.getBalance(bettor), await bettor.getNonce()]).toEqual([1n, 0]);
  });

  it("pays with ETH, and with another token", async () => {
    const { token18 } = site.stack;
    for (const token of [site.token, token18]) await openPools(hre, await token.getAddress());
    const { home, bettor, back, slip, wallet, pick, figures, place } = await arrive();
    await token18.mint(bettor, parseEther("500"));

    for (const [symbol, most] of [
      ["ETH", /^0\.10\d* ETH$/],
      ["tCOIN", /^20[0-4]\.\d+ tCOIN$/],
    ]) {
      // More than the wallet's dollars, at 2,000 of either token to an ETH.
      await pick(back, "200");
      await slip.getByText(reads("Paying with")).click();
      await slip.getByLabel("Pay with").selectOption({ label: symbol });
      await figures({ "You pay at most": expect.stringMatching(most), "Return if you win": "500.00 tUSD" });
      await place();
    }
    expect(await positionOf(home, bettor)).toBe(usd(1_000));
    expect(await site.token.balanceOf(bettor)).toBeGreaterThanOrEqual(usd(100));
    expect(BigInt(wallet.prompts[0].value)).toBeLessThan(parseEther("0.102"));
    expect(await token18.balanceOf(bettor)).toBeGreaterThan(parseEther("295"));
  });

  it("approves any amount only if asked to", async () => {
    const { bettor, back, slip, pick, place } = await arrive();
    await pick(back, "5");
    await slip.getByText(reads("Paying with")).click();
    await slip.getByLabel("Approve any amount").check();
    await place();
    expect(await site.token.allowance(bettor, site.stack.exchange.address)).toBe(MaxUint256);
  });

  it("asks again if the price moves while the wallet is open, or while the slip is", async () => {
    const { home, order, bettor, back, slip, wallet, pick, figures, press, sees, place } = await arrive();
    const worse = await site.offer(home, "back", "2");
    await site.offer(home, "back", "1.6");
    await pick(back, "10");
    await figures({ "Return if you win": "25.00 tUSD" });
    wallet.onPrompt = () => site.api.delist(order.hash);
    await press("Place bet");
    await sees("The price has moved. It was a return of 25.00 tUSD");
    expect(wallet.prompts).toHaveLength(1);

    await press("Accept the new price");
    await site.api.delist(worse.hash);
    await sees("The price has moved. It was a return of 20.00 tUSD");
    await expect(slip.getByRole("button", { name: "Place bet" })).toHaveCount(0);
    await holds(bettor, 100);
    await press("Accept the new price");
    await place();
    expect(await positionOf(home, bettor)).toBe(usd(16));
  });

  it("stakes nothing twice when the order for the rest is refused", async () => {
    const { event, bettor, slip, wallet, pick, figures, press, sees, place } = await arrive();
    await site.offer(event.lines[1], "back", "4", 30);
    await pick("Back Draw at 4.00", "25");
    await slip.getByLabel("My own odds").check();
    await figures({ "Left on the book": "15.00 tUSD" });
    wallet.onPrompt = async ({ primaryType }) => primaryType !== "Order";
    await press("Place bet");
    await sees("10.00 tUSD was matched. The stake above is the rest.");

    wallet.onPrompt = async () => true;
    await figures({ Stake: "15.00 tUSD", "Left on the book": "15.00 tUSD" });
    await place();
    await holds(bettor, 90);
    expect((await site.api.orders(bettor.address)).items.map(({ remaining }) => remaining)).toEqual([usd(15)]);
  });
});
