import pMap from "p-map";
import type { RoundsmanClient } from "../client/client.js";
import { messageOf } from "../errors.js";
import { hasOrderRules } from "../problem/relax.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { checkFit } from "../request/check.js";
import { chooseAlgorithm } from "../solver/catalogue/catalogue.js";
import { identityOrder } from "../solver/core/orders.js";
import { Random } from "../solver/core/random.js";
import { SAME_COST } from "./analysis/study.js";
import { ExperimentFolder, keyOf, type Plan, type RunName } from "./folder.js";
import type { StudyInstance } from "./instances.js";
import { shuffle } from "./shuffle.js";

export interface Design extends Omit<Plan, "instances"> {
  readonly instances: readonly StudyInstance[];
  readonly optima: ReadonlyMap<string, number>;
}

/** How long to wait for the server to delete a job once its run is over. */
const CLEAN_UP_MS = 5000;

/** Runs of setups on instances, as jobs of a service. Those that the folder already has are not run again. */
export class Experiment {
  readonly total: number;
  private readonly folder: ExperimentFolder;
  private readonly waiting: RunName[];
  private ended = 0;

  constructor(
    path: string,
    private readonly design: Design,
  ) {
    checkDesign(design);
    const { budget, setups, runs, optima } = design;
    const instances = design.instances.map(({ name, digest, problem }) => ({
      name,
      stopCount: problem.size,
      digest,
      optimum: optima.get(name),
    }));
    this.folder = ExperimentFolder.prepare(path, { budget, instances, setups, runs });
    const all = schedule(design);
    this.total = all.length;
    this.waiting = all.filter((name) => !this.folder.has(name));
  }

  get remaining(): number {
    return this.waiting.length - this.ended;
  }

  /** Stops at the first failure, or when `signal` aborts, and drops the jobs that are under way. */
  async run(client: RoundsmanClient, concurrency: number, signal: AbortSignal): Promise<void> {
    const underWay = new Set<AbortController>();
    const failures: Error[] = [];
    const stopAll = () => {
      for (const stop of underWay) stop.abort();
    };
    signal.addEventListener("abort", stopAll, { once: true });
    const attempt = async (name: RunName) => {
      if (signal.aborted || failures.length > 0) return;
      const stop = new AbortController();
      underWay.add(stop);
      try {
        await this.runAsJob(client, name, stop.signal);
        this.ended++;
      } catch (cause) {
        if (stop.signal.aborted) return;
        failures.push(
          new Error(`run ${name.run} of ${name.setup} on ${name.instance}: ${messageOf(cause)}`, { cause }),
        );
        stopAll();
      } finally {
        underWay.delete(stop);
      }
    };
    await pMap(this.waiting, attempt, { concurrency });
    if (failures.length > 0) throw failures[0];
  }

  private async runAsJob(client: RoundsmanClient, name: RunName, signal: AbortSignal): Promise<void> {
    const { plan } = this.folder;
    const { problem } = this.design.instances.find((instance) => instance.name === name.instance)!;
    const { optimum } = plan.instances.find((instance) => instance.name === name.instance)!;
    const { instance, route, price } = shuffle(problem, name.run);
    const targetCost = optimum === undefined ? undefined : optimum + SAME_COST * Math.abs(optimum);
    const request = {
      instance: { ...instance, name: name.instance },
      route,
      algorithm: name.setup,
      seed: name.run,
      limits: { ...plan.budget, targetCost },
    };
    // If this process is killed, the next attempt finds the job again by its key.
    // The call takes no abort signal, because the job's id is needed to delete it.
    const idempotencyKey = `${plan.id}@${keyOf(name)}@${optimum}`;
    const { id } = await client.createJob({ file: JSON.stringify(request) }, { idempotencyKey });
    try {
      for await (const { state, error } of client.watchJob(id, { summary: true, signal })) {
        if (state === "FAILED" || state === "CANCELLED") throw new Error(`job ${id} ended ${state} ${error}`.trim());
      }
      const { tour, stopReason, effort } = await client.getJob(id);
      const { cost, violations } = price(tour!.order);
      if (cost !== tour!.cost || tour!.feasible !== (violations.length === 0)) {
        throw new Error(
          `job ${id} claims a cost of ${tour!.cost} for a tour of ${cost} with ${violations.length} violations`,
        );
      }
      const { points } = await client.getTrace(id);
      this.folder.write({ ...name, stopReason, effort: effort!, points });
    } finally {
      // A failed delete does no harm: a later attempt at this run reuses the job.
      await client.deleteJob(id, { signal: AbortSignal.timeout(CLEAN_UP_MS) }).catch(() => {});
    }
  }
}

/** Refuses at the start what would otherwise fail half-way through the experiment. */
function checkDesign({ instances, setups }: Design): void {
  if (setups.length === 0) throw new Error("there are no setups");
  for (const [index, { name, problem }] of instances.entries()) {
    if (instances.findIndex((other) => other.name === name) < index) throw new Error(`two instances are named ${name}`);
    if (hasOrderRules(problem) || problem.prefix.length > 0 || problem.objective !== "COST") {
      throw new Error(`${name}: an experiment takes no time windows, precedences, prefix or FINISH_TIME`);
    }
    try {
      for (const setup of setups) checkFit(chooseAlgorithm(setup, {}), problem, DEFAULT_CEILINGS);
    } catch (cause) {
      throw new Error(`${name}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** The runs, round by round. Each round is shuffled, so that a slow spell of the machine favours no setup. */
function schedule({ instances, setups, runs }: Design): RunName[] {
  const pairs = instances.flatMap(({ name }) => setups.map((setup) => ({ instance: name, setup })));
  return Array.from({ length: runs }, (_, round) => {
    const order = identityOrder(pairs.length);
    new Random(round).shuffle(order);
    return Array.from(order, (index) => ({ ...pairs[index]!, run: round + 1 }));
  }).flat();
}
