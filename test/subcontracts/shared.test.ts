import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, toBeHex } from "ethers";
import fc from "fast-check";
import hre from "hardhat";
import { parseArguments } from "../../sdk";
import { addressFor, atSecond, stub, STUBS } from "../support/chain";
import { START } from "../support/exchange";
import { deploySafe } from "../support/safe";
import { setUpSubContract, words } from "../support/subcontracts";

const ROUTES = {
  directly: ({ sub, bob }) => [sub.connect(bob), []],
  "through the gateway": ({ sub, gateway, bob }) => [gateway.connect(bob), [sub]],
};

const STATES = ["funded", "poor", "little approved", "partly filled", "filled", "cancelled", "expired", "forged"];
const SCENARIOS = fc
  .sample(fc.tuple(fc.integer({ min: 100, max: 99_999 }), fc.integer({ min: 100, max: 99_999 }), fc.nat(99)), {
    seed: 7,
    numRuns: 2 * STATES.length,
    unbiased: true,
  })
  .map(([gives, asks, funds], index) => ({ gives, asks, funds, state: STATES[index % STATES.length] }));

for (const name of ["TokenOrders", "BetOrders"])
  for (const [route, connect] of Object.entries(ROUTES))
    describe(`${name} as a SubContract, ${route}`, () => {
      let world, sub, token, payToken, alice, bob, offer, takerData, entry, prefix, start;
      before(async () => {
        world = await setUpSubContract(name, { odd: true });
        ({ sub, token, payToken, alice, bob, offer, takerData } = world);
        [entry, prefix] = connect(world);
        start = await takeSnapshot();
      });
      afterEach(() => start.restore());

      const ask = async (data, overrides = {}) => [
        await entry.isValid(...prefix, data, overrides),
        await entry.amountRemaining(...prefix, data, overrides),
      ];
      const participate = (data, amount, overrides = {}) =>
        entry.participate(...prefix, data, takerData(amount), overrides);
      const succeeds = (data, amount) => entry.participate.staticCall(...prefix, data, takerData(amount));
      const holdings = () =>
        Promise.all([token, payToken].flatMap((held) => [alice, bob, sub].map((owner) => held.balanceOf(owner))));

      async function expectNoTrace(data, taken = takerData(600)) {
        const before = [await holdings(), await ask(data)];
        expect(await entry.participate.staticCall(...prefix, data, taken)).to.equal(false);
        expect((await (await entry.participate(...prefix, data, taken)).wait()).logs).to.deep.equal([]);
        expect([await holdings(), await ask(data)]).to.deep.equal(before);
      }

      it("lists its arguments as JSON, one for each word", async () => {
        const lists = [await entry.makerArguments(...prefix), await entry.takerArguments(...prefix)];

        expect(lists.map((list) => JSON.parse(list))).to.deep.equal(lists.map(parseArguments));
        expect(lists.map((list) => JSON.parse(list).length)).to.deep.equal([
          (await offer()).data.length,
          takerData(1).length,
        ]);
      });

      it("fills in parts at the caller's cost, and never for more than is left", async () => {
        const { data } = await offer();
        expect(await ask(data)).to.deep.equal([true, 400]);

        await expect(participate(data, 150)).to.changeTokenBalance(token, alice, -100);
        expect(await ask(data)).to.deep.equal([true, 300]);

        await expect(participate(data, 5000)).to.changeTokenBalances(payToken, [bob, sub], [-450, 0]);
        expect(await ask(data)).to.deep.equal([false, 0]);
      });

      it("is valid exactly when a funded fill succeeds, which takes what was said to remain", async () => {
        const valid = new Set();
        for (const { gives, asks, funds, state } of SCENARIOS) {
          const expiry = (await time.latest()) + 1000;
          const order = await offer({ gives, asks, expiry });
          const { data } = order;
          if (state === "poor") await token.connect(alice).transfer(world.owner, START - BigInt(funds));
          if (state === "little approved") await token.connect(alice).approve(world.spender, funds);
          if (state === "partly filled") await world.fill(order, asks >> 1);
          if (state === "filled") await world.fill(order, 2 * asks);
          if (state === "cancelled") await world.cancel(order);
          if (state === "expired") await time.increaseTo(expiry + 1);
          if (state === "forged") data[3] = toBeHex(BigInt(data[3]) + 1n, 32);

          const [isValid, remaining] = await ask(data);
          const label = JSON.stringify({ gives, asks, funds, state });
          expect([await succeeds(data, 2 * asks), remaining > 0], label).to.deep.equal([isValid, isValid]);
          if (isValid) {
            await expect(participate(data, 2 * asks), label).to.changeTokenBalance(token, alice, -remaining);
            valid.add(state);
          }
          await start.restore();
        }
        expect([...valid]).to.have.members(["funded", "poor", "little approved", "partly filled"]);
      });

      it("is valid in its last second, and not in the next", async () => {
        const expiry = (await time.latest()) + 100;
        const { data } = await offer({ expiry });

        await atSecond(expiry);
        await expect(participate(data, 150)).to.changeTokenBalance(token, alice, -100);
        expect(await ask(data)).to.deep.equal([true, 300]);
        await time.increaseTo(expiry + 1);
        expect(await ask(data)).to.deep.equal([false, 0]);
      });

      it("calls garbage invalid, without reverting", async () => {
        const { data } = await offer();
        const noise = fc.array(fc.bigInt(0n, MaxUint256), { minLength: data.length, maxLength: data.length });
        const stubs = await Promise.all(Object.keys(STUBS).map((behaviour) => stub(behaviour)));
        const garbage = [
          ...[[], data.slice(1), [...data, data[0]], data.map(() => toBeHex(0, 32))],
          ...data.map((_, index) => data.with(index, toBeHex(MaxUint256))),
          ...[addressFor("no code"), ...stubs].map((address) => data.with(1, toBeHex(address, 32))),
          ...fc.sample(noise, { seed: 7, numRuns: 4 }).map((values) => words(...values)),
        ];

        for (const list of garbage) expect(await ask(list), String(list)).to.deep.equal([false, 0]);
      });

      const FAILURES = {
        "the taker has approved nothing": () => payToken.connect(bob).approve(world.proxy, 0),
        "the maker has approved nothing": () => token.connect(alice).approve(world.spender, 0),
        "the token refuses the maker, after the taker has paid": () => token.setBlocked(alice, true),
      };
      for (const [cause, arrange] of Object.entries(FAILURES))
        it(`returns false and changes nothing when ${cause}`, async () => {
          const { data } = await offer();
          await arrange();

          await expectNoTrace(data);
        });

      it("returns false and changes nothing for a zero amount or a malformed list", async () => {
        const { data } = await offer();

        await expectNoTrace(data, takerData(0));
        await expectNoTrace(data, []);
        await expectNoTrace(data.slice(1));
      });

      it("[gas] fills when sent with the node's gas estimate, and reverts when starved", async () => {
        const { data } = await offer();
        const gasLimit = await entry.participate.estimateGas(...prefix, data, takerData(600));

        await expect(participate(data, 600, { gasLimit: gasLimit / 2n })).to.be.revertedWithCustomError(
          entry,
          "InsufficientGas",
        );
        await expect(participate(data, 600, { gasLimit })).to.changeTokenBalance(token, alice, -400);
      });

      it("takes the taker's funds through Permit2", async () => {
        await payToken.connect(bob).approve(world.proxy, 0);
        await payToken.connect(bob).approve(world.permit2, 600);
        await world.permit2.connect(bob).approve(payToken, world.proxy, 600, (await time.latest()) + 100);

        await expect(participate((await offer()).data, 600)).to.changeTokenBalance(payToken, bob, -600);
      });

      it("fills in a token that returns nothing", async () => {
        await token.setAnswer(1);

        await expect(participate((await offer()).data, 600)).to.changeTokenBalance(token, alice, -400);
      });

      it("fills a Safe's order once the Safe has approved it", async () => {
        const safe = await deploySafe([world.carol, world.dave], 2);
        await token.mint(safe.address, 400);
        await safe.execute(token, "approve", [world.spender, 400]);
        const { data, digest } = await offer({ maker: safe.address });
        expect(await ask(data)).to.deep.equal([false, 0]);

        await safe.approveDigest(digest);

        expect(await ask(data)).to.deep.equal([true, 400]);
        await expect(participate(data, 600)).to.changeTokenBalance(token, safe.address, -400);
      });

      it("refuses a token's call back into a fill", async () => {
        const { data } = await offer();
        await token.callOnNextTransfer(
          sub,
          sub.interface.encodeFunctionData("participateOrRevert", [data, takerData(150)]),
        );

        await expect(participate(data, 150))
          .to.emit(token, "CalledBack")
          .withArgs(false, hre.ethers.id("ReentrancyGuardReentrantCall()").slice(0, 10));
      });
    });
