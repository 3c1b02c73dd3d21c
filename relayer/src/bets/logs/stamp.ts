import type { Rows } from "../../store/history";

export type Place = { block: number; logIndex: number };

/** Where and when a payment was logged. */
export type Stamp = Place & { transaction: string; time: bigint };

export type Entry = Rows["entries"][number];
