import { badField, quote } from "../errors.js";
import type { Submission } from "../formats/read/payload.js";
import type { Source } from "../formats/read/source.js";
import type { Reading } from "../formats/reading.js";
import type { SolveRequest } from "../gen/roundsman/v1/solver.js";
import type { Costs, MatrixCosts } from "../problem/costs.js";
import { NO_DETAILS, type Units } from "../problem/details.js";
import type { Instance } from "../problem/problem.js";
import { readRequestFile } from "./file.js";
import { checkCells, forbidAlike, readMatrix } from "./matrix.js";
import { legsOnRoads } from "./road-legs.js";
import { type RoadQuery, readRoadQuery } from "./road-query.js";
import type { RoadTable } from "./road-table.js";
import { settle } from "./settle.js";
import { metresPerCost, readSpeed } from "./speed.js";
import { readSentStops } from "./stops.js";
import { readTiming } from "./timing.js";

/** The name is repeated in every report and listing. */
const LONGEST_NAME = 1000;
const MATRICES = ["matrix", "durations", "distances"] as const;

type SentMatrices = Record<(typeof MATRICES)[number], MatrixCosts | undefined>;
type RoadLegs = ReturnType<typeof legsOnRoads>;
type Travel = Pick<Instance, "costs" | "timing" | "distances" | "snaps">;

export interface ReadInstance {
  readonly instance: Instance;
  /** The request, with a route that names its stops by index and has no dates. */
  readonly request: SolveRequest;
  readonly source: Source;
  readonly roads: Omit<RoadQuery, "open" | "omissible"> | undefined;
}

/**
 * Puts together the stops, the file and the matrices of a request. On roads with no `roadTable`, straight lines stand
 * in for the legs: enough to check the request or list its stops, but never to search or price.
 */
export function readInstance(submission: Submission, reading: Reading, roadTable?: RoadTable): ReadInstance {
  const message = submission.request.instance;
  if (message === undefined) throw badField("instance", "instance is missing; it needs stops, a matrix or a file");
  const [matrix, durations, distances] = MATRICES.map(
    (name) => message[name] && readMatrix(message[name], `instance.${name}`, reading),
  );
  const read = readSource(submission, reading) ?? { size: (matrix ?? durations ?? distances)?.size ?? 0 };
  if (read.size === 0) throw badField("instance", "instance is empty; it needs stops, a matrix or a file");
  const { route, source } = settle(submission.request, read, reading);
  const request = { ...submission.request, route };
  const { ids = [], places, approaches, fixedEdges = [], oneWayFixedEdges = false, details = NO_DETAILS } = source;
  const name = message.name || (source.name ?? "");
  if (name.length > LONGEST_NAME) {
    throw badField("instance.name", `the name has ${name.length} characters, but may have at most ${LONGEST_NAME}`);
  }
  const roads = message.roads && readRoadQuery(message.roads, message, source, reading);
  const travel = roads
    ? travelOnRoads(request, source, roadTable && legsOnRoads(message.roads!, roads, roadTable, reading), reading)
    : travelAsSent({ ...submission, request }, source, { matrix, durations, distances }, reading);
  const units = unitsOf(request, source, travel);
  const instance = { name, ids, places, approaches, fixedEdges, oneWayFixedEdges, details, units, ...travel };
  return { instance, request, source, roads };
}

function unitsOf({ instance, route }: SolveRequest, source: Source, { costs, timing, distances }: Travel): Units {
  const { roads, speedUnit } = instance!;
  const measures = route?.measureNames.length ? route.measureNames : (source.rules?.measures ?? []);
  if (roads !== undefined) return { hasSeconds: true, hasCostsInSeconds: false, metresPerLength: 1, measures };
  const hasSpeedOnEarth = timing?.legs === costs && metresPerCost(costs, source) === 1;
  const ofDistances = distances === source.distances ? source.metresPerLength : undefined;
  return {
    hasSeconds: Boolean(timing?.isClock || source.hasSeconds || speedUnit || hasSpeedOnEarth),
    hasCostsInSeconds: source.costsAre === "times" && source.hasSeconds === true,
    metresPerLength: distances === undefined ? metresPerCost(costs, source) : ofDistances,
    measures,
  };
}

