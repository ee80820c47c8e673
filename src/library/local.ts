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
import { NO_METRICS } from "../telemetry/no-metrics.js";
import { availableCores } from "../workers/cores.js";
import { INLINE, isTiny } from "../workers/inline.js";
import type { TaskRunner } from "../workers/protocol.js";

/** Shared by all calls. An idle pool does not keep the process alive. */
let started: Promise<TaskRunner> | undefined;

async function startPool(): Promise<TaskRunner> {
  const { WorkerPool } = await import("../workers/pool.js");
  // For a single job, a warm-up costs more than it saves. Start one thread now, and the others on demand.
  const options = { workers: availableCores(), threads: 1, warmUp: false, ceilings: DEFAULT_CEILINGS };
  return new WorkerPool({ ...options, onError: console.error });
}

/** Sets up road profiles, given as in ROUNDSMAN_ROADS, for a process that is no server. */
export function openLocalRoads(profiles: string, report: MapReport): Promise<Roads> {
  const { ROUNDSMAN_ROADS_FILE = "", ROUNDSMAN_TILES_DIR, XDG_CACHE_HOME } = process.env;
  const tilesDir = ROUNDSMAN_TILES_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "roundsman/tiles");
  const roadsFile = profiles === "" ? "" : ROUNDSMAN_ROADS_FILE;
  // The file may describe profiles that this run does not set up.
  return openRoads({ ...DEFAULT_ROADS, roads: parseProfiles(profiles), roadsFile, tilesDir }, NO_METRICS, report, true);
}

/**
 * Solves on a worker thread of this process, which may take over the buffer of `bytes`. Aborting ends the job with its
 * best tour. A tiny job needs no thread.
 */
export async function* solveLocally(
  bytes: Uint8Array,
  query: Query,
  roads: Roads,
  signal: AbortSignal,
): AsyncGenerator<Job> {
  const payload = { kind: "body", bytes, query } as const;
  if (started === undefined && !isTiny(payload)) started = startPool();
  const direct = new DirectJobs({
    pool: (await started) ?? INLINE,
    roads,
    metrics: NO_METRICS,
    closing: new Closing(),
  });
  yield* direct.stream(payload, { caller: ANYONE, signal });
}
