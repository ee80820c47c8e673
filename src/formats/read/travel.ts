/** The one pair of times and lengths that every file of legs becomes, whatever its format. */

import type { MatrixCosts } from "../../problem/costs.js";
import type { Reading } from "../reading.js";
import type { Source } from "./source.js";

export const METRES_IN = { m: 1, km: 1000, mi: 1609.344 } as const;

/** At least one of the matrices. Their cells may be changed. */
export interface FileTravel {
  readonly size: number;
  /** Costs that are neither times nor lengths. */
  readonly costs?: Float64Array | undefined;
  readonly times?: Float64Array | undefined;
  readonly lengths?: Float64Array | undefined;
  readonly hasSeconds: boolean;
  /** Undefined if the file does not give the unit of its lengths. */
  readonly metresPerLength: number | undefined;
}

/** A file is costed by its times if it has any. Its lengths then become the distances, in metres where their unit is known. */
export function sourceOfTravel(travel: FileTravel, { warnings }: Reading): Source {
  const { size, costs, times, lengths, hasSeconds, metresPerLength } = travel;
  const matrixOf = (cells: Float64Array): MatrixCosts => ({ kind: "matrix", size, cells });
  const main = costs ?? times;
  if (main === undefined) return { size, matrix: matrixOf(lengths!), costsAre: "lengths", metresPerLength };
  const timed = costs === undefined ? ({ costsAre: "times" } as const) : { durations: times && matrixOf(times) };
  const source = { size, matrix: matrixOf(main), hasSeconds, ...timed };
  if (lengths === undefined) return source;
  for (let at = 0; at < lengths.length; at++) {
    if (lengths[at] === Infinity && main[at] !== Infinity && at % (size + 1) !== 0) {
      warnings.push(`the lengths are unused, since row ${Math.floor(at / size)}, column ${at % size} lacks one`);
      return source;
    }
    // OSRM gives negative lengths between stops that are metres apart.
    lengths[at] = Math.max(0, lengths[at]!) * (metresPerLength ?? 1);
  }
  warnings.push(
    `legs are costed by their ${costs ? "costs" : "durations"}; their distances only give the tour's length`,
  );
  return { ...source, distances: matrixOf(lengths), metresPerLength: metresPerLength && 1 };
}
