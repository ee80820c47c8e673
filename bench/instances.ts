import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_CEILINGS, startReading } from "../src/formats/ceilings.js";
import { readFile } from "../src/formats/file.js";
import type { Instance } from "../src/problem/problem.js";

const EXTENSIONS = ["tsp", "atsp", "json"];

export interface KnownInstance extends Instance {
  readonly best: number;
}

/** Finds an instance by name in the folders of `dataDir`, each of which lists its own in a `best-known.csv`. */
export function loadInstance(dataDir: string, name: string): KnownInstance {
  if (!existsSync(dataDir)) throw new Error(`there is no folder ${dataDir}; name the instances' folder with --data`);
  for (const folder of readdirSync(dataDir).map((entry) => join(dataDir, entry))) {
    const file = EXTENSIONS.map((extension) => join(folder, `${name}.${extension}`)).find(existsSync);
    if (file === undefined) continue;
    const rows = readFileSync(join(folder, "best-known.csv"), "utf8").split("\n");
    const best = rows.find((row) => row.startsWith(`${name},`))?.split(",")[2];
    if (best === undefined) throw new Error(`${join(folder, "best-known.csv")} has no row for ${name}`);
    return { ...readFile(readFileSync(file), startReading(DEFAULT_CEILINGS)), name, best: Number(best) };
  }
  throw new Error(`no folder of ${dataDir} has an instance ${name}`);
}
