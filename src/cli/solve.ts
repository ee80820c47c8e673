import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { messageOf } from "../errors.js";
import { isJsonObject } from "../formats/json/object.js";
import { looksLikeJson, parseJson } from "../formats/json/parse.js";
import { isJsonFile } from "../formats/read/file.js";
import { type Query, withQuery } from "../formats/read/query.js";
import { startReading } from "../formats/reading.js";
import { openFile } from "../formats/text.js";
import type { Job } from "../gen/roundsman/v1/solver.js";
import { openLocalRoads, solveLocally } from "../library/local.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { isProfileEntry } from "../roads/entries.js";
import { choosePrinter, type PrintFlags } from "./print.js";
import { solveRemotely } from "./solve-remote.js";
import { EXIT_INTERRUPTED, interruption, showProgress } from "./terminal.js";

const EXIT_NOT_FEASIBLE = 2;

type Bytes = Uint8Array<ArrayBuffer>;

/** All further flags have the names of the REST query's fields. */
export type SolveFlags = PrintFlags & { readonly server?: string } & Readonly<Record<string, string | true>>;

export async function solve(file: string, { server, format, infeasible, ...fields }: SolveFlags): Promise<void> {
  // --roads either sets up profiles, of which the first is used, or names one that is set up already.
  const setsUpRoads = typeof fields.roads === "string" && isProfileEntry(fields.roads);
  if (setsUpRoads && server) throw new Error("with --server, --roads takes the name of one of that server's profiles");
  const profiles = setsUpRoads ? String(fields.roads) : (process.env.ROUNDSMAN_ROADS ?? "");
  const flags = Object.entries(setsUpRoads ? { ...fields, roads: "" } : fields).map(
    ([name, value]) => [name, String(value)] as const,
  );
  const input = await readInput(file);
  const asGiven = applyFlags(input, flags);
  const { print, needsPolyline } = choosePrinter({ kind: "body", ...asGiven }, { format, infeasible });
  const { bytes, query } =
    needsPolyline && !fields.geometry ? applyFlags(input, [...flags, ["geometry", "true"]]) : asGiven;

  const signal = interruption();
  const startedAt = performance.now();
  let latest: Job | undefined;
  let mapStage: string | undefined;
  const roads = await openLocalRoads(server ? "" : profiles, {
    progress(_, stage) {
      mapStage = stage === "ready" ? undefined : `preparing the map: ${stage}`;
      if (!process.stderr.isTTY && mapStage !== undefined) console.error(`roundsman: ${mapStage}`);
    },
    failure: (map, cause) => console.error(`roundsman: ${map}: ${cause}`),
  });
  const hideProgress = showProgress(() => [
    `${((performance.now() - startedAt) / 1000).toFixed(1)} s`,
    ...(mapStage === undefined ? describe(latest) : [mapStage]),
  ]);
  const jobs = server ? solveRemotely(server, bytes, query, signal) : solveLocally(bytes, query, roads, signal);
  try {
    for await (const job of jobs) latest = job;
  } finally {
    hideProgress();
    await roads.close();
    for (const warning of latest?.warnings ?? []) console.error(`roundsman: warning: ${warning}`);
    // Print the best tour even if the search then failed.
    if (latest?.tour !== undefined) await print(latest);
  }
  if (latest?.tour === undefined) console.error("roundsman: stopped before there was a tour");
  process.exitCode = latest?.tour === undefined ? EXIT_INTERRUPTED : latest.tour.feasible ? 0 : EXIT_NOT_FEASIBLE;
}

function describe(job: Job | undefined): string[] {
  if (job?.roadsProgress !== undefined) return [`fetching the roads: ${Math.floor(100 * job.roadsProgress)}%`];
  if (job?.tour === undefined) return ["reading"];
  const cost = job.tour.cost.toLocaleString("en", { maximumFractionDigits: 3 });
  const stops = `${job.stopCount.toLocaleString("en")} stops`;
  const gap = job.gap === undefined ? [] : [`within ${(100 * job.gap).toFixed(2)}% of the best`];
  return [`cost ${cost}${job.tour.feasible ? "" : " (not feasible)"}`, ...gap, stops, "Ctrl-C prints the best so far"];
}

async function readInput(file: string): Promise<Bytes> {
  try {
    return await (file === "-" ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    throw new Error(`cannot read ${file}: ${messageOf(error)}`);
  }
}

/** For an instance file, the flags become the query. For a SolveRequest, they are merged in and override its fields. */
function applyFlags(bytes: Bytes, query: Query): { bytes: Bytes; query: Query } {
  if (query.length === 0) return { bytes, query };
  const reading = startReading(DEFAULT_CEILINGS);
  const text = openFile(bytes, reading);
  const json = looksLikeJson(text) ? parseJson(text, reading) : undefined;
  if (!isJsonObject(json) || isJsonFile(json)) return { bytes, query };
  return { bytes: Buffer.from(JSON.stringify(withQuery(json, query))), query: [] };
}
