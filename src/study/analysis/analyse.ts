import { type Curves, ECDF_GOALS, ecdf, ert, mapValues, progress } from "./curves.js";
import { type Comparison, rankSetups } from "./ranking.js";
import { OUTCOMES, type Outcome, type PairTest, tally, testAllPairs } from "./significance.js";
import { mean, median } from "./statistics.js";
import { byInstance, byScale, bySetup, MEASURE_NAMES, type StudiedRun, type Study } from "./study.js";

export type Analysis = ReturnType<typeof analyse>;

export interface Diagram extends Curves {
  readonly kind: "ECDF" | "ERT" | "Progress";
  /** The goal of an ECDF, or the range of sizes of a progress diagram. Empty for ERT. */
  readonly subject: string;
  readonly title: string;
}

export const percent = (share: number, digits = 2) =>
  share < Infinity ? `${(100 * share).toFixed(digits)}%` : "no tour";

export function endResults(runs: readonly StudiedRun[]) {
  const errors = runs.map(({ endError }) => endError).sort((a, b) => a - b);
  const solved = errors.filter((error) => error === 0).length / errors.length;
  return { solved, best: errors[0]!, median: median(errors), mean: mean(errors), worst: errors.at(-1)! };
}

/** Everything that a report shows. */
export function analyse(study: Study) {
  const { runs, setups } = study;
  const diagrams = diagramsOf(runs);
  const ends = mapValues(bySetup(runs), endResults);
  const tests = (Object.keys(OUTCOMES) as Outcome[]).map((outcome) => ({
    outcome,
    pooled: testAllPairs(runs, outcome),
    byInstance: mapValues(byInstance(runs), (own) => testAllPairs(own, outcome)),
  }));
  const netLosses = (pairs: readonly PairTest[]) =>
    mapValues(new Map(setups.map((setup) => [setup, tally(pairs, setup)])), ({ wins, losses }) => losses - wins);
  const comparisons: Comparison[] = [
    ...diagrams,
    { title: "Mean end error", scores: mapValues(ends, (end) => end.mean) },
    { title: "Runs that reach the optimum", scores: mapValues(ends, (end) => -end.solved) },
    ...tests.flatMap(({ outcome, pooled, byInstance }) => [
      { title: `Tests of ${outcome}, pooled`, scores: netLosses(pooled) },
      { title: `Tests of ${outcome}, by instance`, scores: netLosses([...byInstance.values()].flat()) },
    ]),
  ];
  return { study, diagrams, ends, tests, ranking: rankSetups(setups, comparisons) };
}

function diagramsOf(runs: readonly StudiedRun[]): Diagram[] {
  const named = (kind: Diagram["kind"], subject: string, curves: Curves): Diagram => ({
    ...curves,
    kind,
    subject,
    title: [kind, subject, `by ${curves.measure}`].filter(Boolean).join(", "),
  });
  const all = [
    ...ECDF_GOALS.flatMap((goal) =>
      MEASURE_NAMES.map((measure) => named("ECDF", `goal ${100 * goal}%`, ecdf(runs, goal, measure))),
    ),
    ...MEASURE_NAMES.map((measure) => named("ERT", "", ert(runs, measure))),
    ...[...byScale(runs)].flatMap(([scale, own]) =>
      MEASURE_NAMES.map((measure) => named("Progress", scale, progress(own, measure))),
    ),
  ];
  return all.filter(({ ys }) => ys.size > 0);
}
