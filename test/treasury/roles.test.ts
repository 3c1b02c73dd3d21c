import { expect } from "chai";
import { id, ZeroAddress, ZeroHash } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";

const NAMES = ["ADMIN_ROLE", "TOKEN_MANAGER_ROLE", "WITHDRAWER_ROLE", "EMERGENCY_ADMIN_ROLE", "LOCK_MANAGER_ROLE"];
const [ADMIN, TOKEN_MANAGER] = NAMES.map((name) => id(name));

describe("SBETTreasury roles", () => {
  let treasury, admin, alice;
  beforeEach(async () => {
    ({
      treasury,
      accounts: [admin, alice],
    } = await deployLocally(hre));
  });

  for (const name of NAMES) {
    it(`gives the first admin ${name}, to grant and to revoke`, async () => {
      const role = id(name);
      expect(await treasury[name]()).to.equal(role);
      expect(await treasury.hasRole(role, admin)).to.be.true;
      expect(await treasury.getRoleAdmin(role)).to.equal(ADMIN);

      await expect(treasury.grantTreasuryRole(role, alice))
        .to.emit(treasury, "RoleWasGranted")
        .withArgs(role, alice, admin);
      expect(await treasury.hasAnyRole(alice)).to.be.true;
      await expect(treasury.revokeTreasuryRole(role, alice))
        .to.emit(treasury, "RoleWasRevoked")
        .withArgs(role, alice, admin);
      expect(await treasury.hasAnyRole(alice)).to.be.false;
    });
  }

  it("refuses a grant or a revocation that would change nothing", async () => {
    await expect(treasury.grantTreasuryRole(ADMIN, admin))
      .to.be.revertedWithCustomError(treasury, "AccountAlreadyHasRole")
      .withArgs(ADMIN, admin);
    await expect(treasury.revokeTreasuryRole(ADMIN, alice))
      .to.be.revertedWithCustomError(treasury, "AccountDoesNotHaveRole")
      .withArgs(ADMIN, alice);
  });

  it("logs AccessControl's own functions too, when they change something", async () => {
    await expect(treasury.grantRole(ADMIN, alice)).to.emit(treasury, "RoleWasGranted");
    await expect(treasury.grantRole(ADMIN, alice)).not.to.emit(treasury, "RoleWasGranted");
    await expect(treasury.connect(alice).renounceRole(ADMIN, alice))
      .to.emit(treasury, "RoleWasRevoked")
      .withArgs(ADMIN, alice, alice);
    await expect(treasury.revokeRole(ADMIN, alice)).not.to.emit(treasury, "RoleWasRevoked");
  });

  it("lets nobody but an admin grant or revoke, even with every other role", async () => {
    for (const name of NAMES.slice(1)) await treasury.grantRole(id(name), alice);
    const asAlice = treasury.connect(alice);

    for (const method of ["grantTreasuryRole", "revokeTreasuryRole"]) {
      await expect(asAlice[method](TOKEN_MANAGER, admin))
        .to.be.revertedWithCustomError(treasury, "AccountNotAdmin")
        .withArgs(alice);
    }
    for (const method of ["grantRole", "revokeRole"]) {
      await expect(asAlice[method](TOKEN_MANAGER, admin))
        .to.be.revertedWithCustomError(treasury, "AccessControlUnauthorizedAccount")
        .withArgs(alice, ADMIN);
    }
  });

  it("lets a new admin remove the first", async () => {
    await treasury.grantTreasuryRole(ADMIN, alice);
    await treasury.connect(alice).revokeTreasuryRole(ADMIN, admin);

    await expect(treasury.grantTreasuryRole(ADMIN, admin)).to.be.revertedWithCustomError(treasury, "AccountNotAdmin");
  });

  it("grants nothing beyond the five roles", async () => {
    for (const role of [ZeroHash, id("MISSPELT_ROLE")]) {
      await expect(treasury.grantTreasuryRole(role, alice)).to.be.revertedWithCustomError(treasury, "AccountNotAdmin");
    }
  });

  it("gives the zero address no role, at deployment or later", async () => {
    await expect(hre.ethers.deployContract("SBETTreasury", [ZeroAddress])).to.be.revertedWithCustomError(
      treasury,
      "InvalidAccount",
    );
    for (const method of ["grantTreasuryRole", "grantRole"]) {
      await expect(treasury[method](ADMIN, ZeroAddress)).to.be.revertedWithCustomError(treasury, "InvalidAccount");
    }
  });
});
