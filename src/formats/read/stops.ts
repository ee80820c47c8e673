import { badFile, quote, type ServiceError } from "../../errors.js";
import type { Stop, TimeWindow } from "../../gen/roundsman/v1/solver.js";
import { LARGEST_MAGNITUDE } from "../../problem/costs.js";
import { packWindows, type Window } from "../../problem/timing.js";
import type { Source } from "./source.js";

type Axis = "x" | "y" | "lat" | "lon";
const AXES = { plane: ["x", "y"], sphere: ["lat", "lon"] } as const;
const RANGES: Record<Axis, number> = { x: LARGEST_MAGNITUDE, y: LARGEST_MAGNITUDE, lat: 90, lon: 180 };

/** Makes the error for a bad stop. `fault` is such as "has no lat", and `field` names the stop's field, if known. */
type Refuse = (index: number, fault: string, field?: string) => ServiceError;

/** A stop as a file gives it, without the fields that no file format has. */
export type StopFields = Partial<Stop> & Pick<Stop, "id" | "serviceTime" | "windows">;

export const idOf = ({ id }: StopFields) => (id === "" ? "" : ` (${quote(id)})`);

/** `placeOf` says where a stop stands in its file, such as "line 3". */
export function readFileStops(stops: readonly StopFields[], placeOf: (index: number) => string): Source {
  return readStops(stops, (index, fault) => badFile(`${placeOf(index)}${idOf(stops[index]!)} ${fault}`));
}

/** Checks the stops' coordinates and times, and packs them into typed arrays. */
export function readStops(stops: readonly StopFields[], refuse: Refuse): Source {
  stops.forEach((stop, index) => {
    checkPair(stop, index, AXES.plane, refuse);
    checkPair(stop, index, AXES.sphere, refuse);
    checkTimes(stop, index, refuse);
    if (!((stop.heading ?? 0) >= 0 && (stop.heading ?? 0) <= 360)) {
      throw refuse(index, `has the heading ${stop.heading}, which is not from 0 to 360`, "heading");
    }
    if (!((stop.headingTolerance ?? 0) >= 0 && (stop.headingTolerance ?? 0) <= 180)) {
      throw refuse(
        index,
        `has the headingTolerance ${stop.headingTolerance}, which is not from 0 to 180`,
        "headingTolerance",
      );
    }
  });
  const hasServices = stops.some(({ serviceTime }) => serviceTime > 0);
  const hasWindows = stops.some(({ windows }) => windows.length > 0);
  const hasApproaches = stops.some(({ kerbside, heading }) => kerbside || heading !== undefined);
  return {
    size: stops.length,
    approaches: hasApproaches ? stops.map(approachOf) : undefined,
    ids: stops.some(({ id }) => id !== "") ? stops.map(({ id }) => id) : [],
    ...placesOf(stops, refuse),
    services: hasServices ? Float64Array.from(stops, ({ serviceTime }) => serviceTime) : undefined,
    windows: hasWindows ? packWindows(stops.length, (stop) => stops[stop]!.windows.map(endsOf)) : undefined,
  };
}

const approachOf = ({ kerbside = false, heading, headingTolerance }: StopFields) => ({
  kerbside,
  heading,
  headingTolerance,
});

const endsOf = ({ earliest = -Infinity, latest = Infinity }: TimeWindow): Window => [earliest, latest];

function checkPair(stop: StopFields, index: number, axes: readonly [Axis, Axis], refuse: Refuse): void {
  if (stop[axes[0]] === undefined && stop[axes[1]] === undefined) return;
  for (const axis of axes) {
    const value = stop[axis];
    if (value !== undefined && Math.abs(value) <= RANGES[axis]) continue;
    const swapped = axis === "lat" && Math.abs(value ?? Infinity) <= RANGES.lon ? "; are lat and lon swapped?" : "";
    const fault =
      value === undefined
        ? `has no ${axis}, but needs both ${axes.join(" and ")}`
        : `has ${axis} ${value}, which is not from -${RANGES[axis]} to ${RANGES[axis]}${swapped}`;
    throw refuse(index, fault, axis);
  }
}

function checkTimes({ serviceTime, windows }: StopFields, index: number, refuse: Refuse): void {
  if (!(serviceTime >= 0 && serviceTime <= LARGEST_MAGNITUDE)) {
    throw refuse(
      index,
      `has the serviceTime ${serviceTime}, which is not from 0 to ${LARGEST_MAGNITUDE}`,
      "serviceTime",
    );
  }
  windows.forEach((window, at) => {
    const [earliest, latest] = endsOf(window);
    const isTime = (value: number, unset: number) => Math.abs(value) <= LARGEST_MAGNITUDE || value === unset;
    const areTimes = isTime(earliest, -Infinity) && isTime(latest, Infinity);
    if (areTimes && earliest <= latest) return;
    const fault = areTimes ? "closes before it opens" : `is not within ±${LARGEST_MAGNITUDE}`;
    throw refuse(index, `has a window from ${earliest} to ${latest}, which ${fault}`, `windows[${at}]`);
  });
}

/** The first stop sets the kind of coordinates. */
function placesOf(stops: readonly StopFields[], refuse: Refuse): Pick<Source, "places" | "placesFault"> {
  const metric = stops[0]!.lat === undefined ? "plane" : "sphere";
  const [first, second] = AXES[metric];
  const [foreign] = AXES[metric === "plane" ? "sphere" : "plane"];
  const coordinates = new Float64Array(3 * stops.length);
  for (let index = 0; index < stops.length; index++) {
    const stop = stops[index]!;
    if (stop[foreign] !== undefined) {
      const fault = `has ${foreign}, but the first stop has ${first}; use either x and y, or lat and lon`;
      return { placesFault: refuse(index, fault) };
    }
    if (stop[first] === undefined) {
      return { placesFault: refuse(index, "has no coordinates (lat and lon, or x and y), and there is no matrix") };
    }
    coordinates[3 * index] = stop[first];
    coordinates[3 * index + 1] = stop[second]!;
  }
  return { places: { kind: "points", size: stops.length, metric, coordinates } };
}
