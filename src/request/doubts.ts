/** Warns of input that is valid, but probably not what was meant. */

import type { Reading } from "../formats/reading.js";
import { metresBetween, type PointCosts } from "../problem/costs.js";
import { nameStop, type Problem } from "../problem/problem.js";
import type { Timing } from "../problem/timing.js";

const SAMPLE_SIZE = 501;
const MOST_NAMED = 5;
/** The seconds since 1970 in 2001. No window of a day's route opens so late. */
const LEAST_EPOCH = 1e9;
/** Minutes of the day, and times such as 1430, stay below this. */
const LARGEST_MISTAKEN = 2401;
const FAR_METRES = 50_000;

export function warnOfDoubts(problem: Problem, { warnings }: Reading): void {
  const { places, costs, timing, snaps } = problem;
  const doubts = [timing && doubtOfClock(problem, timing)];
  if (places?.metric === "sphere") doubts.push(...doubtsOfOutliers(problem, places));
  else if (places === costs && snaps === undefined && places.metric !== "GEO") doubts.push(doubtOfDegrees(places));
  warnings.push(...doubts.filter((doubt) => doubt !== undefined));
}

function doubtOfClock({ startTime }: Problem, { windows: { opens, closes }, isClock }: Timing): string | undefined {
  const ends = [...opens.subarray(0, SAMPLE_SIZE), ...closes.subarray(0, SAMPLE_SIZE)].filter(
    (end) => end !== 0 && Number.isFinite(end),
  );
  if (ends.length === 0) return undefined;
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  if (least > LEAST_EPOCH && startTime < LEAST_EPOCH / 10) {
    return `windows such as ${Math.round(least)} look like times since 1970, but the route starts at ${startTime}; give startTime on that clock too`;
  }
  if (isClock && most < startTime && most <= LARGEST_MISTAKEN) {
    return "all windows close before the start; they name no unit, and were read as seconds; write times like 08:30";
  }
  return undefined;
}

/** Evenly spread stops, each as its first two coordinates. */
function sampleOf({ size, coordinates }: PointCosts): [number, number][] {
  const count = Math.min(size, SAMPLE_SIZE);
  return Array.from({ length: count }, (_, at) => {
    const stop = Math.floor((at * size) / count);
    return [coordinates[3 * stop]!, coordinates[3 * stop + 1]!];
  });
}

const medianOf = (values: number[]) => values.sort((one, other) => one - other)[(values.length - 1) >> 1]!;

/** Degrees have decimals, and lie close together, far from the origin. */
function doubtOfDegrees(places: PointCosts): string | undefined {
  const sample = sampleOf(places);
  const [across, up] = [0, 1].map((axis) => {
    const values = sample.map((point) => point[axis]!);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { largest: Math.max(-least, most), span: most - least, gap: Math.max(least, -most) };
  });
  const fits = Math.max(across!.largest, up!.largest) <= 180 && Math.min(across!.largest, up!.largest) <= 90;
  const isFine = (value: number) => Math.abs(10 * value - Math.round(10 * value)) > 1e-6;
  const isCompact =
    Math.max(across!.gap, up!.gap) > Math.max(1, across!.span, up!.span) && Math.max(across!.span, up!.span) < 30;
  if (!fits || !isCompact || sample.flat().filter(isFine).length < sample.length) return undefined;
  const advice = "if they are, call them lon and lat, as columns=lon:X,lat:Y does for a table";
  return `x and y look like degrees, but were read as points on a plane, which distorts the distances; ${advice}`;
}

function doubtsOfOutliers(problem: Problem, places: PointCosts): (string | undefined)[] {
  const { size, coordinates } = places;
  const sample = sampleOf(places).filter(([lat, lon]) => lat !== 0 || lon !== 0);
  if (sample.length === 0)
    return size > 1 ? ["all stops are at latitude 0, longitude 0, as when their addresses were not found"] : [];
  const middle = { lat: medianOf(sample.map(([lat]) => lat)), lon: medianOf(sample.map(([, lon]) => lon)) };
  const fromMiddle = (lat: number, lon: number) => metresBetween(middle, { lat, lon });
  const usual = medianOf(sample.map(([lat, lon]) => fromMiddle(lat, lon)));
  const far = Math.max(FAR_METRES, 10 * usual);
  const [unfound, swapped]: [number[], number[]] = [[], []];
  const farDegrees = far / 111_000;
  for (let stop = 0; stop < size; stop++) {
    const [lat, lon] = [coordinates[3 * stop]!, coordinates[3 * stop + 1]!];
    if (lat === 0 && lon === 0) {
      if (fromMiddle(0, 0) > Math.max(FAR_METRES, 3 * usual)) unfound.push(stop);
    } else if (Math.abs(lon - middle.lat) < farDegrees && Math.abs(lon) <= 90) {
      if (fromMiddle(lat, lon) > Math.max(far, 5 * fromMiddle(lon, lat)) && fromMiddle(lon, lat) < far)
        swapped.push(stop);
    }
  }
  const about = (stops: readonly number[], doubt: string) => {
    const rest = stops.length > MOST_NAMED ? ` and ${stops.length - MOST_NAMED} more` : "";
    const names = stops.slice(0, MOST_NAMED).map((stop) => nameStop(problem, stop));
    return stops.length === 0 ? undefined : `${names.join(", ")}${rest} ${stops.length > 1 ? "are" : "is"} ${doubt}`;
  };
  return [
    about(unfound, "at latitude 0, longitude 0, in the sea, as when an address was not found"),
    about(swapped, "far from the others, but would be among them with lat and lon swapped"),
  ];
}
