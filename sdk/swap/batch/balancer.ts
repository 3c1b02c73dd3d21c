// Whether an order can use Balancer's Vault, and what it can sell from there.
import { type ContractRunner, MaxUint256, ZeroAddress } from "ethers";
import type { BatchSettlement } from "../../../typechain-types";
import { BalancerRelayer__abi } from "../../../typechain-types/abis/BalancerRelayer";
import { IBalancerVault__abi } from "../../../typechain-types/abis/IBalancerVault";
import { IERC20__abi } from "../../../typechain-types/abis/IERC20";
import { bind } from "../../core/bind";
import { providerOf } from "../../core/connection";
import { InvalidInputError, ShortfallError } from "../../core/errors";
import { hasFunction } from "../../core/features";
import { type NormalizedOrder, OrderBalance } from "./order";

/** Whether a settlement takes orders with Balancer balances. `reason` says why not, and what would mend it. */
export type BalancerSupport =
  | { status: "no-vault" | "earlier-release"; reason: string }
  | { status: "no-role"; reason: string; vault: string; relayer: string }
  | { status: "ready"; vault: string; relayer: string };

/** What an order's owner has to sell, and what the Vault may take of it. An internal balance needs no allowance. */
export interface BalancerFunds {
  balance: bigint;
  allowance: bigint;
}

export type Balances = Pick<NormalizedOrder, "sellToken" | "sellTokenBalance" | "buyTokenBalance">;
type Ready = Extract<BalancerSupport, { status: "ready" }>;

const NEW_DEPLOYMENT = 'That takes a new deployment, with "balancerVault" in its settings';

export async function readBalancer(settlement: BatchSettlement, runner: ContractRunner): Promise<BalancerSupport> {
  if (!hasFunction(await providerOf(runner).getCode(settlement.target), settlement, "balancerRelayer")) {
    const reason = `Balancer balances are not supported by this settlement, which is from an earlier release`;
    return { status: "earlier-release", reason: `${reason}. ${NEW_DEPLOYMENT}` };
  }
  const relayer = await settlement.balancerRelayer();
  if (relayer === ZeroAddress) {
    const reason = "Balancer balances are not supported by this settlement, which has no Vault";
    return { status: "no-vault", reason: `${reason}. ${NEW_DEPLOYMENT}` };
  }
  const contract = bind(BalancerRelayer__abi, relayer, runner);
  const [vault, isAuthorized] = await Promise.all([contract.vault(), contract.isAuthorized()]);
  if (isAuthorized) return { status: "ready", vault, relayer };

  const [role, authorizer] = await Promise.all([
    contract.role(),
    bind(IBalancerVault__abi, vault, runner).getAuthorizer(),
  ]);
  const reason =
    "Balancer's Vault has not granted this settlement's relayer the role for manageUserBalance. " +
    `Balancer's governance must grant ${role} to ${relayer}, in the Authorizer at ${authorizer}`;
  return { status: "no-role", reason, vault, relayer };
}

export function sellsFromBalancer(order: Balances): boolean {
  return order.sellTokenBalance !== OrderBalance.ERC20;
}

export function usesBalancer(order: Balances): boolean {
  return sellsFromBalancer(order) || order.buyTokenBalance !== OrderBalance.ERC20;
}

/** For an order that `usesBalancer`. The error names the field that does. */
export function requireSupport(support: BalancerSupport, order: Balances): asserts support is Ready {
  if (support.status === "ready") return;
  const field = sellsFromBalancer(order) ? "sellTokenBalance" : "buyTokenBalance";
  throw new InvalidInputError(field, `is "${order[field]}", but ${support.reason}. This order needs "erc20"`);
}

/** For an order that `sellsFromBalancer`. Throws unless its owner has approved the relayer. */
export async function readBalancerFunds(
  runner: ContractRunner,
  { vault, relayer }: Ready,
  { sellToken, sellTokenBalance }: Balances,
  owner: string,
): Promise<BalancerFunds> {
  const contract = bind(IBalancerVault__abi, vault, runner);
  if (!(await contract.hasApprovedRelayer(owner, relayer)))
    throw new InvalidInputError(
      "sellTokenBalance",
      `is "${sellTokenBalance}", but ${owner} has not approved the relayer ${relayer} in Balancer's Vault. ` +
        "Call approveBalancer, or the Vault's setRelayerApproval",
    );
  if (sellTokenBalance === OrderBalance.INTERNAL)
    return { balance: (await contract.getInternalBalance(owner, [sellToken]))[0], allowance: MaxUint256 };

  const token = bind(IERC20__abi, sellToken, runner);
  const [balance, allowance] = await Promise.all([token.balanceOf(owner), token.allowance(owner, vault)]);
  return { balance, allowance };
}

/** Throws a `ShortfallError`, whose spender is the Vault, unless the order can sell `needed` from there. */
export async function requireBalancerFunds(
  runner: ContractRunner,
  support: Ready,
  order: Balances,
  { account, needed }: { account: string; needed: bigint },
): Promise<void> {
  const funds = await readBalancerFunds(runner, support, order, account);
  if (funds.balance >= needed && funds.allowance >= needed) return;

  const error = new ShortfallError({ account, token: order.sellToken, spender: support.vault, needed, ...funds });
  if (order.sellTokenBalance === OrderBalance.INTERNAL)
    error.message =
      `${account} needs ${needed} base units of token ${order.sellToken} in its internal balance at Balancer's ` +
      `Vault, but has ${funds.balance} there: deposit ${needed - funds.balance}.`;
  throw error;
}
