// Reads many of the settlement's nonces in one call. Its logs cannot stand in: a fill logs neither nonce nor trader.
import type { JsonRpcProvider } from "ethers";
import type { FirmQuote, FirmQuotes } from "../../../sdk/swap";
import { word } from "../core/signatures";

export type Parties = Pick<FirmQuote, "pool" | "trader" | "effectiveTrader">;

interface Question {
  /** The arguments of `lastNonce`, encoded. */
  key: string;
  resolve(nonce: Promise<bigint>): void;
}

/** How long a question waits for others. Most are asked while the makers think, so no quote waits for it. */
const GATHER_MS = 5;
/** A program has at most 49,152 bytes, and each question takes 96. A full batch costs about 3 million gas. */
const MAX_BATCH = 250;

/** `lastNonce` at the node's latest block, as a call of its own would give it. */
export class Nonces {
  private readonly selector: string;
  private waiting: Question[] = [];
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly provider: Pick<JsonRpcProvider, "send">,
    private readonly settlement: FirmQuotes,
  ) {
    this.selector = settlement.contract.interface.getFunction("lastNonce").selector;
  }

  last({ pool, trader, effectiveTrader }: Parties): Promise<bigint> {
    return new Promise((resolve) => {
      const count = this.waiting.push({ key: word(pool) + word(trader) + word(effectiveTrader), resolve });
      if (count === MAX_BATCH) this.flush();
      else this.timer ??= setTimeout(() => this.flush(), GATHER_MS);
    });
  }

  /** Some nodes refuse a call with no recipient. Then each question is asked by itself. */
  private flush(): void {
    const questions = this.waiting;
    clearTimeout(this.timer);
    [this.waiting, this.timer] = [[], undefined];

    const together = this.readMany(questions.map(({ key }) => key)).catch(() => undefined);
    questions.forEach(({ key, resolve }, index) => resolve(together.then((all) => all?.[index] ?? this.readOne(key))));
  }

  private async readMany(keys: string[]): Promise<bigint[] | undefined> {
    const data = `0x${readerProgram(this.settlement.address, this.selector)}${keys.join("")}`;
    const answer: string = await this.provider.send("eth_call", [{ data }, "latest"]);
    const words = answer.slice("0x00".length).match(/.{64}/g);
    return words?.length === keys.length ? words.map((each) => BigInt(`0x${each}`)) : undefined;
  }

  private async readOne(key: string): Promise<bigint> {
    const call = { to: this.settlement.address, data: this.selector + key };
    return BigInt(await this.provider.send("eth_call", [call, "latest"]));
  }
}

/**
 * Creation code that is only ever called, never deployed. For each 96 bytes that follow it, it calls `target` with
 * them as arguments. It returns a zero byte, as no code may start with 0xef, and then the word from each call.
 * Memory has the selector at 0x1c, the arguments at 0x20, the zero byte at 0x80 and the answers from 0x81.
 */
function readerProgram(target: string, selector: string): string {
  // Offsets in the program, in hex.
  const [LOOP, NEXT, DONE, END] = ["0b", "3b", "47", "4f"];
  return [
    `63${selector.slice(2)} 5f 52`, // mstore(0, selector)
    `6081 60${END}`, // out = 0x81, from = END
    `5b 38 81 10 15 60${DONE} 57`, // LOOP: if (from >= codesize) goto DONE
    `6060 81 6020 39`, // codecopy(0x20, from, 96)
    `6020 82 6064 601c 73${target.slice(2)} 5a fa`, // ok = staticcall(gas, target, 0x1c, 100, out, 32)
    `60${NEXT} 57 fe`, // if (!ok) fail
    `5b 6060 01 90 6020 01 90 60${LOOP} 56`, // NEXT: from += 96, out += 32, goto LOOP
    `5b 6080 82 03 6080 f3`, // DONE: return(0x80, out - 0x80)
  ]
    .join("")
    .replaceAll(" ", "");
}
