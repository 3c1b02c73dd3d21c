import { expect } from "chai";
import hre from "hardhat";
import { deployLocally } from "../../../scripts/local/deployment";
import * as sdk from "../../../sdk";
import { addressFor } from "../../support/chain";
import { failureOf } from "../../support/errors";

describe("SDK: deploying", () => {
  it("gives an exchange that its treasury knows, with the tokens and the fee", async () => {
    const { accounts, token6 } = await deployLocally(hre);
    const token = await token6.getAddress();

    const deployment = await sdk.deployExchange(accounts[3], {
      tokens: [token, token.toLowerCase()],
      protocolFeeBps: 30,
    });

    const { contract, address } = await sdk.Exchange.connect(deployment, accounts[3]);
    const treasury = sdk.SBETTreasury__factory.connect(await contract.treasury(), accounts[3]);
    expect([await contract.owner(), await treasury.exchange()]).to.deep.equal([accounts[3].address, address]);
    expect([await treasury.protocolFeeBps(), ...(await treasury.getAllowedTokens())]).to.deep.equal([30n, token]);
  });

  it("sends nothing for a token with no code, or a fee past the limit", async () => {
    const [signer] = await hre.ethers.getSigners();
    const nonce = await signer.getNonce();

    expect(await failureOf(sdk.deployExchange(signer, { tokens: [addressFor("nothing")] }))).to.include({
      field: "tokens",
    });
    expect(await failureOf(sdk.deployExchange(signer, { tokens: [], protocolFeeBps: 1_001 }))).to.include({
      field: "protocolFeeBps",
    });
    expect(await signer.getNonce()).to.equal(nonce);
  });

  it("has a factory for each of the project's deployed contracts", async () => {
    await deployLocally(hre);
    const ours = Object.keys(await hre.deployments.all()).filter(
      (name) => !/^(WETH|UniswapV[23].*|UniversalRouter|TestFeed)$/.test(name),
    );

    expect(sdk).to.include.keys(ours.map((name) => `${name}__factory`));
    expect(ours).to.have.length.above(30);
  });
});
