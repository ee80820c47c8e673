import { median } from "../../../src/study/analysis/statistics.js";
import { markdownTable } from "../../table.js";
import { AUTO, type Duel, distinct, duel, EARLIER, hardestDuel, isPeer, type Result, where } from "./results.js";

const seconds = (ms: number) => `${ms / 1000} s`;
const show = (percent: number) => percent.toFixed(percent < 1 ? 3 : 2).replace("-0.000", "0.000");

/** `auto` / its rival, with the rival in bold where it is ahead. */
function scoreOf(match: Duel | undefined): string {
  if (!match?.shared) return "no tour";
  const [own, other] = [show(match.own), show(match.other)];
  return `${own} / ${Number(other) < Number(own) ? `**${other}**` : other}`;
}

function byFamilyAndBudget(results: readonly Result[], textOf: (cell: Result[]) => string): string {
  const budgets = distinct(results, "budgetMs");
  const rows = distinct(results, "family").map((family) => [
    family,
    ...budgets.map((budgetMs) => where(results, { family, budgetMs })).map((cell) => (cell[0] ? textOf(cell) : "")),
  ]);
  return markdownTable(["Family", ...budgets.map(seconds)], rows);
}

export const bestPeerTable = (results: readonly Result[]) =>
  byFamilyAndBudget(results, (cell) => scoreOf(hardestDuel(cell)));

export const earlierTable = (results: readonly Result[]) =>
  byFamilyAndBudget(results, (cell) => scoreOf(duel(cell, EARLIER)));

export const everyPeerTable = (results: readonly Result[]) =>
  byFamilyAndBudget(results, (cell) =>
    distinct(cell, "entrant")
      .filter(isPeer)
      .map((peer) => `${peer}: ${scoreOf(duel(cell, peer))}`)
      .join("; "),
  );

export function noTourTable(results: readonly Result[]): string {
  const budgets = distinct(results, "budgetMs");
  const rows = distinct(results, "entrant").map((entrant) => [
    entrant,
    ...budgets.map((budgetMs) => {
      const runs = where(results, { entrant, budgetMs });
      return `${runs.filter(({ percent }) => percent === undefined).length} of ${runs.length}`;
    }),
  ]);
  return markdownTable(["Solver", ...budgets.map(seconds)], rows);
}

/** The median time to an excess in the runs of one budget, for `auto` and for the quickest peer. */
export function reachTable(results: readonly Result[], budgetMs: number): string {
  const rows = distinct(results, "family").map((family) => {
    const cell = where(results, { family, budgetMs });
    const heats = where(cell, { entrant: AUTO });
    const timesTo = (field: "withinOneMs" | "withinTenthMs") => {
      const timeOf = (entrant: string) =>
        median(heats.map(({ instance, seed }) => where(cell, { entrant, instance, seed })[0]?.[field] ?? Infinity));
      const times = [timeOf(AUTO), Math.min(...distinct(cell, "entrant").filter(isPeer).map(timeOf))];
      return times.map((ms) => (Number.isFinite(ms) ? Math.round(ms) : `over ${budgetMs}`)).join(" / ");
    };
    return [family, timesTo("withinOneMs"), timesTo("withinTenthMs")];
  });
  return markdownTable(["Family", "To 1%, ms", "To 0.1%, ms"], rows);
}
