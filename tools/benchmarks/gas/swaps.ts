import type { HardhatEthersSigner } from "@nomicfoundation/hardhat-ethers/signers";
import { id, parseEther } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployOnce } from "../../../scripts/deploying/steps";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { connectSwaps, type LocalSwaps } from "../../../scripts/local/swaps";
import { batch, fusion, FusionOrder } from "../../../sdk";
import { TestToken__factory } from "../../../typechain-types";
import { FAR_FUTURE, type GasFigures, gasOf, type Suite } from "./scenario";

const AMOUNT = parseEther("100");
const AUCTION_START = 3_900_000_000n;

interface Desk extends LocalSwaps {
  alice: HardhatEthersSigner;
  bob: HardhatEthersSigner;
  /** The two tokens. */
  a: string;
  b: string;
}

/** Two tokens of 18 decimals. Every account, and the solver's executor, holds some of each. */
async function openDesk(hre: HardhatRuntimeEnvironment): Promise<Desk> {
  const { accounts, token18 } = await deployLocally(hre);
  const [solver, alice, bob] = accounts;
  const swaps = await connectSwaps(hre);
  const second = await deployOnce(hre, "SecondToken", [], await hre.deployments.getArtifact("TestToken18"));
  for (const token of [token18, TestToken__factory.connect(second, solver)]) {
    for (const account of [alice, bob]) await fund(token, account, 10n * AMOUNT, swaps.approvals.address);
    await token.mint(await swaps.batches.contract.executorOf(solver), AMOUNT);
  }
  return { ...swaps, alice, bob, a: await token18.getAddress(), b: second };
}

async function quote({ quotes, alice, bob, a, b }: Desk, nonce: number): Promise<number> {
  const signed = await quotes.withRunner(alice).sign({
    ...{ trader: bob.address, baseToken: a, quoteToken: b, baseTokenAmount: AMOUNT, quoteTokenAmount: AMOUNT },
    ...{ quoteExpiry: FAR_FUTURE, nonce, txid: id(`quote ${nonce}`) },
  });
  return gasOf(quotes.contract.connect(bob).tradeRFQT(signed));
}

/** Halfway along a curve with one point, by the one whitelisted resolver. */
async function auction(hre: HardhatRuntimeEnvironment, { auctions, alice, bob, a, b }: Desk): Promise<number> {
  const [settlement, maker, resolver, makerAsset, takerAsset] = [
    auctions.address,
    alice.address,
    bob.address,
    a,
    b,
  ].map((text) => new fusion.Address(text));
  const curve = { duration: 180n, initialRateBump: 50_000, points: [{ coefficient: 20_000, delay: 12 }] };
  const order = FusionOrder.new(
    settlement,
    { maker, makerAsset, takerAsset, makingAmount: AMOUNT, takingAmount: AMOUNT, salt: BigInt(id("salt")) >> 192n },
    {
      auction: new fusion.AuctionDetails({ ...curve, startTime: AUCTION_START }),
      whitelist: fusion.Whitelist.new(AUCTION_START, [{ address: resolver, allowFrom: AUCTION_START }]),
    },
  );
  const signature = await auctions.withRunner(alice).sign(order);
  await hre.network.provider.send("evm_setNextBlockTimestamp", [Number(AUCTION_START) + 90]);
  const { receipt } = await auctions.withRunner(bob).fill(order, { signature, maxTakingAmount: 2n * AMOUNT });
  return Number(receipt.gasUsed);
}

async function batchOfTwo({ batches, alice, bob, a, b }: Desk): Promise<number> {
  const encoder = new batch.SettlementEncoder();
  for (const [owner, sellToken, buyToken] of [[alice, a, b] as const, [bob, b, a] as const]) {
    const order = {
      ...{ sellToken, buyToken, sellAmount: AMOUNT, buyAmount: AMOUNT, validTo: FAR_FUTURE, appData: 0, feeAmount: 0 },
      ...{ kind: batch.OrderKind.SELL, partiallyFillable: false },
    };
    encoder.encodeTrade(order, await batches.withRunner(owner).sign(order));
  }
  return Number((await batches.settle(encoder.encodedSettlement({ [a]: 1, [b]: 1 }))).gasUsed);
}

export const swapSuite: Suite = async (hre): Promise<GasFigures> => {
  const desk = await openDesk(hre);
  return {
    "rfq first": await quote(desk, 1_800_000_000_000),
    "rfq repeat": await quote(desk, 1_800_000_000_001),
    auction: await auction(hre, desk),
    "batch of 2": await batchOfTwo(desk),
  };
};
