import { useQueryClient } from "@tanstack/react-query";
import { Fragment, type ReactNode, useEffect, useState } from "react";
import type { Claimable, ClaimOptions } from "../../../sdk";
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

const RELAYER_WAIT_MS = 4_000;

/** The relayer says where to look, and the chain what is there. If that is away or doubted, it searches the logs. */
export function ClaimAll({ account }: { account: string }): ReactNode {
  const queries = useQueryClient();
  const [task, { isEnabled }, isShortOfEth] = [useTask(), useSponsorship(), useIsShortOfEth()];
  const [usesLogs, setUsesLogs] = useState(false);
  const { data, error, refetch, isLoading } = useChainQuery(
    usesLogs ? "claimable by logs" : "claimable",
    (session) => find(session, usesLogs),
    120_000,
  );
  const claimables = data?.claimables ?? [];

  // That can read many logs, so it is not repeated often. A bet that is no longer open is the sign to look again.
  const open = `${usePositions(account, "open").data?.length} ${usePoolPositions(account, "open").data?.length}`;
  useEffect(
    () => void queries.invalidateQueries({ queryKey: ["account", account, "chain", "claimable"] }),
    [open, queries, account],
  );

  const claim: Job = async (session, step) => {
    if (isEnabled && isShortOfEth) await claimSponsored(session, step, claimables);
    await claimAll(session, step, data?.options);
  };

  if (error && claimables.length === 0 && task.steps.length === 0)
    return (
      <p className="notice warning spread">
        What you can claim could not be read. {adviceFor(error)}{" "}
        <button onClick={() => void refetch()}>Try again</button>
      </p>
    );
  const search = data?.options ? (
    <p className="spread">
      <small>Is a payout missing?</small>
      <button onClick={() => setUsesLogs(true)}>Search the chain</button>
    </p>
  ) : (
    usesLogs && (
      <small role="status">
        {isLoading ? "Searching the chain. This can take long." : "The whole chain was searched."}
      </small>
    )
  );
  if (claimables.length === 0 && task.steps.length === 0) return search;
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
      {search}
    </section>
  );
}

function Sum({ token, amount }: { token: string; amount: bigint }): ReactNode {
  return <Money amount={amount} token={useHeldToken(token)} />;
}

/** `options` is how they were found. */
async function find(session: Session, usesLogs: boolean): Promise<{ claimables: Claimable[]; options?: ClaimOptions }> {
  const portfolio = await session.portfolio();
  const options: ClaimOptions = {
    relayer: {
      participations: (...asked) => session.relayer.participations(...asked, { deadlineMs: RELAYER_WAIT_MS }),
    },
  };
  const claimables = usesLogs ? undefined : await portfolio.listClaimable(undefined, options).catch(() => undefined);
  return claimables ? { claimables, options } : { claimables: await portfolio.listClaimable() };
}

function claimAll(session: Session, step: Step, options?: ClaimOptions): Promise<void> {
  return step("Claim all that the chain owes you", async () => {
    const portfolio = await session.portfolio();
    // It throws only before it has sent anything, as when the relayer has gone since.
    const report = await portfolio
      .claimAll(options)
      .catch((error) => (options ? portfolio.claimAll() : Promise.reject(error)));
    const [failed] = report.failed;
    if (failed) throw failed.error;
  });
}

/** The operator sends claims on the book and at the AMM, for nothing. Whatever it fails to send is left for the wallet. */
function claimSponsored(session: Session, step: Step, claimables: Claimable[]): Promise<void> {
  return step("Ask the operator to send your claims", async () => {
    const sponsored = await session.sponsored();
    for (const item of claimables) {
      if (item.kind !== "match" && item.kind !== "market") continue;
      const matchId =
        item.kind === "match" ? item.matchId : (await (await session.markets()).get(item.marketId)).outcomes[0].matchId;
      await sponsored.claim({ matchId, token: item.token }).catch(() => undefined);
    }
  });
}
