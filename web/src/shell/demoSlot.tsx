import { type ComponentType, createContext, type ReactNode, useContext } from "react";
import type { ListedEvent, Line } from "../../../sdk";
import type { Side } from "../core/subjects";
import { Later } from "../ui/Later";

export interface PlayProps {
  event: ListedEvent;
  /** The score that it suggests wins this. */
  bet?: { line: Line; side: Side };
}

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
