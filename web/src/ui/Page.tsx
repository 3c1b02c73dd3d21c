import { useNavigate, useParams, useSearch } from "@tanstack/react-router";
import { type ReactNode, useEffect, useState } from "react";
import { useSite } from "../core/context";
import { useSettled } from "../core/typing";
import { Field } from "./Fields";

interface Props {
  title: string;
  above?: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

export function Page({ title, above, action, children }: Props): ReactNode {
  const { name } = useSite();
  useEffect(() => void (document.title = `${title} · ${name}`), [title, name]);
  return (
    <>
      <div className="spread heading">
        <div>
          {above && <p className="quiet">{above}</p>}
          <h1>{title}</h1>
        </div>
        {action}
      </div>
      {children}
    </>
  );
}

export function usePageId(): string {
  return useParams({ strict: false, select: ({ id }: { id?: string }) => id ?? "" }) as string;
}

/** A filter that is kept in the page's address, so that a link or the back button restores it. */
export function useFilter(name: string): [value: string, set: (value: string) => void] {
  const value = useSearch({ strict: false, select: (search: Record<string, unknown>) => `${search[name] ?? ""}` });
  const navigate = useNavigate();
  const set = (next: string): void => {
    const search = (old: object): never => ({ ...old, [name]: next || undefined }) as never;
    void navigate({ to: ".", search, replace: true, resetScroll: false });
  };
  return [value as string, set];
}

/** Sets the filter `search`, once typing has paused. */
export function SearchField({ placeholder }: { placeholder: string }): ReactNode {
  const [search, setSearch] = useFilter("search");
  const [typed, setTyped] = useState<string>();
  const settled = useSettled(typed);
  useEffect(() => {
    if (settled === undefined || settled !== typed) return;
    if (settled === search) setTyped(undefined);
    else setSearch(settled);
  }, [settled, typed, search, setSearch]);

  return (
    <Field
      label="Search"
      type="search"
      dir="auto"
      maxLength={100}
      placeholder={placeholder}
      value={typed ?? search}
      onChange={setTyped}
    />
  );
}
