import { Interface } from "ethers";
import { type ReactNode, useSyncExternalStore } from "react";
import { useSite } from "../core/context";
import { formatMoment } from "../core/time";
import type { Session } from "./session";
import { forget, idOf, type LooseSignature, looseSignatures, watchSignatures } from "./signatures";
import { useChainTime, useWallet } from "./useWallet";
import { TaskButton } from "./WalletButton";

const NAMES = { Order: "an order", Bet: "a bet or a cash-out", Sale: "a sale" };
const CANCELS = new Interface(["function cancelOrderNonce(uint256)", "function cancelRelayNonce(uint256)"]);

/** Warns of each signature that could still be used, before the reader makes the same bet again. */
export function LooseSignatures(): ReactNode {
  const [{ account }, now, { deployment }] = [useWallet(), useChainTime(), useSite()];
  const isOurs = ({ contract }: LooseSignature): boolean =>
    Object.values(deployment.contracts).some(({ address }) => address.toLowerCase() === contract.toLowerCase());
  return useSyncExternalStore(watchSignatures, looseSignatures)
    .filter((each) => each.account === account && each.until >= now && isOurs(each))
    .map((signature) => (
      <div key={idOf(signature)} className="notice warning stack">
        <p>
          You signed {NAMES[signature.kind]} that was not confirmed. Unless it went through, it still can until{" "}
          {formatMoment(signature.until)}, as well as any new bet.
        </p>
        <TaskButton isQuiet job={(session, step) => step("Withdraw the signature", () => withdraw(session, signature))}>
          Withdraw it, which takes ETH
        </TaskButton>
      </div>
    ));
}

async function withdraw(session: Session, signature: LooseSignature): Promise<void> {
  const { kind, contract, nonce } = signature;
  const data = CANCELS.encodeFunctionData(kind === "Order" ? "cancelOrderNonce" : "cancelRelayNonce", [nonce]);
  await session.relayer.send(session.signer, { to: contract, data });
  if (kind !== "Order") session.renewSponsored();
  forget(signature);
}
