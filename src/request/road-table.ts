/**
 * What a routing engine said of a request's distinct places, in one block of shared memory that threads and the cache
 * use without a copy. It is stored as it is, so its layout is part of the stores' formats: the number of places, then
 * each place's snap, then the durations and the distances, row by row.
 */
export type RoadTable = Int32Array;

/** Where a vehicle stops for a place, and how far from it. */
export interface Snap {
  readonly lat: number;
  readonly lon: number;
  readonly metres: number;
}

/** Times and lengths are whole tenths of a second and of a metre, which is as exact as any engine gives them. */
export const TENTHS = 10;
export const NO_WAY = -1;
export const BYTES_PER_LEG = 8;
const MICRODEGREES = 1e6;

export function newRoadTable(size: number): RoadTable {
  const table = new Int32Array(new SharedArrayBuffer(4 * (1 + 3 * size + 2 * size * size)));
  table[0] = size;
  return table;
}

export function cellsOf(table: RoadTable): { size: number; durations: Int32Array; distances: Int32Array } {
  const size = table[0]!;
  const [first, count] = [1 + 3 * size, size * size];
  return { size, durations: table.subarray(first, first + count), distances: table.subarray(first + count) };
}

export function snapOf(table: RoadTable, place: number): Snap {
  const [lat, lon, metres] = table.subarray(1 + 3 * place);
  return { lat: lat! / MICRODEGREES, lon: lon! / MICRODEGREES, metres: metres! / TENTHS };
}

export function setSnap(table: RoadTable, place: number, { lat, lon, metres }: Snap): void {
  table.set([lat * MICRODEGREES, lon * MICRODEGREES, metres * TENTHS].map(Math.round), 1 + 3 * place);
}
