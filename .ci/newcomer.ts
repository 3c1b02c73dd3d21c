// Checks that a browser with no wallet gets from the app of a running `npm start` to a payout, and that it is on chain.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Contract, JsonRpcProvider, parseUnits } from "ethers";
import { runCommand } from "../scripts/cli";
import { launchChromium } from "../tools/web/chromium";
import { betAndPlay, fillSlip } from "../tools/web/newcomer";

runCommand(async () => {
  const browser = await launchChromium();
  const [page, startedAt] = [await browser.newPage(), performance.now()];
  page.setDefaultTimeout(90_000);
  await fillSlip(page);
  const told = await betAndPlay(page);
  console.log(`${told}, ${Math.round((performance.now() - startedAt) / 1000)} s after opening the app`);

  await page.getByRole("button", { name: /0x/ }).click();
  const account = await page.getByRole("dialog", { name: "Your wallet" }).locator("code").innerText();
  await browser.close();
  const { address, abi } = JSON.parse(readFileSync("deployments/localhost.json", "utf8")).contracts.TestToken6;
  const token = new Contract(address, abi, new JsonRpcProvider(`http://127.0.0.1:${process.env.SBET_PORT}`));

  // It began with 1,000 and staked 25, and the payout is told to the cent.
  const paid = parseUnits(/[\d.]+/.exec(told)?.[0] ?? "0", 6);
  const gained = (await token.balanceOf(account)) - parseUnits("975", 6);
  assert.ok(
    paid > parseUnits("25", 6) && gained > paid - 100n && gained < paid + 10_000n,
    `The wallet gained ${gained}`,
  );
});
