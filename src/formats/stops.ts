import { badField, notBuilt, quote } from "../errors.js";
import type { Stop } from "../gen/roundsman/v1/solver.js";
import { LARGEST_MAGNITUDE, type PointCosts } from "../problem/costs.js";
import { checkStopCount, type Reading } from "./ceilings.js";

type Axis = "x" | "y" | "lat" | "lon";
const AXES = { plane: ["x", "y"], sphere: ["lat", "lon"] } as const;
const RANGES: Record<Axis, number> = { x: LARGEST_MAGNITUDE, y: LARGEST_MAGNITUDE, lat: 90, lon: 180 };

const placeOf = (index: number) => `instance.stops[${index}]`;
const labelOf = (stop: Stop, index: number) => `${placeOf(index)}${stop.id === "" ? "" : ` (${quote(stop.id)})`}`;

/** Checks each stop on its own, and returns their ids if any has one. */
export function checkStops(stops: readonly Stop[], reading: Reading): string[] {
  checkStopCount(stops.length, "points", "instance.stops", reading);
  stops.forEach((stop, index) => {
    if (stop.serviceTime !== 0) throw notBuilt(`${placeOf(index)}.serviceTime`, `${placeOf(index)}.serviceTime`);
    if (stop.windows.length > 0) throw notBuilt(`${placeOf(index)}.windows`, `${placeOf(index)}.windows`);
    checkPair(stop, index, AXES.plane);
    checkPair(stop, index, AXES.sphere);
  });
  return stops.some(({ id }) => id !== "") ? stops.map(({ id }) => id) : [];
}

function checkPair(stop: Stop, index: number, axes: readonly [Axis, Axis]): void {
  if (stop[axes[0]] === undefined && stop[axes[1]] === undefined) return;
  for (const axis of axes) {
    const value = stop[axis];
    if (value !== undefined && Math.abs(value) <= RANGES[axis]) continue;
    const swapped = axis === "lat" && Math.abs(value ?? Infinity) <= RANGES.lon ? "; are lat and lon swapped?" : "";
    const fault =
      value === undefined
        ? `has no ${axis}, but needs both ${axes.join(" and ")}`
        : `has ${axis} ${value}, which is not from -${RANGES[axis]} to ${RANGES[axis]}${swapped}`;
    throw badField(`${placeOf(index)}.${axis}`, `${labelOf(stop, index)} ${fault}`);
  }
}

/** Costs from checked stops. The first stop sets the kind of coordinates. */
export function costsFromStops(stops: readonly Stop[]): PointCosts {
  const metric = stops[0]!.lat === undefined ? "plane" : "sphere";
  const [first, second] = AXES[metric];
  const [foreign] = AXES[metric === "plane" ? "sphere" : "plane"];
  const coordinates = new Float64Array(3 * stops.length);
  stops.forEach((stop, index) => {
    if (stop[foreign] !== undefined) {
      const fault = `has ${foreign}, but the first stop has ${first}; use either x and y, or lat and lon`;
      throw badField(placeOf(index), `${labelOf(stop, index)} ${fault}`);
    }
    if (stop[first] === undefined) {
      throw badField(placeOf(index), `${labelOf(stop, index)} has no coordinates, and there is no matrix`);
    }
    coordinates[3 * index] = stop[first];
    coordinates[3 * index + 1] = stop[second]!;
  });
  return { kind: "points", size: stops.length, metric, coordinates };
}
