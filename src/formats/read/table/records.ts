import type { Row, Table } from "./table.js";

/** A stop of a format that names each value, as GeoJSON and KML do, instead of having a header. */
export interface StopRecord {
  /** Where it stands in the file, for messages. */
  readonly place: string;
  /** Stops may share one list. */
  readonly values: readonly NamedValue[];
  readonly position?: Row["position"];
}

/** `shown` is the value as it was written, if the cell is not. */
export type NamedValue = readonly [name: string, cell: string, shown?: string];

/** A table with a column for each name that any record has. */
export function tableOfRecords(records: readonly StopRecord[], nouns: Table["nouns"]): Table {
  const indexOf = new Map<string, number>();
  const known = new Map<StopRecord["values"], Pick<Row, "cells" | "shown">>();
  const rows = records.map(({ values, position }, line): Row => {
    if (!known.has(values)) {
      const [cells, shown]: [string[], string[]] = [[], []];
      for (const [name, cell, asWritten] of values) {
        if (!indexOf.has(name)) indexOf.set(name, indexOf.size);
        cells[indexOf.get(name)!] = cell;
        if (asWritten !== undefined) shown[indexOf.get(name)!] = asWritten;
      }
      known.set(values, { cells, shown });
    }
    return { line, ...known.get(values)!, ...(position && { position }) };
  });
  const headings = [...indexOf.keys()].map((name) => name || "(no name)");
  return { headings, rows, delimiter: ",", nouns, headerPlace: "", placeOf: ({ line }) => records[line]!.place };
}
