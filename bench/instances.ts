import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readInstance, readOptima, type StudyInstance } from "../src/study/instances.js";
import { shuffle } from "../src/study/shuffle.js";

const EXTENSIONS = ["tsp", "atsp", "sop", "json"];

export interface KnownInstance extends StudyInstance {
  readonly best: number;
}

/** Finds an instance by name in the folders of `dataDir`, and its best cost in that folder's `best-known.csv`. */
export function loadInstance(dataDir: string, name: string): KnownInstance {
  if (!existsSync(dataDir)) throw new Error(`there is no folder ${dataDir}; name the instances' folder with --data`);
  for (const folder of readdirSync(dataDir).map((entry) => join(dataDir, entry))) {
    const file = EXTENSIONS.map((extension) => join(folder, `${name}.${extension}`)).find(existsSync);
    if (file === undefined) continue;
    const table = join(folder, "best-known.csv");
    const best = readOptima(table).get(name);
    if (best === undefined) throw new Error(`${table} has no row for ${name}`);
    return { ...readInstance(file), best };
  }
  throw new Error(`no folder of ${dataDir} has an instance ${name}`);
}

/** Rounded to six decimals, so that a floating-point difference from the best counts as 0. */
export function percentAbove(best: number, cost: number): number {
  return Number(((100 * (cost - best)) / best).toFixed(6)) + 0;
}

/** The instances that a folder's `best-known.csv` lists. */
export function namesIn(dataDir: string, folder: string): string[] {
  return [...readOptima(join(dataDir, folder, "best-known.csv")).keys()];
}

/** The instance with its stops shuffled, as a file to send. */
export function fileOf({ problem }: Pick<StudyInstance, "problem">, seed: number): Buffer {
  return Buffer.from(shuffle(problem, seed).instance.file!);
}
