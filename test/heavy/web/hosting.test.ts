import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import serveFiles from "@fastify/static";
import Fastify from "fastify";
import hre from "hardhat";
import { readConfig } from "../../../relayer/src/core/config";
import { BUILT_APP } from "../../../relayer/src/http/site";
import { exportSite } from "../../../scripts/site/export";
import { Relayer } from "../../../sdk";
import { usd } from "../../support/markets";
import { dataFolder } from "../../support/relayer";
import { expect, useSite } from "./site";

const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="30"><circle cx="15" cy="15" r="15"/></svg>';
const SEPOLIA = 11155111;

describe("Hosting the web app", () => {
  const site = useSite();
  const write = (name, content) => {
    const path = join(site.stack.folder, name);
    writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
    return path;
  };
  const branding = () => {
    write("mark.svg", LOGO);
    const links = { termsUrl: "https://bets.example/terms", helpUrl: "https://help.example/" };
    return write("site.json", { name: "Harbour <b>Bets</b>", logo: "mark.svg", colour: "#ffd400", ...links });
  };
  const closers = [];
  after(() => Promise.all(closers.map((close) => close())));

  async function expectBrand({ page, isAccessible }) {
    await expect(page).toHaveTitle("Sports · Harbour <b>Bets</b>");
    await expect(page.locator("header img")).toHaveJSProperty("naturalWidth", 30);
    await expect(page.getByRole("button", { name: "Connect" })).toHaveCSS("background-color", "rgb(255, 212, 0)");
    await expect(page.getByRole("link", { name: "Terms" })).toHaveAttribute("href", "https://bets.example/terms");
    await expect(page.getByRole("link", { name: "Help with gambling" })).toHaveAttribute(
      "href",
      "https://help.example/",
    );
    await isAccessible();
  }

  async function expectPolicy({ page }) {
    const ran = await page.evaluate(
      "document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = 1' })), window.ran",
    );
    expect(ran).toBeUndefined();
    await expect.poll(() => site.faults).toHaveLength(1);
    site.faults.pop();
  }

  /** Neither the wallet, nor the control, nor their code. */
  async function expectNoDemo(at, { eventId }) {
    const { page, press, sees } = await site.visit(`/events/${eventId}`, undefined, { at });
    await sees("Who decides");
    await expect(page.getByText(/demo|play to the end/i)).toHaveCount(0);
    await press("Connect");
    await sees("No wallet was found");
    const demoFiles = readdirSync(join(BUILT_APP, "assets")).filter((name) => /^demo-.*js$/.test(name));
    expect(demoFiles).not.toEqual([]);
    for (const name of demoFiles) expect((await fetch(`${at}/assets/${name}`)).status).toBe(404);
    return page;
  }

  it("takes the operator's name, logo, colour and links from a file, under a strict policy", async () => {
    await site.restart({ SBET_SITE: branding() });
    const visit = await site.visit("/");
    await expectBrand(visit);
    await expectPolicy(visit);
  });

  it("works as static files in a folder of another host, where its settings can be edited", async () => {
    const folder = join(site.stack.folder, "export");
    exportSite(folder, `${site.url}/`, readConfig({ ...site.stack.settings, SBET_SITE: branding() }));
    const host = Fastify({ forceCloseConnections: true }).register(serveFiles, { root: folder, prefix: "/bets/" });
    const at = `${await host.listen({ host: "127.0.0.1", port: 0 })}/bets`;
    closers.push(() => host.close());
    const first = await site.visit("/", undefined, { at });
    await expectBrand(first);
    await expectPolicy(first);

    const [event, bettor] = [await site.newEvent(), await site.newBettor()];
    const { page, pick, place, sees } = await site.visit("/", bettor, { at });
    await site.offer(event.lines[0], "back", "2");
    await pick(`Back ${event.home} at 2.00`, "10");
    await place();
    expect(await site.token.balanceOf(bettor)).toBe(usd(90));
    await expectNoDemo(at, event);

    const file = JSON.parse(readFileSync(join(folder, "site.json"), "utf8"));
    const edits = [
      [{ name: "Quay Bets" }, "Quay Bets"],
      [{ termsUrl: "javascript:alert(1)" }, "termsUrl must be a link that starts with https://"],
      [{ deployment: { ...file.deployment, chainId: SEPOLIA } }, "The relayer serves another exchange"],
    ];
    for (const [edit, text] of edits) {
      write("export/site.json", `\ufeff${JSON.stringify({ ...file, ...edit })}`);
      await page.reload();
      await sees(text);
    }
  });

  it("has the demo wallet and its control on the local chain, where calling an event off refunds it", async () => {
    const event = await site.newEvent();
    await site.offer(event.lines[0], "back", "2");
    const { page, slip, pick, press, sees, go, isAccessible } = await site.visit(`/events/${event.eventId}`);
    await press("Connect");
    await isAccessible();
    await press("Demo wallet");
    await pick(`Back ${event.home} at 2.00`, "10");
    await press("Place bet");
    await press("Call it off", slip);
    await sees("The event is over");
    await go("/bets");
    await page.reload();
    await press("Claim everything");
    await sees("You were paid 10.00 tUSD");
    await sees("1,000.00 tUSD");
  });

  it("has neither on any other chain, even if site.json asks for them", async () => {
    // The same node, giving another chain's id.
    const node = createServer(async (request, response) => {
      const asked = JSON.parse(Buffer.concat(await request.toArray()).toString());
      const answer = ({ id, method, params }) =>
        (method === "eth_chainId"
          ? Promise.resolve(`0x${SEPOLIA.toString(16)}`)
          : hre.network.provider.send(method, params)
        ).then(
          (result) => ({ jsonrpc: "2.0", id, result }),
          ({ message, data }) => ({ jsonrpc: "2.0", id, error: { code: -32603, message, data } }),
        );
      response.end(JSON.stringify(Array.isArray(asked) ? await Promise.all(asked.map(answer)) : await answer(asked)));
    }).listen(0, "127.0.0.1");
    await once(node, "listening");
    const operatorKey = "k".repeat(24);
    const relayer = await site.stack.start({
      SBET_RPC_URL: `http://127.0.0.1:${node.address().port}`,
      SBET_DEPLOYMENT: write("sepolia.json", { ...site.stack.node.deployment, chainId: SEPOLIA }),
      ...{ SBET_DATA_DIR: await dataFolder(join(site.stack.folder, "sepolia")), SBET_OPERATOR_KEY: operatorKey },
    });
    closers.push(() => relayer.stop().then(() => node.close()));
    const event = await site.newEvent();
    await new Relayer(relayer.url, { apiKey: operatorKey }).publishEvent(event.eventId);

    const page = await expectNoDemo(relayer.url, event);
    const file = await (await fetch(`${relayer.url}/site.json`)).json();
    expect(file.demoRpcUrl).toBeUndefined();
    await page.route("**/site.json", (route) =>
      route.fulfill({ json: { ...file, demoRpcUrl: site.stack.node.rpcUrl } }),
    );
    await page.reload();
    await expect(page.getByText("Who decides")).toBeVisible();
    await expect(page.getByText(/demo|play to the end/i)).toHaveCount(0);
  });
});
