import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, parseUnits } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { toCompact } from "../../sdk";
import { MARKET_RESULT_TYPES, VERDICT_TYPES } from "../../sdk/markets/market";
import { times } from "./chain";

/** Whole shares, or `b`, at 18 decimals. */
export const wad = (amount) => parseUnits(String(amount), 18);

/** Whole tokens at 6 decimals. */
export const usd = (amount) => parseUnits(String(amount), 6);

export const labels = (count) => times(count, (index) => `Outcome ${index}`);

/** The dispute bond, in wei. */
export const BOND = 5_000n;

/** What 100 shares cost in a fresh binary pool with b = 100: 100 ln((e + 1) / 2) = 62.0114506958, rounded up. */
export const COST = 62_011_451n;

/**
 * The real deploy steps, with a funded creator and three funded traders, on a fresh chain. Two of three graders
 * answer, and the owner is the council. The helpers act on market 0 unless told otherwise.
 */
export async function setUpMarkets({ decimals = 6, odd = false } = {}) {
  const local = await deployLocally(hre);
  const { contract: market, amm, domain } = local.markets;
  const [owner, creator, alice, bob, carol, stranger] = local.accounts;
  const graders = local.accounts.slice(6, 9);

  const token = odd ? await hre.ethers.deployContract("OddToken", [decimals]) : local[`token${decimals}`];
  await fund(token, creator, 2n ** 140n, market.target, amm.target);
  for (const trader of [alice, bob, carol]) await fund(token, trader, 2n ** 140n, amm.target);
  await market.setDisputeBond(BOND);

  const closesAt = (await time.latest()) + 10 * DAY;
  const expiresAt = closesAt + 10 * DAY;
  const params = (fields = {}) => ({
    ...{ question: "Will it rain?", outcomeLabels: ["Yes", "No"], category: "Weather", resolutionSource: "The gauge" },
    ...{ resolutionTime: closesAt, expiryTime: expiresAt, token: token.target, creatorFeeBps: 0, initialLiquidity: 0 },
    ...{ graders: graders.map((grader) => grader.address), graderQuorum: 2, graderFee: 0 },
    ...fields,
  });
  const create = (fields = {}, overrides = {}) => market.connect(creator).createMarket(params(fields), overrides);

  const sign = (signers, types, message, changes) =>
    Promise.all(
      signers.map(async (signer) => toCompact(await signer.signTypedData({ ...domain, ...changes }, types, message))),
    );
  const signResult = (winningOutcome, signers = graders.slice(0, 2), marketId = 0, domainChanges = {}) =>
    sign(signers, MARKET_RESULT_TYPES, { marketId, winningOutcome }, domainChanges);
  const signVerdict = (finalOutcome, signers, marketId = 0) =>
    sign(signers, VERDICT_TYPES, { marketId, finalOutcome }, {});

  /** Submits the graders' answer, after waiting for the close if need be. */
  const answer = async (outcome, signers = graders.slice(0, 2)) => {
    if ((await time.latest()) < closesAt) await time.increaseTo(closesAt);
    return market.connect(stranger).resolveMarket(0, outcome, await signResult(outcome, signers));
  };
  const finalize = async () => {
    await time.increase(DAY + 1);
    return market.connect(stranger).finalizeResolution(0);
  };

  return {
    ...local,
    ...{ market, amm, token, owner, creator, alice, bob, carol, stranger, graders, closesAt, expiresAt },
    ...{ params, create, signResult, signVerdict, answer, finalize },
    /** Creates a market and seeds it with 70 tokens at b = 100, which covers 100 ln 2 = 69.31. */
    open: async (fields = {}) => {
      const marketId = await market.getMarketCount();
      await create(fields);
      return amm.connect(creator).seedLiquidity(marketId, parseUnits("70", decimals), wad(100));
    },
    buy: (trader, outcome, shares, marketId = 0) => amm.connect(trader).buy(marketId, outcome, wad(shares), MaxUint256),
    sell: (trader, outcome, shares) => amm.connect(trader).sell(0, outcome, wad(shares), 0),
    redeem: (trader) => amm.connect(trader).redeem(0),
    leave: () => amm.connect(creator).removeLiquidity(0),
    dispute: (value = BOND, reason = "Wrong") => market.connect(alice).disputeResolution(0, reason, { value }),
    settle: async (outcome) => {
      await answer(outcome);
      return finalize();
    },
    status: async () => (await market.getMarket(0)).status,
    /** Expects an error by name, from either contract. */
    refuses: (call, error) =>
      expect(call).to.be.revertedWithCustomError(market.interface.getError(error) ? market : amm, error),
    /** Expects a transaction to change one account's token balance by `amount`. */
    pays: (tx, account, amount) => expect(tx).to.changeTokenBalance(token, account, amount),
  };
}
