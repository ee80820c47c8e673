import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { Problem } from "../parts/notices.js";

interface FieldProps extends Omit<InputHTMLAttributes<HTMLInputElement>, "onChange" | "value"> {
  readonly label: string;
  readonly value: string | number | undefined;
  /** An empty field is undefined. */
  readonly onChange: (text: string | undefined) => void;
}

export function Field({ label, value, onChange, ...input }: FieldProps) {
  const attributes = input as InputHTMLAttributes<HTMLInputElement>;
  return (
    <label class="field">
      {label}
      <input
        {...attributes}
        value={value ?? ""}
        onInput={({ currentTarget }) => onChange(currentTarget.value || undefined)}
      />
    </label>
  );
}

interface PickerProps {
  readonly label: string;
  readonly value: string | number;
  readonly onChange: (value: string) => void;
  readonly children: ComponentChildren;
}

export function Picker({ label, value, onChange, children }: PickerProps) {
  return (
    <label class="field">
      {label}
      <select value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {children}
      </select>
    </label>
  );
}

export function Tick({
  label,
  value,
  onChange,
}: {
  label: string;
  value?: boolean | undefined;
  onChange: (value: true | undefined) => void;
}) {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={value === true}
        onChange={({ currentTarget }) => onChange(currentTarget.checked || undefined)}
      />
      {label}
    </label>
  );
}

export function Submit({ verb, isBusy, error }: { verb: string; isBusy: boolean; error?: unknown }) {
  return (
    <div class="submit">
      <Problem error={error} />
      <button type="submit" class="primary" disabled={isBusy}>
        {isBusy ? "Sending…" : verb}
      </button>
    </div>
  );
}
