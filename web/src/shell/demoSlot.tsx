import { type ComponentType, createContext, type ReactNode, useContext } from "react";
import type { ListedEvent, Line } from "../../../sdk";
import type { Side } from "../core/subjects";
import { Later } from "../ui/Later";

export interface EventProps {
  event: ListedEvent;
  /** The score that it suggests wins this. */
  bet?: { line: Line; side: Side };
}

/** An option, or with a `matchId` a bet on a price. */
export interface PriceProps {
  feed: string;
  time: bigint;
  matchId?: bigint;
  /** The price on which it turns. The one that it suggests is on the winning side of this. */
  price: bigint;
  decimals: number;
  winsAbove: boolean;
}

export type PlayProps = EventProps | PriceProps;

/** Set only on the local chain. On any other, the demo's code is never loaded. */
export const DemoContext = createContext<ComponentType<PlayProps> | undefined>(undefined);

export function DemoPlay(props: PlayProps): ReactNode {
  const Play = useContext(DemoContext);
  return (
    Play && (
      <Later>
        <Play {...props} />
      </Later>
    )
  );
}
