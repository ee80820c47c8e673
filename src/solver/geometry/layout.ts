import {
  EARTH_RADIUS_METRES,
  geoToRadians,
  type Metric,
  type PointCosts,
  TSPLIB_EARTH_RADIUS_KM,
  toRadians,
} from "../../problem/costs.js";
import type { Budget } from "../core/budget.js";
import { sortedIndices } from "../core/sorting.js";
import { factorToFit, HEAVIEST } from "../graph/weights.js";
import { GRID_BITS, hilbertIndex } from "./hilbert.js";
import { onUnitSphere, stereographic } from "./sphere.js";

/** The stops as points in space, such that near points are joined by light edges, and in the order of the nodes. */
export interface Layout {
  /** The stops along a Hilbert curve, which is also a fair first tour. */
  readonly stops: Int32Array;
  /** Three coordinates for each of `stops`. The first two axes are the widest, or on a sphere lie along its surface. */
  readonly points: Float64Array;
  /** `points`, or for a sphere their places on a flat map, with a third coordinate of 0. */
  readonly plane: Float64Array;
  /** Weight per unit of cost. */
  readonly factor: number;
  /** Set for a Euclidean plane or a sphere: an edge weighs the distance between its points plus this, rounded down. */
  readonly flatRounding: number | undefined;
  /** Set for a sphere, on which an edge weighs the arc between its points instead. Its radius, in units of weight. */
  readonly radius: number | undefined;
  /** An edge weighs at least this times the distance between its points, apart from rounding. */
  readonly leastWeightPerLength: number;
}

interface Geometry {
  /** An edge costs at most this times the distance between its points, or the arc on a sphere, apart from rounding. */
  readonly costPerLength: number;
  /** Of the edges with one distance between their points, the least cost over the greatest. 1 unless given. */
  readonly spread?: number;
  readonly flatRounding?: number;
  /** Set where the coordinates are latitude and longitude. */
  readonly toRadians?: (angle: number) => number;
}

const ROUND_UP = 1 - 1e-8;
const MOST_ARC_PER_CHORD = Math.PI / 2;

const geometries: Record<Metric, Geometry> = {
  plane: { costPerLength: 1, flatRounding: 0.5 },
  EUC_2D: { costPerLength: 1, flatRounding: 0.5 },
  CEIL_2D: { costPerLength: 1, flatRounding: ROUND_UP },
  ATT: { costPerLength: Math.sqrt(0.1), flatRounding: ROUND_UP },
  EUC_3D: { costPerLength: 1 },
  MAN_2D: { costPerLength: 2, spread: 0.5 },
  MAN_3D: { costPerLength: 2, spread: 0.5 },
  MAX_2D: { costPerLength: 1, spread: 0.7 },
  MAX_3D: { costPerLength: 1, spread: 0.57 },
  XRAY1: { costPerLength: 100, spread: 0 },
  XRAY2: { costPerLength: 100, spread: 0 },
  sphere: { costPerLength: EARTH_RADIUS_METRES, flatRounding: 0.5, toRadians },
  GEO: { costPerLength: TSPLIB_EARTH_RADIUS_KM, flatRounding: 1, toRadians: geoToRadians },
};

export function layOut(costs: PointCosts, budget: Budget): Layout {
  const { size, metric } = costs;
  const { costPerLength, spread = 1, flatRounding, toRadians } = geometries[metric];
  const space = toRadians === undefined ? costs.coordinates : onUnitSphere(costs, toRadians, budget);
  const axes = [0, 1, 2].map((axis) => extentOf(space, axis));
  if (toRadians === undefined) axes.sort((a, b) => b.width - a.width);
  const longest = Math.hypot(...axes.map(({ width }) => width)) * (toRadians ? MOST_ARC_PER_CHORD : 1);
  const fit = factorToFit(costPerLength * longest, HEAVIEST);
  // TSPLIB's costs are whole numbers already, and stay exact where they fit.
  const factor = metric === "plane" || metric === "sphere" ? fit : Math.min(1, fit);

  const map = toRadians === undefined ? undefined : stereographic(space);
  const [across, up] = map === undefined ? axes : [extentOf(map, 0), extentOf(map, 1)];
  const stops = alongHilbertCurve(map ?? space, across!, up!, budget);
  const points = new Float64Array(3 * size);
  axes.forEach((extent, place) => {
    if (extent.width > 0) copyAxis(space, stops, extent, costPerLength * factor, points.subarray(place));
    budget.spendOrThrow(size);
  });
  const plane = map === undefined ? points : new Float64Array(3 * size);
  if (map !== undefined)
    for (const extent of [across!, up!]) copyAxis(map, stops, extent, 1, plane.subarray(extent.axis));
  const radius = map === undefined ? undefined : costPerLength * factor;
  return { stops, points, plane, factor, flatRounding, radius, leastWeightPerLength: spread };
}

function copyAxis(space: Float64Array, stops: Int32Array, { axis, least }: Extent, scale: number, to: Float64Array) {
  for (let i = 0; i < stops.length; i++) to[3 * i] = (space[3 * stops[i]! + axis]! - least) * scale;
}

interface Extent {
  readonly axis: number;
  readonly least: number;
  readonly width: number;
}

function extentOf(space: Float64Array, axis: number): Extent {
  let least = Infinity;
  let most = -Infinity;
  for (let i = axis; i < space.length; i += 3) {
    least = Math.min(least, space[i]!);
    most = Math.max(most, space[i]!);
  }
  return { axis, least, width: most - least };
}

const LAST_CELL = 2 ** GRID_BITS - 1;

function alongHilbertCurve(space: Float64Array, wide: Extent, narrow: Extent, budget: Budget): Int32Array {
  const cellsPerUnit = factorToFit(Math.max(wide.width, narrow.width), LAST_CELL);
  const keys = new Int32Array(space.length / 3);
  for (let stop = 0; stop < keys.length; stop++) {
    const x = (space[3 * stop + wide.axis]! - wide.least) * cellsPerUnit;
    const y = (space[3 * stop + narrow.axis]! - narrow.least) * cellsPerUnit;
    keys[stop] = hilbertIndex(x | 0, y | 0);
    budget.spendOrThrow(8);
  }
  return sortedIndices(keys, budget);
}
