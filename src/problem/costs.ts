export type Costs = MatrixCosts | PointCosts;

export interface MatrixCosts {
  readonly kind: "matrix";
  readonly size: number;
  /** Row by row; Infinity forbids a leg. The diagonal means nothing. */
  readonly cells: Float64Array;
}

export interface PointCosts {
  readonly kind: "points";
  readonly size: number;
  readonly metric: Metric;
  /** Three numbers for each stop: x, y and z, or latitude, longitude and 0. */
  readonly coordinates: Float64Array;
}

/** Larger costs and coordinates are refused, so that no sum or square overflows. */
export const LARGEST_MAGNITUDE = 1e100;

export const EARTH_RADIUS_METRES = 6_371_008.8;
export const TSPLIB_EARTH_RADIUS_KM = 6378.388;
/** TSPLIB's published lengths depend on this short form. */
// biome-ignore lint/suspicious/noApproximativeNumericConstant: the format prescribes it
const TSPLIB_PI = 3.141592;

/** `a` and `b` are the offsets of two stops in `p`. */
type Distance = (p: Float64Array, a: number, b: number) => number;

const nearestWhole = (value: number) => Math.floor(value + 0.5);
const apart = (p: Float64Array, a: number, b: number, axis: number) => Math.abs(p[a + axis]! - p[b + axis]!);

const squared: Distance = (p, a, b) => {
  const dx = p[a]! - p[b]!;
  const dy = p[a + 1]! - p[b + 1]!;
  const dz = p[a + 2]! - p[b + 2]!;
  return dx * dx + dy * dy + dz * dz;
};
const euclidean: Distance = (p, a, b) => nearestWhole(Math.sqrt(squared(p, a, b)));
const manhattan: Distance = (p, a, b) => nearestWhole(apart(p, a, b, 0) + apart(p, a, b, 1) + apart(p, a, b, 2));
const maximum: Distance = (p, a, b) => nearestWhole(Math.max(apart(p, a, b, 0), apart(p, a, b, 1), apart(p, a, b, 2)));

export const toRadians = (degrees: number) => (degrees * Math.PI) / 180;

/** TSPLIB's GEO writes degrees.minutes. */
export function geoToRadians(value: number): number {
  const degrees = Math.trunc(value);
  return (TSPLIB_PI * (degrees + (5 * (value - degrees)) / 3)) / 180;
}

const haversine: Distance = (p, a, b) => {
  const north = Math.sin(toRadians(apart(p, a, b, 0)) / 2);
  const east = Math.sin(toRadians(apart(p, a, b, 1)) / 2);
  const share = north * north + Math.cos(toRadians(p[a]!)) * Math.cos(toRadians(p[b]!)) * east * east;
  return 2 * EARTH_RADIUS_METRES * Math.asin(Math.min(1, Math.sqrt(share)));
};

/** Great-circle metres between two places, in degrees. */
export function metresBetween(one: { lat: number; lon: number }, other: { lat: number; lon: number }): number {
  return haversine(Float64Array.of(one.lat, one.lon, other.lat, other.lon), 0, 2);
}

const geo: Distance = (p, a, b) => {
  const latitudeA = geoToRadians(p[a]!);
  const latitudeB = geoToRadians(p[b]!);
  const east = Math.cos(geoToRadians(p[a + 1]!) - geoToRadians(p[b + 1]!));
  const cosine = 0.5 * ((1 + east) * Math.cos(latitudeA - latitudeB) - (1 - east) * Math.cos(latitudeA + latitudeB));
  return Math.floor(TSPLIB_EARTH_RADIUS_KM * Math.acos(Math.max(-1, Math.min(1, cosine))) + 1);
};

/** The time that a diffractometer's slowest motor takes. The first axis is an angle that wraps. */
function crystallography(speedX: number, speedY: number, speedZ: number): Distance {
  return (p, a, b) => {
    const turn = Math.min(apart(p, a, b, 0), Math.abs(apart(p, a, b, 0) - 360));
    return nearestWhole(100 * Math.max(turn / speedX, apart(p, a, b, 1) / speedY, apart(p, a, b, 2) / speedZ));
  };
}

/** The names in capitals are TSPLIB's. */
const distances = {
  plane: (p, a, b) => Math.sqrt(squared(p, a, b)),
  sphere: haversine,
  EUC_2D: euclidean,
  EUC_3D: euclidean,
  MAN_2D: manhattan,
  MAN_3D: manhattan,
  MAX_2D: maximum,
  MAX_3D: maximum,
  CEIL_2D: (p, a, b) => Math.ceil(Math.sqrt(squared(p, a, b))),
  ATT: (p, a, b) => Math.ceil(Math.sqrt(squared(p, a, b) / 10)),
  GEO: geo,
  XRAY1: crystallography(1, 1, 1),
  XRAY2: crystallography(1.25, 1.5, 1.15),
} satisfies Record<string, Distance>;

export type Metric = keyof typeof distances;
export type LegCost = (from: number, to: number) => number;

export function legCostOf(costs: Costs): LegCost {
  if (costs.kind === "matrix") return (from, to) => costs.cells[from * costs.size + to]!;
  const distance = distances[costs.metric];
  return (from, to) => distance(costs.coordinates, 3 * from, 3 * to);
}

/** The first pair of stops whose cost differs by direction, or undefined if the costs are symmetric. */
export function firstOneWayLeg(costs: Costs): [number, number] | undefined {
  if (costs.kind === "points") return undefined;
  const { size, cells } = costs;
  for (let from = 1; from < size; from++) {
    for (let to = 0; to < from; to++) {
      if (cells[from * size + to] !== cells[to * size + from]) return [to, from];
    }
  }
  return undefined;
}

export const isSymmetric = (costs: Costs) => firstOneWayLeg(costs) === undefined;

/** The costs between some of the stops, numbered in that order. */
export function costsAmong(costs: Costs, stops: Int32Array): Costs {
  const size = stops.length;
  if (costs.kind === "points") {
    const coordinates = new Float64Array(3 * size);
    for (let place = 0; place < size; place++) {
      for (let axis = 0; axis < 3; axis++) coordinates[3 * place + axis] = costs.coordinates[3 * stops[place]! + axis]!;
    }
    return { kind: "points", size, metric: costs.metric, coordinates };
  }
  const cells = new Float64Array(size * size);
  for (let row = 0; row < size; row++)
    pick(costs.cells.subarray(stops[row]! * costs.size), stops, cells.subarray(row * size));
  return { kind: "matrix", size, cells };
}

function pick(row: Float64Array, columns: Int32Array, into: Float64Array): void {
  for (let at = 0; at < columns.length; at++) into[at] = row[columns[at]!]!;
}
