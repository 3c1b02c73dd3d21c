import { type ReactNode, useState } from "react";
import { Page } from "../ui/Page";
import { Loaded } from "../ui/States";
import { useWallet } from "../wallet/useWallet";
import { WalletButton } from "../wallet/WalletButton";
import { AccountCard } from "./AccountCard";
import { Chain } from "./Chain";
import "./options.css";
import { Positions } from "./Positions";
import { SharedLosses } from "./Risks";
import { SettledPositions } from "./SettledPositions";
import { Ticket } from "./Ticket";
import type { OptionChoice } from "./trade";
import { useMarginAccount } from "./useMarginAccount";

export default function OptionsPage(): ReactNode {
  const [{ account, open }, margin] = [useWallet(), useMarginAccount()];
  const [choice, setChoice] = useState<OptionChoice>();
  return (
    <Page title="Options">
      <p className="quiet">
        At 08:00 UTC on its day, a call pays what the price is above its strike, and a put what it is below.
      </p>
      <div className="options">
        <Chain onChoose={setChoice} />
        <div key={account} className="stack">
          <section className="card" aria-label="Your account">
            <h2>Your account</h2>
            {open ? (
              <Loaded query={margin}>{(held) => <AccountCard account={held} />}</Loaded>
            ) : (
              <>
                <p>Options are paid for from an account of their own, apart from your bets.</p>
                <WalletButton>Connect wallet</WalletButton>
              </>
            )}
            <SharedLosses />
          </section>
          {account && margin.data && (
            <>
              <Positions owner={account} account={margin.data} onChoose={setChoice} />
              <SettledPositions owner={account} account={margin.data} />
            </>
          )}
        </div>
      </div>
      {choice && <Ticket start={choice} onClose={() => setChoice(undefined)} />}
    </Page>
  );
}
