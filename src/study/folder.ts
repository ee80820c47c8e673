import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../errors.js";
import type { Effort, Job_StopReason, Trace_Point } from "../gen/roundsman/v1/solver.js";

const FORMAT_VERSION = 1;

export interface PlannedInstance {
  readonly name: string;
  readonly stopCount: number;
  readonly digest: string;
  readonly optimum?: number | undefined;
}

export interface Plan {
  /** The limits of each run. */
  readonly budget: { readonly timeMs?: number | undefined; readonly evaluations?: number | undefined };
  readonly instances: readonly PlannedInstance[];
  readonly setups: readonly string[];
  readonly runs: number;
}

export interface RunName {
  readonly instance: string;
  readonly setup: string;
  /** The run's number, from 1. It is also the seed. */
  readonly run: number;
}

export interface RunRecord extends RunName {
  readonly stopReason: Job_StopReason;
  readonly effort: Effort;
  readonly points: readonly Trace_Point[];
}

type SavedPlan = Plan & { readonly formatVersion: number; readonly id: string };

/** An experiment on disk: its plan, and a file for each run that has ended. Files are written atomically. */
export class ExperimentFolder {
  private constructor(
    private readonly path: string,
    readonly plan: SavedPlan,
  ) {}

  static open(path: string): ExperimentFolder {
    const file = planFile(path);
    if (!existsSync(file)) throw new Error(`${path} holds no experiment: there is no ${file}`);
    const plan = readJson<SavedPlan>(file);
    if (plan.formatVersion === FORMAT_VERSION) return new ExperimentFolder(path, plan);
    throw new Error(`${file} is in format ${plan.formatVersion}, but this release reads format ${FORMAT_VERSION}`);
  }

  /** Begins an experiment, or adds to the one that is there. */
  static prepare(path: string, wanted: Plan): ExperimentFolder {
    const plan = existsSync(planFile(path))
      ? merged(ExperimentFolder.open(path).plan, wanted, path)
      : { formatVersion: FORMAT_VERSION, id: randomUUID(), ...wanted };
    mkdirSync(join(path, "runs"), { recursive: true });
    writeWhole(planFile(path), JSON.stringify(plan, undefined, 2));
    return new ExperimentFolder(path, plan);
  }

  has(name: RunName): boolean {
    return existsSync(this.fileOf(name));
  }

  read(name: RunName): RunRecord {
    return readJson(this.fileOf(name));
  }

  write(record: RunRecord): void {
    writeWhole(this.fileOf(record), JSON.stringify(record));
  }

  private fileOf(name: RunName): string {
    return join(this.path, "runs", `${keyOf(name)}.json`);
  }
}

/** A run's identifier, safe in a file name and in an HTTP header. */
export function keyOf({ instance, setup, run }: RunName): string {
  return [instance, setup, run].map(encodeURIComponent).join("@");
}

const planFile = (folder: string) => join(folder, "experiment.json");

function merged(saved: SavedPlan, wanted: Plan, path: string): SavedPlan {
  const refuse = (cause: string) => new Error(`the experiment in ${path} ${cause}; choose another folder`);
  if (saved.budget.timeMs !== wanted.budget.timeMs || saved.budget.evaluations !== wanted.budget.evaluations) {
    throw refuse(`has the budget ${JSON.stringify(saved.budget)}`);
  }
  const instances = new Map(saved.instances.map((instance) => [instance.name, instance]));
  for (const instance of wanted.instances) {
    const earlier = instances.get(instance.name) ?? instance;
    if (earlier.digest !== instance.digest) throw refuse(`has another instance named ${instance.name}`);
    instances.set(instance.name, { ...instance, optimum: instance.optimum ?? earlier.optimum });
  }
  const setups = [...new Set([...saved.setups, ...wanted.setups])];
  return { ...saved, instances: [...instances.values()], setups, runs: Math.max(saved.runs, wanted.runs) };
}

function readJson<Content>(file: string): Content {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch (cause) {
    throw new Error(`cannot read ${file}: ${messageOf(cause)}`, { cause });
  }
}

function writeWhole(file: string, text: string): void {
  writeFileSync(`${file}.part`, `${text}\n`, { flush: true });
  renameSync(`${file}.part`, file);
}
