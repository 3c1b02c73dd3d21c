import type { ReactNode } from "react";
import { type Claimable, SbetError } from "../../../sdk";
import { adviceFor } from "../core/advice";
import { useConfig } from "../core/context";
import { ETH, formatMoney } from "../core/money";
import { counted } from "../core/text";
import type { Session } from "../wallet/session";
import { useSponsorship } from "../wallet/Sponsorship";
import { Steps } from "../wallet/Steps";
import { type Step, useTask } from "../wallet/useTask";
import { useBalance, useChainQuery } from "../wallet/useWallet";
import { WalletButton } from "../wallet/WalletButton";
import { totals } from "./holdings";

/** It asks the chain and not the relayer, so it works while that is away. */
export function ClaimAll(): ReactNode {
  const [{ tokens }, task] = [useConfig(), useTask()];
  const {
    data: claimables = [],
    error,
    refetch,
  } = useChainQuery("claimable", async (session) => (await session.portfolio()).listClaimable(), 120_000);
  const [{ isEnabled }, eth] = [useSponsorship(tokens[0].address), useBalance(ETH.address)];
  const claim =
    isEnabled && eth === 0n ? (session: Session, step: Step) => claimSponsored(session, step, claimables) : claimAll;

  if (claimables.length === 0 && task.steps.length === 0)
    return (
      error && (
        <p className="notice warning spread">
          What you can claim could not be read. {adviceFor(error)}{" "}
          <button onClick={() => void refetch()}>Try again</button>
        </p>
      )
    );
  const sums = totals(
    claimables.filter(({ amount }) => amount > 0n),
    ({ amount }) => amount,
  ).map(([address, amount]) => {
    const token = [...tokens, ETH].find((each) => each.address === address);
    return token ? formatMoney(amount, token) : "another token";
  });
  const nfts = claimables.filter(({ nft }) => nft).length;
  return (
    <section className="card stack" aria-label="To claim">
      {claimables.length > 0 && (
        <div className="spread">
          <strong>You have {[...sums, ...(nfts > 0 ? [counted(nfts, "NFT")] : [])].join(" and ")} to claim</strong>
          <WalletButton disabled={task.isBusy} onClick={() => task.run(claim)}>
            Claim everything
          </WalletButton>
        </div>
      )}
      <Steps task={task} />
    </section>
  );
}

function claimAll(session: Session, step: Step): Promise<void> {
  return step("Claim your winnings and refunds", async () => {
    const [failed] = (await (await session.portfolio()).claimAll()).failed;
    if (failed) throw failed.error;
  });
}

/** The operator sends claims on the book and at the AMM, for nothing. Pools and a creator's seed take ETH. */
async function claimSponsored(session: Session, step: Step, claimables: Claimable[]): Promise<void> {
  const [sponsored, markets] = await Promise.all([session.sponsored(), session.markets()]);
  let failure: unknown;
  for (const item of claimables) {
    if (item.kind !== "match" && item.kind !== "market") {
      failure ??= new SbetError("NO_GAS", "The rest takes ETH.");
      continue;
    }
    await step("Have the operator send a claim", async () => {
      const matchId = item.kind === "match" ? item.matchId : (await markets.get(item.marketId)).outcomes[0].matchId;
      // One claim pays both venues, so a later one may find nothing.
      await sponsored.claim({ matchId, token: item.token }).catch((error) => {
        if (error.code !== "NO_POSITION") throw error;
      });
    }).catch((error) => (failure ??= error));
  }
  if (failure) throw failure;
}
