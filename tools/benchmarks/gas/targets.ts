/** What a peer protocol uses in the same scenario, and the share of that which SBET may use. */
export interface Target {
  peer: string;
  peerGas: number;
  percent: number;
}

/** docs/gas.md describes each scenario and names the peers' versions. */
export const TARGETS: Readonly<Record<string, Target>> = {
  "trade 1 first": { peer: "Degens", peerGas: 147_127, percent: 101 },
  "trade 1 repeat": { peer: "Degens", peerGas: 112_953, percent: 101 },
  "trade 10 first": { peer: "Degens", peerGas: 910_355, percent: 88 },
  "trade 10 repeat": { peer: "Degens", peerGas: 722_563, percent: 85 },
  "trade 1 first, refundable": { peer: "Degens", peerGas: 147_127, percent: 103 },
  "trade 10 first, refundable": { peer: "Degens", peerGas: 910_355, percent: 90 },
  "trade 1 repeat, reused nonces": { peer: "Degens", peerGas: 112_953, percent: 86 },
  "trade 10 repeat, reused nonces": { peer: "Degens", peerGas: 722_563, percent: 62 },
  "matchOrders 1 first": { peer: "Degens", peerGas: 200_541, percent: 92 },
  "matchOrders 10 first": { peer: "Degens", peerGas: 1_144_895, percent: 75 },
  claim: { peer: "Degens", peerGas: 47_380, percent: 101 },
  "lmsr 2 first buy": { peer: "Gnosis", peerGas: 217_232, percent: 45 },
  "lmsr 2 repeat buy": { peer: "Gnosis", peerGas: 200_044, percent: 42 },
  "lmsr 2 sell": { peer: "Gnosis", peerGas: 193_517, percent: 42 },
  "lmsr 20 first buy": { peer: "Gnosis", peerGas: 849_873, percent: 16 },
  "lmsr 20 repeat buy": { peer: "Gnosis", peerGas: 833_477, percent: 15 },
  "lmsr 20 sell": { peer: "Gnosis", peerGas: 826_383, percent: 15 },
  "rfq first": { peer: "Hashflow", peerGas: 112_859, percent: 90 },
  "rfq repeat": { peer: "Hashflow", peerGas: 95_759, percent: 90 },
  auction: { peer: "1inch Fusion", peerGas: 110_400, percent: 95 },
  "batch of 2": { peer: "CoW", peerGas: 170_818, percent: 95 },
};

export function gasLimitOf({ peerGas, percent }: Target): number {
  return Math.floor((peerGas * percent) / 100);
}
