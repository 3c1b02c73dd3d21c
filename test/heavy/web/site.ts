// A chain, a relayer that serves the app, and a browser, for one suite. Tests keep apart by using new bettors and events.
import { once } from "node:events";
import { createServer } from "node:net";
import AxeBuilder from "@axe-core/playwright";
import { setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect as plainExpect } from "@playwright/test";
import { id, parseEther, Wallet } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { localSponsor } from "../../../scripts/local/start/sponsor";
import { DAY } from "../../../scripts/time";
import { Direction, priceFromDecimalOdds } from "../../../sdk";
import { launchChromium } from "../../../tools/web/chromium";
import { usd } from "../../support/markets";
import { openStack } from "../../support/relayer";
import { withSports } from "../../support/sports";
import { injectWallet } from "./wallet";

const PATIENCE_MS = 40_000;

export const expect = plainExpect.configure({ timeout: PATIENCE_MS });

/** The words as a person reads them: without the marks that isolate anyone's text, and with plain spaces. */
export const words = (text) =>
  text
    .replace(/[\u2068\u2069]/g, "")
    .replace(/\s+/g, " ")
    .trim();

/** Matches these words, whatever isolating marks are among them. */
export const reads = (text) =>
  new RegExp(
    [...text]
      .map((letter) => (letter === " " ? "\\s*" : letter.replace(/[^\p{L}\d]/u, "[$&]")))
      .join("[\u2068\u2069]*"),
  );

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as { port: number };
  await once(probe.close(), "close");
  return `${port}`;
}

/** Call it in a `describe`. What it returns is filled in before the first test. */
export function useSite() {
  const site = {} as Awaited<ReturnType<typeof openSite>>;
  before(async function () {
    this.timeout(300_000);
    Object.assign(site, await openSite());
  });
  afterEach(() => site.endVisits());
  after(() => site.close?.());
  return site;
}

async function openSite() {
  const stack = await openStack({ onDisk: true });
  const { exchange, markets, pools, sports, token6: token, accounts } = stack;
  const [, maker, creator, ...others] = accounts;
  const [graders, tokenAddress] = [others.slice(0, 3), await token.getAddress()];
  for (const account of [maker, creator])
    await fund(token, account, usd(1_000_000), exchange.address, markets.address, markets.ammAddress, pools.address);

  const settings = {
    ...(await localSponsor(hre)),
    SBET_RELAYER_PORT: await freePort(),
    SBET_POLL_MS: "150",
    SBET_RATE_LIMIT: "100000",
  };
  let relayer = await stack.start(settings);
  const [{ api, url }, browser] = [relayer, await launchChromium()];
  const grading = withSports({ sports, graders });
  const [visits, faults] = [[], []];
  let serial = 0;

  return {
    ...{ stack, api, url, token, tokenAddress, maker, creator, graders, faults, ...grading },
    sync: () => relayer.sync(),
    stop: () => relayer.stop(),
    /** On the same port and store. */
    async restart(overrides = {}) {
      await relayer.stop();
      relayer = await stack.start({ ...settings, ...overrides });
    },
    async newBettor(dollars = 100, ether = 1) {
      const wallet = new Wallet(id(`Bettor ${serial++}`), hre.ethers.provider);
      await setBalance(wallet.address, parseEther(`${ether}`));
      await token.mint(wallet, usd(dollars));
      return wallet;
    },
    async newEvent(params = {}) {
      const { eventId } = await grading.list({ home: `Alderwick ${serial++}`, ...params });
      return api.publishEvent(eventId);
    },
    async newMarket(params = {}) {
      const { marketId } = await markets.withRunner(creator).create({
        ...{
          question: `Will it rain on day ${serial++}?`,
          outcomes: ["Yes", "No"],
          token: tokenAddress,
          voidRule: "even",
        },
        ...{ graders: graders.map(({ address }) => address), quorum: 2, liquidity: usd(1_000) },
        ...{ resolutionTime: (await time.latest()) + DAY, ...params },
      });
      await relayer.sync();
      return markets.get(marketId);
    },
    /** The maker lets others back, or lay, at these odds, and stakes up to `dollars` itself. */
    async offer({ matchId }, side, odds, dollars = 1_000) {
      const terms = {
        matchId,
        token: tokenAddress,
        amount: usd(dollars),
        price: priceFromDecimalOdds(odds),
        expiry: 0,
      };
      const direction = side === "back" ? Direction.Short : Direction.Long;
      return api.postOrder(await exchange.withRunner(maker).makeOrder({ ...terms, direction }));
    },
    /** A page at `path`, in a browser of its own. With a signer, its wallet is connected. */
    async visit(path, signer = undefined, { at = url, ...options } = {}) {
      const context = await browser.newContext({ locale: "en-GB", timezoneId: "UTC", ...options });
      const page = await context.newPage();
      visits.push(context);
      page.setDefaultTimeout(PATIENCE_MS);
      watchForFaults(page, [url, at, stack.node.rpcUrl], faults);
      const wallet = signer && (await injectWallet(page, signer));
      const go = (to) => page.goto(`${at}/#${to}`);
      await go(path);
      if (signer) {
        await page.getByRole("button", { name: "Connect", exact: true }).click();
        await page.getByRole("button", { name: "Test wallet" }).click();
        await page.getByRole("button", { name: /0x/ }).waitFor();
      }
      return { page, wallet, go, ...actionsOn(page) };
    },
    async endVisits() {
      for (const context of visits.splice(0)) await context.close();
      expect(faults.splice(0)).toEqual([]);
    },
    async close() {
      await browser.close();
      await stack.close();
    },
  };
}

/** Every test fails on an uncaught error, a breach of the content security policy, or a request to anyone else. */
function watchForFaults(page, allowed, faults) {
  const hosts = allowed.map((each) => new URL(each).host);
  const check = (target) => {
    const { protocol, host } = new URL(target.url());
    if (!["data:", "blob:"].includes(protocol) && !hosts.includes(host)) faults.push(`It asked ${target.url()}`);
  };
  page.on("request", check).on("websocket", check);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
}

function actionsOn(page) {
  const slip = page.getByRole("dialog", { name: "Bet slip" });
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
  const sees = (text, within = page) =>
    expect(within.getByText(reads(text)).filter({ visible: true }).first(), text).toBeVisible();
  return {
    ...{ slip, press, sees },
    /** Opens the slip from the odds whose name starts so, and writes the stake. */
    async pick(name, stake) {
      await page
        .getByRole("button", { name: reads(name) })
        .first()
        .click();
      await slip.getByLabel(/^Stake/).fill(stake);
    },
    /** Waits until each named figure reads so. */
    async figures(expected, within = slip) {
      const read = async () => {
        const rows = await within
          .locator("dl > div")
          .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));
        return Object.fromEntries(rows.map((row) => row.map(words)));
      };
      await expect.poll(read).toMatchObject(expected);
    },
    async place() {
      await press("Place bet", slip);
      await sees("placed.", slip);
      await press("Done", slip);
    },
    /** Nothing serious by axe, and nothing wider than the screen. */
    async isAccessible() {
      await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect(
        serious.map(({ id: rule, nodes }) => `${page.url()} ${rule}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      ).toEqual([]);
      const overflow =
        "[document.documentElement, ...document.querySelectorAll('dialog')].some((box) => box.scrollWidth > box.clientWidth)";
      expect(await page.evaluate(overflow), `${page.url()} scrolls sideways`).toBe(false);
    },
  };
}
