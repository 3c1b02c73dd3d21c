// The demo wallet and its control. They load only on the local chain, and a relayer for any other does not serve them.
import { type ComponentType, lazy } from "react";
import type { Site } from "../core/site";
import type { PlayProps } from "../shell/demoSlot";
import { announceDemoWallet } from "./wallet";

export function startDemo(site: Site): ComponentType<PlayProps> {
  announceDemoWallet(site);
  return lazy(() => import("./Play"));
}
