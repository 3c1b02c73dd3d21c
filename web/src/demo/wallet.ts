// A wallet in the page. It announces itself as an extension does, and signs without asking.
import { recall, remember } from "../core/preferences";
import type { Site } from "../core/site";
import type { DemoKeys } from "./keys";
import type { Request } from "./node";

const CONNECTED = "sbet.demo.connected";
const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 28 28"><rect width="28" height="28" rx="7" fill="#667"/><path d="M11 8v12l10-6z" fill="#fff"/></svg>',
)}`;

export function announceDemoWallet(site: Site): void {
  let isConnected = recall(CONNECTED) === "yes";
  let keys: DemoKeys | undefined;

  const request = async ({ method, params }: Request): Promise<unknown> => {
    if (method === "eth_requestAccounts" || method === "wallet_revokePermissions") {
      isConnected = method === "eth_requestAccounts";
      remember(CONNECTED, isConnected ? "yes" : "no");
    }
    if (!isConnected && method !== "eth_chainId") return [];
    const { DemoKeys } = await import("./keys");
    return (keys ??= new DemoKeys(site)).request({ method, params });
  };

  // Its account and its chain never change, so it has no events.
  const provider = { request, on: () => {}, removeListener: () => {} };
  const info = {
    uuid: "5be70000-0000-4000-8000-000000031337",
    name: "Demo wallet",
    rdns: "localhost.sbet.demo",
    icon: ICON,
  };
  const announce = (): boolean =>
    dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail: Object.freeze({ info, provider }) }));
  addEventListener("eip6963:requestProvider", announce);
  announce();
}
