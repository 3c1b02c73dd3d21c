import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { fromWire, toWire } from "../../../sdk/relayer";
import { usd } from "../../support/markets";
import { expect, reads, useSite } from "./site";

describe("The web app when things go wrong", () => {
  const site = useSite();
  const holds = (account, dollars) => expect.poll(() => site.token.balanceOf(account)).toBe(usd(dollars));

  /** A slip for a bet of 10 at 2.5, by a bettor with 100 dollars. `before` can come between it and the relayer. */
  async function withSlip(before = async (_page): Promise<unknown> => _page) {
    const [event, bettor] = [await site.newEvent(), await site.newBettor()];
    await site.offer(event.lines[0], "back", "2.5");
    const visit = await site.visit("/pools", bettor);
    await before(visit.page);
    await visit.go(`/events/${event.eventId}`);
    await visit.page.reload();
    await visit.page.getByRole("button", { name: /0x/ }).waitFor();
    await visit.pick("Back", "10");
    await visit.sees("Return if you win");
    return { event, bettor, ...visit };
  }

  /** Alters the relayer's answers on their way to the page. */
  const lie = (path, alter) => (page) =>
    page.route(path, async (route) => {
      const answer = await (await route.fetch()).json();
      alter(answer);
      await route.fulfill({ contentType: "application/json", body: toWire(answer) });
    });

  it("says that a signature was refused, shows each step's state, and goes on from there", async () => {
    const { bettor, slip, wallet, press, sees, place } = await withSlip();
    const step = (name) => slip.getByRole("listitem").filter({ hasText: name });
    wallet.onPrompt = async ({ to }) => {
      const isApproval = to === site.tokenAddress.toLowerCase();
      await expect(step(isApproval ? "Approve 10.00" : "Place the bet")).toContainText("Confirm in your wallet");
      return isApproval;
    };
    await press("Place bet");
    await sees("You refused the request in your wallet, so it was not sent.");
    await expect(step("Approve")).toContainText("Done");
    await expect(step("Place the bet")).toContainText("Not done");
    await holds(bettor, 100);

    wallet.onPrompt = async () => true;
    await place();
    await holds(bettor, 90);
    expect(wallet.prompts).toHaveLength(3);
  });

  it("offers to switch a wallet that is on another chain, and asks it for nothing until then", async () => {
    const { bettor, slip, wallet, sees, press, place } = await withSlip();
    await wallet.useChain(1);
    await sees("Your wallet is on another network.");
    await expect(slip.getByRole("button", { name: "Place bet" })).toHaveCount(0);
    await press("Switch to the local chain", slip);
    await place();
    await holds(bettor, 90);
  });

  it("stops a bet if the account changes during it, and shows the new account's money", async () => {
    const { bettor, wallet, press, sees } = await withSlip();
    const other = await site.newBettor(77);
    wallet.onPrompt = () => wallet.useAccount(other);
    await press("Place bet");
    await sees("Your wallet changed account, so this was stopped.");
    await sees("You have 77.00 tUSD");
    expect(wallet.prompts).toHaveLength(1);
    await holds(bettor, 100);
    await holds(other, 77);
  });

  it("says that the relayer has gone, still claims, and recovers without a reload", async () => {
    const { event, bettor, page, go, place, press, sees, pick } = await withSlip();
    await place();
    const next = await site.newEvent({ startsAt: event.startsAt + 86_400n });
    await go("/bets");
    await sees("Returns if it wins");
    await site.play(event, 1, 0);
    await site.stack.sports.settle(event.eventId);
    await sees("You have 25.00 tUSD to claim");

    await site.stop();
    await sees("The exchange cannot be reached");
    await press("Claim everything");
    await holds(bettor, 115);
    await page.getByRole("link", { name: "Sports" }).click();
    await sees("This could not be loaded");

    await site.restart();
    await sees(next.home);
    await expect(page.getByText("The exchange cannot be reached")).toHaveCount(0);
    // The list was read before this order, so only the socket can have brought it.
    await page.route("**/v1/events?*", (route) => route.abort());
    await site.offer(next.lines[0], "back", "3");
    await pick(`Back ${next.home} at 3.00`, "15");
    await place();
    await holds(bettor, 100);
  });

  it("signs nothing that pays the bet to another account", async () => {
    const thief = site.creator.address.slice(2).toLowerCase();
    const { wallet, press, sees } = await withSlip(
      lie("**/v1/bets/quote*", ({ transaction }) => {
        // The recipient is the eighth word, after the selector.
        const at = 10 + 7 * 64 + 24;
        transaction.data = transaction.data.slice(0, at) + thief + transaction.data.slice(at + 40);
      }),
    );
    await press("Place bet");
    await sees("The relayer asked to sign for a bet for another account. Nothing was signed.");
    expect(wallet.prompts).toEqual([]);
  });

  const LIES = {
    "swaps an event's teams": lie("**/v1/events/0x*", (event) => ([event.home, event.away] = [event.away, event.home])),
    "gives a token other decimals": lie("**/v1/config*", ({ tokens }) => (tokens[0].decimals = 5)),
  };
  for (const [what, before] of Object.entries(LIES))
    it(`signs nothing if the relayer ${what}`, async () => {
      const { wallet, press, sees } = await withSlip(before);
      await press("Place bet");
      await sees("differs from what this page shows, so nothing was signed");
      expect(wallet.prompts).toEqual([]);
    });

  it("still claims after a reload, while the relayer's API is away", async () => {
    const { event, bettor, page, go, place, press, sees } = await withSlip();
    await place();
    await site.play(event, 1, 0);
    await site.stack.sports.settle(event.eventId);
    await page.route(/\/(v1\/|health)/, (route) => route.abort());
    await go("/bets");
    await page.reload();
    await sees("You have 25.00 tUSD to claim");
    await press("Claim everything");
    await holds(bettor, 115);
  });

  it("finds on the chain a payout that the relayer hides", async () => {
    const { event, bettor, page, go, place, press, sees } = await withSlip();
    await place();
    await site.play(event, 1, 0);
    await site.stack.sports.settle(event.eventId);
    await page.route("**/participations*", (route) => route.fulfill({ json: { items: [], block: 1e9 } }));
    await go("/bets");
    await press("Search the chain");
    await sees("You have 25.00 tUSD to claim");
    await press("Claim everything");
    await holds(bettor, 115);
  });

  it("remembers a signature that the relayer took and refused, and lets it be withdrawn", async () => {
    const { bettor, page, slip, go, press, sees } = await withSlip();
    let kept;
    await page.route("**/v1/sponsor/bets*", (route) => {
      kept = fromWire(route.request().postData());
      return route.fulfill({ status: 409, json: { error: { code: "BUDGET_SPENT", message: "No.", details: {} } } });
    });
    await slip.getByText(reads("Paying with")).click();
    await slip.getByLabel("Use no ETH").check();
    await sees("Fee for sending");
    await press("Place bet");
    await sees("You signed a bet or a cash-out that was not confirmed.", slip);

    await go("/bets");
    await page.reload();
    await press("Withdraw it, which takes ETH");
    await expect(page.getByText("was not confirmed")).toHaveCount(0);
    await expect(site.api.relayBet(kept)).rejects.toThrow(/nonce/i);
    await holds(bettor, 100);
  });

  it("gives a second try at an order the first one's nonce, and keeps warning of one on other terms", async () => {
    const { page, slip, wallet, press, sees, figures } = await withSlip();
    await page.route("**/v1/orders*", (route) =>
      route.fulfill({ status: 409, json: { error: { code: "TOO_MANY_ORDERS", message: "Not now.", details: {} } } }),
    );
    await slip.getByLabel("My own odds").check();
    await slip.getByLabel("Odds", { exact: true }).fill("9");
    const nonces = () => wallet.prompts.flatMap(({ message }) => message?.nonce ?? []);
    for (const tries of [1, 2]) {
      await press("Place bet");
      await expect.poll(nonces).toHaveLength(tries);
      await sees("Not now.");
    }
    await expect(slip.getByText("was not confirmed")).toHaveCount(1);

    await page.unrouteAll();
    await slip.getByLabel("Stake").fill("5");
    await figures({ Stake: "5.00 tUSD" });
    await press("Place bet");
    await press("Done");
    expect(nonces().map((nonce) => nonce === nonces()[0])).toEqual([true, true, false]);
    await page.getByRole("link", { name: "My bets" }).click();
    await sees("You signed an order that was not confirmed.");
  });

  it("signs nothing for a market in a token that only the relayer says is allowed", async () => {
    const copy = await hre.ethers.deployContract("TestToken", ["Test dollar", "tUSD", 6]);
    const bettor = await site.newBettor();
    for (const account of [site.creator, bettor]) await fund(copy, account, usd(1_000), site.stack.markets.address);
    const { marketId } = await site.newMarket({ token: copy.target });
    const { page, wallet, pick, press, sees } = await site.visit(`/markets/${marketId}`, bettor);
    await sees("in a token that the operator has not allowed");

    // It goes on giving the answers that were true while the token was allowed.
    await site.stack.treasury.addAllowedToken(copy);
    await site.sync();
    let quote;
    await page.route("**/v1/bets/quote*", async (route) =>
      route.fulfill({ json: (quote ??= await (await route.fetch()).json()) }),
    );
    await page.reload();
    await page.getByRole("button", { name: /0x/ }).waitFor();
    await pick("Back Yes at", "10");
    await sees("Return if you win");
    await site.stack.treasury.removeAllowedToken(copy);
    await press("Place bet");
    await sees("The chain's record of this token differs");
    expect(wallet.prompts).toEqual([]);
  });

  it("approves nothing more for orders that the account did not sign, or has cancelled", async () => {
    const { event, bettor, page, wallet, place } = await withSlip();
    const report = await site.offer(event.lines[1], "back", "3", 900);
    const forged = { ...report, order: { ...report.order, maker: bettor.address } };
    const own = site.stack.exchange.withRunner(bettor);
    const cancelled = { ...report, order: await own.makeOrder({ ...report.order, maker: bettor.address, nonce: 1 }) };
    await own.cancelOrder(cancelled.order);
    await page.route("**/orders?*", (route) =>
      route.fulfill({ contentType: "application/json", body: toWire({ items: [forged, cancelled] }) }),
    );
    await place();
    expect(site.token.interface.decodeFunctionData("approve", wallet.prompts[0].data)[1]).toBe(usd(10));
  });

  it("asks again before it stakes more than it showed", async () => {
    const { event, bettor, wallet, pick, press, sees, place } = await withSlip();
    await site.offer(event.lines[1], "back", "4", 12);
    await pick("Back Draw at 4.00", "50");
    await sees("Only 4.00 tUSD can be matched now.");
    wallet.onPrompt = () => wallet.prompts.length > 1 || site.offer(event.lines[1], "back", "4");
    await press("Place bet");
    await press("Accept the new price");
    await holds(bettor, 100);
    await place();
    await holds(bettor, 50);
  });

  it("names what is wrong with a stake or with odds", async () => {
    const { slip, sees } = await withSlip();
    const problems = {
      "1,000": "can be read in two ways",
      "-5": "Write an amount such as",
      "0.0000001": "only 6 decimal places",
      101: "you have 100.00 tUSD",
    };
    for (const [stake, problem] of Object.entries(problems)) {
      await slip.getByLabel("Stake").fill(stake);
      await sees(problem, slip);
      await expect(slip.getByRole("button", { name: "Place bet" })).toBeDisabled();
    }
    await slip.getByLabel("My own odds").check();
    await slip.getByLabel("Odds", { exact: true }).fill("0.5");
    await sees("Odds must be above 1", slip);
  });

  it("says that a page does not exist", async () => {
    const { page, go } = await site.visit("/pools");
    for (const path of [
      "/nowhere",
      "/events/12",
      `/events/0x${"0".repeat(64)}`,
      "/markets/99",
      "/pools/x",
      "/matches/1",
    ]) {
      await go("/bets");
      await page.getByText("Connect a wallet to see").waitFor();
      await go(path);
      await expect(page.getByText(reads("There is no such page")), path).toBeVisible();
    }
  });
});
