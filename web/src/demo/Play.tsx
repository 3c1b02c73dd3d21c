import type { ReactNode } from "react";
import type { PlayProps } from "../shell/demoSlot";
import { PlayEvent } from "./PlayEvent";
import { PlayPrice } from "./PlayPrice";

export default function Play(props: PlayProps): ReactNode {
  return "event" in props ? <PlayEvent {...props} /> : <PlayPrice {...props} />;
}
