import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployed } from "../../support/deployed";
import { runTask, withSettings } from "../../support/tasks";
import { deployAfresh, deployWithVault } from "./balancer";

async function setUp() {
  const balancer = await deployWithVault();
  await balancer.setRole(true);
  return { ...balancer, coin: balancer.local.token18, solver: balancer.local.accounts[0] };
}

describe("Balancer's balances, in a deployment", () => {
  let f;
  beforeEach(async () => (f = await loadFixture(setUp)));

  it("have the doctor say whether they work, and what would mend it", async () => {
    const doctor = (balancerVault) => withSettings({ balancerVault }, () => runTask("doctor"));
    expect(await doctor(f.vault.target)).to.include(`can use Balancer's Vault at ${f.vault.target}`);
    await expect(doctor(undefined)).to.be.rejectedWith(`Balancer Vault is ${f.vault.target}, but`);

    await f.setRole(false);

    expect(await doctor(f.vault.target))
      .to.include(`must grant ${f.role} to ${f.relayer.target}, in the Authorizer at ${f.authorizer.target}`)
      .and.include("No problem");
  });

  it("have deploy steps that send nothing twice, and refuse another Vault, or what is none", async () => {
    const again = (balancerVault) =>
      withSettings({ balancerVault }, () => hre.deployments.run("Balancer", { resetMemory: false }));
    const sent = await f.solver.getNonce();

    await again(f.vault.target);

    expect(await f.solver.getNonce()).to.equal(sent);
    await expect(again(f.coin.target)).to.be.rejectedWith(`Vault is ${f.vault.target} for good`);
    await expect(withSettings({ balancerVault: f.coin.target }, () => deployAfresh("Balancer"))).to.be.rejectedWith(
      `Found no Balancer v2 Vault at ${f.coin.target}`,
    );
    expect(await (await deployed("BatchSettlement")).balancerRelayer()).to.equal(ZeroAddress);
  });
});
