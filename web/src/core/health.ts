import { useQuery } from "@tanstack/react-query";
import { useSite } from "./context";

export interface Health {
  /** `behind` answers, but is not in step with the chain. */
  state: "ok" | "behind" | "offline";
  hasKeeper: boolean;
}

export const HEALTH = ["health"];

/** Asked often while something is wrong, so that its end is seen at once. */
export function useHealth(): Health {
  const { relayerUrl } = useSite();
  const { data } = useQuery({
    queryKey: HEALTH,
    queryFn: () => readHealth(relayerUrl),
    refetchInterval: ({ state }) => (state.data?.state === "ok" ? 20_000 : 2_000),
    staleTime: 20_000,
  });
  return data ?? { state: "ok", hasKeeper: true };
}

async function readHealth(url: string): Promise<Health> {
  try {
    const response = await fetch(`${url}/health`, { signal: AbortSignal.timeout(5_000) });
    const { status, keeper } = await response.json();
    return { state: status === "ok" ? "ok" : "behind", hasKeeper: keeper !== "off" };
  } catch {
    return { state: "offline", hasKeeper: true };
  }
}
