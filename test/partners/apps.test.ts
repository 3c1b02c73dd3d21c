import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { ETH, Period, refusalsOf, setUpTreasury } from "../support/treasury";

describe("IntegratorHub apps", () => {
  let treasury, hub, token, owner, router, payout, alice, register, app, refuses;
  beforeEach(async () => {
    ({ treasury, hub, token, owner, router, payout, alice, register } = await setUpTreasury());
    app = hub.connect(router);
    refuses = refusalsOf(hub);
  });

  it("keeps every setting to the owner", async () => {
    const calls = {
      ownerRegister: [router, payout, 0],
      setRegistrationFee: [ETH, 1],
      setDefaultBps: [1],
      setAppBps: [router, 1],
      setAppActive: [router, true],
      setAppBanned: [router, true],
      setMaxPayoutLimit: [router, 1],
      setAccrualSource: [router, true],
      setAccrualsEnabled: [true],
      setMinAccrualAmount: [1],
    };
    for (const [name, args] of Object.entries(calls))
      await refuses(app[name](...args), "OwnableUnauthorizedAccount", router);
  });

  it("needs a real treasury, and takes no plain ETH", async () => {
    await refuses(hre.ethers.deployContract("IntegratorHub", [owner, token]), "InvalidTreasury");
    await refuses(owner.sendTransaction({ to: hub, value: 1 }), "UnexpectedETH");
  });

  it("registers an app once, with a payout address and a known period", async () => {
    await refuses(app.registerMyApp(ZeroAddress, 0), "ZeroAddress");
    await refuses(hub.ownerRegister(ZeroAddress, payout, 0), "ZeroAddress");
    await refuses(app.registerMyApp(payout, 4), "UnsupportedPeriod");

    await expect(app.registerMyApp(payout, Period.Monthly))
      .to.emit(hub, "AppRegistered")
      .withArgs(router, payout, Period.Monthly);
    expect(await hub.appOf(router)).to.deep.equal([payout.address, 0, Period.Monthly, 0, true, false]);
    await refuses(app.registerMyApp(payout, 0), "AlreadyRegistered");
  });

  it("passes an exact registration fee in ETH to an open treasury, and spares the owner", async () => {
    await expect(hub.setRegistrationFee(ETH, 5)).to.emit(hub, "RegistrationFeeSet").withArgs(ETH, 5);
    for (const value of [4, 6]) await refuses(app.registerMyApp(payout, 0, { value }), "RegistrationFeeMismatch");
    await treasury.setLocked(true);
    await refuses(app.registerMyApp(payout, 0, { value: 5 }), "ETHTransferFailed");
    await treasury.setLocked(false);

    await expect(app.registerMyApp(payout, 0, { value: 5 })).to.changeEtherBalance(treasury, 5);
    await expect(hub.ownerRegister(alice, payout, 0)).to.changeEtherBalance(treasury, 0);
  });

  it("takes a registration fee in an allowed token", async () => {
    await refuses(hub.setRegistrationFee(alice, 5), "FeeTokenNotERC20");
    await refuses(hub.setRegistrationFee(treasury, 5), "InvalidFeeToken");
    await hub.setRegistrationFee(token, 5);
    expect(await hub.registrationFee()).to.deep.equal([token.target, 5]);
    await fund(token, router, 5n, hub.target);

    await refuses(app.registerMyApp(payout, 0, { value: 5 }), "RegistrationFeeMismatch");
    await expect(app.registerMyApp(payout, 0)).to.changeTokenBalances(token, [router, treasury], [-5, 5]);
  });

  it("changes nothing for an app that is not registered", async () => {
    const calls = {
      updateMyPayout: [payout],
      updateMyPeriod: [0],
      deactivateMyApp: [],
      reactivateMyApp: [],
      setAppBps: [router, 1],
      setAppActive: [router, true],
      setAppBanned: [router, true],
    };
    for (const [name, args] of Object.entries(calls)) await refuses(hub[name](...args), "NotRegistered");
  });

  it("lets an app change its payout address and period", async () => {
    await register();
    await refuses(app.updateMyPayout(ZeroAddress), "ZeroAddress");
    await refuses(app.updateMyPeriod(4), "UnsupportedPeriod");

    await expect(app.updateMyPayout(alice)).to.emit(hub, "AppUpdated").withArgs(router, alice, 0, Period.None, true);
    await expect(app.updateMyPeriod(Period.Weekly))
      .to.emit(hub, "AppUpdated")
      .withArgs(router, alice, 0, Period.Weekly, true);
    expect(await hub.payoutOf(router)).to.equal(alice);
  });

  it("lets an app undo a deactivation, but not a ban", async () => {
    await register();
    await refuses(app.reactivateMyApp(), "AlreadyActive");
    await expect(app.deactivateMyApp()).to.emit(hub, "AppUpdated").withArgs(router, payout, 0, 0, false);
    await refuses(app.deactivateMyApp(), "NotActive");
    await expect(app.reactivateMyApp()).to.emit(hub, "AppUpdated").withArgs(router, payout, 0, 0, true);

    await expect(hub.setAppBanned(router, true)).to.emit(hub, "AppBanSet").withArgs(router, true);
    await refuses(app.reactivateMyApp(), "AppBanned");
    await refuses(hub.setAppActive(router, true), "AppBanned");
    await expect(hub.setAppBanned(router, false)).to.emit(hub, "AppUpdated").withArgs(router, payout, 0, 0, true);
  });

  it("allows a share of up to 100%", async () => {
    await register();
    await refuses(hub.setDefaultBps(10_001), "FeeTooHigh");
    await refuses(hub.setAppBps(router, 10_001), "FeeTooHigh");

    await expect(hub.setDefaultBps(10_000)).to.emit(hub, "DefaultBpsSet").withArgs(9500, 10_000);
    await expect(hub.setAppBps(router, 10_000)).to.emit(hub, "AppUpdated").withArgs(router, payout, 10_000, 0, true);
  });
});
