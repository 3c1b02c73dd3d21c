import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { ListedOption, OptionChain, OptionMarket } from "../../../sdk";
import { plain } from "../core/text";
import { formatMoment } from "../core/time";
import { Select, Toggle } from "../ui/Fields";
import { useFilter } from "../ui/Page";
import { Empty, Loaded } from "../ui/States";
import { Fact } from "../ui/Text";
import { useMedia } from "../ui/useMedia";
import type { OptionChoice } from "./trade";
import { useOptionsRelayer } from "./useOptionsRelayer";
import { formatCents, formatExpiry, formatSpot, formatStrike, nameOfOption, WHOLE } from "./words";

interface Props {
  onChoose(choice: OptionChoice): void;
}

const KINDS = [
  ["Calls", "Calls"],
  ["Puts", "Puts"],
] as const;

/** What makers show for one market and one expiry. */
export function Chain({ onChoose }: Props): ReactNode {
  const relayer = useOptionsRelayer();
  const markets = useQuery({ queryKey: ["option markets"], queryFn: () => relayer.optionMarkets(), staleTime: 60_000 });
  return (
    <section className="card" aria-label="Prices">
      <Loaded query={markets}>
        {(all) => {
          const open = all.filter(({ closedAt }) => closedAt === undefined);
          return open.length > 0 ? <Market markets={open} onChoose={onChoose} /> : <Empty title="No market is open" />;
        }}
      </Loaded>
    </section>
  );
}

function Market({ markets, onChoose }: Props & { markets: OptionMarket[] }): ReactNode {
  const [relayer, [wanted, setMarket], [day, setDay]] = [useOptionsRelayer(), useFilter("market"), useFilter("expiry")];
  const { symbol } = markets.find((market) => market.symbol === wanted) ?? markets[0];
  const query = useQuery({
    queryKey: ["subject", "option chain", symbol],
    queryFn: () => relayer.optionChain(symbol),
    refetchInterval: 5_000,
  });
  const expiries = [...new Set(query.data?.instruments.map(({ expiry }) => expiry))];
  const expiry = expiries.find((each) => `${each}` === day) ?? expiries.at(0);
  return (
    <>
      <div className="pair narrow">
        <Select
          label="Market"
          value={symbol}
          options={markets.map((market) => [market.symbol, plain(market.symbol)])}
          onChange={setMarket}
        />
        {expiry !== undefined && (
          <Select
            label="Expiry"
            value={`${expiry}`}
            options={expiries.map((each) => [`${each}`, formatExpiry(each)])}
            onChange={setDay}
          />
        )}
      </div>
      <Loaded query={query}>
        {(chain) => (
          <>
            <dl className="figures">
              <Fact name={`${plain(symbol)} now`} isMain>
                {chain.spot === undefined ? "No fresh price" : formatSpot(chain.spot)}
              </Fact>
              {expiry !== undefined && <Fact name="Expires, in your time">{formatMoment(expiry)}</Fact>}
            </dl>
            {expiry === undefined ? (
              <Empty title="Nobody is showing prices">
                {chain.opensAt > chain.now
                  ? `This market opens on ${formatMoment(chain.opensAt)}.`
                  : "Come back later."}
              </Empty>
            ) : (
              <Strikes chain={chain} expiry={expiry} onChoose={onChoose} />
            )}
          </>
        )}
      </Loaded>
    </>
  );
}

/** A phone has room for the calls or the puts. */
function Strikes({ chain, expiry, onChoose }: Props & { chain: OptionChain; expiry: bigint }): ReactNode {
  const [isWide, [kind, setKind]] = [useMedia("(min-width: 40rem)"), useState<"Calls" | "Puts">("Calls")];
  const listed = chain.instruments.filter((each) => each.expiry === expiry);
  const strikes = [...new Set(listed.map(({ strike }) => strike))];
  const firstAbove = strikes.find((strike) => chain.spot !== undefined && strike > chain.spot);
  const headings = ["Bid", "Mark", "Ask"].map((name) => <th key={name}>{name}</th>);

  const button = ({ strike, isCall }: ListedOption, size: bigint, price?: bigint): ReactNode => {
    const name = nameOfOption({ symbol: chain.symbol, expiry, strike, isCall });
    const shown = price === undefined ? undefined : formatCents(price);
    return (
      <button
        className={`odds ${size > 0n ? "long" : "short"}`}
        aria-label={`${size > 0n ? "Buy" : "Sell"} ${name}${shown ? `, at ${shown}` : ""}`}
        onClick={() => onChoose({ market: chain, expiry, strike, isCall, size })}
      >
        {shown ?? "–"}
      </button>
    );
  };
  const cells = (strike: bigint, isCall: boolean): ReactNode => {
    const option = listed.find((each) => each.strike === strike && each.isCall === isCall);
    if (!option) return <td colSpan={3}>–</td>;
    return (
      <>
        <td>{button(option, -WHOLE, option.bid)}</td>
        <td className="figure mark-price">{option.mark === undefined ? "–" : formatCents(option.mark)}</td>
        <td>{button(option, WHOLE, option.ask)}</td>
      </>
    );
  };

  return (
    <>
      {!isWide && <Toggle label="Kind" value={kind} options={KINDS} onChange={setKind} />}
      <table className="chain">
        <thead>
          {isWide && (
            <tr>
              <th colSpan={3}>Calls</th>
              <td />
              <th colSpan={3}>Puts</th>
            </tr>
          )}
          <tr>
            {isWide && headings}
            <th>Strike</th>
            {headings}
          </tr>
        </thead>
        <tbody>
          {strikes.map((strike) => (
            <tr key={strike} className={strike === firstAbove ? "above-spot" : undefined}>
              {isWide && cells(strike, true)}
              <th scope="row">{formatStrike(strike)}</th>
              {cells(strike, !isWide && kind === "Calls")}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="quiet">
        Buy at the ask, or sell at the bid, in dollars for one option. The mark is the exchange's own estimate of its
        worth.
      </p>
    </>
  );
}
