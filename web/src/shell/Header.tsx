import { useQuery } from "@tanstack/react-query";
import { Link, useLocation } from "@tanstack/react-router";
import { type ReactNode, useEffect, useState } from "react";
import { formatOdds } from "../../../sdk";
import { useConfig, useRelayer, useSite } from "../core/context";
import { useHas } from "../core/deployed";
import { ODDS_FORMATS, prefer, THEMES, usePreference } from "../core/preferences";
import { plain, shortAddress } from "../core/text";
import { useBetToken } from "../core/tokens";
import { Dialog } from "../ui/Dialog";
import { Select } from "../ui/Fields";
import { Money, Text } from "../ui/Text";
import { useAskForWallet, useBalance, useWallet } from "../wallet/useWallet";

type Section = [to: string, title: string, paths: RegExp];

const SAMPLE_PRICE = 400_000_000n;

const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);

export function Header(): ReactNode {
  const [{ name, logo }, { account }, askForWallet] = [useSite(), useWallet(), useAskForWallet()];
  const hasTokens = useConfig().tokens.length > 0;
  const path = useLocation({ select: ({ pathname }) => pathname });
  const [isSetting, setSetting] = useState(false);
  const sections = useSections();
  const theme = usePreference("theme");
  useEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);

  return (
    <header>
      <Link to="/" className="brand">
        {logo ? <img src={logo} alt="" /> : <span className="mark" />}
        <Text>{name}</Text>
      </Link>
      <nav aria-label="Sections">
        {sections.map(([to, title, pattern]) => (
          <Link
            key={to}
            to={to}
            activeOptions={{ includeSearch: false }}
            className={pattern.test(path) ? "here" : undefined}
          >
            {title}
          </Link>
        ))}
      </nav>
      <div className="tools">
        <button onClick={() => setSetting(true)}>Display</button>
        <button className={account ? undefined : "primary"} onClick={askForWallet}>
          {account && hasTokens && <Balance />}
          {account ? <span className="account">{shortAddress(account)}</span> : "Connect"}
        </button>
      </div>
      {isSetting && (
        <Dialog title="Display" onClose={() => setSetting(false)}>
          <OddsChoice />
          <Select
            label="Theme"
            value={theme}
            options={THEMES.map((each) => [each, capital(each)])}
            onChange={(next) => prefer({ theme: next })}
          />
          {hasTokens && <TokenChoice />}
        </Dialog>
      )}
    </header>
  );
}

/** Those that the deployment has. Without sports, the markets' page is the first. It also has the listed matches, and bets on prices. */
function useSections(): Section[] {
  const [has, relayer] = [useHas(), useRelayer()];
  const [hasSports, hasMarkets] = [has("SportsResolver"), has("PredictionMarket")];
  const { data: hasMatches } = useQuery({
    queryKey: ["has matches"],
    queryFn: async () =>
      (await relayer.matches({ limit: 1 })).items.length > 0 ||
      (has("PriceResolver") && (await relayer.priceBets({ limit: 1 })).items.length > 0),
    enabled: hasSports && !hasMarkets,
    staleTime: 60_000,
  });
  const title = hasMarkets ? "Markets" : hasSports ? "Other bets" : "Matches";
  const sections: (Section | false | undefined)[] = [
    hasSports ? ["/", "Sports", /^\/(events|$)/] : ["/", title, /^\/(markets|matches|prices|$)/],
    hasSports && (hasMarkets || hasMatches) && ["/markets", title, /^\/(markets|matches|prices)/],
    has("SBETPool") && ["/pools", "Pools", /^\/pools/],
    has("OptionsExchange") && ["/options", "Options", /^\/options/],
    ["/bets", "My bets", /^\/bets/],
  ];
  return sections.filter((section) => !!section);
}

function Balance(): ReactNode {
  const token = useBetToken();
  const balance = useBalance(token.address);
  return (
    balance !== undefined && (
      <strong className="balance">
        <Money amount={balance} token={token} />
      </strong>
    )
  );
}

function OddsChoice(): ReactNode {
  const options = ODDS_FORMATS.map((each) => [each, `${capital(each)} (${formatOdds(SAMPLE_PRICE, each)})`] as const);
  return <Select label="Odds" value={usePreference("odds")} options={options} onChange={(odds) => prefer({ odds })} />;
}

function TokenChoice(): ReactNode {
  const [{ tokens }, { address }] = [useConfig(), useBetToken()];
  const options = tokens.map((each) => [each.address, plain(each.symbol) || shortAddress(each.address)] as const);
  return (
    tokens.length > 1 && (
      <Select label="Bet in" value={address} options={options} onChange={(token) => prefer({ token })} />
    )
  );
}
