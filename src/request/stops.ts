import { badField } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { idOf, readStops } from "../formats/read/stops.js";
import { checkStopCount, type Reading } from "../formats/reading.js";
import type { Stop } from "../gen/roundsman/v1/solver.js";
import { type Details, MOST_DETAILS } from "../problem/details.js";

/** Checks `instance.stops` as a file's stops are checked, but names a fault by its field. */
export function readSentStops(stops: readonly Stop[], reading: Reading): Source {
  checkStopCount(stops.length, "points", "instance.stops", reading);
  const source = readStops(stops, (index, fault, field) => {
    const place = `instance.stops[${index}]`;
    return badField(field === undefined ? place : `${place}.${field}`, `${place}${idOf(stops[index]!)} ${fault}`);
  });
  return { ...source, details: detailsOf(stops) };
}

function detailsOf(stops: readonly Stop[]): Details {
  const headings = new Set<string>();
  for (const { details } of stops) for (const heading in details) headings.add(heading);
  if (headings.size > MOST_DETAILS) {
    throw badField(
      "instance.stops",
      `the stops' details have ${headings.size} headings, but may have at most ${MOST_DETAILS}`,
    );
  }
  const cellOf = ({ details }: Stop, heading: string) => (Object.hasOwn(details, heading) ? details[heading]! : "");
  const columns = [...headings].map((heading) => ({ heading, cells: stops.map((stop) => cellOf(stop, heading)) }));
  return { roles: columns.map(({ heading }) => ({ heading, role: "" })), columns };
}
