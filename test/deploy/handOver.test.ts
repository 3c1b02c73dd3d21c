import { expect } from "chai";
import { ZeroAddress, ZeroHash } from "ethers";
import hre from "hardhat";
import { preflight } from "../../scripts/deploying/preflight";
import { deployLocally } from "../../scripts/local/deployment";
import { addressFor } from "../support/chain";
import { deployed } from "../support/deployed";
import { runTask, useScratchFolder } from "../support/tasks";

describe("Handing a deployment over", () => {
  const scratch = useScratchFolder();
  let local, deployer, admin, committee, terms;
  beforeEach(async () => {
    local = await deployLocally(hre);
    [deployer, admin] = [local.accounts[0], local.accounts[9]];
    committee = { members: local.accounts.slice(10, 12).map(({ address }) => address), quorum: 2 };
    terms = { admin: admin.address, council: committee, multisig: committee, solvers: [], testTokens: false };
  });
  afterEach(() => delete process.env.SBET_SETTINGS);

  const use = (settings) => (process.env.SBET_SETTINGS = scratch("settings.json", JSON.stringify(settings)));
  const deploy = (resetMemory = false) => hre.deployments.run(undefined, { resetMemory });

  /** Read from the logs, and not from the list that the step uses. */
  async function everGranted(contract) {
    const logs = await contract.queryFilter(contract.filters.RoleGranted(undefined, deployer));
    return logs.map(({ args }) => args.role);
  }

  it("sets the terms, and moves every ownership and role to the admin", async () => {
    use({ ...terms, tokens: [local.token6.target], protocolFeeBps: 25, solvers: [admin.address] });
    const names = Object.keys(await deploy(true)).filter((name) => !name.startsWith("Uniswap"));

    let moved = 0;
    for (const contract of await Promise.all(
      names.map(async (name) => hre.ethers.getContractAt(...(await recordOf(name)))),
    )) {
      if (contract.interface.hasFunction("owner") && ++moved) expect(await contract.owner()).to.equal(admin);
      for (const role of contract.interface.hasFunction("hasRole") ? await everGranted(contract) : []) {
        expect([await contract.hasRole(role, admin), await contract.hasRole(role, deployer)]).to.deep.equal([
          true,
          false,
        ]);
        moved++;
      }
    }
    // Eleven owners, and the roles of nine contracts.
    expect(moved).to.equal(11 + 24);
    const treasury = await deployed("SBETTreasury");
    expect([await treasury.protocolFeeBps(), ...(await treasury.getAllowedTokens())]).to.deep.equal([
      25n,
      local.token6.target,
    ]);
    expect(await runTask("doctor"))
      .to.include("holds no power")
      .and.include("No problem");

    await treasury.connect(admin).grantRole(await treasury.WITHDRAWER_ROLE(), deployer);
    const nonce = await deployer.getNonce();
    await deploy();
    expect(await deployer.getNonce()).to.equal(nonce);
    await expect(runTask("doctor")).to.be.rejectedWith("The deployer has kept 1 of its powers");
  });

  it("finishes when a grant was made and the run was cut off", async () => {
    const donations = await deployed("DonationManager");
    await donations.grantRole(ZeroHash, admin);
    use({ admin: admin.address });

    await deploy();

    expect(await donations.hasRole(await donations.DONATION_MANAGER_ROLE(), admin)).to.equal(true);
    expect(await donations.hasRole(ZeroHash, deployer)).to.equal(false);
    const report = await runTask("doctor");
    expect(report)
      .to.include("a seat on the council")
      .and.include("a signer")
      .and.include("a solver")
      .and.not.include("ROLE");
  });

  it("is refused beforehand without a council and a multisig, or for a token that is none", async () => {
    const { getChainId } = hre;
    hre.getChainId = async () => "424242";
    try {
      use({ admin: admin.address, council: committee });
      await expect(preflight(hre)).to.be.rejectedWith("must name the council and the multisig too");
      use({ tokens: [addressFor("nothing")] });
      await expect(preflight(hre)).to.be.rejectedWith(`tokens: There is no contract at ${addressFor("nothing")}`);
      process.env.SBET_SETTINGS = scratch("absent.json");
      await expect(preflight(hre)).to.be.rejectedWith("absent.json, which does not exist");
    } finally {
      hre.getChainId = getChainId;
    }
  });

  describe("the doctor", () => {
    it("says why Balancer balances are refused", async () => {
      expect(await runTask("doctor")).to.match(/balances are refused.*has no Vault.*"balancerVault"/);
    });

    it("lists what the deployer holds, and passes while no admin is named", async () => {
      expect(await runTask("doctor"))
        .to.include("SBET: owner")
        .and.include("SBETTreasury: EMERGENCY_ADMIN_ROLE")
        .and.include("No problem");
    });

    it("names each broken link, and each setting that the chain does not follow", async () => {
      await local.treasury.setYieldManager(ZeroAddress);
      await (await deployed("Rebalancer")).setHandler(await deployed("RfqVenue"), false);
      await local.pools.contract.transferOwnership(admin);
      use({
        protocolFeeBps: 5,
        tokens: [admin.address],
        council: committee,
        multisig: committee,
        solvers: [admin.address],
      });

      const { message } = await runTask("doctor").catch((error) => error);

      expect(
        message
          .split("\n")
          .slice(1)
          .map((line) => line.trim().replace(/ is not as .*/, "")),
      ).to.have.members([
        `SBETTreasury.yieldManager is ${ZeroAddress}, and not TreasuryYield.`,
        "Rebalancer.isHandler is false for RfqVenue.",
        `Token ${admin.address} is not allowed.`,
        `${admin.address} is not a solver.`,
        ...["The protocol fee", "The council", "The multisig"],
        `SBETPool: ${deployer.address} does not hold owner.`,
      ]);
    });

    it("refuses records of another chain", async () => {
      await hre.network.provider.send("hardhat_setCode", [local.pools.address, "0x"]);
      await expect(runTask("doctor")).to.be.rejectedWith("SBETPool has no code");
    });
  });
});

async function recordOf(name) {
  const { abi, address } = await hre.deployments.get(name);
  return [abi, address];
}
