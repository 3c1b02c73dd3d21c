import { Contract, type ContractRunner, Interface, type InterfaceAbi } from "ethers";

interface Factory<Binding> {
  abi: InterfaceAbi;
  connect(address: string, runner?: ContractRunner | null): Binding;
}

const parsed = new Map<InterfaceAbi, Interface>();

/** A factory's `connect`, which would parse the whole ABI again each time. */
export function bind<Binding>({ abi }: Factory<Binding>, address: string, runner?: ContractRunner | null): Binding {
  if (!parsed.has(abi)) parsed.set(abi, new Interface(abi));
  return new Contract(address, parsed.get(abi) as Interface, runner) as Binding;
}
