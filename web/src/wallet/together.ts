// Approvals and the call that needs them, on one confirmation, where the wallet offers that.
import { type AccountCall, approvalCalls, SbetError } from "../../../sdk";
import { approvalFor, type Need } from "./approve";
import type { Session } from "./session";
import { type Step, UNDONE } from "./useTask";

/**
 * False if there is nothing to approve, or the wallet will not do both at once. Nothing has then been sent.
 * @param action Ends the step's label, as in "place the bet".
 */
export async function approveAndSend(
  session: Session,
  step: Step,
  needs: Need[],
  action: string,
  { to, data, value = 0n }: Omit<AccountCall, "value"> & { value?: bigint },
): Promise<boolean> {
  if (!(await session.canSendCalls())) return false;
  const approvals = (await Promise.all(needs.map((need) => approvalFor(session, need)))).filter((each) => !!each);
  if (approvals.length === 0) return false;

  const { provider, account } = session;
  const outcome = await step(
    `Approve ${approvals.map(({ words }) => words).join(" and ")}, and ${action}`,
    async () => {
      const calls = await Promise.all(
        approvals.map(({ approval }) => approvalCalls(provider, { ...approval, account })),
      );
      return session.sendCalls([...calls.flat(), { to, data, value }]).catch((error) => {
        if (error instanceof SbetError && error.code === "CALLS_UNSUPPORTED") return UNDONE;
        throw error;
      });
    },
  );
  return outcome !== UNDONE;
}
