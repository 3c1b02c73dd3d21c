import { gzipSync } from "node:zlib";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { toBeHex } from "ethers";
import { DAY } from "../../../scripts/time";
import { toWire } from "../../../sdk/relayer";
import { usd } from "../../support/markets";
import { expect, reads, useSite, words } from "./site";

describe("The web app's pages", () => {
  const site = useSite();

  it("says so when there is nothing to show", async () => {
    const { sees, go } = await site.visit("/", await site.newBettor());
    const empty = {
      ...{ "/": "No events are open", "/markets": "There are no markets yet", "/pools": "No pools are open" },
      ...{
        "/bets": "You have no open bets",
        "/bets?list=history": "You have no history yet",
        "/grading": "Nothing to grade here",
      },
    };
    for (const [path, text] of Object.entries(empty)) {
      await go(path);
      await sees(text);
    }
  });

  it("lists events by day and league in local time, finds them, and shows live odds in each form", async () => {
    const midnight = (Math.floor((await time.latest()) / DAY) + 4) * DAY;
    const listed = [
      ["Coast League", "São Telmiro", 2],
      ["Hill League", "Northmoor", 3],
      ["Coast League", "Redbrook", 4],
      ["Hill League", "1860", 20],
    ];
    const events = [];
    for (const [league, home, hour] of listed)
      events.push(await site.newEvent({ league, home, startsAt: midnight + hour * 3_600 }));

    // Tokyo is nine hours ahead all year, so 20:00 UTC is the next morning.
    const { page, press, sees } = await site.visit("/", undefined, { timezoneId: "Asia/Tokyo" });
    const rows = async () =>
      (await page.locator(".events :is(h2, h3, .event > :is(span, a))").allInnerTexts()).map(words);
    const dayAt = (days) => new Date((midnight + days * DAY) * 1000).getUTCDate();
    const day = (days) => expect.stringMatching(new RegExp(`day,? ${dayAt(days)} `));
    await expect
      .poll(rows)
      .toEqual([
        ...[day(0), "Coast League", "11:00", "São Telmiro Kestrel Bay", "13:00", "Redbrook Kestrel Bay"],
        ...["Hill League", "12:00", "Northmoor Kestrel Bay", day(1), "Hill League", "05:00", "1860 Kestrel Bay"],
      ]);

    await site.offer(events[0].lines[0], "back", "2.5");
    const odds = page.getByRole("button", { name: reads("Back São Telmiro") }).locator("strong");
    await expect(odds).toHaveText("2.50");
    for (const [format, text] of Object.entries({ fractional: "6/4", american: "+150", percent: "40%" })) {
      await press("Display");
      await page.getByLabel("Odds", { exact: true }).selectOption(format);
      await press("Close");
      await expect(odds).toHaveText(text);
    }
    await page.reload();
    await expect(odds).toHaveText("40%");

    const links = page.locator(".event a");
    await page.getByLabel("League", { exact: true }).selectOption("Hill League");
    await expect(links).toHaveText([/Northmoor/, /1860/]);
    await page.getByLabel("Search").fill("1860");
    await expect(links).toHaveText([/1860/]);
    await page.getByLabel("Search").fill("sao");
    await sees("No events match");
    await page.getByLabel("League", { exact: true }).selectOption("All leagues");
    await expect(links).toHaveText([/São Telmiro/]);
  });

  it("needs at most 250 kB of gzipped script and style for its first screen", async () => {
    const { page } = await site.visit("/");
    await page.locator(".event").first().waitFor();
    const urls = await page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)");
    const files = urls.filter((url) => /\.(js|css)$/.test(url));
    const sizes = await Promise.all(
      files.map(async (url) => gzipSync(await (await fetch(url)).text(), { level: 9 }).length),
    );
    expect(files.length).toBeGreaterThan(1);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(250_000);
  });

  it("scrolls through 2,000 events with only a screenful in the page", async () => {
    const { page, go } = await site.visit("/pools");
    const [model] = (await site.api.events()).items;
    // bench:web lists them on chain. Here the relayer's one event is repeated.
    await page.route("**/v1/events?*", (route) => {
      const first = Number(new URL(route.request().url()).searchParams.get("cursor"));
      const items = Array.from({ length: 100 }, (_, at) => ({
        ...model,
        eventId: toBeHex(first + at, 32),
        home: `Team ${first + at}`,
      }));
      return route.fulfill({
        contentType: "application/json",
        body: toWire({ items, next: first < 1_900 ? `${first + 100}` : undefined }),
      });
    });
    await go("/");
    await expect(async () => {
      await page.evaluate("scrollTo(0, document.body.scrollHeight)");
      await expect(page.getByText("Team 1999")).toBeVisible({ timeout: 200 });
    }).toPass({ timeout: 90_000, intervals: [50] });
    expect(await page.locator(".event").count()).toBeLessThan(30);
  });

  it("shows anyone's text as text, and lets no direction mark move what is beside it", async () => {
    const [home, away] = ["<img src=x onerror=alert(1)>\u2069\u202e", "\u200fהפועל 2"];
    const event = await site.newEvent({
      home,
      away,
      league: `\u202e${"W".repeat(100)}`,
      lines: [{ kind: "handicap", points: -0.5 }],
    });
    const { page, isAccessible } = await site.visit(`/events/${event.eventId}`, undefined, {
      viewport: { width: 1600, height: 800 },
    });
    await expect(page.getByRole("heading", { level: 1 })).toContainText("<img src=x onerror=alert(1)>");
    await expect(page.locator("main img")).toHaveCount(0);

    /** Where each of these characters is drawn. */
    const placesIn = (locator, letters) =>
      locator.evaluate((element, wanted) => {
        const text = element.firstChild;
        return wanted.map((letter) => {
          const [range, at] = [element.ownerDocument.createRange(), text.data.lastIndexOf(letter)];
          range.setStart(text, at);
          range.setEnd(text, at + 1);
          return range.getBoundingClientRect().left;
        });
      }, letters);
    const title = await placesIn(page.getByRole("heading", { level: 1 }), [">", "v", "ה"]);
    const line = await placesIn(page.getByRole("rowheader"), [">", "−", "0", "5"]);
    for (const places of [title, line]) expect(places).toEqual([...places].sort((a, b) => a - b));

    await page.setViewportSize({ width: 360, height: 740 });
    await isAccessible();
  });

  it("takes a bet from the keyboard alone", async () => {
    const [event, bettor] = [await site.newEvent(), await site.newBettor()];
    await site.offer(event.lines[0], "back", "2");
    const { page, slip, sees } = await site.visit(`/events/${event.eventId}`, bettor);
    const odds = page.getByRole("button", { name: reads(`Back ${event.home} at 2.00`) });
    await odds.waitFor();
    for (let tabs = 0; !(await odds.evaluate((button) => button.matches(":focus-visible"))); tabs++) {
      expect(tabs).toBeLessThan(5);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
    await expect(slip.getByLabel("Stake")).toBeFocused();
    await page.keyboard.type("12");
    await sees("Return if you win");
    await page.keyboard.press("Enter");
    await sees("Bet placed.");
    await page.keyboard.press("Escape");
    await expect(odds).toBeFocused();
    expect(await site.token.balanceOf(bettor)).toBe(usd(88));
  });

  const LOOKS = {
    "on a desktop, in light": { viewport: { width: 1280, height: 800 }, colorScheme: "light" },
    "at 360 px, in dark": { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
  };
  for (const [look, options] of Object.entries(LOOKS))
    it(`has nothing serious for axe on any page ${look}`, async function () {
      this.timeout(400_000);
      const bettor = await site.newBettor();
      const event = await site.newEvent({ graders: [bettor.address], quorum: 1 });
      const market = await site.newMarket({ graders: [site.creator.address], quorum: 1 });
      const { poolId } = await site.stack.pools.createFromMarket({
        markets: site.stack.markets,
        marketId: market.marketId,
      });
      await site.offer(event.lines[0], "back", "2.5", 15);
      await site.offer(event.lines[0], "lay", "3");

      const { page, slip, go, pick, sees, place, press, isAccessible } = await site.visit(
        `/events/${event.eventId}`,
        bettor,
        options,
      );
      await pick(`Back ${event.home} at 2.50`, "25");
      await slip.getByLabel("My own odds").check();
      await slip.getByText(reads("Paying with")).click();
      await sees("Left on the book");
      await isAccessible();
      await place();
      await expect(page.getByRole("img", { name: reads("was traded first at 2.50, and last at 2.50") })).toBeVisible();
      await expect(page.getByRole("row", { name: reads("Back 2.50 25.00 tUSD") })).toBeVisible();
      await expect(page.getByRole("group", { name: "To lay" }).getByRole("button")).toHaveText([/^2\.50/, /^3\.00/]);
      await isAccessible();

      const dialogs = [
        ["Cash out", "You get now"],
        ["Display", "Theme"],
        [/0x/, "Disconnect"],
      ];
      for (const [button, text] of dialogs) {
        await press(button);
        await sees(text);
        await isAccessible();
        await page.keyboard.press("Escape");
      }
      const pages = {
        ...{
          "/": event.home,
          "/markets": market.question,
          [`/markets/${market.marketId}`]: "Who decides",
          "/markets/new": "Outcomes",
        },
        ...{
          "/pools": "in the pot",
          [`/pools/${poolId}`]: "Join pool",
          "/bets": "Returns if it wins",
          "/bets?list=orders": "Cancel order",
        },
        ...{ "/bets?list=history": "Download CSV", "/grading?view=open": "Nothing yet", "/nowhere": "no such page" },
      };
      for (const [path, text] of Object.entries(pages)) {
        await go(path);
        await sees(text);
        await isAccessible();
      }
    });
});
