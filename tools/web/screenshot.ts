// npm run screenshot: makes the README's picture, from the app of a running `npm start`. It places no bet.
import { runCommand } from "../../scripts/cli";
import { launchChromium } from "./chromium";
import { fillSlip } from "./newcomer";

const FILE = "docs/app.png";

runCommand(async () => {
  const browser = await launchChromium();
  try {
    const look = { viewport: { width: 1200, height: 730 }, locale: "en-GB", timezoneId: "Europe/London" };
    const page = await browser.newPage(look);
    await fillSlip(page);
    await page.mouse.move(0, 0);
    await page.screenshot({ path: FILE });
    console.log(`Wrote ${FILE}`);
  } finally {
    await browser.close();
  }
});
