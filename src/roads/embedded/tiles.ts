import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createReadStream, existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename, rm } from "node:fs/promises";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { availableCores } from "../../workers/cores.js";
import { findValhalla } from "./package.js";

/** The builder's stages, by the line that begins each. */
const STAGES = [
  ["Parsing files for ways", "reading ways"],
  ["Parsing files for nodes", "reading nodes"],
  ["Creating graph edges", "building the graph"],
  ["Enhancing local graph", "setting speeds and turns"],
  ["HierarchyBuilder", "building shortcuts"],
  ["Validating, finishing", "checking the tiles"],
] as const;

/** The exit code with which the loader ends a program that lacks a shared library. */
const LIBRARY_MISSING = 127;

export interface MapSource {
  readonly file: string;
  readonly drivesOnLeft: boolean;
  readonly tilesDir: string;
}

/** For the operator, who may see paths. */
export interface MapReport {
  progress(file: string, stage: string): void;
  failure(file: string, cause: string): void;
}

/** Returns the folder of a map's routing tiles, which it builds unless one with the same content was built before. */
export async function tilesOf(map: MapSource, report: MapReport, signal: AbortSignal): Promise<string> {
  const { version, tileBuilder } = findValhalla();
  const digest = createHash("sha256").update(`${version} ${map.drivesOnLeft} `);
  for await (const chunk of createReadStream(map.file, { signal })) digest.update(chunk);
  const folder = resolve(map.tilesDir, digest.digest("hex").slice(0, 32));
  if (existsSync(folder)) return folder;

  // The tiles get their name only once they are whole, so a build that is cut off is never used.
  await mkdir(map.tilesDir, { recursive: true });
  const unfinished = await mkdtemp(`${folder}.part-`);
  try {
    await build(tileBuilder, map, unfinished, report, signal);
    // Another process may have been quicker.
    await rename(unfinished, folder).catch((error: unknown) => existsSync(folder) || Promise.reject(error));
    report.progress(map.file, "ready");
    return folder;
  } finally {
    await rm(unfinished, { recursive: true, force: true });
  }
}

async function build(
  builder: string,
  map: MapSource,
  folder: string,
  report: MapReport,
  signal: AbortSignal,
): Promise<void> {
  // There is no database of countries. Told to use one, Valhalla then drives on the left everywhere; told not to, on
  // the right unless a road's own tags say otherwise.
  const mjolnir = { tile_dir: folder, data_processing: { use_admin_db: map.drivesOnLeft } };
  const config = JSON.stringify({ logging: { type: "std_out", color: false }, mjolnir });
  const child = spawn(builder, ["-j", `${availableCores()}`, "-i", config, resolve(map.file)], {
    cwd: folder,
    signal,
    stdio: ["ignore", "pipe", "pipe"],
  });
  let [stage, complaint] = [0, ""];
  createInterface(child.stdout).on("line", (line) => {
    if (line.includes("[ERROR]")) complaint = line;
    const reached = STAGES.findIndex(([words]) => line.includes(words)) + 1;
    if (reached <= stage) return;
    stage = reached;
    report.progress(map.file, `${STAGES[stage - 1]![1]} (${stage} of ${STAGES.length})`);
  });
  createInterface(child.stderr).on("line", (line) => {
    complaint = line.trim() || complaint;
  });
  const [code, killedBy] = await once(child, "close");
  if (code === LIBRARY_MISSING) throw new Error(`the tile builder cannot run on this machine: ${complaint}`);
  if (code !== 0)
    throw new Error(`it may be no .osm.pbf file; the tile builder ended with ${killedBy ?? code}: ${complaint}`);
  const files = await readdir(folder, { recursive: true });
  if (!files.some((file) => file.endsWith(".gph"))) throw new Error("it has no roads");
}
