import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { mean } from "../../../src/study/analysis/statistics.js";

export const AUTO = "auto";
/** Another build's `auto`. It is no peer. */
export const EARLIER = "earlier auto";

export interface Result {
  readonly family: string;
  readonly instance: string;
  readonly isHeldOut: boolean;
  readonly entrant: string;
  readonly seed: number;
  readonly budgetMs: number;
  /** The excess over the best known. Undefined where there was no tour yet. */
  readonly percent: number | undefined;
  /** When the excess first was at most 1%, and at most 0.1%. */
  readonly withinOneMs: number | undefined;
  readonly withinTenthMs: number | undefined;
}

export function writeResults(file: string, results: Result[]): void {
  writeFileSync(file, stringify(results, { header: true }));
}

export function readResults(file: string): Result[] {
  const numberIn = (cell: string) => (cell === "" ? undefined : Number(cell));
  return parse<Record<keyof Result, string>>(readFileSync(file), { columns: true }).map((row) => ({
    ...row,
    isHeldOut: row.isHeldOut !== "",
    seed: Number(row.seed),
    budgetMs: Number(row.budgetMs),
    percent: numberIn(row.percent),
    withinOneMs: numberIn(row.withinOneMs),
    withinTenthMs: numberIn(row.withinTenthMs),
  }));
}

export const distinct = <Field extends keyof Result>(results: readonly Result[], field: Field) => [
  ...new Set(results.map((result) => result[field])),
];

export const where = (results: readonly Result[], wanted: Partial<Result>) =>
  results.filter((result) => Object.entries(wanted).every(([field, value]) => result[field as keyof Result] === value));

export const isPeer = (entrant: string) => entrant !== AUTO && entrant !== EARLIER;

export interface Duel {
  readonly rival: string;
  /** The mean excess of each, over the runs in which both have a tour. NaN if there is no such run. */
  readonly own: number;
  readonly other: number;
  readonly shared: number;
}

/** `auto` against one rival, in the results of one family and budget. */
export function duel(cell: readonly Result[], rival: string): Duel {
  const pairs = where(cell, { entrant: rival }).flatMap(({ instance, seed, percent: other }) => {
    const own = where(cell, { entrant: AUTO, instance, seed })[0]?.percent;
    return own === undefined || other === undefined ? [] : [{ own, other }];
  });
  const meanOf = (side: "own" | "other") => mean(pairs.map((pair) => pair[side]));
  return { rival, own: meanOf("own"), other: meanOf("other"), shared: pairs.length };
}

/** Means below this count as equal, so that a ratio of two tiny ones decides nothing. */
const NEGLIGIBLE_PERCENT = 0.001;

/** The duel that `auto` wins least clearly, among the peers that have a tour in half as many runs as any peer. */
export function hardestDuel(cell: readonly Result[]): Duel | undefined {
  const duels = distinct(cell, "entrant")
    .filter(isPeer)
    .map((peer) => duel(cell, peer));
  const enough = Math.max(1, ...duels.map(({ shared }) => shared / 2));
  const lead = ({ own, other }: Duel) => Math.max(other, NEGLIGIBLE_PERCENT) / Math.max(own, NEGLIGIBLE_PERCENT);
  return duels.filter(({ shared }) => shared >= enough).sort((a, b) => lead(a) - lead(b))[0];
}
