import type { Reading } from "../formats/reading.js";
import type { Roads } from "../gen/roundsman/v1/solver.js";
import type { MatrixCosts } from "../problem/costs.js";
import { nameStop } from "../problem/problem.js";
import type { RoadQuery } from "./road-query.js";
import { cellsOf, NO_WAY, type RoadTable, snapOf, TENTHS } from "./road-table.js";

const WARN_FROM_METRES = 200;
const MOST_STOPS_NAMED = 20;

type Stops = Pick<RoadQuery, "places" | "placeOfStop" | "ids">;

/** Turns an engine's table of places into the matrices of the stops. */
export function legsOnRoads(roads: Roads, stops: Stops, table: RoadTable, reading: Reading) {
  const { placeOfStop } = stops;
  const cells = cellsOf(table);
  if (cells.size !== stops.places.length) throw new Error("a road table does not fit its request");
  const { timeFactor = 1, costPerSecond, costPerMetre } = roads;
  const durations = spread(cells.durations, cells.size, placeOfStop, timeFactor, reading);
  const distances = spread(cells.distances, cells.size, placeOfStop, 1, reading);
  const costOf = (time: number, at: number) =>
    time === Infinity ? time : costPerSecond * time + costPerMetre * distances.cells[at]!;
  const costs = costPerSecond + costPerMetre === 0 ? durations : { ...durations, cells: durations.cells.map(costOf) };
  const snaps = placeOfStop.map((place) => snapOf(table, place));
  warnOfFarStops(stops, snaps, reading);
  return {
    costs,
    durations,
    distances,
    snaps: Float64Array.from(snaps.flatMap(({ lat, lon, metres }) => [lat, lon, metres])),
  };
}

function spread(
  tenths: Int32Array,
  placeCount: number,
  placeOfStop: readonly number[],
  factor: number,
  reading: Reading,
): MatrixCosts {
  const size = placeOfStop.length;
  const cells = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    const row = placeOfStop[from]! * placeCount;
    for (let to = 0; to < size; to++) {
      const cell = tenths[row + placeOfStop[to]!]!;
      cells[from * size + to] = cell === NO_WAY ? Infinity : (cell / TENTHS) * factor;
    }
    reading.checkpoint();
  }
  return { kind: "matrix", size, cells };
}

function warnOfFarStops(stops: Stops, snaps: readonly { metres: number }[], { warnings }: Reading): void {
  const far = snaps.flatMap(({ metres }, stop) =>
    metres >= WARN_FROM_METRES ? `${nameStop(stops, stop)} by ${Math.round(metres)} m` : [],
  );
  const rest = far.length > MOST_STOPS_NAMED ? `, and ${far.length - MOST_STOPS_NAMED} more` : "";
  if (far.length > 0)
    warnings.push(`moved to the nearest usable road: ${far.slice(0, MOST_STOPS_NAMED).join(", ")}${rest}`);
}
