import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../../scripts/local/deployment";
import { addressFor } from "../../support/chain";
import { failureOf } from "../../support/errors";
import { runTask } from "../../support/tasks";

describe("the ownership tasks, and what the doctor and status show", () => {
  let accounts, exchange, pools;
  const refusal = async (task, args = {}) => (await failureOf(runTask(task, args))).message;
  beforeEach(async () => ({ accounts, exchange, pools } = await deployLocally(hre)));

  it("move every ownership, once the new owner accepts", async () => {
    const owner = accounts[9].address;
    await runTask("owner:propose", { owner });
    expect(await exchange.contract.owner()).to.equal(accounts[0]);
    expect(await runTask("doctor")).to.contain(`SBET is offered to ${owner}`);

    expect(await runTask("owner:accept", { names: ["SBET"] })).to.equal(`SBET is owned by ${owner}.`);
    expect((await runTask("owner:accept")).split("\n")).to.have.length(10);
    expect(await pools.contract.owner()).to.equal(owner);
  });

  it("lose nothing to a wrong address", async () => {
    const names = ["SBETPool"];
    expect(await refusal("owner:propose", { owner: ZeroAddress, names: ["Pool"] })).to.contain("not an owned contract");
    await runTask("owner:propose", { owner: addressFor("typo"), names });
    expect(await refusal("owner:accept")).to.contain("whose key is not here");

    await runTask("owner:propose", { owner: ZeroAddress, names });
    expect(await refusal("owner:accept")).to.contain("No contract is on offer");
  });

  it("name a pool contract that cannot mark stakes", async () => {
    await exchange.contract.setHoldsStakes(pools.address, false);
    expect(await refusal("doctor")).to.contain("SBET.holdsStakes is false for SBETPool");
  });

  it("say until when a pause holds payouts", async () => {
    await exchange.contract.pause();
    expect(await runTask("status")).to.match(/Payouts +held until .* UTC/);
    await runTask("clock:wind", { time: "30d" });
    expect(await runTask("status")).to.match(/State +paused\nPayouts +flowing/);
  });
});
