import { existsSync, readFileSync } from "node:fs";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseUnits } from "ethers";
import hre from "hardhat";
import { checksumOf } from "../../../scripts/admin/safeFile";
import { deployLocally } from "../../../scripts/local/deployment";
import { addressOfSymbol } from "../../../scripts/tasks/common/symbols";
import { parseTime } from "../../../scripts/time";
import { addressFor } from "../../support/chain";
import { deployed } from "../../support/deployed";
import { deploySafe } from "../../support/safe";
import { runTask, useScratchFolder } from "../../support/tasks";

const usd = (amount) => parseUnits(`${amount}`, 6);

describe("the tasks, for an admin that is a Safe", () => {
  const scratch = useScratchFolder();
  const { getSigners } = hre.ethers;
  let local, safe, token, files;
  beforeEach(async () => {
    local = await deployLocally(hre);
    safe = await deploySafe(local.accounts.slice(5, 7), 2);
    process.env.SBET_SETTINGS = scratch("settings.json", JSON.stringify({ admin: safe.address }));
    await hre.deployments.run(undefined, { resetMemory: false });
    [token, files] = [(await local.token6.symbol()).toLowerCase(), 0];
  });
  afterEach(() => delete process.env.SBET_SETTINGS);

  /** Runs a task with no keys, and has the Safe execute its file. Gives the functions that it called. */
  async function throughSafe(task, args) {
    const [out, block] = [scratch(`${files++}.json`), await time.latestBlock()];
    hre.ethers.getSigners = async () => [];
    const output = await runTask(task, { ...args, safe: safe.address, out }).finally(
      () => (hre.ethers.getSigners = getSigners),
    );
    expect(output).to.match(/^(Nothing moves.*\n)?Nothing was sent/);
    expect(await time.latestBlock()).to.equal(block);
    await safe.executeFile(out);
    return [...output.matchAll(/^ {2}\d+\. \w+\.(\w+)/gm)].map(([, method]) => method);
  }

  it("write the options' calls", async () => {
    const [options, feed] = [
      await deployed("OptionsExchange"),
      await hre.ethers.deployContract("TestFeed", ["BTC / USD", 9e12]),
    ];
    await local.token6.mint(safe.address, usd(5));

    await throughSafe("options:add-market", { symbol: "BTC", feed: feed.target, volatility: "50", maxAge: "2h" });
    await throughSafe("options:set-volatility", { market: "BTC", percent: "55" });
    expect(await throughSafe("options:fund-insurance", { amount: "5" })).to.deep.equal(["approve", "fundInsurance"]);

    expect((await options.getMarket(1)).vol).to.equal(parseUnits("0.55"));
    expect(await options.insuranceFund()).to.equal(parseUnits("5"));
    await expect(runTask("options:set-volatility", { market: "ETH", percent: "55" })).to.be.rejectedWith(
      "lacks RISK_ROLE on OptionsExchange",
    );
  });

  it("write the treasury's calls, several as one batch", async () => {
    const [recipient, { treasury, token6 }] = [addressFor("recipient"), local];
    await token6.mint(treasury, usd(100));

    await throughSafe("fees:set", { bps: 30 });
    expect(await treasury.protocolFeeBps()).to.equal(30n);
    const grant = { beneficiary: recipient, amount: "60", token, days: 10 };
    expect(await throughSafe("vesting:create", grant)).to.deep.equal(["fundModule", "createVesting"]);
    expect(await token6.balanceOf(await deployed("TreasuryVesting"))).to.equal(usd(60));

    await throughSafe("fees:add-recipient", { recipient, bps: 10_000 });
    const manager = await deployed("TreasuryFeeManager");
    const [{ args }] = await manager.queryFilter(manager.filters.FeeOpQueued());
    await time.increaseTo(args.eta);
    await throughSafe("fees:execute", { id: args.id });
    await throughSafe("fees:distribute", { token, fund: "all" });
    expect(await token6.balanceOf(recipient)).to.equal(usd(40));
  });

  it("write an approval with its market, a pool's close with its result, and every ownership", async () => {
    await local.token6.mint(safe.address, usd(100));
    const market = { question: "Rain?", token, closes: "7d", liquidity: "100", voidRule: "even" };
    expect(await throughSafe("market:create", market)).to.deep.equal(["approve", "createMarketWith"]);
    expect(await local.markets.get(0)).to.include({ creator: safe.address, voidRule: "even" });

    await throughSafe("pool:create", { token, outcomes: 2 });
    const [{ args }] = await local.pools.contract.queryFilter(local.pools.contract.filters.PoolCreated());
    expect(await throughSafe("pool:finalize", { pool: `${args.poolId}`, outcome: 1 })).to.deep.equal([
      "closePool",
      "finalizePool",
    ]);

    expect(await throughSafe("owner:propose", { owner: addressFor("next") })).to.have.length(11);
    expect(await local.exchange.contract.pendingOwner()).to.equal(addressFor("next"));
  });

  it("write a deciding vote with its execution, for a wallet that is no Safe", async () => {
    const [wallet, recipient, out] = [local.accounts[2], addressFor("paid"), scratch("vote.json")];
    await local.token6.mint(local.treasury, usd(5));
    await throughSafe("treasury:fund", { module: "multisig", amount: "5", token });
    const [id] = (await runTask("multisig:propose", { recipient, amount: "5", token })).match(/0x\w{64}/);
    await runTask("multisig:vote", { id });

    const output = await runTask("multisig:vote", { id, execute: true, safe: wallet.address, out });
    expect(output)
      .to.include("not a contract")
      .and.not.match(/Voted|Executed/);
    for (const call of JSON.parse(readFileSync(out, "utf8")).transactions) await wallet.sendTransaction(call);

    expect(await local.token6.balanceOf(recipient)).to.equal(usd(5));
  });

  it("name a missing role, write nothing that would fail, and keep a file that exists", async () => {
    const [{ address: deployer }, stranger, out] = [local.accounts[0], addressFor("stranger"), scratch("out.json")];
    await expect(runTask("fees:set", { bps: 1 })).to.be.rejectedWith(
      new RegExp(`^${deployer} lacks ADMIN_ROLE on SBETTreasury\\. .*--safe`),
    );
    await expect(runTask("nft:blacklist", { collection: stranger })).to.be.rejectedWith("is not the owner of SBETNFT");
    await expect(runTask("fees:set", { bps: 1, safe: stranger, out })).to.be.rejectedWith(
      `${stranger} lacks ADMIN_ROLE`,
    );
    const { poolId } = await local.pools.create({ token: local.token6.target, outcomes: 2 });
    await expect(runTask("pool:void", { pool: `${poolId}` })).to.be.rejectedWith("is not the owner of SBETPool");
    await expect(runTask("fees:set", { bps: 1, out })).to.be.rejectedWith("go together");
    expect(await runTask("token:allow", { token, safe: safe.address, out })).to.include("no file was written");
    expect(existsSync(out)).to.equal(false);

    await runTask("fees:set", { bps: 1, safe: safe.address, out });
    const first = readFileSync(out, "utf8");
    await expect(runTask("fees:set", { bps: 2, safe: safe.address, out })).to.be.rejectedWith("exists already");
    expect(readFileSync(out, "utf8")).to.equal(first);
    const {
      meta: { checksum, ...meta },
      ...file
    } = JSON.parse(first);
    expect([file.chainId, checksum]).to.deep.equal(["31337", checksumOf({ ...file, meta })]);
  });
});

