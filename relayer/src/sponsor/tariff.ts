// What the sponsor sends, and for what fee.
import type { Relay } from "../../../sdk/core";
import type { View } from "../chain/view";
import type { SponsoredToken } from "../core/config";
import { Refusal } from "../core/refusal";

/** A signature must stay good for this long, or its transaction could well be mined too late. */
const MIN_SECONDS_LEFT = 60n;

export class Tariff {
  constructor(
    readonly sender: string,
    readonly tokens: readonly SponsoredToken[],
  ) {}

  of(token: string): SponsoredToken {
    const terms = this.tokens.find((each) => each.token === token);
    if (terms) return terms;
    throw new Refusal("UNSUPPORTED_TOKEN", "The sponsor does not take this token. See /v1/sponsor.", { token });
  }

  /** Refuses dust, but for a cash-out that pays a fee: its owner may have no other way to sell what is left. */
  checkPayout(token: string, payout: bigint, isCashOut = false): void {
    const terms = this.of(token);
    if (payout >= terms.minPayout || (isCashOut && terms.relayFee > 0n)) return;
    throw new Refusal(
      "BET_TOO_SMALL",
      `The sponsor pays the gas only for a payout of ${terms.minPayout} base units or more, and this is ${payout}.`,
      { payout, minPayout: terms.minPayout },
    );
  }

  checkSigned(
    view: View,
    token: string,
    relay: Relay,
    bounds: { payout: bigint; deadline: bigint; isCashOut: boolean },
  ): void {
    const terms = this.of(token);
    this.checkPayout(token, bounds.payout, bounds.isCashOut);
    if (relay.sender !== this.sender) throw invalid("relay.sender", `Expected the sponsor, ${this.sender}`);
    if (relay.relayFee < terms.relayFee) throw invalid("relay.relayFee", `Expected ${terms.relayFee} base units`);
    if (bounds.deadline < view.now + MIN_SECONDS_LEFT)
      throw invalid("deadline", `Expected Unix seconds, at least ${MIN_SECONDS_LEFT} after ${view.now}`);
  }
}

function invalid(field: string, problem: string): Refusal {
  return new Refusal("INVALID_REQUEST", `${field}: ${problem}.`, { field });
}
