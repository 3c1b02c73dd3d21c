// What the README tells a newcomer to do, in the app of a running `npm start`.
import type { Page } from "@playwright/test";
import { LOCAL_HOST, localPort } from "../../scripts/network";

/** Up to the point where the slip shows a bet of 25 on the first home team, from the demo wallet. */
export async function fillSlip(page: Page): Promise<void> {
  await page.goto(`http://${LOCAL_HOST}:${localPort("SBET_RELAYER_PORT", 8080)}`);
  await page
    .getByRole("button", { name: /^Back .* at \d/ })
    .first()
    .click();
  await page.getByRole("button", { name: "Connect wallet" }).click();
  await page.getByRole("button", { name: "Demo wallet" }).click();
  await page.getByText("You have 1,000.00").waitFor();
  await page.getByLabel("Stake").fill("25");
  await page.getByText("Return if you win").waitFor();
}

/** Gives the words in which the payout is told. */
export async function betAndPlay(page: Page): Promise<string> {
  await page.getByRole("button", { name: "Place bet" }).click();
  await page.getByRole("button", { name: "Play to the end" }).click();
  return page.getByText("You were paid").innerText();
}
