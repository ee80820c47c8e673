import { homedir } from "node:os";
import { join } from "node:path";
import { ANYONE } from "../access/keys.js";
import type { Query } from "../formats/read/query.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { Closing } from "../jobs/closing.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import type { MapReport } from "../roads/embedded/tiles.js";
import { DEFAULT_ROADS, parseProfiles } from "../roads/entries.js";
import { openRoads } from "../roads/open.js";
import type { Roads } from "../roads/roads.js";
import { DirectJobs } from "../service/direct.js";
import { createMetrics } from "../telemetry/metrics.js";
import { availableCores } from "../workers/cores.js";
import { WorkerPool } from "../workers/pool.js";

const metrics = createMetrics();

/** Shared by all calls. An idle pool does not keep the process alive. */
let started: Promise<WorkerPool> | undefined;

function startPool(): Promise<WorkerPool> {
  // For a single job, a warm-up costs more than it saves. Start one thread now, and the others on demand.
  const options = { workers: availableCores(), threads: 1, warmUp: false, ceilings: DEFAULT_CEILINGS };
  return WorkerPool.start({ ...options, onError: console.error });
}

/** Sets up road profiles, given as in ROUNDSMAN_ROADS, for a process that is no server. */
export function openLocalRoads(profiles: string, report: MapReport): Promise<Roads> {
  const { ROUNDSMAN_ROADS_FILE = "", ROUNDSMAN_TILES_DIR, XDG_CACHE_HOME } = process.env;
  const tilesDir = ROUNDSMAN_TILES_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "roundsman/tiles");
  const roadsFile = profiles === "" ? "" : ROUNDSMAN_ROADS_FILE;
  // The file may describe profiles that this run does not set up.
  return openRoads({ ...DEFAULT_ROADS, roads: parseProfiles(profiles), roadsFile, tilesDir }, metrics, report, true);
}

/**
 * Solves on a worker thread of this process, which may take over the buffer of `bytes`. Aborting ends the job with its
 * best tour.
 */
export async function* solveLocally(
  bytes: Uint8Array,
  query: Query,
  roads: Roads,
  signal: AbortSignal,
): AsyncGenerator<Job> {
  started ??= startPool();
  const direct = new DirectJobs({ pool: await started, roads, metrics, closing: new Closing() });
  yield* direct.stream({ kind: "body", bytes, query }, { caller: ANYONE, signal });
}
