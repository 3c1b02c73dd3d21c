import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { pathOf } from "../core/subjects";
import { useHeldToken, useTokens } from "../core/tokens";
import { Page, usePageId } from "../ui/Page";
import { Loaded } from "../ui/States";
import { Money } from "../ui/Text";
import { useChainTime, useWallet } from "../wallet/useWallet";
import { TaskButton } from "../wallet/WalletButton";
import { JoinPool } from "./JoinPool";
import { PoolPositionCard, usePoolPositions } from "./PoolPositionCard";
import { PoolTrust } from "./PoolTrust";
import { isOffered, type KnownPool, nameOfOutcome, statusOfPool, titleOfPool, usePool } from "./usePool";

export default function PoolPage(): ReactNode {
  return <Loaded query={usePool(usePageId(), 5_000)}>{(pool) => <Pool pool={pool} />}</Loaded>;
}

function Pool({ pool }: { pool: KnownPool }): ReactNode {
  const [token, isAllowed, now] = [useHeldToken(pool.token), !!useTokens()(pool.token), useChainTime()];
  const { account } = useWallet();
  const isOverdue = now >= pool.overdueAt && !pool.voided && pool.winningOutcome === undefined;
  return (
    <Page title={titleOfPool(pool)} above="Pool" action={<span className="tag">{statusOfPool(pool)}</span>}>
      {account && <YourStakes account={account} poolId={pool.poolId} />}
      <div className="card">
        <table className="data">
          <thead>
            <tr>
              <th>Outcome</th>
              <th>Staked</th>
            </tr>
          </thead>
          <tbody>
            {pool.outcomes.map(({ stake }, index) => (
              <tr key={index}>
                <td>{nameOfOutcome(pool, index)}</td>
                <td>
                  <Money amount={stake} token={token} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {pool.isOpen && isOffered(pool) && isAllowed && <JoinPool key={pool.poolId} pool={pool} token={token} />}
      {isOverdue && (
        <TaskButton
          job={(session, step) => step("Void the pool", async () => (await session.pools()).void(pool.poolId))}
        >
          Refund every stake
        </TaskButton>
      )}
      <section className="card stack">
        <h2>Who decides</h2>
        <PoolTrust pool={pool} hasAddresses />
        {pool.subject && <Link to={pathOf(pool.subject)}>The {pool.subject.kind} that it follows</Link>}
      </section>
    </Page>
  );
}

function YourStakes({ account, poolId }: { account: string; poolId: bigint }): ReactNode {
  const position = usePoolPositions(account, "open").data?.find((each) => each.poolId === poolId);
  return (
    position && (
      <ul aria-label="Your stakes">
        <PoolPositionCard position={position} />
      </ul>
    )
  );
}
