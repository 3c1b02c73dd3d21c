import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { UserError } from "../../userError";
import { EventListing, type ListingArgs } from "./listing";
import { findEvent, titleOf } from "./names";

export async function suspendEvent(
  hre: HardhatRuntimeEnvironment,
  args: ListingArgs & { event: string; dryRun: boolean },
): Promise<void> {
  const listing = await EventListing.open(hre, args);
  const event = findEvent(await listing.require(), args.event, ({ status }) => status === "open");
  if (event.status !== "open") return console.log(`${titleOf(event)} does not trade: it is ${event.status}.`);
  const lister = listing.asLister(event);
  if (!lister) throw new UserError(`Only ${event.lister}, which listed ${titleOf(event)}, can suspend it.`);

  console.log(`Suspend ${titleOf(event)}.`);
  if (args.dryRun) return console.log("This was a dry run, so nothing was sent.");
  await lister.suspend(event.eventId);
  console.log("Done. Stakes stand, and its orders are void. A new date reopens it, or events:grade FILE --reopen.");
}
