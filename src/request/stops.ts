import { badField } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { idOf, readStops } from "../formats/read/stops.js";
import { checkStopCount, type Reading } from "../formats/reading.js";
import type { Stop } from "../gen/roundsman/v1/solver.js";

/** Checks `instance.stops` as a file's stops are checked, but names a fault by its field. */
export function readSentStops(stops: readonly Stop[], reading: Reading): Source {
  checkStopCount(stops.length, "points", "instance.stops", reading);
  return readStops(stops, (index, fault, field) => {
    const place = `instance.stops[${index}]`;
    return badField(field === undefined ? place : `${place}.${field}`, `${place}${idOf(stops[index]!)} ${fault}`);
  });
}
