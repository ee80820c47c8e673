import type { Effort } from "../../gen/roundsman/v1/solver.js";
import type { ExperimentFolder, Plan, PlannedInstance, RunRecord } from "../folder.js";
import { median } from "./statistics.js";

/** Costs within this relative difference are equal: it is only the rounding of a floating-point sum. */
export const SAME_COST = 1e-9;

/** The paper's four measures of time. FE and DE are scaled so that instances of all sizes can be pooled. */
export const MEASURES = { AT: "Elapsed time (ms)", NT: "Normalized time", FE: "FE / n", DE: "DE / n²" } as const;
export type Measure = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];

/** NaN where a setup does not report the measure. */
export type Times = Readonly<Record<Measure, number>>;

export interface StudiedInstance extends PlannedInstance {
  /** What errors are relative to: the optimum, or the best tour found if it is shorter or no optimum is known. */
  readonly best: number;
}

export interface StudiedRun {
  readonly record: RunRecord;
  readonly instance: StudiedInstance;
  /** Its feasible tours, each better than the last. */
  readonly steps: readonly (Times & { readonly error: number })[];
  readonly spent: Times;
  /** Infinite if it found no feasible tour. */
  readonly endError: number;
}

export interface Study {
  readonly budget: Plan["budget"];
  readonly setups: readonly string[];
  /** Smallest first. */
  readonly instances: readonly StudiedInstance[];
  readonly runs: readonly StudiedRun[];
  readonly plannedRunCount: number;
}

/** Run r on an instance counts only once every setup has completed it, so that all are compared on the same runs. */
export function loadStudy(folder: ExperimentFolder, setups = folder.plan.setups): Study {
  const { plan } = folder;
  const stranger = setups.find((setup) => !plan.setups.includes(setup));
  if (stranger !== undefined) throw new Error(`the experiment has no setup ${stranger}`);
  const runs = plan.instances
    .toSorted((a, b) => a.stopCount - b.stopCount)
    .flatMap((instance) => {
      const rounds = Array.from({ length: plan.runs }, (_, i) =>
        setups.map((setup) => ({ instance: instance.name, setup, run: i + 1 })),
      );
      const complete = rounds.filter((round) => round.every((name) => folder.has(name)));
      return measureRuns(
        instance,
        complete.flat().map((name) => folder.read(name)),
      );
    });
  if (runs.length === 0) throw new Error("no instance has a run of every setup yet; let the experiment go on");
  const instances = [...new Set(runs.map(({ instance }) => instance))];
  return {
    budget: plan.budget,
    setups,
    instances,
    runs,
    plannedRunCount: plan.instances.length * setups.length * plan.runs,
  };
}

export function measureRuns(planned: PlannedInstance, records: readonly RunRecord[]): StudiedRun[] {
  const toursOf = ({ points }: RunRecord) => points.filter(({ feasible }) => feasible);
  const found = records.reduce((least, record) => Math.min(least, toursOf(record).at(-1)?.cost ?? Infinity), Infinity);
  const isBeaten = planned.optimum === undefined || errorOf(planned.optimum, found) > 0;
  const instance = { ...planned, best: isBeaten ? found : planned.optimum! };
  // A setup that reports no normalized time borrows the unit that the others measured.
  const unitMs = median(
    records.flatMap(({ effort }) => (effort.normalizedTime ? effort.elapsedMs / effort.normalizedTime : [])),
  );
  const timesOf = ({ elapsedMs, normalizedTime, evaluations, distanceEvaluations }: Effort): Times => ({
    AT: elapsedMs,
    NT: normalizedTime ?? elapsedMs / unitMs,
    FE: evaluations / planned.stopCount,
    DE: (distanceEvaluations ?? Number.NaN) / planned.stopCount ** 2,
  });
  return records.map((record) => {
    const steps = toursOf(record).map(({ cost, effort }) => ({
      ...timesOf(effort!),
      error: errorOf(cost, instance.best),
    }));
    return { record, instance, steps, spent: timesOf(record.effort), endError: steps.at(-1)?.error ?? Infinity };
  });
}

function errorOf(cost: number, best: number): number {
  return cost - best <= SAME_COST * Math.abs(best) ? 0 : (cost - best) / Math.abs(best);
}

/** When the run first had an error of at most `goal`; infinite if never. */
export function timeToReach({ steps }: StudiedRun, goal: number, measure: Measure): number {
  return steps.find(({ error }) => error <= goal)?.[measure] ?? Infinity;
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

export const bySetup = (runs: readonly StudiedRun[]) => groupBy(runs, ({ record }) => record.setup);
export const byInstance = (runs: readonly StudiedRun[]) => groupBy(runs, ({ instance }) => instance);

/** Instances grouped by powers of two, such as "64 to 127 stops". */
export const byScale = (runs: readonly StudiedRun[]) =>
  groupBy(runs, ({ instance }) => {
    const least = 2 ** Math.floor(Math.log2(instance.stopCount));
    return `${least} to ${2 * least - 1} stops`;
  });
