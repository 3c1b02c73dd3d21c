// Stands in for the tables with which ethers normalises ENS names. The app takes only addresses, and is 25 kB lighter.
export function ens_normalize(): never {
  throw new Error("This takes an address, and not a name");
}
