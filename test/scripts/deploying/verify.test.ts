import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { AbiCoder } from "ethers";
import hre from "hardhat";
import solc from "solc";
import { deployLocally } from "../../../scripts/local/deployment";
import { runTask, useScratchFolder } from "../../support/tasks";

const KEY = "a-key-that-must-stay-secret";
// Etherscan's own words.
const MISMATCH =
  "Fail - Unable to verify. Compiled contract deployment bytecode does NOT match the transaction deployment bytecode.";
const RATE_LIMIT = "Max calls per sec rate limit reached (3/sec)";

describe("verify:all", () => {
  const scratch = useScratchFolder();
  const { deployments: folder } = hre.config.paths;
  let server, apiUrl, submitted, isRefusing, scripted, asked;

  /** An explorer that compiles what it is sent, and compares that with the code that was deployed. */
  async function answer(fields) {
    const { action, guid, address, sourceCode, contractname, contractaddress } = fields;
    if (fields.apikey !== KEY || isRefusing)
      return { status: "0", message: "NOTOK", result: `Invalid API Key ${fields.apikey}` };
    asked.push(fields);
    const refusal = scripted[action]?.shift();
    if (refusal) return { status: "0", message: "NOTOK", result: refusal };
    if (action === "getsourcecode")
      return { message: "OK", result: [{ SourceCode: submitted[address]?.isSame ? "..." : "" }] };
    if (action === "checkverifystatus")
      return submitted[guid].isSame ? { status: "1", result: "Pass - Verified" } : { status: "0", result: MISMATCH };

    const [path, name] = contractname.split(":");
    const input = JSON.parse(sourceCode);
    input.settings.outputSelection = { [path]: { [name]: ["evm.bytecode.object"] } };
    const { object } = JSON.parse(solc.compile(JSON.stringify(input))).contracts[path][name].evm.bytecode;
    submitted[contractaddress] = { ...fields, isSame: `0x${object}` === (await hre.deployments.get(name)).bytecode };
    return { status: "1", result: contractaddress };
  }

  beforeEach(async () => {
    await deployLocally(hre);
    [submitted, isRefusing, process.env.EXPLORER_API_KEY] = [{}, false, KEY];
    [scripted, asked] = [{}, []];
    server = createServer(async (request, response) => {
      const fields = new URLSearchParams(request.method === "POST" ? await text(request) : request.url.split("?")[1]);
      response.setHeader("connection", "close").end(JSON.stringify(await answer(Object.fromEntries(fields))));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    apiUrl = `http://127.0.0.1:${server.address().port}/api`;

    hre.config.paths.deployments = scratch(".");
    mkdirSync(scratch("hardhat/solcInputs"), { recursive: true });
    for (const name of ["UniswapVenue", "TokenTransferProxy"]) {
      // Only a record that is written to disk has these.
      const { solcInput, solcInputHash, metadata } = await hre.deployments.getExtendedArtifact(name);
      await hre.deployments.save(name, { ...(await hre.deployments.get(name)), solcInputHash, metadata });
      scratch(`hardhat/solcInputs/${solcInputHash}.json`, solcInput);
    }
  });
  afterEach(() => {
    hre.config.paths.deployments = folder;
    delete process.env.EXPLORER_API_KEY;
    server.close();
  });

  it("sends sources that compile to the deployed code, with the constructor's arguments, and only once", async () => {
    const names = ["UniswapVenue", "TokenTransferProxy", "WETH"];
    const { UniswapVenue, TokenTransferProxy, Rebalancer, SwapAndBet, UniversalRouter } = await hre.deployments.all();

    expect(await runTask("verify:all", { apiUrl, names })).to.equal(
      "UniswapVenue: verified\nTokenTransferProxy: verified",
    );

    const addresses = [Rebalancer, SwapAndBet, UniversalRouter].map(({ address }) => address);
    expect(submitted[UniswapVenue.address]).to.include({
      constructorArguements: AbiCoder.defaultAbiCoder().encode(["address", "address", "address"], addresses).slice(2),
    });
    expect(submitted[TokenTransferProxy.address].compilerversion).to.match(/^v0\.8\.\d+\+commit\.[0-9a-f]{8}$/);
    expect(await runTask("verify:all", { apiUrl, names: ["UniswapVenue"] })).to.equal("UniswapVenue: verified already");
  });

  it("waits for an explorer that is busy or behind, and tries all the sources after a mismatch", async () => {
    scripted = {
      verifysourcecode: ["Unable to locate ContractCode at 0x1", undefined, "Contract source code already verified"],
      checkverifystatus: [RATE_LIMIT, MISMATCH],
    };
    const { solcInput, solcInputHash } = await hre.deployments.getExtendedArtifact("UniswapVenue");
    const whole = JSON.parse(solcInput);
    whole.sources["Unrelated.sol"] = { content: "" };
    scratch(`hardhat/solcInputs/${solcInputHash}.json`, JSON.stringify(whole));

    expect(await runTask("verify:all", { apiUrl, names: ["UniswapVenue"] })).to.equal("UniswapVenue: verified already");

    const sent = asked.flatMap(({ sourceCode }) => sourceCode ?? []);
    expect(sent.map((input) => input.includes("Unrelated.sol"))).to.deep.equal([false, false, true]);
  });

  it("fails with the names that the explorer refused", async () => {
    isRefusing = true;
    await expect(runTask("verify:all", { apiUrl, names: ["UniswapVenue"] })).to.be.rejectedWith(
      "Not verified: UniswapVenue",
    );
    await expect(runTask("verify:all", { apiUrl, names: ["Nothing"] })).to.be.rejectedWith("Nothing is not deployed");
  });
});
