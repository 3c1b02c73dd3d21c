import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { usd } from "../../support/markets";
import { expect, useSite } from "./site";

describe("Part of a deployment in the browser", () => {
  const site = useSite();
  const sectionsOf = (page) => page.getByRole("navigation", { name: "Sections" }).getByRole("link");

  async function keepOnly(...parts) {
    const { chainId, contracts } = site.stack.node.deployment;
    const kept = ["SBET", "SBETTreasury", ...parts].map((name) => [name, contracts[name]]);
    const file = join(site.stack.folder, "partial.json");
    writeFileSync(file, JSON.stringify({ chainId, contracts: Object.fromEntries(kept) }));
    await site.restart({ SBET_DEPLOYMENT: file });
  }

  it("bets and claims with only sports, and shows nothing else", async () => {
    await keepOnly("SportsResolver");
    const [event, bettor] = [await site.newEvent(), await site.newBettor()];
    await site.offer(event.lines[0], "back", "2.5");
    const { page, go, pick, place, press, sees } = await site.visit(`/events/${event.eventId}`, bettor);
    await expect(sectionsOf(page)).toHaveText(["Sports", "My bets"]);
    await pick(`Back ${event.home} at 2.50`, "10");
    await place();

    await site.play(event, 1, 0);
    await site.stack.sports.settle(event.eventId);
    await go("/bets");
    await press("Claim everything");
    await expect.poll(() => site.token.balanceOf(bettor)).toBe(usd(115));
    await go("/pools");
    await sees("There is no such page");
  });

  it("opens on the markets when there are no sports", async () => {
    await keepOnly("PredictionMarket");
    const { question } = await site.newMarket();
    const { page, sees } = await site.visit("/");
    await sees(question);
    await expect(sectionsOf(page)).toHaveText(["Markets", "My bets"]);
    await expect(page.getByRole("link", { name: "For graders" })).toHaveCount(0);
  });
});
