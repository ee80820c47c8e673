import { stringify } from "csv-stringify/sync";
import { type Analysis, type Diagram, endResults } from "../analysis/analyse.js";
import { byInstance, bySetup } from "../analysis/study.js";

type Row = Record<string, string | number | undefined>;

/** The report's numbers for all setups, as CSV text by file name. */
export function tablesOf(analysis: Analysis): Record<string, string> {
  const { study, diagrams, ranking, tests } = analysis;
  const pointsOf = (wanted: Diagram["kind"], name: (x: number, y: number, subject: string) => Row) =>
    diagrams
      .filter(({ kind }) => kind === wanted)
      .flatMap(({ subject, measure, xs, ys }) =>
        [...ys].flatMap(([setup, values]) => values.map((y, i) => ({ setup, measure, ...name(xs[i]!, y, subject) }))),
      );
  const titles = [...new Set(ranking.flatMap(({ ranks }) => [...ranks.keys()]))];
  const tables: Record<string, Row[]> = {
    ranking: ranking.map(({ place, setup, medianRank, ranks }) => ({
      ...{ place, setup, medianRank },
      ...Object.fromEntries(titles.map((title) => [title, ranks.get(title)])),
    })),
    "end-results": [...byInstance(study.runs)].flatMap(([{ name, stopCount }, runs]) =>
      [...bySetup(runs)].map(([setup, own]) => ({
        instance: name,
        stops: stopCount,
        setup,
        runs: own.length,
        ...endResults(own),
      })),
    ),
    runs: study.runs.map(({ record: { instance, setup, run, stopReason, points, effort }, endError }) => ({
      ...{ instance, setup, run, stopReason, cost: points.at(-1)?.cost, error: endError },
      ...{ AT: effort.elapsedMs, NT: effort.normalizedTime, FE: effort.evaluations, DE: effort.distanceEvaluations },
    })),
    ecdf: pointsOf("ECDF", (time, share, goal) => ({ goal, time, share })),
    ert: pointsOf("ERT", (goal, ert) => ({ goal, ert })),
    progress: pointsOf("Progress", (time, error, scale) => ({ scale, time, error })),
    tests: tests.flatMap(({ outcome, pooled, byInstance }) => [
      ...pooled.map((test) => ({ outcome, instance: "", ...test })),
      ...[...byInstance].flatMap(([{ name }, pairs]) => pairs.map((test) => ({ outcome, instance: name, ...test }))),
    ]),
  };
  // The byte order mark tells a spreadsheet that this is UTF-8.
  const options = { header: true, escape_formulas: true, bom: true };
  return Object.fromEntries(Object.entries(tables).map(([name, rows]) => [`${name}.csv`, stringify(rows, options)]));
}
