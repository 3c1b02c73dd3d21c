import { expect } from "chai";
import { inkOn, readSite } from "../../web/src/core/site";

describe("The web app's settings", () => {
  const read = (fields, chainId = 31337) =>
    readSite(
      { deployment: { chainId, contracts: { SBET: { address: "0x1" } } }, ...fields },
      "https://host.example/bets/",
    );

  it("look for the relayer beside the page, unless they name one", () => {
    expect([read({}).relayerUrl, read({ relayerUrl: "https://api.example/" }).relayerUrl]).to.deep.equal([
      "https://host.example/bets",
      "https://api.example",
    ]);
  });

  it("have a demo only on the local chain", () => {
    const demoRpcUrl = "http://127.0.0.1:8545";
    expect([31337, 1, 84532].map((chainId) => read({ demoRpcUrl }, chainId).demoRpcUrl)).to.deep.equal([
      demoRpcUrl,
      undefined,
      undefined,
    ]);
  });

  it("refuse a link, a logo or a colour that could do more than show", () => {
    const mistakes = { helpUrl: "javascript:alert(1)", logo: "https://cdn.example/a.png", colour: "url(x)", name: 5 };
    for (const [name, value] of Object.entries(mistakes))
      expect(() => read({ [name]: value })).to.throw(`${name} must be`);
  });

  it("put black or white on the operator's colour, whichever has the more contrast", () => {
    // The two contrasts are equal between these two greys.
    expect(["#fff", "#ffd400", "#767676", "#747474", "#00f"].map(inkOn)).to.deep.equal([
      "#000",
      "#000",
      "#000",
      "#fff",
      "#fff",
    ]);
  });
});
