import { mean, median, sum } from "./statistics.js";
import { byInstance, bySetup, type Measure, type StudiedRun, timeToReach } from "./study.js";

export const ECDF_GOALS = [0, 0.01, 0.025, 0.1];
export const ERT_GOALS = [0, 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.5, 1];
/** Errors are drawn on a scale that is linear below about this, and logarithmic above. */
export const SMALL_ERROR = 0.001;
const TIMES_PER_CURVE = 100;

/** One curve for each setup that reports the measure, all over the same `xs`. */
export interface Curves {
  readonly measure: Measure;
  readonly xs: readonly number[];
  readonly ys: ReadonlyMap<string, readonly number[]>;
  /** Each setup's score, from the area under its curve as it is drawn. Lower is better. */
  readonly scores: ReadonlyMap<string, number>;
}

export function mapValues<Key, From, To>(map: ReadonlyMap<Key, From>, convert: (value: From) => To): Map<Key, To> {
  return new Map([...map].map(([key, value]) => [key, convert(value)]));
}

/** The share of runs that have reached `goal`, over time. */
export function ecdf(runs: readonly StudiedRun[], goal: number, measure: Measure): Curves {
  const hits = mapValues(setupsWith(measure, runs), (own) => own.map((run) => timeToReach(run, goal, measure)));
  const xs = logTimes(runs, measure, [...hits.values()].flat());
  const ys = mapValues(hits, (times) => xs.map((x) => times.filter((time) => time <= x).length / times.length));
  return { measure, xs, ys, scores: mapValues(ys, (shares) => -mean(shares)) };
}

/** The total time that the runs spent until they reached the goal or ended, divided by the number that reached it. */
export function expectedRunningTime(runs: readonly StudiedRun[], goal: number, measure: Measure): number {
  const hits = runs.map((run) => timeToReach(run, goal, measure));
  const successes = hits.filter(Number.isFinite).length;
  return successes === 0 ? Infinity : sum(runs.map((run, i) => Math.min(hits[i]!, run.spent[measure]))) / successes;
}

/** Stands for the logarithm of an infinite time. It exceeds the sum of the logarithms of a curve's finite times. */
const LOG_OF_NEVER = 1000;

/** The median over instances of the expected running time, by goal. */
export function ert(runs: readonly StudiedRun[], measure: Measure): Curves {
  const ys = mapValues(setupsWith(measure, runs), (own) => {
    const instances = [...byInstance(own).values()];
    return ERT_GOALS.map((goal) => median(instances.map((runs) => expectedRunningTime(runs, goal, measure))));
  });
  const scores = mapValues(ys, (times) =>
    sum(times.map((time) => Math.min(Math.log(time || Number.MIN_VALUE), LOG_OF_NEVER))),
  );
  return { measure, xs: ERT_GOALS, ys, scores };
}

export function errorAt({ steps }: StudiedRun, time: number, measure: Measure): number {
  return steps.findLast((step) => step[measure] <= time)?.error ?? Infinity;
}

/** The median error over time. Having no tour yet scores as the worst error that any setup shows. */
export function progress(runs: readonly StudiedRun[], measure: Measure): Curves {
  const xs = logTimes(
    runs,
    measure,
    runs.map(({ steps }) => steps[0]?.[measure] ?? Infinity),
  );
  const ys = mapValues(setupsWith(measure, runs), (own) =>
    xs.map((x) => median(own.map((run) => errorAt(run, x, measure)))),
  );
  const worst = [...ys.values()]
    .flat()
    .reduce((most, error) => (error < Infinity ? Math.max(most, error) : most), SMALL_ERROR);
  const scores = mapValues(ys, (errors) =>
    mean(errors.map((error) => Math.log1p(Math.min(error, worst) / SMALL_ERROR))),
  );
  return { measure, xs, ys, scores };
}

function setupsWith(measure: Measure, runs: readonly StudiedRun[]): Map<string, StudiedRun[]> {
  return new Map([...bySetup(runs)].filter(([, own]) => own.every(({ spent }) => !Number.isNaN(spent[measure]))));
}

/** Even steps of log time, from just before the first event to the end of the longest run. */
function logTimes(runs: readonly StudiedRun[], measure: Measure, events: readonly number[]): number[] {
  const last = runs.reduce((most, { spent }) => Math.max(most, spent[measure] || 0), 0) || 1;
  const first = events.reduce((least, time) => (time > 0 && time < least ? time : least), last / 5) / 2;
  return Array.from({ length: TIMES_PER_CURVE }, (_, i) => last * (first / last) ** (1 - i / (TIMES_PER_CURVE - 1)));
}
