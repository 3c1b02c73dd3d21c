import type { ReactNode } from "react";
import { Toggle } from "../ui/Fields";
import { Page, useFilter } from "../ui/Page";
import { Empty } from "../ui/States";
import { LooseSignatures } from "../wallet/LooseSignatures";
import { useWallet } from "../wallet/useWallet";
import { WalletButton } from "../wallet/WalletButton";
import { ClaimAll } from "./ClaimAll";
import { History } from "./History";
import { OpenBets } from "./OpenBets";
import { Orders } from "./Orders";

const LISTS = [
  ["", "Open"],
  ["orders", "Orders"],
  ["history", "History"],
] as const;

export default function MyBetsPage(): ReactNode {
  const [{ account }, [list, setList]] = [useWallet(), useFilter("list")];
  const List = list === "orders" ? Orders : list === "history" ? History : OpenBets;
  return (
    <Page title="My bets">
      {account ? (
        <div key={account} className="stack">
          <ClaimAll account={account} />
          <LooseSignatures />
          <Toggle label="List" value={list} options={LISTS} onChange={setList} />
          <List account={account} />
        </div>
      ) : (
        <Empty title="Connect a wallet to see your bets">
          <WalletButton>Connect wallet</WalletButton>
        </Empty>
      )}
    </Page>
  );
}
