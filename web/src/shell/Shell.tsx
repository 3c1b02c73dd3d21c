import { useQuery } from "@tanstack/react-query";
import { Link, Outlet, useLocation } from "@tanstack/react-router";
import { lazy, type ReactNode, useEffect, useRef, useState } from "react";
import { type RelayerConfig, SbetError } from "../../../sdk";
import { ConfigContext, useRelayer, useSite } from "../core/context";
import { useHas } from "../core/deployed";
import type { Site } from "../core/site";
import { type Pick, PickContext } from "../slip/pick";
import { Later } from "../ui/Later";
import { Empty, Loaded } from "../ui/States";
import { AskForWalletContext } from "../wallet/useWallet";
import { AccountWatch } from "./AccountWatch";
import { Banners } from "./Banners";
import { Header } from "./Header";

const BetSlip = lazy(() => import("../slip/BetSlip"));
const WalletDialog = lazy(() => import("../wallet/WalletDialog"));

const UNKNOWN = { tokens: [], limits: {} };

export function Shell(): ReactNode {
  const [site, relayer] = [useSite(), useRelayer()];
  const config = useQuery({
    queryKey: ["config"],
    queryFn: async () => ofThisSite(await relayer.config(), site),
    staleTime: 600_000,
  });
  // Each choice of odds gets a new slip.
  const [pick, setPick] = useState<Pick & { serial: number }>();
  const [openSlip] = useState(() => (next: Pick) => setPick((old) => ({ ...next, serial: (old?.serial ?? 0) + 1 })));
  const [isChoosingWallet, setChoosingWallet] = useState(false);
  const [askForWallet] = useState(() => () => setChoosingWallet(true));
  const main = useRef<HTMLElement>(null);

  // A new page is read from its start, as after a real load.
  const path = useLocation({ select: ({ pathname }) => pathname });
  const lastPath = useRef(path);
  useEffect(() => {
    if (lastPath.current !== path) main.current?.focus({ preventScroll: true });
    lastPath.current = path;
  }, [path]);

  return (
    <ConfigContext value={config.data ?? UNKNOWN}>
      <AskForWalletContext value={askForWallet}>
        <PickContext value={openSlip}>
          <button className="skip" onClick={() => main.current?.focus()}>
            Skip to content
          </button>
          <Header />
          <Banners />
          <div className="columns">
            <main ref={main} tabIndex={-1}>
              {/* Claiming and withdrawing need only the chain. */}
              {config.data?.tokens.length || path === "/bets" || path === "/options" ? (
                <Outlet />
              ) : (
                <Loaded query={config}>
                  {() => <Empty title="Not open yet">The operator has allowed no token to bet in.</Empty>}
                </Loaded>
              )}
            </main>
            <aside aria-label="Bet slip" className={pick ? "open" : undefined}>
              {pick ? (
                <Later key={pick.serial}>
                  <BetSlip pick={pick} onClose={() => setPick(undefined)} />
                </Later>
              ) : (
                <Empty title="Your bet slip is empty">Choose some odds to start a bet.</Empty>
              )}
            </aside>
          </div>
          <Footer />
          <AccountWatch />
          {isChoosingWallet && (
            <Later>
              <WalletDialog onClose={() => setChoosingWallet(false)} />
            </Later>
          )}
        </PickContext>
      </AskForWalletContext>
    </ConfigContext>
  );
}

function Footer(): ReactNode {
  const [{ termsUrl, helpUrl }, has] = [useSite(), useHas()];
  const links = { Terms: termsUrl, "Help with gambling": helpUrl };
  return (
    <footer>
      <span>Bet only what you can afford to lose.</span>
      {Object.entries(links).map(
        ([name, url]) =>
          url && (
            <a key={name} href={url} target="_blank" rel="noreferrer">
              {name}
            </a>
          ),
      )}
      {has("SportsResolver") && <Link to="/grading">For graders</Link>}
    </footer>
  );
}

function ofThisSite(config: RelayerConfig, { deployment }: Site): RelayerConfig {
  const [served, own] = [config, deployment].map(
    ({ chainId, contracts }) => `${chainId} ${contracts.SBET.address.toLowerCase()}`,
  );
  if (served === own) return config;
  throw new SbetError(
    "NOT_AS_SHOWN",
    "The relayer serves another exchange than this site was made for. Tell the operator.",
  );
}
