import { time } from "@nomicfoundation/hardhat-network-helpers";
import { MaxUint256, ZeroAddress, ZeroHash } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { buildMatch, Direction, MAX_PRICE, packOrder, readTradeReceipt, resolverMatchId } from "../../sdk";

/** What each bettor starts with, in base units. */
export const START = 1_000_000n;

/** A probability as a price: `price(0.4)`. */
export const price = (probability) => BigInt(Math.round(probability * Number(MAX_PRICE)));

/**
 * The real deploy steps, with four funded bettors, and a match that two of three graders settle. Its recovery terms
 * are not registered yet. Every call starts from a fresh chain. With `refundable`, `matchId` is one that the owner has
 * opened as a resolver, under the zero key.
 */
export async function setUpExchange({ graderFee = 0, odd = false, refundable = false } = {}) {
  const local = await deployLocally(hre);
  const { exchange, treasury, accounts } = local;
  const [owner, alice, bob, carol, dave, stranger] = accounts;
  const graders = accounts.slice(6, 9);
  const sbet = exchange.contract;

  const token = odd ? await hre.ethers.deployContract("OddToken", [6]) : local.token6;
  if (odd) await treasury.addAllowedToken(token);
  const tokenAddress = await token.getAddress();
  for (const bettor of [alice, bob, carol, dave]) await fund(token, bettor, START, exchange.address);

  const recoveryDeadline = (await time.latest()) + 30 * DAY;
  const terms = { graders: graders.map((grader) => grader.address), quorum: 2, graderFee, recoveryDeadline };
  const match = buildMatch({ details: "The home team wins", ...terms });
  if (refundable) await sbet.openRefundable(ZeroHash, recoveryDeadline);
  const matchId = refundable ? resolverMatchId(owner.address, ZeroHash) : match.matchId;

  /** By default the maker is long at 0.4 with up to 400: a payout of 1,000, of which the taker stakes 600. */
  const order = (maker, fields = {}) =>
    exchange.withRunner(maker).makeOrder({
      matchId,
      token: tokenAddress,
      amount: 400,
      price: price(0.4),
      direction: Direction.Long,
      expiry: 0,
      acceptOwnerTerms: true,
      ...fields,
    });

  /** Calls `trade` itself, without the SDK's checks, and reads what it logged. */
  const take = async (taker, amount, ...orders) => {
    const tx = await sbet.connect(taker).trade(amount, 0, orders[0].matchId, orders[0].token, orders.map(packOrder));
    const outcome = readTradeReceipt(await tx.wait(), exchange.address);
    return { ...outcome, tx, statuses: outcome.skipped.map((skip) => skip.status) };
  };

  const grade = async (finalPrice, target = match, signers = graders.slice(0, 2)) => {
    const signatures = await Promise.all(
      signers.map((grader) => exchange.withRunner(grader).signResult(target, finalPrice)),
    );
    return exchange.submitResult(target, finalPrice, signatures);
  };

  const settle = async (finalPrice, target = match, signers = graders.slice(0, 2)) => {
    await grade(finalPrice, target, signers);
    await time.increase(DAY);
    await exchange.finalize(target.matchId);
  };

  return {
    ...local,
    ...{ sbet, token, tokenAddress, owner, alice, bob, carol, dave, stranger, graders, match, matchId },
    ...{ order, take, grade, settle },
    /** Alice stakes 400 and Bob 600 on the default order, which leaves her at +1,000 and him at -1,000. */
    bet: async (fields = {}) => take(bob, 600, await order(alice, fields)),
    /** Calls `tradeWith` itself. By default there is no minimum and no integrator, and the taker is the recipient. */
    takeWith: (taker, amount, orders, { minFill = 0, integrator = ZeroAddress, recipient = taker } = {}) =>
      sbet
        .connect(taker)
        .tradeWith(
          amount,
          0,
          orders[0].matchId,
          orders[0].token,
          orders.map(packOrder),
          minFill,
          integrator,
          recipient,
        ),
    /** Calls `matchOrders` itself. */
    cross: (caller, left, ...right) =>
      sbet.connect(caller).matchOrders(left.matchId, left.token, packOrder(left), right.map(packOrder)),
    otherMatch: (details, fields = {}) => buildMatch({ details, ...terms, ...fields }),
    positionOf: (account, id = matchId) => sbet.getPositionDirect(id, token, account),
    /** Leaves the account with exactly this balance and allowance. */
    setFunds: async (account, balance, allowance = MaxUint256) => {
      await token.connect(account).transfer(owner, await token.balanceOf(account));
      await token.mint(account, balance);
      await token.connect(account).approve(sbet, allowance);
    },
  };
}
