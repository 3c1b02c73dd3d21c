import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { deployed } from "../support/deployed";
import { reads } from "../support/modules";
import { refusalsOf } from "../support/treasury";

describe("Ownership in two steps", () => {
  let owner, heir, stranger, sbet, refuses;
  beforeEach(async () => {
    [owner, heir, stranger] = (await deployLocally(hre)).accounts;
    sbet = await deployed("SBET");
    refuses = (call) => refusalsOf(sbet)(call, "OwnableUnauthorizedAccount");
  });

  it("is there in every deployed contract that has an owner", async () => {
    const has = ({ abi }, name) => abi.some((entry) => entry.name === name);
    const owned = Object.values(await hre.deployments.all()).filter((each) => has(each, "transferOwnership"));

    expect(owned.length).to.be.at.least(7);
    expect(owned.filter((each) => !has(each, "acceptOwnership"))).to.deep.equal([]);
  });

  it("moves only when the owner has proposed and the heir accepts", async () => {
    await refuses(sbet.connect(heir).proposeOwner(heir));
    await expect(sbet.proposeOwner(heir)).to.emit(sbet, "OwnershipTransferStarted").withArgs(owner, heir);
    await reads(sbet.owner(), owner.address);
    await refuses(sbet.connect(stranger).acceptOwnership());

    await expect(sbet.connect(heir).acceptOwnership()).to.emit(sbet, "OwnershipTransferred").withArgs(owner, heir);
    await reads(sbet.pendingOwner(), ZeroAddress);
    await refuses(sbet.pause());
  });

  for (const [how, end] of Object.entries({
    "takes it back": () => sbet.proposeOwner(ZeroAddress),
    "hands over in one step": () => sbet.transferOwnership(stranger),
    renounces: () => sbet.renounceOwnership(),
  }))
    it(`ends an offer when the owner ${how}`, async () => {
      await sbet.proposeOwner(heir);
      await end();
      await refuses(sbet.connect(heir).acceptOwnership());
    });
});
