import { required } from "../core/context";

/** Shows a line of news for a while, for an action whose own part of the page goes away when it is done. */
export const [AnnounceContext, useAnnounce] = required<(news: string, detail?: string) => void>();
