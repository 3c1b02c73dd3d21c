import { expect } from "chai";
import { eq } from "drizzle-orm";
import { toQuantity } from "ethers";
import hre from "hardhat";
import { sponsored } from "../../../relayer/src/store/schema";
import { usd } from "../../support/markets";
import { short } from "../../support/orders";
import { eventually } from "../../support/relayer";
import { setUpSponsor } from "../../support/sponsor";

describe("Relayer: a sponsored transaction that is stuck", () => {
  const node = hre.network.provider;
  let f;
  before(async () => (f = await setUpSponsor(10n ** 20n, { SBET_STUCK_MS: "500" })));
  after(async () => {
    await node.send("evm_setAutomine", [true]);
    await f.stack.close();
  });

  it("is signed again for a higher fee, mined once, and charged at what it cost", async () => {
    const book = await f.newBook();
    await book.post(f.alice, short(0.4, usd(100)));
    const bettor = await f.newBettor(10);
    const signed = await f.signBet(bettor, book, usd(4));
    await f.relayer.parts.sponsor.work();
    const [{ budget }, count] = [await f.api.sponsor(), await f.sponsor.getNonce()];

    await node.send("evm_setAutomine", [false]);
    const first = await f.api.relayBet(signed);
    const last = await eventually(async () => {
      await node.send("hardhat_setNextBlockBaseFeePerGas", [toQuantity(100n * 10n ** 9n)]);
      await node.send("evm_mine");
      const relayed = await f.api.relayBet(signed);
      expect(relayed.status).to.equal("mined");
      return relayed;
    });

    expect(last.hash).not.to.equal(first.hash);
    expect(await f.sponsor.getNonce()).to.equal(count + 1);
    const { fee } = await hre.ethers.provider.getTransactionReceipt(last.hash);
    expect((await f.api.sponsor()).budget.weiSpent - budget.weiSpent).to.equal(fee - 10n ** 15n);
  });

  it("is followed by the SDK to its new hash", async () => {
    await node.send("evm_setAutomine", [true]);
    const book = await f.newBook();
    await book.post(f.alice, short(0.4, usd(100)));
    const [bettor, count] = [await f.newBettor(10), await f.sponsor.getNonce()];
    await node.send("evm_setAutomine", [false]);

    const betting = bettor.bet(book, { amount: usd(4) });
    await eventually(async () =>
      expect(await f.relayer.parts.db.$count(sponsored, eq(sponsored.status, "pending"))).to.equal(1),
    );
    await eventually(async () => {
      await node.send("hardhat_setNextBlockBaseFeePerGas", [toQuantity(1_000n * 10n ** 9n)]);
      await node.send("evm_mine");
      expect(await f.sponsor.getNonce()).to.equal(count + 1);
    });

    expect((await betting).receipt.gasPrice).to.be.above(1_000n * 10n ** 9n);
  });
});
