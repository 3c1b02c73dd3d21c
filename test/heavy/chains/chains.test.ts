// The product on nodes other than Hardhat's: anvil, and one where a new storage slot costs five times as much.
import { expect } from "chai";
import hre from "hardhat";
import { Direction, NFTBets, packOrder, SponsoredBets } from "../../../sdk";
import { words } from "../../support/subcontracts";
import { startAmsterdam } from "./amsterdamNode";
import { startAnvil } from "./anvil";
import { deployOn, ethers, usd } from "./stack";

const { ZeroAddress: ETH, MaxUint256, parseEther } = ethers;
const BURN_ALL_GAS = "0xfe";

for (const [name, start] of Object.entries({ anvil: startAnvil, "Glamsterdam's gas schedule": startAmsterdam }))
  describe(`On ${name}`, function () {
    this.timeout(600_000);
    const cleanUps = [];
    let s, maker;

    before(async () => {
      s = await deployOn(await start(), cleanUps);
      console.log(`    The deployment took ${s.deploymentGas.toLocaleString("en-US")} gas.`);
      maker = await s.account(100_000, "SBET");
    });
    after(async () => {
      for (const cleanUp of cleanUps.reverse()) await cleanUp();
    });

    it("pays a bet that was placed through a quote on a listed event", async () => {
      const [event, bettor] = [await s.listEvent(), await s.account(100)];
      await s.indexed();
      await s.api.postOrder(await event.offer(maker, 150));

      const bet = { matchId: event.matchId, token: s.token.target };
      const quote = await s.api.quoteBet({ ...bet, side: "long", amount: usd(100), taker: bettor.address });
      await s.mined(s.token.connect(bettor).approve(quote.approvalTarget, quote.maxCost));
      await s.api.send(bettor, quote.transaction);
      expect(await s.token.balanceOf(bettor)).to.equal(0);

      await event.homeWins();
      await s.mined(s.at("SBET", bettor).claim(bet.matchId, bet.token));
      expect(await s.token.balanceOf(bettor)).to.equal(usd(250));
      expect(await s.token.balanceOf(s.exchange.address)).to.equal(0);
    });

    if (start !== startAmsterdam) return;

    const post = async (path, body) => {
      const headers = { "content-type": "application/json", "x-api-key": "local" };
      const response = await fetch(s.url + path, { method: "POST", headers, body: JSON.stringify(body) });
      const answer = await response.json();
      expect(response.status, JSON.stringify(answer)).to.equal(200);
      return answer;
    };
    const withCode = async (address, code) => {
      await s.provider.send("hardhat_setCode", [address, code]);
      return address;
    };
    const storing = async (address) =>
      withCode(address, (await hre.artifacts.readArtifact("StoringReceiver")).deployedBytecode);
    /** Checks that a call succeeds with none of the limits from `from` up to `below`, in twelve steps. */
    async function expectNoSuccess(method, args, from: bigint, below: bigint) {
      for (let gasLimit = from; gasLimit < below; gasLimit += (below - from) / 12n + 1n) {
        const succeeded = await method.staticCall(...args, { gasLimit }).then(
          () => true,
          () => false,
        );
        expect(succeeded, `with ${gasLimit} gas`).to.equal(false);
      }
    }

    describe("the relayer's gas limit", () => {
      for (const protocol of ["V2", "V3"])
        it(`is enough for a first swap on ${protocol}, when it is given before the approval is mined`, async () => {
          const trader = await s.account(100);
          const weth = s.at("WETH");
          await s.indexed();
          const { quote } = await post("/uniswap/v1/quote", {
            ...{ swapper: trader.address, tokenIn: s.token.target, tokenOut: weth.target, protocols: [protocol] },
            ...{ tokenInChainId: 31337, tokenOutChainId: 31337, amount: `${usd(100)}`, type: "EXACT_INPUT" },
          });
          const { to, data, gasLimit } = (await post("/uniswap/v1/swap", { quote })).swap;

          await s.mined(s.token.connect(trader).approve(s.at("TokenTransferProxy"), usd(100)));
          await s.mined(trader.sendTransaction({ to, data, gasLimit }));
          expect(await weth.balanceOf(trader)).to.equal(BigInt(quote.output.amount));
        });

      it("is enough for a rebalance, and to pass over an optional trade that fails", async () => {
        const trader = await s.account(100);
        await s.indexed();
        const sells = [{ token: s.token.target, amount: `${usd(100)}`, isOptional: true }];
        const { response } = await post("/totle", { address: trader.address, sells });
        const call = { to: response.contractAddress, data: response.payload.data, gasLimit: response.gas.limit };

        await s.mined(trader.sendTransaction(call));
        expect(await s.token.balanceOf(trader)).to.equal(usd(100));

        await s.mined(s.token.connect(trader).approve(response.approvalTarget, usd(100)));
        await s.mined(trader.sendTransaction(call));
        expect(await s.token.balanceOf(trader)).to.equal(0);
      });
    });

    it("gives the swap to the next venue when one burns its gas", async () => {
      const [trader, router] = [await s.account(100, "TokenTransferProxy"), s.at("SwapAndBet")];
      const burner = await withCode(s.newWallet().address, BURN_ALL_GAS);
      await s.mined(router.setHandler(burner, true));
      const path = [s.token.target, s.at("WETH").target];
      const payload = ethers.AbiCoder.defaultAbiCoder().encode(["address[]", "uint24[]"], [path, []]);
      const orders = [
        [burner, MaxUint256, "0x"],
        [s.at("UniswapVenue").target, MaxUint256, payload],
      ];
      const swap = { tokenIn: path[0], amountIn: usd(100), minAmountOut: 1, orders, deadline: 2 ** 32, permit: "0x" };

      await s.mined(router.connect(trader).swapExactIn(swap, path[1], { gasLimit: 6_000_000 }));
      expect(await s.token.balanceOf(trader)).to.equal(0);
    });

    it("sponsors a first bet against ten new makers", async () => {
      const [event, bettor] = [await s.listEvent(), s.newWallet()];
      await s.mined(s.token.mint(bettor, usd(100)));
      const makers = [];
      while (makers.length < 10) makers.push(await s.account(20, "SBET"));
      await s.indexed();
      for (const each of makers) await s.api.postOrder(await event.offer(each, 15));

      const bets = await SponsoredBets.connect(s.deployment, bettor, s.api);
      const terms = { side: "long", amount: usd(100), maxPrice: 400_000_000n, maxRelayFee: 0n } as const;
      const { payout } = await bets.bet({ matchId: event.matchId, token: s.token.target, ...terms });
      expect(payout).to.equal(usd(250));
    });

    it("estimates a trade's gas to within a quarter, through the SDK", async () => {
      const taker = s.exchange.withRunner(await s.account(100, "SBET"));
      const trade = { orders: [await (await s.listEvent()).offer(maker, 15)], amount: usd(10) };

      const estimate = await taker.estimateTradeGas(trade);
      const { gasUsed } = (await taker.trade(trade)).receipt;
      expect(estimate).to.be.within(gasUsed, (gasUsed * 5n) / 4n);
    });

    it("delivers an NFT and a first balance of a token to a winner whose wallet stores its receipts", async () => {
      const [event, winner, loser] = [await s.listEvent(), await s.account(0), await s.account(100, "SBETNFT")];
      const [nfts, collection] = [await NFTBets.connect(s.deployment, winner), s.at("TestERC721")];
      await s.mined(collection.mint(winner, 1));
      await nfts.approveCollection(collection.target);
      const order = await nfts.makeOrder({
        ...{ matchId: event.matchId, token: s.token.target, amount: usd(100), direction: Direction.Long, expiry: 0 },
        nft: { collection: collection.target, id: 1 },
      });
      await nfts.withRunner(loser).take(order);
      await storing(winner.address);

      await event.homeWins();
      await nfts.withRunner(loser).settle(event.matchId);
      expect(await collection.ownerOf(1)).to.equal(winner.address);
      expect(await s.token.balanceOf(winner)).to.equal(usd(100));
    });

    it("[bound] pays a new account and a wallet that stores its receipts, after 32 that burn their gas", async () => {
      const treasury = s.at("SBETTreasury");
      const [burner, wallet] = [
        await withCode(s.newWallet().address, BURN_ALL_GAS),
        await storing(s.newWallet().address),
      ];
      const payees = [wallet, ...Array(32).fill(burner), s.newWallet().address, await storing(s.newWallet().address)];
      await s.mined(s.operator.sendTransaction({ to: treasury, value: parseEther("1") }));

      const [assets, amounts] = [payees.map(() => ETH), payees.map(() => 5)];
      await s.mined(treasury.batchWithdraw(assets, amounts, payees, { gasLimit: 16_777_216 }));
      for (const paid of [wallet, ...payees.slice(-2)]) expect(await s.provider.getBalance(paid)).to.equal(5);
      expect(await treasury.unpaid(ETH, burner)).to.equal(32 * 5);
    });

    it("fills an order or reverts, whatever the gas limit", async () => {
      const [event, taker] = [await s.listEvent(), await s.account(10, "SBET")];
      const order = packOrder(await event.offer(maker, 15));
      const [{ trade }, args] = [s.at("SBET", taker), [usd(10), 0, event.matchId, s.token, [order]]];

      await expectNoSuccess(trade, args, 60_000n, 240_000n);
      await s.mined(trade(...args));
      expect(await s.token.balanceOf(taker)).to.equal(0);
    });

    it("pushes a payout or reverts, whatever the gas limit", async () => {
      const [event, winner] = [await s.listEvent(), await s.account(10, "SBET")];
      await s.exchange.withRunner(winner).trade({ orders: [await event.offer(maker, 15)], amount: usd(10) });
      await event.homeWins();

      const [{ claimFor }, args] = [s.at("SBET"), [event.matchId, s.token, [winner]]];
      await expectNoSuccess(claimFor, args, 60_000n, 150_000n);
      await s.mined(claimFor(...args));
      expect(await s.token.balanceOf(winner)).to.equal(usd(25));
    });

    describe("an integrator's first fee", () => {
      let event, hub;
      before(async () => {
        [event, hub] = [await s.listEvent(), s.at("IntegratorHub")];
        await s.mined(s.at("SBETTreasury").setProtocolFeeBps(100));
      });

      const asSubContract = (order, integrator) => [
        words(order.matchId, order.token, ...packOrder(order)),
        words(usd(101), integrator),
      ];
      // The dearest way goes first, while the treasury's own books are empty too.
      for (const [way, callOf] of Object.entries({
        "through the gateway": (taker, order, integrator) => [
          s.at("OrderGateway", taker).participate,
          [s.at("BetOrders"), ...asSubContract(order, integrator)],
        ],
        "through BetOrders": (taker, order, integrator) => [
          s.at("BetOrders", taker).participate,
          asSubContract(order, integrator),
        ],
        "by tradeWith": (taker, order, integrator) => [
          s.at("SBET", taker).tradeWith,
          [usd(101), 0, order.matchId, order.token, [packOrder(order)], 1, integrator, taker],
        ],
      }))
        it(`is credited ${way}, and no lower gas limit passes it over`, async () => {
          const [taker, integrator] = [await s.account(101, "SBET", "TokenTransferProxy"), s.newWallet().address];
          await s.mined(hub.ownerRegister(integrator, integrator, 1));
          const [method, args] = callOf(taker, await event.offer(maker, 150), integrator);

          // The treasury notes the time of each fee. In the second of the last, an estimate misses that write.
          await s.provider.send("evm_increaseTime", [2]);
          const gasLimit = await method.estimateGas(...args);
          await expectNoSuccess(method, args, gasLimit / 3n, (gasLimit * 97n) / 100n);
          // Just past a transaction's cap, the excess pays for some of the storage, and hides its price.
          for (const high of [16_800_000, 17_000_000])
            expect(await method.staticCall(...args, { gasLimit: high })).not.to.equal(false);
          await s.mined(method(...args, { gasLimit }));
          expect(await hub.accruedOf(integrator, s.token)).to.equal(usd(1));
        });
    });
  });
