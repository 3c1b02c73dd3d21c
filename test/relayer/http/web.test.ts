import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import iconv from "iconv-lite";
import { readConfig } from "../../../relayer/src/core/config";
import { demoRpcUrlOf } from "../../../relayer/src/http/site";
import { exportSite } from "../../../scripts/site/export";
import { failureOf } from "../../support/errors";
import { openStack } from "../../support/relayer";

describe("Serving the web app", () => {
  let stack;
  before(async () => (stack = await openStack()));
  after(() => stack.close());

  const write = (name, content) => (writeFileSync(join(stack.folder, name), content), join(stack.folder, name));
  const configWith = (content) => readConfig({ ...stack.settings, SBET_SITE: write("site.json", content) });

  it("serves the page under its policy, and compressed files that can be kept, beside the API", async () => {
    write("Mark.PNG", "picture");
    const { url } = await stack.start({ SBET_SITE: write("site.json", '{ "name": "Quay", "logo": "Mark.PNG" }') });
    const page = await fetch(url);
    expect(page.headers.get("content-security-policy")).to.equal(
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; " +
        `connect-src 'self' ${stack.node.rpcUrl}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
    );
    const [script] = /assets\/[^"]*\.js/.exec(await page.text());
    const { headers } = await fetch(`${url}/${script}`);
    expect([headers.get("content-encoding"), headers.get("cache-control")]).to.deep.equal([
      "gzip",
      "public, max-age=31536000, immutable",
    ]);

    const site = await (await fetch(`${url}/site.json`)).json();
    expect(site).to.deep.include({
      name: "Quay",
      logo: "logo.png",
      deployment: { ...stack.node.deployment, startBlock: 0 },
    });
    expect(await (await fetch(`${url}/logo.png`)).text()).to.equal("picture");
    for (const path of ["/events", "/assets/none.js"])
      expect((await (await fetch(url + path)).json()).error.code, path).to.equal("NOT_FOUND");
  });

  it("serves no app if it is switched off", async () => {
    const { url } = await stack.start({ SBET_WEB: "off" });
    const statuses = await Promise.all(
      ["/", "/site.json", "/health"].map(async (path) => (await fetch(url + path)).status),
    );
    expect(statuses).to.deep.equal([404, 404, 200]);
  });

  it("gives the demo a node only on the local chain, and never one whose address could be a secret", () => {
    const given = [
      [31337, "http://127.0.0.1:8545"],
      [11155111, "http://127.0.0.1:8545"],
      [31337, "http://127.0.0.1:8545/key"],
      [31337, "http://me:secret@localhost:8545"],
      [31337, "https://node.example"],
    ] as const;
    const urls = given.map(([chainId, SBET_RPC_URL]) =>
      demoRpcUrlOf({ SBET_RPC_URL, deployment: { chainId, startBlock: 0, contracts: {} } }),
    );
    expect(urls).to.deep.equal(["http://127.0.0.1:8545", undefined, undefined, undefined, undefined]);
  });

  it("reads the operator's file as editors save it", () => {
    const text = '{\r\n"name": " Café’s bets ", "helpUrl": ""\r\n}\r\n';
    const saved = [
      text,
      `\ufeff${text}`,
      ...["utf-16le", "utf-16be"].map((name) => iconv.encode(text, name, { addBOM: true })),
    ];
    for (const content of saved)
      expect(configWith(content).branding).to.include({ name: "Café’s bets", helpUrl: undefined });
  });

  it("names what is wrong in it", async () => {
    write("large.png", Buffer.alloc(200_001));
    const legacy = iconv.encode('{ "name": "Café" }', "windows-1252");
    expect((await failureOf(() => configWith(legacy))).message).to.include(
      "name: Expected a file that is saved as UTF-8",
    );
    const mistakes = {
      '{ "name": "Quay", }': "cannot be read (not JSON). Look at line 1.",
      '{ "color": "#fff" }': 'Unrecognized key: "color"',
      '{ "colour": "red" }': "colour: Expected a colour such as",
      '{ "termsUrl": "javascript:alert(1)" }': "termsUrl: Expected a link that starts with https://",
      '{ "logo": "https://cdn.example/a.png" }': "logo: Expected a file beside this one",
      '{ "logo": "deployment.json" }': "logo: Expected an SVG, PNG, JPEG or WebP file",
      '{ "logo": "missing.svg" }': "logo: There is no file at",
      '{ "logo": "large.png" }': "logo: Expected at most 200000 bytes",
    };
    for (const [content, problem] of Object.entries(mistakes))
      expect((await failureOf(() => configWith(content))).message).to.include(problem);
  });

  it("exports static files with the relayer in their policy, and no demo", async () => {
    const [folder, config] = [join(stack.folder, "out"), configWith("{}")];
    for (const relayer of ["https://old.example", "https://api.example:8443/sbet/"])
      exportSite(folder, relayer, config);

    expect(readFileSync(join(folder, "index.html"), "utf8")).to.include(
      "connect-src 'self' https://api.example:8443 wss://api.example:8443;",
    );
    expect(JSON.parse(readFileSync(join(folder, "site.json"), "utf8"))).to.have.keys("relayerUrl", "deployment");
    expect(readdirSync(join(folder, "assets")).filter((name) => /^(demo|index)-.*js$/.test(name))).to.have.lengthOf(1);

    for (const relayer of ["api.example", 'https://a.example"><script>', "https://a.example; script-src *"])
      expect((await failureOf(() => exportSite(folder, relayer, config))).message).to.include("--relayer must be");
    mkdirSync(join(stack.folder, "own", "photos"), { recursive: true });
    expect(
      (await failureOf(() => exportSite(join(stack.folder, "own"), "https://api.example", config))).message,
    ).to.include("has other files in it");
  });
});
