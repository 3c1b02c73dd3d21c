import type { ContractRunner } from "ethers";
import type { FiatEscrow } from "../../typechain-types";
import { FiatEscrow__abi } from "../../typechain-types/abis/FiatEscrow";
import { bind } from "../core/bind";
import { latestBlock, locate, providerOf } from "../core/connection";
import { InvalidInputError, RevertError, SbetError } from "../core/errors";
import { address, uint } from "../core/input";
import { scanLogs } from "../core/logs";
import { toSbetError, withTypedErrors } from "../core/reverts";

export interface ResolverCheck {
  escrow: string;
  /** Every account that the buyer would accept as the only judge of its payment. */
  trusted: readonly string[];
  /** An escrow from an earlier release is read by its logs, from this block. 0 by default. */
  startBlock?: number;
}

/**
 * For a buyer to call before it pays: gives a FiatEscrow's resolvers, or throws `UNTRUSTED_RESOLVER` unless all are
 * trusted. Any one of them rules alone, and the seller chose them. It believes what the contract says, so check too
 * that the address holds a FiatEscrow's code.
 */
export function checkResolvers(runner: ContractRunner, params: ResolverCheck): Promise<string[]> {
  return withTypedErrors(async () => {
    if (!Array.isArray(params.trusted)) throw new InvalidInputError("trusted", "must be a list of addresses");
    const trusted = params.trusted.map((account) => address("trusted", account));
    const startBlock = Number(uint("startBlock", params.startBlock ?? 0, 53));
    const location = await locate("FiatEscrow", address("escrow", params.escrow), runner);
    const escrow = bind(FiatEscrow__abi, location.address, providerOf(runner));

    const resolvers = await escrow.getDisputeResolvers().catch((error: unknown) => {
      if (!(toSbetError(error) instanceof RevertError)) throw error;
      return loggedResolvers(escrow, startBlock);
    });
    if (resolvers.length === 0) {
      throw new SbetError(
        "NOT_DEPLOYED",
        `No resolver of ${location.address} was found. Check that it is a FiatEscrow, and that the node has its ` +
          "logs from a startBlock no later than its deployment.",
      );
    }
    const strangers = resolvers.filter((resolver) => !trusted.includes(resolver));
    if (strangers.length === 0) return [...resolvers];
    throw new SbetError(
      "UNTRUSTED_RESOLVER",
      `Escrow ${location.address} lets ${strangers.join(", ")} rule alone, whom you have not listed as trusted. Do not pay.`,
    );
  });
}

/** Only the constructor logs a resolver, so a range of blocks has all of them or none. */
async function loggedResolvers(escrow: FiatEscrow, startBlock: number): Promise<string[]> {
  const provider = providerOf(escrow.runner);
  const { number } = await latestBlock(provider);
  const filter = escrow.filters.DisputeResolverSet();
  const logs = await scanLogs((from, to) => escrow.queryFilter(filter, from, to), startBlock, number, provider);
  return [...new Set(logs.map(({ args }) => args.resolver))];
}
