import type { Page } from "@playwright/test";
import { loadHardhat } from "../../../scripts/cli";
import { serveChain } from "../../../scripts/local/serve";
import { Relayer } from "../../../sdk";
import { launchChromium } from "../../web/chromium";
import { openSeason } from "../relayer/season";
import { type Row, withRelayer } from "../relayer/stack";

const EVENTS = 2_000;
const MAX_KILOBYTES = 250;
const PIXELS_A_FRAME = 60;

/** These run in the page. The first gives each frame's time, until the list has ended. */
const SCROLL_TO_END = `new Promise((resolve) => {
  const times = [];
  let last;
  const frame = (now) => {
    if (last) times.push(now - last);
    last = now;
    const isAtEnd = scrollY + innerHeight >= document.body.scrollHeight - 1;
    if (isAtEnd && !document.querySelector(".loading")) return resolve(times);
    scrollBy(0, ${PIXELS_A_FRAME});
    requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
})`;
const BYTES_LOADED = `performance.getEntriesByType("resource")
  .filter(({ name }) => /\\.(js|css)$/.test(name))
  .reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0)`;

/** The first screen, and a scroll through all of it, with 2,000 events on the chain. */
export async function benchEventList(): Promise<Row[]> {
  const hre = await loadHardhat();
  const growTo = await openSeason(hre);
  return withRelayer(await serveChain(hre), async (url) => {
    await growTo(new Relayer(url, { apiKey: "local", retries: 8 }), EVENTS);
    const browser = await launchChromium();
    try {
      return await measure(await browser.newPage({ viewport: { width: 1280, height: 800 } }), url);
    } finally {
      await browser.close();
    }
  });
}

async function measure(page: Page, url: string): Promise<Row[]> {
  await page.goto(url);
  await page.locator(".odds").first().waitFor();
  const firstMs = await page.evaluate<number>("performance.now()");
  const kilobytes = (await page.evaluate<number>(BYTES_LOADED)) / 1_000;

  const frames = (await page.evaluate<number[]>(SCROLL_TO_END)).sort((a, b) => a - b);
  const at = (share: number): number => frames[Math.floor(share * (frames.length - 1))];
  const rows = Number(await page.locator("[data-index]").last().getAttribute("data-index"));
  if (rows < EVENTS) throw new Error(`The list ended after ${rows} rows`);
  return [
    ["First screen, kB of gzipped script and style", kilobytes, `target ${MAX_KILOBYTES}`, kilobytes <= MAX_KILOBYTES],
    ["Ms until it has prices", firstMs, ""],
    ["Ms a frame while scrolling, median", at(0.5), `${frames.length} frames`],
    ["The same, p95", at(0.95), ""],
    ["The same, p99", at(0.99), ""],
    ["Elements in the page at the end", await page.locator("*").count(), ""],
  ];
}
