import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { RouterProvider } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { WagmiProvider } from "wagmi";
import { Relayer } from "../../sdk";
import { FeedContext, RelayerContext, SiteContext } from "./core/context";
import { LiveFeed } from "./core/liveFeed";
import { inkOn, readSite, type Site } from "./core/site";
import { DemoContext } from "./shell/demoSlot";
import { News } from "./shell/News";
import { router } from "./shell/router";
import "./styles/index.css";
import { Empty } from "./ui/States";
import { walletConfig } from "./wallet/config";

async function start(): Promise<ReactNode> {
  const base = new URL(".", location.href).href;
  const response = await fetch(`${base}site.json`, { cache: "no-cache" });
  const file = await response.json().catch(() => Promise.reject(new Error("site.json is missing, or is not JSON.")));
  const site = readSite(file, base);
  applyBrand(site);

  const demo = site.demoRpcUrl ? (await import("./demo/demo")).startDemo(site) : undefined;
  const relayer = new Relayer(site.relayerUrl, { retries: 2, timeoutMs: 10_000 });
  // The relayer's client retries, and a local relayer answers even where the browser thinks that it is offline.
  const queries = new QueryClient({
    defaultOptions: {
      queries: { retry: false, networkMode: "always", staleTime: 2_000, structuralSharing: false },
      mutations: { networkMode: "always" },
    },
  });
  return (
    <WagmiProvider config={walletConfig(site)}>
      <QueryClientProvider client={queries}>
        <SiteContext value={site}>
          <RelayerContext value={relayer}>
            <FeedContext value={new LiveFeed(relayer)}>
              <DemoContext value={demo}>
                <News>
                  <RouterProvider router={router} />
                </News>
              </DemoContext>
            </FeedContext>
          </RelayerContext>
        </SiteContext>
      </QueryClientProvider>
    </WagmiProvider>
  );
}

function applyBrand({ colour, logo }: Site): void {
  const { style } = document.documentElement;
  style.setProperty("--brand", colour);
  style.setProperty("--on-brand", inkOn(colour));
  if (logo) document.querySelector("link[rel=icon]")?.setAttribute("href", logo);
}

function cannotStart({ message }: Error): ReactNode {
  document.title = "Not available";
  return (
    <main>
      <Empty title="This site could not start">
        <p>{message}</p>
        <button onClick={() => location.reload()}>Try again</button>
      </Empty>
    </main>
  );
}

void start()
  .catch(cannotStart)
  .then((app) => createRoot(document.getElementById("app") as HTMLElement).render(app));
