// Forks reprice storage, so each gas figure that the relayer plans with is adjusted to what this chain charges.
import type { Provider } from "ethers";

/** Some work's gas where a new storage slot costs `BASE_SLOT_GAS`, and the most slots that it creates. */
export interface Work {
  gas: bigint;
  newSlots: bigint;
}

/** With the few instructions that measure it. */
const BASE_SLOT_GAS = 22_200n;
/** For a node that will not run the probe: EIP-8037's price, as a limit that is too high costs nothing. */
const UNKNOWN_SLOT_GAS = 110_100n;
/** A fork can come while the relayer runs. */
const KEEP_MS = 600_000;
/**
 * Creation code that is only ever called: `before = gas(); sstore(0, 1); return before - gas()`. The limit is low, as
 * under EIP-8037 gas beyond a transaction's cap would pay for the slot unseen.
 */
const PROBE = { data: "0x5a60015f555a90035f5260205ff3", gasLimit: 2_000_000n };

const measured = new WeakMap<Provider, { until: number; slotGas: Promise<bigint> }>();

/** The gas that all of this work takes on the provider's chain. */
export async function gasFor(provider: Provider, ...work: Work[]): Promise<bigint> {
  const price = await slotGasOn(provider);
  const surcharge = price > BASE_SLOT_GAS ? price - BASE_SLOT_GAS : 0n;
  return work.reduce((sum, { gas, newSlots }) => sum + gas + newSlots * surcharge, 0n);
}

function slotGasOn(provider: Provider): Promise<bigint> {
  const known = measured.get(provider);
  if (known && Date.now() < known.until) return known.slotGas;

  const slotGas = provider
    .call(PROBE)
    .then(BigInt)
    .catch(() => {
      measured.delete(provider);
      return UNKNOWN_SLOT_GAS;
    });
  measured.set(provider, { until: Date.now() + KEEP_MS, slotGas });
  return slotGas;
}
