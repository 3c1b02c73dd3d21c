// A book whose relayer pays the gas, and bettors who have no ETH.
import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, id, MaxUint256, toBeHex, Wallet } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { betTypedData, SponsoredBets } from "../../sdk";
import { setUpBook } from "./book";
import { deployed } from "./deployed";
import { price } from "./exchange";
import { usd } from "./markets";
import { eventually } from "./relayer";
import { signPermit } from "./relays";

export const RELAY_FEE = usd(0.25);

/** A bet takes about 400,000 gas at 1 gwei, which the fee more than covers. */
export async function setUpSponsor(weiPerDay = 10n ** 18n, overrides = {}) {
  const { token6, token18 } = await deployLocally(hre);
  const sponsor = new Wallet(id("Sponsor"), hre.ethers.provider);
  const terms = { relayFee: `${RELAY_FEE}`, feeInWei: `${10n ** 15n}`, minPayout: `${usd(5)}` };
  const settings = {
    SBET_SPONSOR_KEY: sponsor.privateKey,
    SBET_SPONSOR_WEI_PER_DAY: `${weiPerDay}`,
    SBET_SPONSOR_TOKENS: JSON.stringify([token6, token18].map(({ target }) => ({ token: target, ...terms }))),
  };
  const f = await setUpBook({ ...settings, ...overrides });
  await setBalance(sponsor.address, 10n ** 19n);
  const router = await deployed("BetRouter");
  await eventually(async () => expect(await f.token18.allowance(sponsor, router)).not.to.equal(0));
  for (const maker of [f.alice, f.carol]) await f.token.mint(maker, usd(100_000));
  let serial = 0;

  return {
    ...{ ...f, sponsor, router },
    /** An account with these test dollars and nothing else. Its `bet` and `cashOut` take any price by default. */
    async newBettor(dollars, api = f.api) {
      const wallet = new Wallet(id(`Bettor ${serial++}`), hre.ethers.provider);
      await f.token.mint(wallet, usd(dollars));
      const client = await SponsoredBets.connect(f.stack.node.deployment, wallet, api);
      const on = ({ matchId }) => ({ matchId, token: f.tokenAddress });
      const limits = { maxRelayFee: RELAY_FEE };
      return {
        ...{ wallet, address: wallet.address, balance: () => f.token.balanceOf(wallet) },
        bet: (book, fields) => client.bet({ ...on(book), ...limits, side: "long", maxPrice: price(0.99), ...fields }),
        cashOut: (book, fields = {}) => client.cashOut({ ...on(book), ...limits, minPrice: price(0.01), ...fields }),
        claim: (book) => client.claim(on(book)),
      };
    },
    /** A bet as `relayBet` takes it, with a permit. */
    async signBet({ wallet }, { matchId }, amount, changes = { bet: {}, relay: {} }) {
      const request = { matchId, token: f.tokenAddress, side: "long", amount, taker: wallet.address } as const;
      const { sender, relayFee, route, ...quote } = await f.api.quoteSponsoredBet(request);
      const bet = { ...quote.bet, ...changes.bet };
      const relay = { account: wallet.address, sender, relayFee, nonce: BigInt(serial++), ...changes.relay };
      const signature = await wallet.signTypedData(...betTypedData(31337, router.target, { bet, route }, relay));
      const { value, deadline, v, r, s } = await signPermit(wallet, f.tokenAddress, router.target, MaxUint256);
      const words = [toBeHex(value, 32), toBeHex(deadline, 32), toBeHex(v, 32), r, s];
      return { bet, route, relay, signature, permit: concat(words) };
    },
  };
}

/** Runs `action` while transactions wait in the node's pool, and then mines them. */
export async function beforeMining(action) {
  await hre.network.provider.send("evm_setAutomine", [false]);
  try {
    return await action();
  } finally {
    await hre.network.provider.send("evm_mine");
    await hre.network.provider.send("evm_setAutomine", [true]);
  }
}
