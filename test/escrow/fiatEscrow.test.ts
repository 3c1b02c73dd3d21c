import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, TypedDataEncoder, ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { CONSENT_TYPES, escrowDomain } from "../../sdk";
import { addressFor, atSecond, secondOf, stub, times } from "../support/chain";
import { failureOf } from "../support/errors";
import { openEscrow, refused } from "../support/escrow";
import { setUpExchange } from "../support/exchange";
import { deploySafe } from "../support/safe";

describe("FiatEscrow", () => {
  let world, token, seller, buyer, resolver, stranger, escrow, end, domain, consent, submit, request, start;
  before(async () => {
    world = await setUpExchange({ odd: true });
    ({ token, stranger } = world);
    [seller, buyer, resolver] = world.accounts.slice(10);
    ({ escrow, end, domain, consent, submit, request } = await openEscrow(token, seller, buyer, resolver));
    start = await takeSnapshot();
  });
  afterEach(() => start.restore());

  const fails = (call, error, ...args) => refused(escrow, call, error, ...args);
  const complete = (to = buyer) => escrow.connect(buyer).completeExchange(1, to);
  const deploy = (depositor, window, resolvers) =>
    hre.ethers.deployContract("FiatEscrow", [depositor, token, end, window, resolvers, ""]);
  /** Starts request 1 and refutes it. Gives the last second for a ruling. */
  const dispute = async () => {
    await request();
    return (await secondOf(escrow.refuteExchange(1))) + 30 * DAY;
  };

  it("takes a newcomer from a bank transfer to a bet, and to its winnings", async () => {
    const { sbet, alice, matchId, order, take, settle } = world;
    expect(await token.balanceOf(buyer)).to.equal(0);
    await request();
    await time.increase(DAY + 1);
    await complete();

    await token.connect(buyer).approve(sbet, 600);
    await take(buyer, 600, await order(alice));
    await settle(0);
    await sbet.connect(buyer).claim(matchId, token);

    expect(await token.balanceOf(buyer)).to.equal(600 + 400);
  });

  describe("terms", () => {
    it("shows and logs what it was deployed with", async () => {
      expect([await escrow.getExchangeType(), await escrow.getRefutationWindow()]).to.deep.equal([1, DAY]);
      expect([await escrow.isDisputeResolver(resolver), await escrow.isDisputeResolver(seller)]).to.deep.equal([
        true,
        false,
      ]);
      await expect(escrow.deploymentTransaction()).to.emit(escrow, "DisputeResolverSet").withArgs(resolver, true);
    });

    it("[bound] has 1 to 16 resolvers, none of them the depositor or nobody", async () => {
      expect(
        await (
          await deploy(
            seller,
            DAY,
            times(16, (index) => addressFor(index)),
          )
        ).isDisputeResolver(addressFor(15)),
      ).to.equal(true);
      for (const count of [0, 17])
        await expect(
          deploy(
            seller,
            DAY,
            times(count, (index) => addressFor(index)),
          ),
        ).to.be.revertedWithCustomError(escrow, "FiatEscrowInvalidResolvers");
      for (const account of [seller, ZeroAddress])
        await fails(deploy(seller, DAY, [account]), "InvalidAccount", account);
    });

    it("keeps the depositor's functions from everyone else", async () => {
      await request();
      for (const method of ["deposit", "setExchangeWindow", "revokeConsent", "refuteExchange"])
        for (const caller of [buyer, resolver])
          await fails(escrow.connect(caller)[method](1), "UnauthorizedDepositor", caller, seller);
    });
  });

  describe("consent", () => {
    it("starts a request and locks its value", async () => {
      const tx = await request();
      const now = await secondOf(tx);

      await expect(tx).to.emit(escrow, "ExchangeCommenced").withArgs(1, buyer, token, 600);
      await expect(tx).to.emit(escrow, "ConsentUsed").withArgs(1, id("EUR 6 by transfer"));
      expect(await escrow.getExchangeRequest(1)).to.deep.equal([buyer.address, 600, now, false]);
      expect(await escrow.getRequestDeadlines(1)).to.deep.equal([now + DAY, 0]);
      await fails(request({ requestId: 2, value: 401 }), "InsufficientBalance", 400, 401);
      await request({ requestId: 2, value: 400 });
      expect(await escrow.getDepositUnderExchange()).to.equal(1000);
    });

    it("must be the depositor's, for these terms, this escrow and this chain", async () => {
      const signed = await consent();
      const changes = { value: 601, requestId: 2, paymentTerms: id("nothing"), deadline: end };
      const forged = [
        ...Object.entries(changes).map(([field, value]) => ({
          ...signed,
          consent: { ...signed.consent, [field]: value },
        })),
        { ...signed, signature: (await consent({ requester: stranger.address })).signature },
        { ...signed, signature: "0x" },
        await consent({}, buyer),
        await consent({}, seller, escrowDomain(1, escrow.target)),
        await consent({}, seller, escrowDomain(domain.chainId, token.target)),
      ];

      for (const attempt of forged)
        await expect(submit(attempt)).to.be.revertedWithCustomError(escrow, "FiatEscrowInvalidConsent");
    });

    it("serves only its requester, who cannot be a resolver", async () => {
      await fails(submit(await consent(), stranger), "UnauthorizedRequester", stranger, buyer);
      await fails(submit(await consent({ requester: resolver.address }), resolver), "InvalidAccount", resolver);
    });

    it("lasts to its deadline, and to the end of the exchange window", async () => {
      await atSecond(end - 10);
      await request({ value: 1, deadline: end - 10 });
      await expect(request({ requestId: 2, deadline: end - 10 })).to.be.revertedWithCustomError(
        escrow,
        "FiatEscrowConsentExpired",
      );
      await atSecond(end);
      await request({ requestId: 2 });
      await atSecond(end + 1);
      await fails(request({ requestId: 3, value: 1 }), "InactiveExchangeWindow", end, end + 1);
    });

    it("can be revoked until it is used", async () => {
      await expect(escrow.revokeConsent(2)).to.emit(escrow, "ConsentRevoked").withArgs(2);
      await fails(request({ requestId: 2 }), "InvalidExchangeRequest", 2);
      await request();
      await fails(escrow.revokeConsent(1), "InvalidExchangeRequest", 1);
    });

    it("comes from a Safe that is the depositor, by a signature or on chain", async () => {
      const safe = await deploySafe([seller], 1);
      const held = await deploy(safe.address, DAY, [resolver]);
      await token.mint(safe.address, 1000);
      await safe.execute(token, "approve", [held.target, 1000]);
      await safe.execute(held, "deposit", [1000]);
      const [first, second] = [(await consent()).consent, (await consent({ requestId: 2, value: 1 })).consent];
      const digest = (terms) => TypedDataEncoder.hash(escrowDomain(domain.chainId, held.target), CONSENT_TYPES, terms);

      await held.connect(buyer).initiateExchange(first, await safe.signDigest(seller, digest(first)));
      await expect(held.connect(buyer).initiateExchange(second, "0x")).to.be.revertedWithCustomError(
        held,
        "FiatEscrowInvalidConsent",
      );
      await safe.approveDigest(digest(second));
      await held.connect(buyer).initiateExchange(second, "0x");
      await time.increaseTo(end);

      await expect(held.connect(buyer).completeExchange(1, buyer)).to.changeTokenBalance(token, buyer, 600);
      await expect(safe.execute(held, "withdraw", [token.target, safe.address, 399])).to.changeTokenBalance(
        token,
        safe.address,
        399,
      );
    });

    it("is not signed by the SDK with a wrong field, which it names", async () => {
      for (const [field, value] of Object.entries({
        requester: "0x12",
        value: 0,
        requestId: -1,
        paymentTerms: " ",
        deadline: 0.5,
      }))
        expect(await failureOf(consent({ [field]: value }))).to.include({ field });
    });
  });

  describe("requests", () => {
    it("pays once, from the second after the refutation window", async () => {
      const refuteBy = (await secondOf(request())) + DAY;
      await atSecond(refuteBy);
      await fails(complete(), "ActiveRefutationWindow", refuteBy, refuteBy);

      await atSecond(refuteBy + 1);
      const tx = await complete();

      await expect(tx).to.emit(escrow, "ExchangeCompleted").withArgs(1, buyer, token, 600);
      await expect(tx).to.changeTokenBalances(token, [escrow, buyer], [-600, 600]);
      expect([await escrow.balanceOf(seller, token.target), await escrow.getDepositUnderExchange()]).to.deep.equal([
        400, 0,
      ]);
      expect(await escrow.getExchangeRequest(1)).to.deep.equal([ZeroAddress, 0, 0, false]);
      await fails(complete(), "InvalidExchangeRequest", 1);
    });

    it("pays elsewhere for a requester that the token refuses", async () => {
      await request();
      await time.increase(DAY + 1);
      await token.setBlocked(buyer, true);

      await fails(complete(), "TransferFailed", escrow, buyer, 600);
      await expect(complete(stranger)).to.changeTokenBalance(token, stranger, 600);
    });

    it("lets only the requester complete or cancel", async () => {
      await request();
      await fails(escrow.completeExchange(1, seller), "UnauthorizedRequester", seller, buyer);
      await fails(escrow.cancelExchange(1), "UnauthorizedRequester", seller, buyer);
    });

    for (const state of ["open", "refuted"])
      it(`frees a cancelled request that was ${state}, but not its id`, async () => {
        await (state === "open" ? request() : dispute());

        await expect(escrow.connect(buyer).cancelExchange(1)).to.emit(escrow, "ExchangeNullified").withArgs(buyer, 1);

        expect([await escrow.getDepositUnderExchange(), await escrow.isRequestIdUsed(1)]).to.deep.equal([0, true]);
        await fails(request(), "InvalidExchangeRequest", 1);
      });

    it("knows no request that has not started", async () => {
      for (const method of ["refuteExchange", "nullifyRefutation", "nullifyExchange", "cancelExchange"])
        await fails(escrow[method](1), "InvalidExchangeRequest", 1);
    });

    it("keeps what is under exchange from withdrawal and transfer, after the window too", async () => {
      await request();
      await time.increaseTo(end);

      await fails(escrow.withdraw(token, seller, 401), "InsufficientBalance", 400, 401);
      await fails(escrow.safeTransferFrom(seller, stranger, token.target, 401, "0x"), "InsufficientBalance", 400, 401);
      await fails(
        escrow.safeBatchTransferFrom(seller, stranger, [token.target, token.target], [400, 1], "0x"),
        "InsufficientBalance",
        400,
        401,
      );
      await escrow.withdraw(token, seller, 400);
      await expect(complete()).to.changeTokenBalance(token, buyer, 600);
    });
  });

  describe("releases", () => {
    const release = (caller) => escrow.connect(caller).releaseExchange(1);
    const receipts = () => Promise.all([seller, buyer].map((holder) => escrow.balanceOf(holder, token.target)));

    for (const state of ["open", "refuted"])
      it(`let the depositor pay a request that is ${state} at once, and only once`, async () => {
        await (state === "open" ? request() : dispute());

        const tx = await release(seller);

        await expect(tx).to.emit(escrow, "ExchangeCompleted").withArgs(1, buyer, token, 600);
        await expect(tx).to.emit(escrow, "ExchangeReleased").withArgs(1, seller, true);
        await expect(tx).to.changeTokenBalances(token, [escrow, buyer], [-600, 600]);
        expect([...(await receipts()), await escrow.getDepositUnderExchange()]).to.deep.equal([400, 0, 0]);
        for (const again of [() => release(seller), complete]) await fails(again(), "InvalidExchangeRequest", 1);
      });

    it("let anyone pay a vanished requester, from the second after the refutation window", async () => {
      const refuteBy = (await secondOf(request())) + DAY;
      await atSecond(refuteBy);
      await fails(release(stranger), "ActiveRefutationWindow", refuteBy, refuteBy);

      await atSecond(refuteBy + 1);

      await expect(release(stranger)).to.changeTokenBalances(token, [buyer, stranger], [600, 0]);
    });

    it("of a refuted request wait for a ruling, unless they are the depositor's", async () => {
      await dispute();
      await time.increase(2 * DAY);
      for (const caller of [buyer, resolver, stranger]) await fails(release(caller), "InvalidRefutationStatus", 1);

      await escrow.connect(resolver).nullifyRefutation(1);

      await expect(release(stranger)).to.changeTokenBalance(token, buyer, 600);
    });

    for (const [answer, way] of [
      [0, "reverting"],
      [2, "returning false"],
    ])
      it(`give receipts to a requester that the token refuses by ${way}`, async () => {
        await request();
        await token.setAnswer(answer);
        await token.setBlocked(buyer, true);

        await expect(release(seller)).to.emit(escrow, "ExchangeReleased").withArgs(1, seller, false);

        expect([...(await receipts()), await escrow.getDepositUnderExchange()]).to.deep.equal([400, 600, 0]);
        await expect(escrow.connect(buyer).withdraw(token, stranger, 600)).to.changeTokenBalance(token, stranger, 600);
      });

    it("do not depend on the requester accepting receipts", async () => {
      await request();
      await token.setBlocked(buyer, true);
      await stub("reverts", buyer.address);

      await release(seller);

      expect(await receipts()).to.deep.equal([400, 600]);
    });

    it("refuse a token's call back into another release", async () => {
      await request();
      await request({ requestId: 2, value: 400 });
      await time.increase(DAY + 1);
      await token.callOnNextTransfer(escrow, escrow.interface.encodeFunctionData("releaseExchange", [2]));

      await expect(release(stranger))
        .to.emit(token, "CalledBack")
        .withArgs(false, id("ReentrancyGuardReentrantCall()").slice(0, 10));
    });
  });

  describe("disputes", () => {
    it("can start in the window's last second, and then hold the payment", async () => {
      const refuteBy = (await secondOf(request())) + DAY;
      await atSecond(refuteBy);

      await expect(escrow.refuteExchange(1)).to.emit(escrow, "ExchangeRefuted").withArgs(seller, 1);

      expect((await escrow.getExchangeRequest(1)).refuted).to.equal(true);
      expect(await escrow.getRequestDeadlines(1)).to.deep.equal([refuteBy, refuteBy + 30 * DAY]);
      await fails(complete(), "InvalidRefutationStatus", 1);
      await fails(escrow.refuteExchange(1), "InvalidRefutationStatus", 1);
    });

    it("cannot start a second later, and without one there is no ruling", async () => {
      const refuteBy = (await secondOf(request())) + DAY;
      await atSecond(refuteBy + 1);

      await fails(escrow.refuteExchange(1), "InactiveRefutationWindow", refuteBy, refuteBy + 1);
      for (const method of ["nullifyRefutation", "nullifyExchange"])
        await fails(escrow.connect(resolver)[method](1), "InvalidRefutationStatus", 1);
    });

    it("end in payment at once, with no second refutation, if a resolver rules for the requester", async () => {
      await dispute();
      await fails(escrow.connect(buyer).nullifyRefutation(1), "UnauthorizedResolver", buyer);

      await expect(escrow.connect(resolver).nullifyRefutation(1))
        .to.emit(escrow, "RefutationNullified")
        .withArgs(resolver, 1);

      await fails(escrow.refuteExchange(1), "InactiveRefutationWindow");
      await expect(complete()).to.changeTokenBalance(token, buyer, 600);
    });

    it("free the deposit if a resolver rules for the depositor", async () => {
      await dispute();

      await expect(escrow.connect(resolver).nullifyExchange(1))
        .to.emit(escrow, "ExchangeNullified")
        .withArgs(resolver, 1);

      expect(await escrow.getDepositUnderExchange()).to.equal(0);
      await fails(complete(), "InvalidExchangeRequest", 1);
    });

    it("can be ruled on in the last second of the 30 days", async () => {
      await atSecond(await dispute());

      await expect(escrow.connect(resolver).nullifyRefutation(1)).to.emit(escrow, "RefutationNullified");
    });

    it("can be conceded, but not ruled for the requester, after that", async () => {
      const ruleBy = await dispute();
      await atSecond(ruleBy + 1);

      await fails(escrow.connect(resolver).nullifyRefutation(1), "RulingOverdue", ruleBy);
      await escrow.nullifyRefutation(1);
      await expect(complete()).to.changeTokenBalance(token, buyer, 600);
    });

    for (const [day, lastDay] of [
      [1, 40],
      [20, 50],
    ])
      it(`wait for a ruling until day ${lastDay} if they start on day ${day} of a 40-day window`, async () => {
        const slow = await openEscrow(token, seller, buyer, resolver, 40 * DAY);
        const requested = await secondOf(slow.request());
        const ruleBy = requested + lastDay * DAY;
        await atSecond(requested + day * DAY);
        await slow.escrow.refuteExchange(1);
        expect(await slow.escrow.getRequestDeadlines(1)).to.deep.equal([requested + 40 * DAY, ruleBy]);

        await atSecond(ruleBy);
        await fails(slow.escrow.nullifyExchange(1), "UnauthorizedResolver", seller);
        await atSecond(ruleBy + 1);
        await expect(slow.escrow.nullifyExchange(1)).to.emit(slow.escrow, "ExchangeNullified");
      });

    it("can be closed by anyone once the 30 days have passed", async () => {
      const ruleBy = await dispute();
      await atSecond(ruleBy);
      await fails(escrow.nullifyExchange(1), "UnauthorizedResolver", seller);

      await atSecond(ruleBy + 1);
      await escrow.connect(stranger).nullifyExchange(1);

      await expect(escrow.withdraw(token, seller, 1000)).to.changeTokenBalance(token, seller, 1000);
    });
  });
});
