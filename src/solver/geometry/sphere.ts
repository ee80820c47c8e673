/** Latitudes and longitudes as points in space, where the poles and the antimeridian are places like any other. */

import type { PointCosts } from "../../problem/costs.js";
import type { Budget } from "../core/budget.js";

/** The far side of the globe would lie at infinity on the map, so its last few degrees are squeezed. */
const LEAST_DIVISOR = 0.002;
/** Below this square of a chord, three terms of the arc's series are exact to a part in 10¹⁰. */
const SHORT_CHORD = 0.0025;

/** Unit vectors, turned so that the third axis points to the middle of the stops. */
export function onUnitSphere(
  { size, coordinates }: PointCosts,
  toRadians: (angle: number) => number,
  budget: Budget,
): Float64Array {
  const space = new Float64Array(3 * size);
  const sum = new Float64Array(3);
  for (let at = 0; at < space.length; at += 3) {
    const latitude = toRadians(coordinates[at]!);
    const longitude = toRadians(coordinates[at + 1]!);
    const fromAxis = Math.cos(latitude);
    space[at] = fromAxis * Math.cos(longitude);
    space[at + 1] = fromAxis * Math.sin(longitude);
    space[at + 2] = Math.sin(latitude);
    for (let axis = 0; axis < 3; axis++) sum[axis]! += space[at + axis]!;
    budget.spendOrThrow(8);
  }
  turn(space, 0, 1, Math.atan2(sum[1]!, sum[0]!));
  turn(space, 2, 0, Math.atan2(Math.hypot(sum[0]!, sum[1]!), sum[2]!));
  return space;
}

/** Turns the points so that the direction at `angle` from one axis towards another comes to lie on the first. */
function turn(space: Float64Array, axis: number, towards: number, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let at = 0; at < space.length; at += 3) {
    const along = space[at + axis]!;
    space[at + axis] = cos * along + sin * space[at + towards]!;
    space[at + towards] = cos * space[at + towards]! - sin * along;
  }
}

/** This projection keeps circles circles, so the map's Delaunay triangulation is that of the sphere. */
export function stereographic(space: Float64Array): Float64Array {
  const map = new Float64Array(space.length);
  for (let at = 0; at < space.length; at += 3) {
    const scale = 1 / Math.max(1 + space[at + 2]!, LEAST_DIVISOR);
    map[at] = scale * space[at]!;
    map[at + 1] = scale * space[at + 1]!;
  }
  return map;
}

/** The arc over a chord, given the chord's square. `curvature` is 1 over the square of the radius. */
export function arcOver(squaredChord: number, curvature: number): number {
  const unit = squaredChord * curvature;
  if (unit < SHORT_CHORD) return Math.sqrt(squaredChord) * (1 + unit * (1 / 24 + unit * (3 / 640)));
  return (2 * Math.asin(Math.min(1, Math.sqrt(unit) / 2))) / Math.sqrt(curvature);
}