function travelOnRoads(request: SolveRequest, source: Source, legs: RoadLegs | undefined, reading: Reading): Travel {
  const { costs = source.places!, durations, distances, snaps } = legs ?? {};
  const timing = readTiming(
    request,
    source,
    { costs, costsField: "instance.roads", durations, speed: legs ? undefined : 1 },
    reading,
  );
  return { costs, timing, distances, snaps };
}

function travelAsSent(
  { request, wasAccepted }: Submission,
  source: Source,
  sent: SentMatrices,
  reading: Reading,
): Travel {
  const { matrix, durations = source.durations, distances = source.distances } = sent;
  if (matrix && source.matrix) throw badField("instance.matrix", "the file has a matrix too; send only one");
  for (const name of MATRICES) checkSameSize(sent[name], source.size, `instance.${name}`);
  const approached = source.approaches?.findIndex(({ kerbside, heading }) => kerbside || heading !== undefined);
  if (approached !== undefined) {
    const field = `instance.stops[${approached}]`;
    throw badField(field, `${field} has a kerbside or a heading, which need instance.roads`);
  }
  const costs = matrix ?? source.matrix ?? source.places ?? costsFromOthers(source, sent, reading);
  const costsField = matrix ? "instance.matrix" : costs === distances ? "instance.distances" : "instance.file";
  if (sent.distances !== undefined) checkCells(sent.distances, "length", "instance.distances", reading);
  if (costs.kind === "matrix" && costs !== durations) checkCells(costs, "cost", costsField, reading);
  const speed = readSpeed(request.instance!, costs, source, reading);
  const timing = readTiming(request, source, { costs, costsField, durations, speed }, reading);
  const isLength = timing?.legs === distances || (timing?.legs === source.matrix && source.costsAre === "lengths");
  if (timing !== undefined && isLength && speed === undefined && !wasAccepted) {
    throw badField("instance.speed", "the distances are lengths, so a schedule needs a speed or durations");
  }
  const others = [durations, distances].filter((other) => other !== undefined);
  const allowed = others.length === 0 ? costs : forbidAlike(costs, others, reading);
  // The timing may hold the coordinates that `allowed` replaces.
  return {
    costs: allowed,
    timing: timing?.legs === costs ? { ...timing, legs: allowed } : timing,
    distances,
    snaps: undefined,
  };
}

function readSource({ request, file: opened }: Submission, reading: Reading): Source | undefined {
  const message = request.instance!;
  const file = readRequestFile(request, opened, reading);
  if (message.stops.length === 0) return file;
  if (file !== undefined && file.matrix === undefined) {
    throw badField("instance.stops", "stops come from instance.stops or from a file, not both");
  }
  const stops = readSentStops(message.stops, reading);
  return file === undefined ? stops : besideMatrixFile(stops, file);
}

/** Combines `instance.stops` with a file that is a matrix, whose labels must be their ids. */
function besideMatrixFile(stops: Source, file: Source): Source {
  checkSameSize(file.matrix, stops.size, "instance.file");
  const { ids = [] } = stops;
  const { ids: labels = [] } = file;
  const odd = ids.findIndex((id, stop) => id !== (labels[stop] ?? id));
  if (odd !== -1) {
    const field = `instance.stops[${odd}].id`;
    throw badField(field, `${field} is ${quote(ids[odd]!)}, but the file's matrix has ${quote(labels[odd]!)} there`);
  }
  const { places = file.places, windows = file.windows, services = file.services } = stops;
  return { ...file, ...stops, ids: ids.length > 0 ? ids : labels, places, windows, services };
}

function costsFromOthers({ placesFault }: Source, { durations, distances }: SentMatrices, reading: Reading): Costs {
  const costs = durations ?? distances;
  if (costs === undefined) throw placesFault;
  const name = costs === durations ? "durations" : "distances";
  reading.warnings.push(`there is no matrix, and not every stop has coordinates, so the ${name} are the costs too`);
  return costs;
}

function checkSameSize(matrix: MatrixCosts | undefined, stopCount: number, field: string): void {
  if (matrix === undefined || matrix.size === stopCount) return;
  const what = field === "instance.durations" || field === "instance.distances" ? field : "the matrix";
  throw badField(field, `there are ${stopCount} stops, but ${what} has ${matrix.size} rows`);
}
