import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef, useState } from "react";
import UPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { type Candle, MAX_PRICE } from "../../../sdk";
import { useRelayer } from "../core/context";
import { usePreference } from "../core/preferences";
import { nameOf, type Selection } from "../core/subjects";
import { DAY, formatClock, formatRecent } from "../core/time";
import { Toggle } from "../ui/Fields";
import { Loaded } from "../ui/States";
import { useOddsText } from "../ui/Text";
import { useMedia } from "../ui/useMedia";

const INTERVALS = [
  ["1m", "Minutes"],
  ["1h", "Hours"],
  ["1d", "Days"],
] as const;
const HEIGHT = 180;
/** The least that the axes span: a price of 2% either way, and five minutes. */
const [PRICE_MARGIN, TIME_MARGIN] = [20_000_000, 300];

export function PriceChart({ selection }: { selection: Selection }): ReactNode {
  const [relayer, { matchId, token }] = [useRelayer(), selection];
  const [interval, setInterval] = useState<(typeof INTERVALS)[number][0]>("1m");
  const query = useQuery({
    queryKey: ["subject", "history", `${matchId}`, token, interval],
    queryFn: () => relayer.priceHistory(matchId, { token, interval }),
    refetchInterval: 15_000,
  });
  return (
    <div>
      <div className="spread">
        <h2>Price history</h2>
        <Toggle label="Interval" value={interval} options={INTERVALS} onChange={setInterval} />
      </div>
      <Loaded query={query}>
        {(candles) =>
          candles.length === 0 ? (
            <p className="quiet">The chart starts with the first trade.</p>
          ) : (
            <Chart candles={candles} name={nameOf(selection)} />
          )
        }
      </Loaded>
    </div>
  );
}

/** Higher is likelier, in any form of odds. Prices are whole numbers here too, and only pixels are made of them. */
function Chart({ candles, name }: { candles: Candle[]; name: string }): ReactNode {
  const [ref, oddsText] = [useRef<HTMLDivElement>(null), useOddsText()];
  const look = `${usePreference("theme")} ${useMedia("(prefers-color-scheme: dark)")}`;

  useEffect(() => {
    const box = ref.current as HTMLDivElement;
    const { color: ink, borderTopColor: rule, caretColor: line } = getComputedStyle(box);
    const axis = { stroke: ink, grid: { stroke: rule, width: 1 }, ticks: { show: false } };
    const [first, last] = [candles[0], candles[candles.length - 1]].map(({ time }) => Number(time));
    const isOneDay = last - first < 2 * DAY;
    const chart = new UPlot(
      {
        ...{ width: box.clientWidth, height: HEIGHT, legend: { show: false }, cursor: { show: false } },
        scales: {
          x: { range: [first - TIME_MARGIN, last + TIME_MARGIN] },
          y: {
            range: (_, low, high) => [
              Math.max(low - PRICE_MARGIN, 0),
              Math.min(high + PRICE_MARGIN, Number(MAX_PRICE)),
            ],
          },
        },
        axes: [
          { ...axis, space: 90, size: 30, values: (_, times) => times.map(isOneDay ? formatClock : formatRecent) },
          { ...axis, size: 60, values: (_, prices) => prices.map((price) => oddsText(BigInt(Math.round(price)))) },
        ],
        series: [
          {},
          {
            stroke: line,
            width: 2,
            paths: UPlot.paths.stepped?.({ align: 1 }),
            points: { show: candles.length < 30, size: 7, fill: line },
          },
        ],
      },
      [candles.map(({ time }) => Number(time)), candles.map(({ close }) => Number(close))],
      box,
    );
    const observer = new ResizeObserver(() => chart.setSize({ width: box.clientWidth, height: HEIGHT }));
    observer.observe(box);
    return () => (observer.disconnect(), chart.destroy());
  }, [ref, candles, oddsText, look]);

  const [first, last] = [candles[0].open, candles[candles.length - 1].close].map(oddsText);
  return (
    <div
      ref={ref}
      className="chart"
      role="img"
      aria-label={`${name} was traded first at ${first}, and last at ${last}`}
    />
  );
}
