import type { Log, Provider } from "ethers";
import { SbetError, troubleOf } from "../../../sdk/core";

const [SHORT_SPAN, MAX_SPAN] = [100, 10_000];
/** A refusal may have been for the number of logs, so longer ranges are tried again after this. */
const REMEMBERED_MS = 600_000;

/** Reads the contracts' logs in ranges as long as the node allows, which it learns from refusals. */
export class LogReader {
  /** The longest range to ask for. */
  span = MAX_SPAN;
  private refused = { span: Infinity, until: 0 };

  constructor(
    private readonly provider: Provider,
    readonly addresses: string[],
  ) {}

  /** Undefined if the node refused the range. `span` is then shorter. */
  async tryRead(fromBlock: number, toBlock: number): Promise<Log[] | undefined> {
    const length = toBlock - fromBlock + 1;
    try {
      const logs = await this.provider.getLogs({ address: this.addresses, fromBlock, toBlock });
      const { span, until } = this.refused;
      const longer = Date.now() < until ? Math.floor((length + span) / 2) : 2 * length;
      if (length === this.span) this.span = Math.min(MAX_SPAN, longer);
      return logs.filter(({ removed }) => !removed);
    } catch (error) {
      // The provider gives up with an SbetError on a node that is busy or away. A long query may just be too slow.
      if (troubleOf(error) || (error instanceof SbetError && length <= SHORT_SPAN)) throw error;
      // No range is shorter, so the trouble was never their length.
      this.refused = { span: length, until: length === 1 ? 0 : Date.now() + REMEMBERED_MS };
      if (length === 1) throw error;
      this.span = Math.ceil(length / 2);
      return undefined;
    }
  }

  /** In as many calls as it takes. */
  async read(fromBlock: number, toBlock: number): Promise<Log[]> {
    const pages: Log[][] = [];
    while (fromBlock <= toBlock) {
      const to = Math.min(toBlock, fromBlock + this.span - 1);
      const page = await this.tryRead(fromBlock, to);
      if (!page) continue;
      pages.push(page);
      fromBlock = to + 1;
    }
    return pages.flat();
  }
}
