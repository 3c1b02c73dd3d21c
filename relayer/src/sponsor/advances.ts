// A cash-out stakes before its position frees anything, so for an empty wallet the sponsor lends that stake.
import { MaxUint256 } from "ethers";
import { IERC20__factory } from "../../../sdk/core";
import type { BetBounds } from "../../../sdk/exchange";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import { today } from "./budget";
import type { Errand } from "./outbox";
import type { Tariff } from "./tariff";

const ERC20 = IERC20__factory.createInterface();
/** Some tokens keep an allowance in 96 bits. */
const AMPLE_ALLOWANCE = 2n ** 90n;

/** Whether the bet needs the sponsor's tokens. Throws a `Refusal` if it does, and they are not there. */
export async function needsAdvance(
  view: View,
  router: string,
  { token, maxCost, closeOnly }: BetBounds,
  { account, sender, relayFee }: { account: string; sender: string; relayFee: bigint },
): Promise<boolean> {
  if (!closeOnly || (await view.funds(token, account, router)).balance >= maxCost + relayFee) return false;

  const { balance, allowance } = await view.funds(token, sender, router);
  if (balance < maxCost)
    throw new Refusal(
      "SPONSOR_LACKS_FUNDS",
      `The cash-out needs ${maxCost} base units for the length of its transaction, and the sponsor holds ${balance}. ` +
        `Cash out in parts, or put ${maxCost + relayFee} in the wallet.`,
      { token, needed: maxCost, balance },
    );
  if (allowance < maxCost) throw new Refusal("UNAVAILABLE", "The sponsor has yet to approve the BetRouter. Try again.");
  return true;
}

/** The approvals that advances need and lack. The router takes the sponsor's tokens only in the sponsor's own calls. */
export async function missingApprovals(view: View, router: string, { sender, tokens }: Tariff): Promise<Errand[]> {
  const data = ERC20.encodeFunctionData("approve", [router, MaxUint256]);
  const errands: Errand[] = [];
  for (const { token } of tokens) {
    if ((await view.funds(token, sender, router)).allowance >= AMPLE_ALLOWANCE) continue;
    errands.push({
      ...{ id: `approval ${sender} ${token} ${router} ${today()}`, kind: "approval", account: sender, matchId: 0n },
      ...{ caller: "", relayFee: 0n, feeInWei: 0n, prepare: async () => ({ to: token, data }) },
    });
  }
  return errands;
}
