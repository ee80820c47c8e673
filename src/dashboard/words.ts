import type { Job, Stop } from "../gen/types/roundsman/v1/solver.js";

export const NONE = "–";

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SIX_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });

export function number(value: number | undefined): string {
  return value === undefined ? NONE : (Math.abs(value) < 1e5 ? SIX_DIGITS : WHOLE).format(value);
}

export const percent = (share: number | undefined) => (share === undefined ? NONE : `${(100 * share).toFixed(2)}%`);

const UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
] as const;

export function duration(ms: number): string {
  const [unit, length] = UNITS.find(([, unitMs]) => ms >= unitMs) ?? ["ms", 1];
  return `${Number((ms / length).toPrecision(3))} ${unit}`;
}

export function age(since: Date): string {
  const ms = Math.max(0, Date.now() - +since);
  const [unit, length] = UNITS.find(([, unitMs]) => ms >= unitMs) ?? UNITS[3];
  return `${Math.floor(ms / length)} ${unit}`;
}

/** Turns NO_FEASIBLE_TOUR into "No feasible tour". */
export const sentence = (word: string) => word[0] + word.slice(1).toLowerCase().replaceAll("_", " ");

export const nameOf = ({ name, id }: Job) => name || `Job …${id.slice(-8)}`;

export const labelOf = (stops: readonly Stop[], stop: number) => stops[stop]!.id || `Stop ${stop}`;
