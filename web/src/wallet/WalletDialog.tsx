import type { ReactNode } from "react";
import { useConnect, useConnectors, useDisconnect } from "wagmi";
import { useConfig } from "../core/context";
import { ETH, type Token } from "../core/money";
import { plain } from "../core/text";
import { Dialog } from "../ui/Dialog";
import { Empty } from "../ui/States";
import { Address, Fact, Money, Text } from "../ui/Text";
import { useBalance, useWallet } from "./useWallet";

/** Chooses a wallet, or shows the one that is connected. */
export default function WalletDialog({ onClose }: { onClose(): void }): ReactNode {
  const { account } = useWallet();
  return (
    <Dialog title={account ? "Your wallet" : "Connect a wallet"} onClose={onClose}>
      {account ? <Account account={account} onClose={onClose} /> : <Choices onClose={onClose} />}
    </Dialog>
  );
}

function Choices({ onClose }: { onClose(): void }): ReactNode {
  const [connectors, { mutateAsync, isPending, error }] = [useConnectors(), useConnect()];
  if (connectors.length === 0)
    return (
      <Empty title="No wallet was found">
        Add an Ethereum wallet to this browser and reload, or open this page in your wallet&apos;s own browser.
      </Empty>
    );
  return (
    <div className="stack">
      {connectors.map((connector) => (
        <button
          key={connector.uid}
          className="wallet"
          onClick={() => void mutateAsync({ connector }).then(onClose, () => {})}
        >
          {connector.icon?.startsWith("data:image/") && <img src={connector.icon} alt="" width={28} height={28} />}
          <Text>{connector.name}</Text>
        </button>
      ))}
      <p className="quiet" role="status">
        {isPending ? "Confirm in your wallet." : "Connecting shares your address. It cannot move your money."}
      </p>
      {error && (
        <p className="notice danger" role="alert">
          {Object(error).code === 4001
            ? "You refused to connect. Choose a wallet to try again."
            : `The wallet did not connect. Open it, and try again. ${plain(Object(error).details ?? "")}`}
        </p>
      )}
    </div>
  );
}

function Account({ account, onClose }: { account: string; onClose(): void }): ReactNode {
  const [config, { mutate: disconnect }] = [useConfig(), useDisconnect()];
  return (
    <div className="stack">
      <Address address={account} />
      <dl className="facts">
        {[...config.tokens, ETH].map((token) => (
          <Balance key={token.address} token={token} />
        ))}
      </dl>
      <button onClick={() => (disconnect(), onClose())}>Disconnect</button>
    </div>
  );
}

function Balance({ token }: { token: Token }): ReactNode {
  const balance = useBalance(token.address);
  return (
    <Fact name={plain(token.symbol)}>{balance === undefined ? "…" : <Money amount={balance} token={token} />}</Fact>
  );
}
