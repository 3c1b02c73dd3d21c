import type { ReactNode } from "react";

export function SharedLosses(): ReactNode {
  return (
    <p className="quiet">
      Losses can be shared. If a seller cannot pay and the insurance fund runs out, the rest is taken from everyone's
      cash here, in proportion, even if they have no options.
    </p>
  );
}

export function Liquidation(): ReactNode {
  return (
    <p className="notice warning">
      A seller can be liquidated. If your health falls to 1, anyone can take over your positions at a discount that you
      pay, and you can lose all your cash here.
    </p>
  );
}
