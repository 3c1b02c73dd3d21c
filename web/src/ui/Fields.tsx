import { type ComponentProps, type ReactNode, useId } from "react";
import { plain } from "../core/text";

interface FieldProps extends Omit<ComponentProps<"input">, "onChange" | "value"> {
  label: string;
  value: string;
  onChange(value: string): void;
  /** Shown inside it, after the text. */
  unit?: string;
  hint?: ReactNode;
  problem?: string;
  /** For a field of several lines. */
  rows?: number;
  /** It takes the focus when its dialog opens. */
  isFirst?: boolean;
}

export function Field({ label, value, onChange, unit, hint, problem, rows, isFirst, ...rest }: FieldProps): ReactNode {
  const id = useId();
  const shared = {
    ...{ id, value, autoComplete: "off", "data-first": isFirst || undefined },
    ...{ "aria-invalid": problem !== undefined, "aria-describedby": `${id}-note` },
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="control">
        {rows ? <textarea {...shared} rows={rows} dir="auto" /> : <input {...shared} {...rest} />}
        {unit && <bdi>{plain(unit)}</bdi>}
      </div>
      <small id={`${id}-note`} className={problem ? "loss" : "quiet"} aria-live="polite">
        {problem ?? hint}
      </small>
    </div>
  );
}

interface ChoiceProps<T> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, name: string])[];
  onChange(value: NoInfer<T>): void;
}

export function Select<T extends string>({ label, value, options, onChange }: ChoiceProps<T>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value as T)}>
        {options.map(([each, name]) => (
          <option key={each} value={each}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A few choices side by side. */
export function Toggle<T extends string>({ label, value, options, onChange }: ChoiceProps<T>): ReactNode {
  const name = useId();
  return (
    <div className="toggle" role="radiogroup" aria-label={label}>
      {options.map(([each, text]) => (
        <label key={each} data-value={each}>
          <input type="radio" name={name} checked={each === value} onChange={() => onChange(each)} />
          {text}
        </label>
      ))}
    </div>
  );
}

interface CheckProps {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}

export function Check({ checked, onChange, children }: CheckProps): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      <span>{children}</span>
    </label>
  );
}
