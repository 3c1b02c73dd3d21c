import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { saleTypedData } from "../../sdk";
import { COST, setUpMarkets, usd, wad } from "../support/markets";

describe("PredictionAMM: sales by signature", () => {
  let f;
  beforeEach(async () => {
    f = await setUpMarkets();
    await f.open();
    await f.buy(f.alice, 1, 100);
  });
  /** The purchase rounded up, and the sale rounds down. */
  const PROCEEDS = COST - 1n;

  const sign = async (saleChanges = {}, relayChanges = {}, signer = f.alice) => {
    const deadline = BigInt(await time.latest()) + 600n;
    const sale = {
      marketId: 0n,
      outcomeIndex: 1,
      shares: wad(100),
      minPayout: 0n,
      maxDeferred: 0n,
      deadline,
      ...saleChanges,
    };
    const relay = {
      account: f.alice.address,
      sender: f.stranger.address,
      relayFee: usd(1),
      nonce: 7n,
      ...relayChanges,
    };
    return [sale, relay, await signer.signTypedData(...saleTypedData(31337, f.amm.target, sale, relay))];
  };
  const send = (signed, from = f.stranger) => f.amm.connect(from).sellSigned(...signed);

  it("pays the sender its fee out of the proceeds, once", async () => {
    const signed = await sign({ minPayout: PROCEEDS });
    const tx = send(signed);
    await expect(tx).to.changeTokenBalances(
      f.token,
      [f.alice, f.stranger, f.amm],
      [PROCEEDS - usd(1), usd(1), -PROCEEDS],
    );
    await expect(tx).to.emit(f.amm, "SharesSold").withArgs(0, 1, f.alice, wad(100), PROCEEDS);
    await expect(tx)
      .to.emit(f.amm, "RelayFeePaid")
      .withArgs(f.alice, f.token, await f.market.getOutcomeMatchId(0, 1), f.stranger, usd(1));
    await f.buy(f.alice, 1, 100);
    await f.refuses(send(signed), "RelayNonceUsed");
  });

  it("refuses whatever the holder did not sign for", async () => {
    const [sale, relay, signature] = await sign();
    await f.refuses(send([sale, { ...relay, relayFee: usd(2) }, signature]), "NotSignedByAccount");
    await f.refuses(send(await sign({}, {}, f.bob)), "NotSignedByAccount");
    await f.refuses(send(await sign(), f.bob), "NotNamedSender");
    await f.refuses(send(await sign({ deadline: await time.latest() })), "SaleExpired");
    await f.refuses(send(await sign({ minPayout: PROCEEDS + 1n })), "PayoutBelowMinPayout");
    await f.refuses(send(await sign({}, { relayFee: PROCEEDS + 1n })), "RelayFeeAboveProceeds");
  });

  it("takes a sale in its deadline's own second", async () => {
    const signed = await sign();
    await time.setNextBlockTimestamp(signed[0].deadline);
    await expect(send(signed)).to.emit(f.amm, "SharesSold");
  });

  it("defers profit to the holder, if it signed for that", async () => {
    await f.buy(f.bob, 1, 5_000);
    await f.buy(f.carol, 0, 5_100);
    await f.sell(f.bob, 1, 5_000);
    const { deferred } = await f.amm.previewSell(0, 0, wad(5_100), f.carol);
    const whole = (maxDeferred) =>
      sign({ outcomeIndex: 0, shares: wad(5_100), maxDeferred }, { account: f.carol.address }, f.carol);
    await f.refuses(send(await whole(deferred - 1n)), "TooMuchDeferred");
    await expect(send(await whole(deferred)))
      .to.emit(f.amm, "ProfitDeferred")
      .withArgs(0, f.carol, deferred);
  });
});
