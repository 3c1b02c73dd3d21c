import type { ReactNode } from "react";
import type { EventStatus, ListedEvent } from "../../../sdk";
import { useRelayer } from "../core/context";
import { useHealth } from "../core/health";
import { only, usePaged } from "../core/paging";
import { Check, Select } from "../ui/Fields";
import { Page, SearchField, useFilter } from "../ui/Page";
import { Empty, PagedList } from "../ui/States";
import { useWallet } from "../wallet/useWallet";
import { GradingCard } from "./GradingCard";

const VIEWS: [EventStatus, string][] = [
  ["started", "Awaiting a score"],
  ["open", "Not started, to move or void"],
  ["suspended", "Suspended"],
  ["scored", "Scored, open to correction"],
  ["voided", "Voided, open to correction"],
];

export default function GradingPage(): ReactNode {
  const [relayer, { account }, { hasKeeper }] = [useRelayer(), useWallet(), useHealth()];
  const [[search], [view, setView], [everyone, setEveryone]] = [
    useFilter("search"),
    useFilter("view"),
    useFilter("everyone"),
  ];
  const [status] = VIEWS.find(([each]) => each === view) ?? VIEWS[0];
  const grader = everyone ? undefined : account;
  const events = usePaged(
    ["subject", "grading", status, search, grader],
    only<ListedEvent>(
      (cursor) => relayer.events({ status, cursor, limit: 20, search: search || undefined }),
      ({ graders }) => !grader || graders.includes(grader),
    ),
  );
  return (
    <Page title="Grading">
      <p className="quiet">
        A grader signs each score in its wallet, which takes no ETH. Once enough graders agree, the score is sent to the
        chain.
      </p>
      {!hasKeeper && (
        <p className="notice warning">
          This relayer has no keeper, so it stores signatures and does not send them. An only grader sends its own.
        </p>
      )}
      <div className="filters" role="search">
        <SearchField placeholder="Team or league" />
        <Select label="Show" value={status} options={VIEWS} onChange={setView} />
      </div>
      {account && (
        <Check checked={!everyone} onChange={(isOwn) => setEveryone(isOwn ? "" : "yes")}>
          Only those that I grade
        </Check>
      )}
      <PagedList
        list={events}
        empty={<Empty title="Nothing to grade here">An event awaits its score from its kick-off.</Empty>}
      >
        {(items) => (
          <ul className="stack">
            {items.map((event) => (
              <GradingCard key={event.eventId} event={event} />
            ))}
          </ul>
        )}
      </PagedList>
    </Page>
  );
}
