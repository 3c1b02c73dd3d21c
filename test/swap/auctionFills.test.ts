import { mine, setNextBlockBaseFeePerGas, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, dataLength, dataSlice, MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { fusion } from "../../sdk";
import {
  addressOf,
  argsOf,
  deployUniswap,
  GWEI,
  INTEGRATOR,
  overwrite,
  PROTOCOL,
  RECEIVER,
  setUpAuctions,
  withExtension,
} from "../support/auctions";
import { addressFor, atSecond, times } from "../support/chain";
import { failureOf } from "../support/errors";
import { reads } from "../support/modules";
import { deploySafe } from "../support/safe";
import { ONE_TRANSACTION } from "../support/treasury";

describe("AuctionSettlement: fills", () => {
  let auctions, approvals, settlement, proxy, weth, sell, buy, maker, taker, rival, stranger, start;
  let create, sign, fill, hashOf, fails, emits;
  beforeEach(async () => {
    const s = await setUpAuctions();
    ({ auctions, approvals, settlement, proxy, weth, sell, buy, maker, taker, rival, stranger, start } = s);
    ({ create, sign, fill, hashOf, fails, emits } = s);
  });
  const fills = (order, options, making, taking) =>
    emits(fill(order, options), "OrderFilled", hashOf(order), options.by ?? taker, making, taking);
  const leaves = (order, amount) => reads(auctions.remaining(order), amount);
  const cancel = (order, by = maker) => settlement.connect(by).cancelOrder(order.build());

  describe("price", () => {
    for (const [elapsed, price] of [
      [-1n, 2_200],
      [0n, 2_200],
      [1n, 2_198],
      [99n, 2_002],
      [100n, 2_000],
    ])
      it(`swaps 1,000 for ${price} at ${elapsed} s`, async () => {
        const order = create();
        await atSecond(start + elapsed);
        const tx = await fill(order);
        await emits(tx, "OrderFilled", hashOf(order), taker, 1_000, price);
        await expect(tx).to.changeTokenBalances(sell, [maker, taker], [-1_000, 1_000]);
        await expect(tx).to.changeTokenBalances(buy, [maker, taker], [price, -price]);
      });

    it("quotes and returns the present amounts", async () => {
      const order = create();
      await time.increaseTo(start + 50n);
      await reads(settlement.getTakingAmount(...argsOf(order), taker, 500), 1_050);
      await reads(
        settlement.connect(taker).fillOrder.staticCall(...argsOf(order), await sign(order), 500, 1_050, "0x"),
        [500, 1_050],
      );
    });

    it("keeps to the taker's limit", async () => {
      await fails(fill(create(), { max: 2_199 }), "TakingAmountTooHigh", 2_200);
      await fills(create(), { max: 2_200 }, 1_000, 2_200);
    });

    it("rounds against the taker, and refuses a fill of nothing", async () => {
      // A floor of 0.001 becomes 1, and 1.1 becomes 2.
      await fills(create({ taking: 1n }), { amount: 1 }, 1, 2);
      await fails(fill(create(), { amount: 0 }), "ZeroAmount");
    });

    it("takes the gas bump off at the block's base fee", async () => {
      const order = create({ curve: { gasCost: { gasBumpEstimate: 100_000n, gasPriceEstimate: 1_000n } } });
      await setNextBlockBaseFeePerGas(3n * GWEI);
      // 10%, less 1% for each gwei.
      await fills(order, { overrides: { gasPrice: 9n * GWEI } }, 1_000, 2_140);
    });

    it("fills in the deadline's second, and not after", async () => {
      const order = create();
      await atSecond(start + 112n);
      await fills(order, { amount: 100 }, 100, 200);
      await fails(fill(order), "OrderExpired");
    });

    it("refuses a trait that means nothing here, but lets those for Permit2 and an extension pass", async () => {
      const base = create();
      // Without it, these orders would share a nonce.
      const multipleFills = 1n << 254n;
      const withBit = (bit) =>
        fusion.FusionOrder.fromDataAndExtension(
          { ...base.build(), makerTraits: `${multipleFills | (1n << BigInt(bit))}` },
          base.extension,
        );

      // Both ends of each gap: below the expiry, above the nonce, and between the flags.
      for (const bit of [0, 79, 160, 245, 250, 253]) await fails(fill(withBit(bit)), "UnknownTraits");
      for (const bit of [119, 120, 159, 247, 248, 249, 254, 255]) await fills(withBit(bit), {}, 1_000, 2_200);
    });

    it("never expires an order whose expiry is zero", async () => {
      const base = create();
      const order = fusion.FusionOrder.fromDataAndExtension({ ...base.build(), makerTraits: "0" }, base.extension);
      await atSecond(start + 10n ** 8n);
      expect(order.isExpiredAt(start + 10n ** 8n)).to.be.false;
      await fills(order, {}, 1_000, 2_000);
    });

    it("pays a named receiver, but not the settlement", async () => {
      await expect(fill(create({ receiver: RECEIVER }))).to.changeTokenBalances(buy, [RECEIVER, maker], [2_200, 0]);
      await fails(fill(create({ receiver: settlement })), "InvalidRecipient");
    });
  });

  describe("priority fee", () => {
    // 1% for each gwei above 2, with no auction.
    const priced = (startBlock = 0n, curve = { initialRateBump: 0 }) =>
      create({ curve, priority: { startBlock, baselinePriorityFee: 2n * GWEI, bumpPerGwei: 100_000n } });

    for (const [tip, price] of [
      [0n, 2_000],
      [2n * GWEI, 2_000],
      [(5n * GWEI) / 2n, 2_010],
      [7n * GWEI, 2_100],
    ])
      it(`asks ${price} at a priority fee of ${tip} wei`, async () => {
        const order = priced();
        expect(order.calcTakingAmount(addressOf(taker), 1_000n, start, GWEI, tip)).to.equal(price);
        await setNextBlockBaseFeePerGas(GWEI);
        await fills(order, { overrides: { maxPriorityFeePerGas: tip, maxFeePerGas: 50n * GWEI } }, 1_000, price);
      });

    it("adds to the curve's bump", async () => {
      const order = priced(0n, {});
      await reads(
        settlement.getAmountsAt(...argsOf(order), taker, 1_000, start + 50n, 0, 5n * GWEI),
        [2_160, 2_160, 0, 0],
      );
    });

    it("opens in its start block", async () => {
      const order = priced(BigInt(await time.latestBlock()) + 3n);
      const options = { overrides: { maxPriorityFeePerGas: 0, maxFeePerGas: 50n * GWEI, gasLimit: 500_000 } };
      await mine();
      await fails(fill(order, options), "ResolverNotAllowed");
      await fills(order, options, 1_000, 2_000);
    });
  });

  describe("fees", () => {
    const FEES = { integrator: 100, share: 6_000, resolver: 200, discount: 5_000 };
    // The floor is 10,000, and the auction's price 11,000.
    const charged = (terms) =>
      create({
        taking: 10_000n,
        resolvers: [
          [taker, 0],
          [ZeroAddress, 0],
        ],
        ...terms,
      });
    const pays = (order, by, amounts, amount) =>
      expect(fill(order, { by, amount })).to.changeTokenBalances(
        buy,
        [by, maker, INTEGRATOR, PROTOCOL, settlement],
        [...amounts, 0],
      );

    it("adds both fees to the price, and splits the integrator's with the protocol", () =>
      pays(charged({ fees: FEES }), rival, [-11_330, 11_000, 66, 44 + 220]));

    it("halves the resolver fee for a taker that is listed by name", () =>
      pays(charged({ fees: FEES }), taker, [-11_220, 11_000, 66, 44 + 110]));

    it("pays either fee alone", async () => {
      await pays(charged({ fees: { integrator: 1_000 } }), taker, [-12_100, 11_000, 1_100, 0]);
      await pays(charged({ fees: { resolver: 1_000 } }), taker, [-12_100, 11_000, 0, 1_100]);
    });

    it("takes a share of what passes the estimate, in proportion to the fill", async () => {
      const order = charged({ fees: { resolver: 0 }, surplus: { estimate: 10_600n, share: 2_500 } });
      await pays(order, taker, [-5_500, 5_450, 0, (5_500 - 5_300) / 4], 500);
      await atSecond(start + 40n);
      await pays(order, taker, [-5_300, 5_300, 0, 0], 500);
    });
  });

  describe("whitelist", () => {
    const listed = (...resolvers) => create({ opens: start, resolvers });
    const opensAt = async (order, by, second) => {
      await atSecond(second - 1n);
      await fails(fill(order, { by, overrides: { gasLimit: 500_000 } }), "ResolverNotAllowed");
      await atSecond(second);
      await expect(fill(order, { by, amount: 100 })).to.changeTokenBalance(sell, by, 100);
    };

    it("admits each resolver from its own second, and never a stranger", async () => {
      const order = listed([rival, 30], [taker, 10]);
      await opensAt(order, taker, start + 10n);
      await opensAt(order, rival, start + 30n);
      await atSecond(start + 112n);
      await fails(fill(order, { by: stranger }), "ResolverNotAllowed");
    });

    it("admits anyone from the start of an empty list", () => opensAt(listed(), taker, start));

    it("admits anyone from the zero address's second, even one that is named for later", async () => {
      await opensAt(listed([ZeroAddress, 10]), rival, start + 10n);
      await opensAt(listed([ZeroAddress, 20], [taker, 50]), taker, start + 20n);
    });

    it("[bound] fills past 255 points for the last of 255 resolvers", async () => {
      const points = times(255, (index) => ({ coefficient: 1_000_000 - (index + 1) * 1_000, delay: 1 }));
      const resolvers = [...times(254, (index) => [addressFor(index), 0]), [taker, 1]];
      const order = create({
        curve: { duration: 355n, points },
        resolvers,
        taking: 40_000n,
        fees: { resolver: 100, discount: 10_000 },
      });
      // Halfway from the last point's 7.45% to the floor.
      await atSecond(start + 305n);
      await fills(order, { overrides: ONE_TRANSACTION }, 1_000, 41_490);
    });
  });

  describe("sizes and nonces", () => {
    const whole = (nonce, terms) => create({ extra: { allowPartialFills: false, nonce }, ...terms });
    const single = (nonce) => create({ extra: { allowMultipleFills: false, nonce } });

    it("fills in parts, cuts the last to what is left, and then closes", async () => {
      const order = create();
      await fills(order, { amount: 300 }, 300, 660);
      await leaves(order, 700);
      await fills(order, { by: rival, amount: MaxUint256 }, 700, 1_540);
      await leaves(order, 0);
      await fails(fill(order), "OrderClosed");
    });

    it("fills all or nothing without partial fills", async () => {
      const order = whole(1n);
      await fails(fill(order, { amount: 999 }), "PartialFillNotAllowed");
      await fills(order, { amount: 1_001 }, 1_000, 2_200);
      await fails(fill(order), "OrderClosed");
    });

    it("closes after a first part without multiple fills", async () => {
      const order = single(1n);
      await fills(order, { amount: 100 }, 100, 220);
      await leaves(order, 0);
      await fails(fill(order), "OrderClosed");
    });

    for (const [name, close] of [
      ["fill", (order) => fill(order)],
      ["cancellation", (order) => cancel(order)],
    ])
      it(`lets a ${name} close only the same maker's single-fill orders of that nonce`, async () => {
        const nonce = 2n ** 40n - 1n;
        await close(whole(nonce));
        await fails(fill(single(nonce)), "OrderClosed");
        for (const order of [
          whole(nonce - 1n),
          whole(nonce - 256n),
          whole(nonce, { maker: rival }),
          create({ extra: { nonce } }),
        ])
          await leaves(order, 1_000);
      });

    it("lets only the maker cancel, which ends what is left of that order alone", async () => {
      const order = create();
      await fill(order, { amount: 300 });
      await fails(cancel(order, stranger), "NotMaker");
      await emits(cancel(order), "OrderCancelled", hashOf(order));
      await expect(cancel(order)).to.not.emit(settlement, "OrderRefunded");
      await fails(fill(order), "OrderClosed");
      await leaves(order, 0);
      await leaves(create(), 1_000);
    });
  });

  describe("signatures", () => {
    it("refuses one that is missing, a stranger's, or for another chain or settlement", async () => {
      const order = create();
      const { domain, types, message } = order.getTypedData(31337);
      const signFor = (changes, by = maker) =>
        by.signTypedData({ ...domain, ...changes }, { Order: types.Order }, message);
      for (const signature of [
        "0x",
        await signFor({}, stranger),
        await signFor({ chainId: 1 }),
        await signFor({ verifyingContract: proxy.target }),
      ])
        await fails(fill(order, { signature }), "InvalidOrderSignature");
    });

    it("covers every field", async () => {
      const order = create();
      const [[struct, bytes], signature] = [argsOf(order), await sign(order)];
      for (const [field, value] of Object.entries(struct)) {
        const changed = { ...struct, [field]: value.startsWith("0x") ? rival.address : BigInt(value) + 1n };
        await fails(
          settlement.connect(taker).fillOrder(changed, bytes, signature, 1, MaxUint256, "0x"),
          "InvalidOrderSignature",
        );
      }
    });

    it("does not let a taker skip the signature by marking the order as funded in ETH", () =>
      fails(fill(create({ native: true }), { signature: "0x" }), "OrderClosed"));

    it("fills for a Safe on its threshold of signatures or its approval, until it cancels", async () => {
      const owners = [maker, stranger].sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));
      const safe = await deploySafe(owners, 2);
      await sell.mint(safe.address, 1_000);
      await safe.execute(sell, "approve", [proxy.target, 1_000]);
      const order = create({ maker: safe });
      const signatures = await Promise.all(owners.map((owner) => safe.signDigest(owner, hashOf(order))));

      for (const signature of ["0x", signatures[0]]) await fails(fill(order, { signature }), "InvalidOrderSignature");
      await expect(fill(order, { signature: concat(signatures), amount: 100 })).to.changeTokenBalance(
        buy,
        safe.address,
        220,
      );
      await safe.approveDigest(hashOf(order));
      await expect(fill(order, { signature: "0x", amount: 100 })).to.changeTokenBalance(sell, safe.address, -100);
      await safe.execute(settlement, "cancelOrder", [order.build()]);
      await fails(fill(order, { signature: "0x" }), "OrderClosed");
    });
  });

  describe("extensions that the SDK would not write", () => {
    const amountsOf = (order, bytes, at = start) =>
      settlement.getAmountsAt(...withExtension(order, bytes), taker, 1_000, at, 0, 0);

    it("refuses one that the salt does not commit to", async () => {
      const [order, cheaper] = [create(), create({ curve: { initialRateBump: 0 } }).extension.encode()];
      await fails(
        settlement.fillOrder(order.build(), cheaper, await sign(order), 1, MaxUint256, "0x"),
        "InvalidExtension",
      );
      await fails(settlement.getTakingAmount(order.build(), cheaper, taker, 1), "InvalidExtension");
    });

    it("refuses one that is empty, or a byte short in any section", async () => {
      await fails(amountsOf(create(), "0x"), "InvalidExtension");
      for (const terms of [
        {},
        { curve: { points: [{ coefficient: 1, delay: 1 }] } },
        { resolvers: [[taker, 0]] },
        { fees: { resolver: 1 } },
        { priority: { startBlock: 0n, baselinePriorityFee: 0n, bumpPerGwei: 0n } },
      ]) {
        const bytes = create(terms).extension.encode();
        await fails(amountsOf(create(), dataSlice(bytes, 0, dataLength(bytes) - 1)), "InvalidExtension");
      }
    });

    it("holds a point down to the starting price", async () => {
      const order = create({ curve: { points: [{ coefficient: 0, delay: 10 }] } });
      await reads(
        amountsOf(order, overwrite(order.extension.encode(), 24, 3, 5_000_000), start + 10n),
        [2_200, 2_200, 0, 0],
      );
    });

    it("leaves the receiver the floor when the estimate is below it", async () => {
      const order = create({ fees: { resolver: 0 }, surplus: { estimate: 2_000n, share: 10_000 } });
      await reads(amountsOf(order, overwrite(order.extension.encode(), 24 + 47, 32, 0)), [2_200, 2_000, 0, 200]);
    });

    it("refuses fees above 10%, percentages above 100, and fees for nobody", async () => {
      const order = create({ fees: { integrator: 1_000, resolver: 1_000 } });
      const bytes = order.extension.encode();
      await reads(amountsOf(order, bytes), [2_640, 2_200, 220, 220]);
      // Each field's offset within the fees, its size, and a value.
      for (const [offset, size, value] of [
        [0, 20, 0],
        [20, 20, 0],
        [40, 2, 1_001],
        [42, 1, 101],
        [43, 2, 1_001],
        [45, 1, 101],
        [46, 1, 101],
      ])
        await fails(amountsOf(order, overwrite(bytes, 24 + offset, size, value)), "InvalidFees");
    });
  });

  describe("approvals", () => {
    const permitFor = (token) => ({ token: token.target, amount: 1_000, deadline: start + 112n });

    it("submits the maker's ERC-2612 permit with the first fill", async () => {
      const token = await deployUniswap("ERC20", maker, 1_000);
      const permit = await approvals.withRunner(maker).signPermit(permitFor(token));
      const order = create({ sell: token, fees: { resolver: 100 }, extra: { permit } });
      await expect(fill(order, { amount: 400 })).to.changeTokenBalance(token, taker, 400);
      await reads(token.allowance(maker, proxy), 600);
      await expect(fill(order)).to.changeTokenBalance(token, taker, 600);
    });

    it("fills although somebody has already submitted the permit", async () => {
      const token = await deployUniswap("ERC20", maker, 1_000);
      const permit = await approvals.withRunner(maker).signPermit(permitFor(token));
      await proxy.connect(stranger).permit(token, maker, permit);
      await expect(fill(create({ sell: token, extra: { permit } }))).to.changeTokenBalance(token, taker, 1_000);
    });

    it("draws on Permit2 for the maker and the taker", async () => {
      for (const [account, token] of [
        [maker, sell],
        [taker, buy],
      ]) {
        await approvals.withRunner(account).approve(token.target, 0);
        await approvals.withRunner(account).approve(token.target, "unlimited", "permit2");
      }
      const takers = await approvals.withRunner(taker).signPermit2({ ...permitFor(buy), amount: 2_200 });
      await proxy.permit(buy, taker, takers);
      const permit = await approvals.withRunner(maker).signPermit2(permitFor(sell));
      const order = create({ extra: { permit, enablePermit2: true } });

      await expect(fill(order, { amount: 400 })).to.changeTokenBalance(sell, taker, 400);
      await expect(fill(order)).to.changeTokenBalance(buy, maker, 1_320);
      await reads(approvals.allowance(sell.target, maker.address), { direct: 0n, viaPermit2: 0n });
    });

    it("fails if either side cannot pay", async () => {
      await expect(fill(create(), { by: stranger }))
        .to.be.revertedWithCustomError(proxy, "TransferFailed")
        .withArgs(buy, stranger, 2_200);
      await expect(fill(create({ making: 10_001n })))
        .to.be.revertedWithCustomError(proxy, "TransferFailed")
        .withArgs(sell, maker, 10_001);
    });

    it("trades a token that returns nothing", async () => {
      const odd = await hre.ethers.deployContract("OddToken", [6]);
      await fund(odd, taker, 2_200n, proxy.target);
      await odd.setAnswer(1);
      await expect(fill(create({ buy: odd }))).to.changeTokenBalance(odd, maker, 2_200);
    });
  });

  describe("through the SDK", () => {
    it("signs, fills a part and then the rest, and reports the amounts", async () => {
      const order = create();
      const [client, signature] = [auctions.withRunner(taker), await sign(order)];
      expect(await client.fill(order, { signature, makingAmount: 400, maxTakingAmount: 880 })).to.include({
        makingAmount: 400n,
        takingAmount: 880n,
      });
      expect(await client.fill(order, { signature, maxTakingAmount: 2_200 })).to.include({
        makingAmount: 600n,
        takingAmount: 1_320n,
      });
    });

    it("cancels, and names the contract's errors", async () => {
      const order = create();
      const terms = { signature: await sign(order), maxTakingAmount: 1 };
      expect(await failureOf(auctions.fill(order, terms))).to.deep.include({
        errorName: "TakingAmountTooHigh",
        args: [2_200n],
      });
      expect(
        await failureOf(auctions.withRunner(stranger).fill(order, { ...terms, maxTakingAmount: 2_200 })),
      ).to.include({ errorName: "TransferFailed" });
      expect(await failureOf(auctions.cancel(order))).to.include({ errorName: "NotMaker" });
      await auctions.withRunner(maker).cancel(order);
      expect(await failureOf(auctions.fill(order, terms))).to.include({ errorName: "OrderClosed" });
    });

    it("refuses another settlement's order in every method", async () => {
      for (const method of ["sign", "fund", "fill", "remaining", "cancel", "refund"])
        expect(
          await failureOf(auctions[method](create({ settlement: weth }), { maxTakingAmount: 1 })),
          method,
        ).to.include({ code: "INVALID_INPUT", field: "order" });
    });

    it("refuses a bad signature, size or limit", async () => {
      for (const [field, value] of [
        ["signature", "0x1"],
        ["makingAmount", 0],
        ["maxTakingAmount", undefined],
      ])
        expect(await failureOf(auctions.fill(create(), { maxTakingAmount: 1, [field]: value }))).to.include({
          code: "INVALID_INPUT",
          field,
        });
    });
  });
});
