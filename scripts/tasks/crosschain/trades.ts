import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type CrossChain, type CrossChainQuote, CrossChainRoute, type CrossChainState } from "../../../sdk";
import { bytes32, uint } from "../../../sdk/core/input";
import { signedMessageUrl, SILENCE_SECONDS } from "../../../sdk/crosschain";
import { connectAbroad, networkOf } from "../../deploying/crossChain";
import { formatTime, nextBlockTime } from "../../time";
import { UserError } from "../../userError";
import { connectSource } from "./peers";

interface Args {
  trade: string;
  fromBlock?: string;
}

const STATES: Record<CrossChainState, string> = {
  escrowed: "The trader has paid, and the maker has yet to.",
  filled: "The maker has paid. The escrow goes to it once the report is signed and delivered.",
  unfilled: "The maker did not pay in time. The escrow comes back once that is reported, signed and delivered.",
  settled: "It is over: the maker paid, and has the escrow.",
  refunded: "It is over: the maker did not pay, and the trader has the escrow back.",
  reclaimed: "It is over: no report came, and the trader has the escrow back.",
};

const SENT = {
  report: "Reported it on the destination. Run this again once the guardians have signed, in about 20 minutes.",
  deliver: "Delivered its report.",
  reclaim: "Returned the escrow to the trader.",
};

export async function showTrade(hre: HardhatRuntimeEnvironment, args: Args): Promise<void> {
  const { source, quote } = await findTrade(hre, args);
  console.log(`${quote.srcTrader} pays ${quote.baseTokenAmount} base units of ${quote.baseToken} here.`);
  console.log(
    `${quote.maker} pays ${quote.quoteTokenAmount} of ${quote.quoteToken} to ${quote.dstTrader} on chain ${quote.dstChainId}, by ${formatTime(quote.fillDeadline)}.`,
  );
  await showState(await routeOf(hre, source, quote), quote);
}

export async function finishTrade(hre: HardhatRuntimeEnvironment, args: Args & { wormholeApi: string }): Promise<void> {
  const { source, quote } = await findTrade(hre, args);
  const route = await routeOf(hre, source, quote);
  const sent = await route.advance(quote, args.wormholeApi);
  const report = sent ? undefined : (await route.progress(quote))?.report;
  if (report) console.log(`There is no usable signed report at ${signedMessageUrl(args.wormholeApi, report)} yet.`);
  else console.log(sent ? SENT[sent] : "There is nothing to send now.");
  await showState(route, quote);
}

export async function reclaimTrade(hre: HardhatRuntimeEnvironment, args: Args): Promise<void> {
  const { source, quote } = await findTrade(hre, args);
  const reclaimableAt = quote.fillDeadline + SILENCE_SECONDS;
  if ((await nextBlockTime(hre)) < reclaimableAt)
    throw new UserError(
      `The escrow waits for a report until ${formatTime(reclaimableAt + 59n)}. See crosschain:finish.`,
    );
  await source.reclaim(quote);
  console.log(SENT.reclaim);
}

async function findTrade(
  hre: HardhatRuntimeEnvironment,
  args: Args,
): Promise<{ source: CrossChain; quote: CrossChainQuote }> {
  const [source, tradeId] = [await connectSource(hre), bytes32("The trade's id", args.trade)];
  if ((await source.contract.escrowStatus(tradeId)) === 0n)
    throw new UserError(`No trade with this id has been paid for on "${hre.network.name}". Use the trader's network.`);
  const fromBlock = args.fromBlock === undefined ? undefined : Number(uint("--from-block", args.fromBlock, 53));
  const [quote] = await source.opened({ tradeId, fromBlock });
  if (!quote) throw new UserError("The node gave no log of this trade. Give an earlier --from-block, or try again.");
  return { source, quote };
}

async function routeOf(
  hre: HardhatRuntimeEnvironment,
  source: CrossChain,
  { dstChainId }: CrossChainQuote,
): Promise<CrossChainRoute> {
  const network = networkOf(hre, dstChainId);
  if (!network) throw new UserError(`No network here has the records of chain ${dstChainId}, the trade's destination.`);
  return CrossChainRoute.connect(source, await connectAbroad(hre, network));
}

async function showState(route: CrossChainRoute, quote: CrossChainQuote): Promise<void> {
  const progress = await route.progress(quote);
  if (progress) console.log(STATES[progress.state]);
}
