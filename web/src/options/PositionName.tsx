import type { ReactNode } from "react";
import type { OptionPosition } from "../../../sdk";
import { formatSize, nameOfOption } from "./words";

export function PositionName({ position, symbol }: { position: OptionPosition; symbol: string }): ReactNode {
  const { size } = position;
  return (
    <p className={`picked ${size > 0n ? "long" : "short"}`}>
      <strong>{nameOfOption({ ...position, symbol })}</strong>
      <small>
        {size > 0n ? "Bought" : "Sold"} {formatSize(size)}
      </small>
    </p>
  );
}
