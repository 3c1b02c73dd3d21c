import { useQueryClient } from "@tanstack/react-query";
import { Fragment, type ReactNode, useEffect } from "react";
import type { Claimable } from "../../../sdk";
import { adviceFor } from "../core/advice";
import { counted } from "../core/text";
import { useHeldToken } from "../core/tokens";
import { usePoolPositions } from "../pools/PoolPositionCard";
import { Money } from "../ui/Text";
import type { Session } from "../wallet/session";
import { useSponsorship } from "../wallet/Sponsorship";
import { Steps } from "../wallet/Steps";
import { type Job, type Step, useTask } from "../wallet/useTask";
import { useChainQuery, useIsShortOfEth } from "../wallet/useWallet";
import { WalletButton } from "../wallet/WalletButton";
import { totals, usePositions } from "./holdings";

/** It asks the chain and not the relayer, so it works while that is away. */
export function ClaimAll({ account }: { account: string }): ReactNode {
  const queries = useQueryClient();
  const [task, { isEnabled }, isShortOfEth] = [useTask(), useSponsorship(), useIsShortOfEth()];
  const { data: claimables = [], error, refetch } = useChainQuery("claimable", listClaimable, 120_000);

  // That reads logs, so it is not repeated often. A bet that is no longer open is the sign to read them again.
  const open = `${usePositions(account, "open").data?.length} ${usePoolPositions(account, "open").data?.length}`;
  useEffect(
    () => void queries.invalidateQueries({ queryKey: ["account", account, "chain", "claimable"] }),
    [open, queries, account],
  );

  const claim: Job = async (session, step) => {
    if (isEnabled && isShortOfEth) await claimSponsored(session, step, claimables);
    await claimAll(session, step);
  };

  if (claimables.length === 0 && task.steps.length === 0)
    return (
      error && (
        <p className="notice warning spread">
          What you can claim could not be read. {adviceFor(error)}{" "}
          <button onClick={() => void refetch()}>Try again</button>
        </p>
      )
    );
  const sums = totals(claimables, ({ amount }) => amount).filter(([, amount]) => amount > 0n);
  const nfts = claimables.filter(({ nft }) => nft).length;
  const parts = [
    ...sums.map(([token, amount]) => <Sum token={token} amount={amount} />),
    ...(nfts > 0 ? [counted(nfts, "NFT")] : []),
  ];
  return (
    <section className="card stack" aria-label="To claim">
      {claimables.length > 0 && (
        <div className="spread">
          <strong>
            You have{" "}
            {parts.map((part, index) => (
              <Fragment key={index}>
                {index > 0 && " and "}
                {part}
              </Fragment>
            ))}{" "}
            to claim
          </strong>
          <WalletButton disabled={task.isBusy} onClick={() => task.run(claim)}>
            Claim everything
          </WalletButton>
        </div>
      )}
      <Steps task={task} />
    </section>
  );
}

function Sum({ token, amount }: { token: string; amount: bigint }): ReactNode {
  return <Money amount={amount} token={useHeldToken(token)} />;
}

async function listClaimable(session: Session): Promise<Claimable[]> {
  return (await session.portfolio()).listClaimable();
}

function claimAll(session: Session, step: Step): Promise<void> {
  return step("Claim all that the chain owes you", async () => {
    const [failed] = (await (await session.portfolio()).claimAll()).failed;
    if (failed) throw failed.error;
  });
}

/** The operator sends claims on the book and at the AMM, for nothing. Whatever it fails to send is left for the wallet. */
function claimSponsored(session: Session, step: Step, claimables: Claimable[]): Promise<void> {
  return step("Ask the operator to send your claims", async () => {
    const [sponsored, markets] = await Promise.all([session.sponsored(), session.markets()]);
    for (const item of claimables) {
      if (item.kind !== "match" && item.kind !== "market") continue;
      const matchId = item.kind === "match" ? item.matchId : (await markets.get(item.marketId)).outcomes[0].matchId;
      await sponsored.claim({ matchId, token: item.token }).catch(() => undefined);
    }
  });
}
