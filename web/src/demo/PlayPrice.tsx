import { useMutation, useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { adviceFor } from "../core/advice";
import { useSite } from "../core/context";
import { exactAmount, parseAmount } from "../core/money";
import { formatMoment } from "../core/time";
import { readField } from "../core/typing";
import { useAnnounce } from "../shell/announce";
import type { PriceProps } from "../shell/demoSlot";
import { Field } from "../ui/Fields";
import { FEED_DECIMALS, playPrice } from "./feed";

const ANSWERS = { address: "", symbol: "The feed", decimals: FEED_DECIMALS };

export function PlayPrice(props: PriceProps): ReactNode {
  const [site, queries, announce] = [useSite(), useQueryClient(), useAnnounce()];
  // A tenth beyond the price on which it turns.
  const [text, setText] = useState(() => {
    const { price, decimals, winsAbove } = props;
    const suggested = (price * (winsAbove ? 11n : 9n) * 10n ** BigInt(FEED_DECIMALS)) / 10n ** BigInt(decimals + 1);
    return suggested > 0n ? exactAmount(suggested, ANSWERS) : "";
  });
  const { value, problem } = readField(text, (typed) => parseAmount(typed, ANSWERS));
  const { mutate, isPending, isSuccess, error } = useMutation({
    mutationFn: async (price: bigint) => {
      await playPrice(site, props, price);
      announce(`It is now ${formatMoment(props.time)} on the chain`, "What ended then is settled.");
    },
    onSettled: () => void queries.invalidateQueries(),
  });

  if (isSuccess || props.feed.toLowerCase() !== site.deployment.contracts.TestFeed?.address.toLowerCase()) return null;
  return (
    <fieldset className="demo" disabled={isPending}>
      <legend>Demo: choose the price</legend>
      <Field
        label={`Price at ${formatMoment(props.time)}`}
        inputMode="decimal"
        hint="The chain's clock jumps there, so all that ends earlier closes too."
        {...{ value: text, problem, onChange: setText }}
      />
      <div className="actions">
        <button type="button" className="primary" disabled={!value} onClick={() => value && mutate(value)}>
          {isPending ? "Playing…" : "Play to the end"}
        </button>
      </div>
      {error && (
        <p className="notice danger" role="alert">
          {adviceFor(error)}
        </p>
      )}
    </fieldset>
  );
}
