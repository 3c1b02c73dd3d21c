import { expect } from "chai";
import hre from "hardhat";
import poolsStep from "../../deploy/06-a-pools";
import { PERMIT2 } from "../../scripts/deploying/chains";
import { TREASURY_MODULES } from "../../scripts/deploying/modules";
import { deployLocally } from "../../scripts/local/deployment";
import { deployed } from "../support/deployed";

describe("the deploy steps", () => {
  it("give the first account every role, with no fee and both test tokens allowed", async () => {
    const { accounts, exchange, treasury, token6, token18 } = await deployLocally(hre);

    expect(await exchange.contract.owner()).to.equal(accounts[0]);
    expect(await treasury.hasRole(await treasury.ADMIN_ROLE(), accounts[0])).to.equal(true);
    expect([await exchange.contract.treasury(), await treasury.exchange()]).to.deep.equal([
      treasury.target,
      exchange.address,
    ]);
    expect(await treasury.protocolFeeBps()).to.equal(0n);
    expect([...(await treasury.getAllowedTokens())]).to.deep.equal([token6.target, token18.target]);
  });

  it("wire each module and the hub to the treasury, both ways", async () => {
    const { exchange, treasury, markets } = await deployLocally(hre);

    for (const { name, getter } of [
      ...Object.values(TREASURY_MODULES),
      { name: "IntegratorHub", getter: "integratorHub" },
    ]) {
      const module = await deployed(name);
      expect([await treasury[getter](), await module.treasury()], name).to.deep.equal([module.target, treasury.target]);
    }
    expect(await treasury.isAccruer(exchange.address)).to.equal(true);
    expect(await markets.contract.feeRecipient()).to.equal(treasury.target);
  });

  it("refuse to record a proxy that obeys other callers", async () => {
    await deployLocally(hre);
    await hre.deployments.run(["Settlements"], { resetMemory: true });
    const deployer = await deployed("ProxyDeployer");
    await deployer.deploy(PERMIT2, [await deployed("RfqSettlement")]);

    await expect(hre.deployments.run(undefined, { resetMemory: false })).to.be.rejectedWith(
      `The proxy at ${await deployer.proxy()} works with other contracts`,
    );
    expect(await hre.deployments.getOrNull("TokenTransferProxy")).not.to.exist;
  });

  it("leave what an admin has changed since an earlier release's step finished", async () => {
    const { exchange, pools } = await deployLocally(hre);
    await exchange.contract.setHoldsStakes(pools.address, false);
    const { readDotFile } = hre.deployments;

    hre.deployments.readDotFile = async () => '{ "pools-and-nfts": 1 }';
    await poolsStep(hre).finally(() => (hre.deployments.readDotFile = readDotFile));
    expect(await exchange.contract.holdsStakes(pools.address)).to.equal(false);

    await poolsStep(hre);
    expect(await exchange.contract.holdsStakes(pools.address)).to.equal(true);
  });

  it("send nothing when run again", async () => {
    const { accounts } = await deployLocally(hre);
    const nonce = await accounts[0].getNonce();

    await hre.deployments.run(undefined, { resetMemory: false });

    expect(await accounts[0].getNonce()).to.equal(nonce);
  });
});
