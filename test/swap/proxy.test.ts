import { expect } from "chai";
import { getCreateAddress, MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { FirmQuotes } from "../../sdk";
import { addressFor, atSecond, stub, times } from "../support/chain";
import { FAR, setUpSwaps } from "../support/swaps";

const { deployContract, getContractAt, getImpersonatedSigner } = hre.ethers;

describe("TokenTransferProxy", () => {
  let proxy, permit2, quotes, auctions, batches, coin, weth, solver, alice, bob, carol;
  beforeEach(async () => {
    ({ proxy, permit2, quotes, auctions, batches, coin, weth, solver, alice, bob, carol } = await setUpSwaps());
  });

  /** The proxy as one of its callers sees it. */
  async function asCaller(contract = proxy) {
    await hre.network.provider.send("hardhat_setBalance", [quotes.address, "0xffffffffffffffff"]);
    return contract.connect(await getImpersonatedSigner(quotes.address));
  }

  async function approveThroughPermit2(token, amount) {
    await fund(token, carol, 100n, permit2.target);
    await permit2.connect(carol).approve(token, proxy, amount, FAR);
  }

  it("lists its seven callers, padded with a zero", async () => {
    const names = [
      ...["RfqSettlement", "AuctionSettlement", "BatchSettlement"],
      ...["TokenOrders", "BetOrders", "Rebalancer", "SwapAndBet"],
    ];
    const callers = await Promise.all(names.map(async (name) => (await hre.deployments.get(name)).address));

    expect([...(await proxy.callers())]).to.deep.equal([...callers, ZeroAddress]);
  });

  it("obeys the three settlements, which all name it and the same WETH", async () => {
    for (const { contract } of [quotes, auctions, batches]) {
      expect(await proxy.isCaller(contract)).to.equal(true);
      expect([await contract.proxy(), await contract.weth()]).to.deep.equal([proxy.target, weth.target]);
    }
    expect(await proxy.permit2()).to.equal(permit2.target);
  });

  it("refuses everyone else, even its deployer and the tokens' owner", async () => {
    for (const account of [solver, alice])
      await expect(proxy.connect(account).transferFrom(coin, alice, bob, 1)).revertedWithCustomError(
        proxy,
        "NotACaller",
      );
    expect(await proxy.isCaller(ZeroAddress)).to.equal(false);
  });

  it("takes up to 8 callers, each a contract", async () => {
    const callers = await Promise.all(times(9, (i) => stub("returns nothing", addressFor(i))));
    const full = await deployContract("TokenTransferProxy", [permit2, callers.slice(0, 8)]);

    expect(await Promise.all(callers.map((caller) => full.isCaller(caller)))).to.deep.equal(times(9, (i) => i < 8));
    expect([...(await full.callers())]).to.deep.equal(times(8, addressFor));
    for (const list of [callers, [callers[0], alice], [ZeroAddress]])
      await expect(deployContract("TokenTransferProxy", [permit2, list])).revertedWithCustomError(
        proxy,
        "InvalidCallers",
      );
  });

  it("spends a direct approval first, then Permit2's, and never adds the two", async () => {
    await approveThroughPermit2(coin, 50);
    await coin.connect(carol).approve(proxy, 30);
    const caller = await asCaller();
    const left = async () => [await coin.allowance(carol, proxy), (await permit2.allowance(carol, coin, proxy))[0]];

    await expect(caller.transferFrom(coin, carol, bob, 51))
      .revertedWithCustomError(proxy, "TransferFailed")
      .withArgs(coin, carol, 51);
    await expect(caller.transferFrom(coin, carol, bob, 20)).changeTokenBalances(coin, [carol, bob], [-20, 20]);
    expect(await left()).to.deep.equal([10n, 50n]);
    await expect(caller.transferFrom(coin, carol, bob, 20)).changeTokenBalances(coin, [carol, bob], [-20, 20]);
    expect(await left()).to.deep.equal([10n, 30n]);
  });

  it("spends a Permit2 allowance up to its last second", async () => {
    await approveThroughPermit2(coin, 50);
    const caller = await asCaller();

    await atSecond(FAR);
    await expect(caller.transferFrom(coin, carol, bob, 1)).changeTokenBalance(coin, bob, 1);
    await expect(caller.transferFrom(coin, carol, bob, 1)).revertedWithCustomError(proxy, "TransferFailed");
  });

  for (const [answer, name] of [
    [1, "returns nothing"],
    [2, "returns false on failure"],
  ])
    it(`moves a token that ${name}, by either approval`, async () => {
      const odd = await deployContract("OddToken", [18]);
      await odd.setAnswer(answer);
      await fund(odd, alice, 100n, proxy.target);
      await approveThroughPermit2(odd, 200);
      const caller = await asCaller();

      for (const from of [alice, carol]) {
        await expect(caller.transferFrom(odd, from, bob, 101)).revertedWithCustomError(proxy, "TransferFailed");
        await expect(caller.transferFrom(odd, from, bob, 100)).changeTokenBalances(odd, [from, bob], [-100, 100]);
      }
    });

  it("reports no success for an amount past 160 bits, a token without code, or a missing Permit2", async () => {
    const nothing = addressFor("nothing");
    await approveThroughPermit2(coin, 50);
    await permit2.connect(carol).approve(nothing, proxy, 50, FAR);
    const withoutPermit2 = await deployContract("TokenTransferProxy", [nothing, [quotes.address]]);

    for (const [contract, token, amount] of [
      [proxy, coin, 2n ** 160n + 1n],
      [proxy, nothing, 1],
      [withoutPermit2, coin, 1],
    ])
      await expect((await asCaller(contract)).transferFrom(token, carol, bob, amount))
        .revertedWithCustomError(proxy, "TransferFailed")
        .withArgs(token, carol, amount);
  });

  it("does not serve a settlement that it was not deployed with", async () => {
    const stranger = await deployContract("RfqSettlement", [proxy, weth]);
    const quote = await (
      await FirmQuotes.connect(stranger.target, alice)
    ).sign({
      ...{ trader: bob.address, baseToken: coin.target, quoteToken: weth.target },
      ...{ baseTokenAmount: 1, quoteTokenAmount: 1, quoteExpiry: MaxUint256 },
    });

    await expect(stranger.connect(bob).tradeRFQT(quote)).revertedWithCustomError(proxy, "NotACaller");
  });

  it("cannot be left out of a settlement's wiring, and nor can WETH", async () => {
    for (const args of [
      [ZeroAddress, weth],
      [proxy, alice],
    ])
      await expect(deployContract("RfqSettlement", args)).revertedWithCustomError(quotes.contract, "InvalidWiring");
  });

  describe("ProxyDeployer", () => {
    it("deploys the proxy once, for its own deployer, at the address that it foretold", async () => {
      const deployer = await deployContract("ProxyDeployer");
      const foretold = getCreateAddress({ from: deployer.target, nonce: 1 });
      expect(await deployer.proxy()).to.equal(foretold);

      await expect(deployer.connect(alice).deploy(permit2, [])).revertedWithCustomError(deployer, "NotDeployer");
      await expect(deployer.deploy(permit2, [alice])).revertedWithCustomError(proxy, "InvalidCallers");
      await deployer.deploy(permit2, [coin]);

      expect(await (await getContractAt("TokenTransferProxy", foretold)).isCaller(coin)).to.equal(true);
      await expect(deployer.deploy(permit2, [coin])).revertedWithCustomError(deployer, "AlreadyDeployed");
    });
  });
});
