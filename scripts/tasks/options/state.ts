// Why a market has no price, or withdrawals are held, in words.
import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { OptionMarket, Options } from "../../../sdk";
import { readFeed } from "../../../sdk/core/feeds";
import { requireSequencerUp } from "../../deploying/feedFit";
import { formatTime, formatWait } from "../../time";
import { UserError } from "../../userError";

/** For a market that is not wound up, and has no spot. */
export async function whyNoPrice(
  hre: HardhatRuntimeEnvironment,
  options: Options,
  { symbol, feed, maxAge }: OptionMarket,
): Promise<string> {
  const fact = `The ${symbol} market has no usable price.`;
  const sequencer = await options.contract.sequencerFeed();
  try {
    if (sequencer !== ZeroAddress) await requireSequencerUp(hre, sequencer);
  } catch (error) {
    if (error instanceof UserError) return `${fact} ${error.message}`;
    throw error;
  }

  const { latest } = (await readFeed(hre.ethers.provider, feed)) ?? {};
  if (!latest?.updatedAt) return `${fact} Its feed, ${feed}, does not answer.`;
  const answer = `Its feed last answered ${latest.answer} at ${formatTime(latest.updatedAt)}`;
  return `${fact} ${answer}, and a price must be above zero and at most ${formatWait(maxAge)} old.`;
}

/** Undefined while withdrawals flow. */
export async function readHold(
  options: Options,
  markets: readonly OptionMarket[],
): Promise<{ reason: string; endsByItself: boolean } | undefined> {
  const { hold, marketId } = await options.contract.withdrawalHold();
  if (hold === 0n) return undefined;

  const { symbol } = markets[Number(marketId)];
  // In the order of `WithdrawalHold`.
  return [
    { reason: `an expiry of ${symbol} is not settled. Run options:settle.`, endsByItself: false },
    { reason: `${symbol} has no usable price. Run options:check-feed ${symbol}.`, endsByItself: false },
    { reason: `${symbol} has moved by over 5% in 15 minutes. That passes by itself.`, endsByItself: true },
    {
      reason: `${await options.contract.flaggedAccount()} is flagged as unable to pay. Once it is liquidated, run options:check-solvency.`,
      endsByItself: false,
    },
  ][Number(hold) - 1];
}
