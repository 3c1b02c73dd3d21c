import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { addressFor, stub } from "./chain";
import { deployed } from "./deployed";

export const DAY = 86_400;
export const ETH = ZeroAddress;
export const ASSETS = ["an ERC-20", "ETH"];
/** Accounts that start with nothing and pay no gas, so that each one's balance is what it was paid. */
export const PAYEES = ["first payee", "second payee", "third payee"].map(addressFor);

/** A deployed module that holds `funds` of one of `ASSETS`, with the means to check what it does. */
export async function setUpModule(name, kind = ASSETS[0], funds = 1000n) {
  const { treasury, accounts } = await deployLocally(hre);
  const [admin, alice, bob, carol] = accounts;
  const module = await deployed(name);
  const token = await hre.ethers.deployContract("OddToken", [6]);
  await treasury.addAllowedToken(token);
  await token.approve(module, MaxUint256);
  const isEth = kind === "ETH";
  const give = (value, to = module) => (isEth ? admin.sendTransaction({ to, value }) : token.mint(to, value));
  const held = (account) => (isEth ? hre.ethers.provider.getBalance(account) : token.balanceOf(account));
  await give(funds);

  const fails = (call, error, ...args) => {
    const assertion = expect(call).to.be.revertedWithCustomError(module, error);
    return args.length === 0 ? assertion : assertion.withArgs(...args);
  };
  return {
    ...{ module, treasury, token, admin, alice, bob, carol, give, fails },
    asset: isEth ? ETH : token.target,
    /** Makes every payment to `account` revert. */
    refusePayments: (account) => (isEth ? stub("reverts", account) : token.setBlocked(account, true)),
    emits: (call, event, ...args) =>
      expect(call)
        .to.emit(module, event)
        .withArgs(...args),
    holds: async (holders, amounts) => expect(await Promise.all(holders.map(held))).to.deep.equal(amounts),
    /** Each row is an error, and the arguments for which `method` raises it. */
    async refuses(method, ...rows) {
      for (const [error, ...args] of rows) await fails(module[method](...args), error);
    },
    /** Checks that each role's calls, given as arguments by method, are refused to an account without it. */
    async guards(callsByRole) {
      for (const [role, calls] of Object.entries(callsByRole)) {
        for (const [method, args] of Object.entries(calls)) {
          const call = module.connect(carol)[method](...args);
          await fails(call, "AccessControlUnauthorizedAccount", carol, hre.ethers.id(role));
        }
      }
    },
  };
}

/** The id that a transaction's first event announces. */
export const idFrom = async (tx) => (await (await tx).wait()).logs[0].args[0];

/** Checks what a view answers. */
export const reads = async (call, expected) => expect(await call).to.deep.equal(expected);
