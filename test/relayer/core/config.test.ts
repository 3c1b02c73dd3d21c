import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { ConfigError, readConfig, secretsOf } from "../../../relayer/src/core/config";
import { causeOf, createLogger } from "../../../relayer/src/core/log";
import { failureOf } from "../../support/errors";

const contracts = { SBET: { address: `0x${"11".repeat(20)}` }, PredictionMarket: { address: `0x${"22".repeat(20)}` } };
const record = (fields = {}) => JSON.stringify({ chainId: "31337", contracts, ...fields });

describe("the relayer's configuration", () => {
  let folder;

  function read(settings = {}, content: string | Buffer = record()) {
    const file = join(folder, "deployment.json");
    writeFileSync(file, content);
    return readConfig({ SBET_DEPLOYMENT: file, ...settings });
  }

  before(() => (folder = mkdtempSync(join(tmpdir(), "sbet-config-"))));
  after(() => rmSync(folder, { recursive: true }));

  it("listens on loopback by default, trims values, and takes a blank one as unset", () => {
    expect(read({ SBET_RELAYER_PORT: " ", SBET_POLL_MS: "20\r" })).to.include({
      SBET_RELAYER_HOST: "127.0.0.1",
      SBET_RELAYER_PORT: 8080,
      SBET_POLL_MS: 20,
    });
  });

  it("names every wrong setting, and repeats no value", async () => {
    const wrong = {
      SBET_RPC_URL: "ftp://127.0.0.1/hidden",
      DATABASE_URL: "hidden",
      SBET_RELAYER_PORT: "654321",
      SBET_OPERATOR_KEY: "hidden-short",
      SBET_POLL_MS: "hidden",
      SBET_KEEPER_KEY: "0xhidden",
      SBET_LOG_LEVEL: "hidden",
    };

    const error = await failureOf(() => read(wrong));

    expect(error).to.be.instanceOf(ConfigError);
    expect(error.message.split("\n").map((line) => line.split(":")[0])).to.have.members(Object.keys(wrong));
    expect(error.message).not.to.match(/hidden|654321/);
  });

  it("names a keeper's key that is outside the curve's range", () => {
    for (const digit of "0f")
      expect(() => read({ SBET_KEEPER_KEY: digit.repeat(64) })).to.throw(ConfigError, /^SBET_KEEPER_KEY/);
  });

  it("wants a sponsor to have a key of its own, a budget and tokens", () => {
    const entry = { token: contracts.SBET.address, relayFee: "5", feeInWei: "7", minPayout: "9" };
    const tokens = (fields = {}) => JSON.stringify([{ ...entry, ...fields }]);
    const sponsor = { SBET_SPONSOR_KEY: "ab".repeat(32), SBET_SPONSOR_WEI_PER_DAY: "1", SBET_SPONSOR_TOKENS: tokens() };
    expect(read(sponsor).SBET_SPONSOR_TOKENS[0]).to.include({ relayFee: 5n, feeInWei: 7n, minPayout: 9n });
    expect(secretsOf(read(sponsor))).to.include(sponsor.SBET_SPONSOR_KEY);

    for (const [change, words] of [
      [{ SBET_KEEPER_KEY: `0x${"AB".repeat(32)}` }, "must differ from SBET_KEEPER_KEY"],
      [{ SBET_SPONSOR_WEI_PER_DAY: "" }, "needs a budget"],
      [{ SBET_SPONSOR_WEI_PER_DAY: "0.1" }, "Expected wei"],
      [{ SBET_SPONSOR_TOKENS: "" }, "at least one token"],
      [{ SBET_SPONSOR_TOKENS: tokens({ relayFee: 0.25 }) }, "base units"],
      [{ SBET_SPONSOR_TOKENS: tokens({ relayFee: "0" }) }, "feeInWei of 0"],
    ] as const)
      expect(() => read({ ...sponsor, ...change })).to.throw(ConfigError, words);
  });

  it("wants a destination to be another chain, with a settlement here and an API for the keeper", () => {
    const entry = { chainId: 84532, rpcUrl: "https://node.example/hidden" };
    const content = record({ contracts: { ...contracts, CrossChainSettlement: contracts.SBET } });
    const listing = (...entries) => ({ SBET_DESTINATIONS: JSON.stringify(entries) });
    expect(read(listing(entry), content).SBET_DESTINATIONS).to.eql([{ ...entry, tokens: [], fillSeconds: 1_800 }]);
    expect(secretsOf(read(listing(entry), content)).join()).to.include("hidden");

    expect(() => read(listing(entry))).to.throw(ConfigError, "has no CrossChainSettlement");
    for (const [settings, words] of [
      [listing({ ...entry, chainId: 31337 }), "this relayer's own"],
      [listing(entry, entry), "A chain is repeated"],
      [listing({ ...entry, fillSeconds: 59 }), "fillSeconds"],
      [{ ...listing(entry), SBET_KEEPER_KEY: "ab".repeat(32) }, "SBET_WORMHOLE_API"],
    ] as const)
      expect(() => read(settings, content)).to.throw(ConfigError, words);
  });

  it("reads a deployment with a byte order mark, in UTF-8 or UTF-16", () => {
    const marked = (encoding) => Buffer.from(`\ufeff${record()}`, encoding);

    for (const content of [marked("utf8"), marked("utf16le"), marked("utf16le").swap16()])
      expect(read({}, content).deployment).to.deep.equal({ chainId: 31337, contracts, startBlock: 0 });
  });

  it("says what is wrong with a deployment file", () => {
    expect(() => read({ SBET_DEPLOYMENT: join(folder, "absent") })).to.throw(ConfigError, /^SBET_DEPLOYMENT.*ENOENT/);
    expect(() => read({}, "{")).to.throw(ConfigError, "not JSON");
    expect(() => read({}, record({ contracts: {} }))).to.throw("contracts.SBET");
  });

  it("prefers the setting's start block to the deployment's", () => {
    const content = record({ startBlock: 7 });

    expect(read({}, content).deployment.startBlock).to.equal(7);
    expect(read({ SBET_START_BLOCK: "9" }, content).deployment.startBlock).to.equal(9);
  });

  it('allows the key "local" only on the local chain', () => {
    const elsewhere = record({ chainId: 1 });

    expect(read().SBET_OPERATOR_KEY).to.equal("local");
    expect(read({}, elsewhere).SBET_OPERATOR_KEY).to.equal(undefined);
    expect(() => read({ SBET_OPERATOR_KEY: "local" }, elsewhere)).to.throw(ConfigError, "refused on chain 1");
  });

  it("reads lists of tokens and traders, and names one with a wrong address", () => {
    const [a, b] = Object.values(contracts).map(({ address }) => address);

    expect(read()).to.deep.include({ SBET_SWAP_TOKENS: [], SBET_QUOTE_RATE_LIMIT: 600 });
    expect(read().SBET_TRADER_ALLOWLIST).to.equal(undefined);
    for (const name of ["SBET_SWAP_TOKENS", "SBET_TRADER_ALLOWLIST"]) {
      expect(read({ [name]: `${a}, ${b},` })[name]).to.deep.equal([a, b]);
      for (const wrong of [",", `${a},0x12`, `0x${"00".repeat(20)}`])
        expect(() => read({ [name]: wrong })).to.throw(ConfigError, name);
    }
    expect(() => read({ SBET_QUOTE_RATE_LIMIT: "0" })).to.throw(ConfigError, "SBET_QUOTE_RATE_LIMIT");
  });

  it("gives Hashflow's client another id for the chain only locally, or when told to", () => {
    const elsewhere = record({ chainId: 8453 });

    expect(read().SBET_HASHFLOW_CHAIN_ID).to.equal(5);
    expect(read({}, elsewhere).SBET_HASHFLOW_CHAIN_ID).to.equal(undefined);
    expect(read({ SBET_HASHFLOW_CHAIN_ID: "10" }, elsewhere).SBET_HASHFLOW_CHAIN_ID).to.equal(10);
  });

  it("cuts every secret from the log", () => {
    const settings = {
      SBET_RPC_URL: "https://user:hidden-one@127.0.0.1/v2/hidden-two?key=hidden-three",
      DATABASE_URL: "postgres://user:hidden-four@127.0.0.1/db",
      SBET_OPERATOR_KEY: 'hidden-five-with-a-"-and-a-\\',
      SBET_KEEPER_KEY: `0x${"ab".repeat(32)}`,
    };
    const lines = [];
    const log = createLogger(read(settings), { write: (line) => lines.push(line) });

    for (const value of Object.values(settings)) log.error({ cause: causeOf(new Error(value)) }, value);

    expect(lines).to.have.length(4);
    for (const line of lines) expect(JSON.parse(line).cause).to.include("[secret]");
    expect(lines.join()).not.to.match(/hidden|abab/);
  });

  it("logs a failed query's cause without its parameters", () => {
    expect(causeOf({ message: "Failed with hidden", query: "select", cause: new Error("Full") })).to.equal("Full");
  });
});