describe("what the tasks read and write", () => {
  it("has the checksum that the Transaction Builder publishes for its own sample", () => {
    const owner = "0x49d4450977E2c95362C13D3a31a09311E0Ea26A6";
    const call = (name, input, type, contractInputsValues) => ({
      ...{ to: owner, value: "0", contractInputsValues },
      contractMethod: { name, payable: false, inputs: [{ internalType: type, name: input, type }] },
    });
    const sample = {
      ...{ version: "1.0", chainId: "4", createdAt: 1646321521061 },
      meta: {
        ...{ name: "any", txBuilderVersion: "1.4.0", checksum: "", createdFromOwnerAddress: owner },
        createdFromSafeAddress: "0xDF8a1Ce35c9a6ACE153B4e0767942f1E2291a1Aa",
      },
      transactions: [
        call("testAddress", "paramAddress", "address", { paramAddress: owner }),
        call("testBool", "paramBool", "bool", { paramAddress: "", paramBool: "false" }),
        {
          to: owner,
          value: "2000000000000000000",
          data: `0x42f45790${owner.slice(2).toLowerCase().padStart(64, "0")}`,
        },
      ],
    };
    expect(checksumOf(sample)).to.equal("0x4ecbfd364aa6759983915644e73f8bd411e85a2dc306f252a387c2728c4db64c");
  });

  it("refuses a symbol that another token has, or imitates, with both addresses", () => {
    const [real, fake] = [{ address: addressFor("real"), symbol: "USDC" }, addressFor("fake")];
    expect(addressOfSymbol("usdc", [real, { address: fake, symbol: "USDT" }])).to.equal(real.address);
    for (const symbol of ["usdc", "USD\u0421", "USDC ", "US\\u{200b}DC"])
      for (const given of ["USDC", symbol])
        expect(() => addressOfSymbol(given, [real, { address: fake, symbol }])).to.throw(
          new RegExp(`${real.address}.*${fake}`, "s"),
        );
    expect(() => addressOfSymbol("USDC", [{ address: fake, symbol: "USD\u0421" }])).to.throw(fake);
  });

  it("takes a time with an offset", () => {
    for (const text of ["2027-05-01T18:00+02:00", "2027-05-01T05:30-1030", "2027-05-02T01:00:00+09"])
      expect(parseTime("--closes", text, 0), text).to.equal(Date.UTC(2027, 4, 1, 16) / 1000);
    for (const text of ["2027-02-30T18:00+02:00", "2027-05-01T18:00+25:00", "2027-05-01+02:00"])
      expect(() => parseTime("--closes", text, 0), text).to.throw("with an offset");
  });
});
