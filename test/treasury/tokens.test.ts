import { expect } from "chai";
import { id, ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { addressFor, stub, times } from "../support/chain";

describe("SBETTreasury tokens and fee", () => {
  let treasury, exchange, token6, token18, alice;
  beforeEach(async () => {
    ({
      treasury,
      exchange,
      token6,
      token18,
      accounts: [, alice],
    } = await deployLocally(hre));
  });

  const newToken = (label) => stub("returns nothing", addressFor(label));

  it("starts locally with the test tokens, no fee and the exchange", async () => {
    expect(await treasury.isTreasury()).to.be.true;
    expect(await treasury.getAllowedTokens()).to.deep.equal([token6.target, token18.target]);
    expect(await treasury.protocolFeeBps()).to.equal(0);
    expect(await treasury.exchange()).to.equal(exchange.address);
  });

  it("removes a token and adds it again", async () => {
    await expect(treasury.removeAllowedToken(token6)).to.emit(treasury, "AllowedTokenRemoved").withArgs(token6);
    expect(await treasury.isTokenAllowed(token6)).to.be.false;
    expect(await treasury.getAllowedTokens()).to.deep.equal([token18.target]);

    await expect(treasury.addAllowedToken(token6)).to.emit(treasury, "AllowedTokenAdded").withArgs(token6);
    expect(await treasury.isTokenAllowed(token6)).to.be.true;
  });

  it("refuses to add the zero address, a plain account or a listed token", async () => {
    for (const [token, error] of [
      [ZeroAddress, "ZeroAddressNotAccepted"],
      [alice, "InvalidAddress"],
      [token6, "TokenAlreadyAllowed"],
    ]) {
      await expect(treasury.addAllowedToken(token)).to.be.revertedWithCustomError(treasury, error);
    }
  });

  it("refuses to remove a token that is not listed", async () => {
    await expect(treasury.removeAllowedToken(alice))
      .to.be.revertedWithCustomError(treasury, "TokenNotAllowed")
      .withArgs(alice);
  });

  it("lists at most 100 tokens, and frees a place on removal", async () => {
    for (let count = 2; count < 100; count++) await treasury.addAllowedToken(await newToken(count));
    const extra = await newToken("extra");

    await expect(treasury.addAllowedToken(extra)).to.be.revertedWithCustomError(treasury, "TokenAddFailed");
    await treasury.removeAllowedToken(token6);
    await treasury.addAllowedToken(extra);
    expect(await treasury.getAllowedTokens()).to.have.length(100);
    expect(await treasury.MAX_ALLOWED_TOKENS()).to.equal(100);
  });

  it("says which of up to 100 tokens are allowed", async () => {
    const tokens = (length) => times(length, (index) => (index === 1 ? token6 : addressFor(index)));

    expect(await treasury.areTokensAllowed(tokens(100))).to.deep.equal(times(100, (index) => index === 1));
    await expect(treasury.areTokensAllowed(tokens(101))).to.be.revertedWithCustomError(treasury, "BatchSizeTooLarge");
  });

  it("sets a fee of up to 10%", async () => {
    await treasury.setProtocolFeeBps(25);

    await expect(treasury.setProtocolFeeBps(1000)).to.emit(treasury, "ProtocolFeeBpsSet").withArgs(25, 1000);
    await expect(treasury.setProtocolFeeBps(1001)).to.be.revertedWithCustomError(treasury, "BpsTooHigh");
    expect([await treasury.protocolFeeBps(), await treasury.MAX_PROTOCOL_FEE_BPS()]).to.deep.equal([1000, 1000]);
  });

  it("gives anyone the trade terms, and promises notice only to the exchange", async () => {
    await treasury.setProtocolFeeBps(25);
    const termsFor = (from, token) => treasury.connect(hre.ethers.provider).tradeTerms(token, { from });

    expect(await termsFor(exchange.address, token6)).to.deep.equal([true, 25, true]);
    expect(await termsFor(alice.address, alice)).to.deep.equal([false, 25, false]);
  });

  it("names no exchange, and then one again", async () => {
    for (const address of [ZeroAddress, exchange.address]) {
      await expect(treasury.setExchange(address)).to.emit(treasury, "ExchangeSet").withArgs(address);
      expect(await treasury.exchange()).to.equal(address);
    }
  });

  it("refuses an exchange that would not take its notices", async () => {
    for (const address of [alice, token6]) await expect(treasury.setExchange(address)).to.be.reverted;
  });

  it("keeps the list to the token manager, and the fee and the exchange to the admin", async () => {
    for (const [name, method, argument] of [
      ["TOKEN_MANAGER_ROLE", "removeAllowedToken", token6],
      ["TOKEN_MANAGER_ROLE", "addAllowedToken", token6],
      ["ADMIN_ROLE", "setProtocolFeeBps", 25],
      ["ADMIN_ROLE", "setExchange", ZeroAddress],
    ]) {
      const call = () => treasury.connect(alice)[method](argument);
      await expect(call(), method)
        .to.be.revertedWithCustomError(treasury, "AccessControlUnauthorizedAccount")
        .withArgs(alice, id(name));

      await treasury.grantRole(id(name), alice);
      await expect(call(), method).not.to.be.reverted;
      await treasury.revokeRole(id(name), alice);
    }
  });
});
