import { statusNames } from "../api/status-names.js";
import type { CallOptions } from "../client/client.js";
import { RoundsmanError } from "../client/error.js";
import { type Submission, toBody, toQuery } from "../client/submission.js";
import { ServiceError } from "../errors.js";
import type { Job } from "../gen/types/roundsman/v1/solver.js";
import type { Roads } from "../roads/roads.js";

export interface LocalOptions extends CallOptions {
  /** The road profiles that the request may name, as in ROUNDSMAN_ROADS: "town.osm.pbf", or "car=osrm:http://…". */
  readonly roadProfiles?: string | undefined;
}

/** Each set of profiles is opened once, so that later calls find its engine running and its tables cached. */
const openedRoads = new Map<string, Promise<Roads>>();

/** As the client's `solve`, on a thread of this process. */
export async function solve(submission: Submission, options: LocalOptions = {}): Promise<Job> {
  let last: Job | undefined;
  for await (const job of solveStream(submission, options)) last = job;
  return last!;
}

/** As the client's `solveStream`, on a thread of this process. */
export async function* solveStream(
  submission: Submission,
  { signal, roadProfiles = "" }: LocalOptions = {},
): AsyncGenerator<Job> {
  const { body, fields } = toBody(submission);
  // Copy the bytes: they are transferred to the worker, which would empty the caller's own buffer.
  const bytes = new Uint8Array(await new Blob([body as string | Blob]).arrayBuffer());
  // Loaded here, so that a program which only calls a service does not pay for the solver.
  const { openLocalRoads, solveLocally } = await import("./local.js");
  const report = {
    progress() {},
    failure: (map: string, cause: string) => console.error(`roundsman: ${map}: ${cause}`),
  };
  const opening = openedRoads.get(roadProfiles) ?? openLocalRoads(roadProfiles, report);
  openedRoads.set(roadProfiles, opening);
  opening.catch(() => openedRoads.delete(roadProfiles));
  const roads = await opening;
  signal?.throwIfAborted();
  const stop = new AbortController();
  const abort = () => stop.abort();
  signal?.addEventListener("abort", abort);
  try {
    for await (const job of solveLocally(bytes, toQuery(fields), roads, stop.signal)) {
      signal?.throwIfAborted();
      yield job;
    }
    signal?.throwIfAborted();
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    throw new RoundsmanError({ ...error.fault, status: statusNames[error.fault.kind] }, { cause: error.cause });
  } finally {
    signal?.removeEventListener("abort", abort);
    abort();
  }
}
