import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Direction, type OrderReport } from "../../../sdk";
import { useRelayer } from "../core/context";
import { allPages } from "../core/paging";
import { formatMoment } from "../core/time";
import { useHeldToken } from "../core/tokens";
import { useAnnounce } from "../shell/announce";
import { Empty, Loaded, Stretched } from "../ui/States";
import { Fact, Money, Odds } from "../ui/Text";
import { useIsShortOfEth } from "../wallet/useWallet";
import { requireSame } from "../wallet/verify";
import { TaskButton } from "../wallet/WalletButton";
import { BetCard } from "./BetCard";

/** With those that are off the book and can still fill. */
export function Orders({ account }: { account: string }): ReactNode {
  const relayer = useRelayer();
  const read = (status: "open" | "delisted"): Promise<OrderReport[]> =>
    allPages((cursor) => relayer.orders(account, { status, cursor, limit: 200 }));
  const query = useQuery({
    queryKey: ["account", account, "orders"],
    queryFn: async () => (await Promise.all([read("open"), read("delisted")])).flat(),
    refetchInterval: 15_000,
  });
  return (
    <Loaded query={query}>
      {(orders) =>
        orders.length === 0 ? (
          <Empty title="You have no orders on the book">
            When you bet at your own odds, what is not matched at once waits here.
          </Empty>
        ) : (
          <Stretched>
            {orders.map((report) => (
              <OrderCard key={report.hash} report={report} />
            ))}
          </Stretched>
        )
      }
    </Loaded>
  );
}

function OrderCard({ report }: { report: OrderReport }): ReactNode {
  const { order, hash, filled, remaining, funded, delisted } = report;
  const [token, announce, isShortOfEth] = [useHeldToken(order.token), useAnnounce(), useIsShortOfEth()];
  return (
    <BetCard bet={{ ...report, ...order }} side={order.direction === Direction.Long ? "long" : "short"} isUndecided>
      {() => (
        <>
          <dl className="figures">
            <Fact name="Odds">
              <Odds price={order.price} />
            </Fact>
            <Fact name="Waiting">
              <Money amount={remaining} token={token} round="up" />
            </Fact>
            <Fact name="Matched">
              <Money amount={filled} token={token} />
            </Fact>
            <Fact name="Ends">{order.expiry === 0n ? "When betting closes" : formatMoment(order.expiry)}</Fact>
          </dl>
          {funded === false && (
            <p className="notice warning">
              Your balance or approval does not cover this now. It can still be taken once they do.
            </p>
          )}
          {delisted && (
            <p className="notice warning">
              This is off the book, but whoever saw it can still take it until it ends or you cancel it.
            </p>
          )}
          <div className="actions">
            <TaskButton
              isQuiet
              job={async (session, step) => {
                await step("Cancel the order", async () => {
                  requireSame("order", true, await session.hasSigned(order));
                  await (await session.exchange()).cancelOrder(order);
                });
                announce("Order cancelled");
              }}
            >
              Cancel order
            </TaskButton>
            {isShortOfEth && !delisted && (
              <TaskButton
                isQuiet
                job={({ relayer, signer }, step) =>
                  step("Sign to take it off the book", () => relayer.delist(hash, signer))
                }
              >
                Take it off the book, with no ETH
              </TaskButton>
            )}
          </div>
        </>
      )}
    </BetCard>
  );
}
