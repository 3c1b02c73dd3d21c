import { type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import { Text } from "../ui/Text";
import { AnnounceContext } from "./announce";

interface Line {
  id: number;
  news: string;
  detail?: string;
}

const SHOWN_MS = 12_000;
const MOST_SHOWN = 3;
let serial = 0;

export function News({ children }: { children: ReactNode }): ReactNode {
  const [lines, setLines] = useState<Line[]>([]);
  const announce = useCallback((news: string, detail?: string) => {
    const line = { id: serial++, news, detail };
    setLines((old) => [...old, line].slice(-MOST_SHOWN));
    setTimeout(() => setLines((old) => old.filter((each) => each !== line)), SHOWN_MS);
  }, []);

  // Only a popover that was shown last is above an open dialog.
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    box.current?.togglePopover(false);
    box.current?.togglePopover(true);
  }, [lines]);

  return (
    <AnnounceContext value={announce}>
      {children}
      <section ref={box} popover="manual" className="toasts" aria-label="News" aria-live="polite">
        {lines.map(({ id, news, detail }) => (
          <p key={id} className="notice success">
            <strong>{news}</strong> {detail && <Text>{detail}</Text>}
          </p>
        ))}
      </section>
    </AnnounceContext>
  );
}
