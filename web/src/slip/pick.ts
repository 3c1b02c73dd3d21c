import { required } from "../core/context";
import type { Selection, Side } from "../core/subjects";

/** What the bet slip opens with. */
export interface Pick {
  selection: Selection;
  side: Side;
  isOwnPrice: boolean;
  /** The long side's, to start the reader's own price from. */
  price?: bigint;
}

export const [PickContext, usePick] = required<(pick: Pick) => void>();
