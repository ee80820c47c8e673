import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readInstance, readOptima, type StudyInstance } from "../src/study/instances.js";

const EXTENSIONS = ["tsp", "atsp", "json"];

export interface KnownInstance extends StudyInstance {
  readonly best: number;
}

/** Finds an instance by name in the folders of `dataDir`, each of which lists its own in a `best-known.csv`. */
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
