import { markdownTable } from "../../table.js";
import { distinct, means, type Result } from "./results.js";

const seconds = (ms: number) => `${ms / 1000} s`;
const show = (percent: number) => percent.toFixed(percent < 1 ? 3 : 2).replace("-0.000", "0.000");

/** A row for each family and entrant. */
export function fullTable(results: readonly Result[]): string {
  const budgets = distinct(results, "budgetMs");
  const rows = new Map<string, string[]>();
  for (const { family, entrant, percent } of means(results)) {
    const key = `${family} ${entrant}`;
    rows.set(key, [...(rows.get(key) ?? [family, entrant]), show(percent)]);
  }
  return markdownTable(["Family", "Solver", ...budgets.map(seconds)], [...rows.values()]);
}

/** `auto` beside the best peer of each cell, with the peer in bold where it is ahead. */
export function duelTable(results: readonly Result[]): string {
  const budgets = distinct(results, "budgetMs");
  const all = means(results);
  const cell = (family: string, budgetMs: number) => {
    const rivals = all.filter((row) => row.family === family && row.budgetMs === budgetMs);
    const own = rivals.find(({ entrant }) => entrant === "auto")?.percent ?? Infinity;
    const best = Math.min(...rivals.filter(({ entrant }) => entrant !== "auto").map(({ percent }) => percent));
    return `${show(own)} / ${best < own - 1e-9 ? `**${show(best)}**` : show(best)}`;
  };
  const rows = distinct(results, "family").map((family) => [family, ...budgets.map((budget) => cell(family, budget))]);
  return markdownTable(["Family", ...budgets.map(seconds)], rows);
}
