import { badField, quote } from "../../../errors.js";
import { type Instance, type Matrix, Roads } from "../../../gen/roundsman/v1/solver.js";
import { isRows, readRows } from "../../json/matrix-rows.js";
import type { JsonMatrix } from "../../json/matrix-scanner.js";
import { checkStopCount, type Reading } from "../../reading.js";
import type { VroomDay } from "./day.js";
import { LARGEST_WHOLE, type Vehicle } from "./schema.js";

const DEFAULT_PROFILE = "car";
const SECONDS_PER_HOUR = 3600;
const METRES_PER_KM = 1000;
/** As far as VROOM lets its engine look for a road. */
const SNAP_METRES = 35_000;

type Legs = Partial<Pick<Instance, "matrix" | "durations" | "distances" | "roads">>;

export const ratesOf = ({ costs }: Vehicle) => ({
  costPerSecond: costs.per_hour / SECONDS_PER_HOUR,
  costPerMetre: costs.per_km / METRES_PER_KM,
});

/** VROOM rounds this to two decimals. */
const timeFactorOf = ({ speed_factor }: Vehicle) => Math.round(100 / speed_factor) / 100;

/** The matrices of the vehicle's profile, unread. */
export function matricesOf({ sent, vehicle: { profile = DEFAULT_PROFILE } }: VroomDay) {
  if (sent.matrices === undefined) return { field: "", durations: sent.matrix, distances: undefined, costs: undefined };
  if (Object.hasOwn(sent.matrices, profile)) return { ...sent.matrices[profile]!, field: `matrices.${profile}.` };
  throw badField("matrices", `matrices has nothing for the vehicle's profile, ${quote(profile)}`);
}

/** The request's matrices, spread from its places to the stops, or else the roads to ask for. */
export function legsOf(day: VroomDay, reading: Reading): Legs {
  const { vehicle, sent } = day;
  const [timeFactor, rates] = [timeFactorOf(vehicle), ratesOf(vehicle)];
  if (!day.hasMatrices) {
    const roads = { profile: vehicle.profile ?? "", geometry: Boolean(sent.options.g), maxSnapMetres: SNAP_METRES };
    return { roads: Roads.create({ ...roads, timeFactor, ...rates }) };
  }
  if (sent.options.g) throw badField("options.g", "options.g is not supported beside matrices; leave out one of them");
  checkStopCount(day.stops.length, "matrix", "jobs", reading);
  const matrices = matricesOf(day);
  const [durations, distances, costs] = (["durations", "distances", "costs"] as const).map((name) => {
    const field = matrices.field === "" ? "matrix" : matrices.field + name;
    if (matrices[name] === undefined && name !== "durations") return undefined;
    return spread(readMatrix(matrices[name], field, reading), field, day);
  });
  checkUses(vehicle, distances !== undefined, costs !== undefined);
  const times = durations!.map((seconds) => seconds * timeFactor);
  const costOf = (seconds: number, at: number) =>
    rates.costPerSecond * seconds + rates.costPerMetre * (distances?.[at] ?? 0);
  return {
    matrix: asMessage(costs ?? times.map(costOf)),
    durations: asMessage(times),
    distances: distances && asMessage(distances),
  };
}

/** The message's type says an array, but its readers and its encoder take this far smaller form as well. */
const asMessage = (cells: Float64Array) => ({ cells }) as unknown as Matrix;

function checkUses({ costs, max_distance }: Vehicle, hasDistances: boolean, hasCosts: boolean): void {
  const refuse = (key: string, fault: string) => badField(`vehicles[0].${key}`, `vehicles[0].${key} ${fault}`);
  if (hasCosts && costs.per_hour !== SECONDS_PER_HOUR)
    throw refuse("costs.per_hour", "has no use beside a matrix of costs");
  if (hasCosts && costs.per_km > 0) throw refuse("costs.per_km", "has no use beside a matrix of costs");
  if (!hasDistances && costs.per_km > 0) throw refuse("costs.per_km", "needs a matrix of distances");
  if (!hasDistances && max_distance !== undefined) throw refuse("max_distance", "needs a matrix of distances");
}

function readMatrix(rows: unknown, field: string, reading: Reading): JsonMatrix {
  if (!isRows(rows))
    throw badField(field, `${field} ${rows === undefined ? "is missing" : "must be an array of rows"}`);
  const matrix = readRows(rows, field, reading);
  const at = matrix.cells.findIndex((cell) => !Number.isInteger(cell) || cell < 0 || cell > LARGEST_WHOLE);
  if (at === -1) return matrix;
  const place = `${field}[${Math.floor(at / matrix.size)}][${at % matrix.size}]`;
  throw badField(place, `${place} must be a whole number from 0 to ${LARGEST_WHOLE}`);
}

function spread({ size, cells }: JsonMatrix, field: string, day: VroomDay): Float64Array {
  const indexes = day.stops.map((stop) => {
    const index = (typeof stop === "string" ? day[stop] : stop)?.location_index;
    if (index === undefined || index < size) return index;
    const place = typeof stop === "string" ? `vehicles[0].${stop}_index` : `${stop.field}.location_index`;
    throw badField(place, `${place} is ${index}, but ${field} has ${size} rows`);
  });
  const spreadCells = new Float64Array(indexes.length ** 2);
  for (const [row, from] of indexes.entries()) {
    for (let column = 0; column < indexes.length && from !== undefined; column++) {
      const to = indexes[column];
      if (to !== undefined && column !== row) spreadCells[row * indexes.length + column] = cells[from * size + to]!;
    }
  }
  return spreadCells;
}
