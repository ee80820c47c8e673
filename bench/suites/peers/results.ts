import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { mean } from "../../../src/study/analysis/statistics.js";

/** The excess that is counted for an entrant with no tour yet. */
export const NO_TOUR_PERCENT = 10;

export interface Result {
  readonly family: string;
  readonly instance: string;
  readonly isHeldOut: boolean;
  readonly entrant: string;
  readonly seed: number;
  readonly budgetMs: number;
  /** The excess over the best known. Undefined where there was no tour yet. */
  readonly percent: number | undefined;
  readonly foundMs: number | undefined;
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
    foundMs: numberIn(row.foundMs),
  }));
}

export const distinct = <Field extends keyof Result>(results: readonly Result[], field: Field) => [
  ...new Set(results.map((result) => result[field])),
];

export const where = (results: readonly Result[], wanted: Partial<Result>) =>
  results.filter((result) => Object.entries(wanted).every(([field, value]) => result[field as keyof Result] === value));

/** The mean excess in each family, by entrant and budget. An entrant that skipped an instance of it is left out. */
export function means(results: readonly Result[]) {
  return distinct(results, "family").flatMap((family) => {
    const ofFamily = where(results, { family });
    return distinct(ofFamily, "entrant").flatMap((entrant) => {
      const own = where(ofFamily, { entrant });
      if (distinct(own, "instance").length < distinct(ofFamily, "instance").length) return [];
      return distinct(own, "budgetMs").map((budgetMs) => {
        const percents = where(own, { budgetMs }).map(({ percent }) => percent ?? NO_TOUR_PERCENT);
        return { family, entrant, budgetMs, percent: mean(percents) };
      });
    });
  });
}
