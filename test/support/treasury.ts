import { setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { addressFor } from "./chain";
import { deployed } from "./deployed";

export const ETH = ZeroAddress;
export const Period = { None: 0, Daily: 1, Weekly: 2, Monthly: 3 };

/** Overrides under which a call fails unless it fits one transaction. */
export const ONE_TRANSACTION = { gasLimit: 16_777_216 };

/** An address whose code uses up all the gas that it is given. */
export async function gasBurner() {
  const address = addressFor("gas burner");
  await setCode(address, "0xfe");
  return address;
}

/** Makes a check that a call reverts with one of `contract`'s errors, and with these arguments if any are given. */
export const refusalsOf =
  (contract) =>
  (call, error, ...args) => {
    const assertion = expect(call).to.be.revertedWithCustomError(contract, error);
    return args.length ? assertion.withArgs(...args) : assertion;
  };

/** The real deploy steps. The owner has 1,000,000 units of a token, and brings fees in as the exchange does. */
export async function setUpTreasury() {
  const local = await deployLocally(hre);
  const { treasury, token6: token } = local;
  const [owner, router, payout, alice, bob, stranger] = local.accounts;
  const hub = await deployed("IntegratorHub");
  await fund(token, owner, 1_000_000n, treasury.target);
  await treasury.setAccruer(owner, true);

  return {
    ...local,
    ...{ hub, token, owner, router, payout, alice, bob, stranger },
    /** Registers an app, and verifies its payout address. */
    register: async (period = Period.None, app = router, to = payout) => {
      await hub.ownerRegister(app, to, period);
      await treasury.setPayoutVerified(to, true);
    },
    accrue: (fee, asset = token, app = router) => treasury.accrueFeeFor(app, asset, fee),
    /** Allows a new `OddToken`, of which the owner has plenty. */
    addToken: async (decimals = 6) => {
      const odd = await hre.ethers.deployContract("OddToken", [decimals]);
      await treasury.addAllowedToken(odd);
      await fund(odd, owner, 10n ** 30n, treasury.target);
      return odd;
    },
    /** Locks the treasury and queues its migration to a new one, which it returns. */
    queueMigration: async ({ wait = true } = {}) => {
      const next = await hre.ethers.deployContract("SBETTreasury", [owner]);
      await next.setIntegratorHub(hub);
      await treasury.setLocked(true);
      await treasury.queueMigration(next);
      if (wait) await time.increaseTo(await treasury.migrationEta());
      return next;
    },
  };
}

/** `count` tokens that share one's code, with a balance for `holder` in each. */
export async function copiesOf(token, count, holder, amount) {
  const code = await token.getDeployedCode();
  const copies = [];
  for (let index = 0; index < count; index++) {
    const copy = token.attach(addressFor(`${token.target} ${await hre.ethers.provider.getBlockNumber()}`));
    await setCode(copy.target, code);
    await copy.mint(holder, amount);
    copies.push(copy);
  }
  return copies;
}

/** Points the exchange at a new `MockTreasury`. By default it charges 1% and accepts a routed fee. */
export async function useMockTreasury(sbet, { feeBps = 100, pullPercent = 100, refuses = false } = {}) {
  const treasury = await hre.ethers.deployContract("MockTreasury", [feeBps, pullPercent, refuses]);
  await sbet.setTreasury(treasury);
  return treasury;
}
