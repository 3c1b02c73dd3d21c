import { Contract, type ContractRunner, Interface, type InterfaceAbi } from "ethers";
import { steadyRunner } from "./steadyRunner";

/**
 * A module of typechain-types/abis, whose `binding` is only a type, or a TypeChain factory. A factory brings its
 * contract's bytecode into an app's bundle, so a client must not import one.
 */
type Abi<Binding> =
  | { abi: InterfaceAbi; connect(address: string, runner?: ContractRunner | null): Binding }
  | { abi: InterfaceAbi; binding?: Binding };

const parsed = new Map<InterfaceAbi, Interface>();

/** A factory's `connect`, which would parse the whole ABI again each time. Its functions read steadily. */
export function bind<Binding>(source: Abi<Binding>, address: string, runner?: ContractRunner | null): Binding {
  const contract = new Contract(address, interfaceOf(source), runner);
  // ethers finds each function by `getFunction`, so `runner` can stay the caller's own.
  if (runner?.provider) {
    const twin = new Contract(address, contract.interface, steadyRunner(runner));
    contract.getFunction = twin.getFunction.bind(twin);
  }
  return contract as Binding;
}

export function interfaceOf({ abi }: { abi: InterfaceAbi }): Interface {
  if (!parsed.has(abi)) parsed.set(abi, new Interface(abi));
  return parsed.get(abi) as Interface;
}
