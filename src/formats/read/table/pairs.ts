/** Finds the pickups of a table, and the drop-off that belongs to each. */

import { quote } from "../../../errors.js";
import { type Reading, warnOnce } from "../../reading.js";
import type { FileReading } from "../file-reading.js";
import { spell } from "./headings.js";
import { isAboutPlace, type Role } from "./roles.js";
import { type Column, cellOf, type Row, refuseIn, type Table } from "./table.js";

export interface Pairing {
  /** Indices of rows. */
  readonly pairs: readonly (readonly [pickup: number, dropoff: number])[];
  /** Rows at which the load is collected, in a pair or not. */
  readonly pickups: ReadonlySet<number>;
}

type End = Row["end"];

const PICKUP = /^(p|pu|pick(up)?|collect(ion)?|abholung|abholen|load(ing)?)$/;
const DROPOFF = /^(d|do|drop(off)?|deliver|delivery|lieferung|zustellung|unload(ing)?)$/;

function endIn(cell: string): End {
  const { letters } = spell(cell);
  return PICKUP.test(letters) ? "pickup" : DROPOFF.test(letters) ? "dropoff" : undefined;
}

/** Lists a row twice if it has both a pickup's place and a drop-off's. */
export function splitShipments(table: Table, columns: readonly Column[]): Table {
  const places = columns.filter(({ role }) => isAboutPlace(role));
  if (!places.some(({ ofPickup }) => ofPickup)) return table;
  const rows = table.rows.flatMap((row) => {
    const ends = (["pickup", "dropoff"] as const).map((end) => ({ ...row, end }));
    const placed = ends.filter((end) => places.some((column) => cellOf(end, column) !== ""));
    return placed.length > 0 ? placed : row;
  });
  return { ...table, rows };
}

/** Whether a guessed column holds what its heading suggests. Most columns called "type" or "shipment" do not. */
export function holdsPairs({ rows }: Table, column: Column, columns: readonly Column[]): boolean {
  if (column.role === "kind") return rows.some((row) => endIn(cellOf(row, column)) === "pickup");
  if (column.role !== "pair" || /^pair/.test(spell(column.heading).letters)) return true;
  const kind = columns.find(({ role }) => role === "kind");
  return kind !== undefined && rows.some((row) => endIn(cellOf(row, kind)) === "pickup");
}

export function readPairing(
  table: Table,
  columns: readonly Column[],
  ids: readonly string[],
  reading: FileReading,
): Pairing {
  const { rows } = table;
  const columnFor = (role: Role) => columns.find((column) => column.role === role);
  const [kind, pair] = [columnFor("kind"), columnFor("pair")];
  const ends = rows.map((row) => row.end ?? (kind && endIn(cellOf(row, kind))));
  const dropoffOf = new Map<number, number>();
  const paired = new Set<number>();
  const join = (pickup: number, dropoff: number, refuse: () => Error) => {
    if (dropoffOf.get(pickup) === dropoff) return;
    if (pickup === dropoff || paired.has(pickup) || paired.has(dropoff)) throw refuse();
    dropoffOf.set(pickup, dropoff);
    paired.add(pickup).add(dropoff);
  };

  if (rows.some(({ end }) => end !== undefined)) {
    for (const [stop, { end, cells }] of rows.entries()) {
      if (end === "pickup" && rows[stop + 1]?.cells === cells) dropoffOf.set(stop, stop + 1);
    }
  } else if (pair !== undefined) {
    for (const [pickup, dropoff] of pairsByLabel(table, pair, ends, reading)) dropoffOf.set(pickup, dropoff);
  } else if (columnFor("pickupId") ?? columnFor("dropoffId")) {
    const stopsById = groupBy(ids);
    for (const column of columns.filter(({ role }) => role === "pickupId" || role === "dropoffId")) {
      for (const [stop, row] of rows.entries()) {
        const [cell, refuse] = [cellOf(row, column), refuseIn(table, row, column)];
        if (cell === "" || cell === "-") continue;
        const [partner, rival] = stopsById.get(cell) ?? [];
        if (partner === undefined || rival !== undefined)
          throw refuse(`has ${quote(cell)}, which is not the id of one stop`);
        const twice = () => refuse(`has ${quote(cell)}, but a stop may be in one pair, once`);
        if (column.role === "pickupId") join(partner, stop, twice);
        else join(stop, partner, twice);
      }
    }
  } else if (kind !== undefined) {
    // An order's number, as the id of both its rows.
    for (const stops of groupBy(ids).values()) {
      const [pickup, dropoff] = ["pickup", "dropoff"].map((end) => stops.find((stop) => ends[stop] === end));
      if (stops.length === 2 && pickup !== undefined && dropoff !== undefined) dropoffOf.set(pickup, dropoff);
    }
  }
  if (reading.startsAtFirst && columns.length > 0 && [...dropoffOf.values()].includes(0)) {
    throw refuseIn(
      table,
      rows[0]!,
      pair ?? columns[0]!,
    )("is a drop-off, so the route cannot start there; name the start with startId");
  }
  const pickups = new Set([...dropoffOf.keys(), ...ends.flatMap((end, stop) => (end === "pickup" ? stop : []))]);
  return { pairs: [...dropoffOf], pickups };
}

/** The indices at which each text stands, but for the empty text. */
function groupBy(texts: readonly string[]): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const [index, text] of texts.entries()) {
    if (text !== "" && text !== "-") (groups.get(text) ?? groups.set(text, []).get(text)!).push(index);
  }
  return groups;
}

function pairsByLabel(table: Table, column: Column, ends: readonly End[], reading: Reading): [number, number][] {
  const groups = groupBy(table.rows.map((row) => cellOf(row, column)));
  return [...groups].flatMap(([label, stops]): [number, number][] => {
    const [first, second] = stops as [number, number?];
    const refuse = refuseIn(table, table.rows[stops.at(-1)!]!, column);
    // A delivery from the start, or a pickup for the end, that has a number like the others.
    if (second === undefined && ends[first] !== undefined) return [];
    if (second === undefined || stops.length > 2) {
      throw refuse(`has ${quote(label)}, which is in ${stops.length} of the rows, but a pair has two`);
    }
    if (ends[first] !== undefined && ends[first] === ends[second]) {
      throw refuse(`has ${quote(label)}, whose rows are both a ${ends[first]}`);
    }
    if ((ends[first] ?? ends[second]) === undefined) {
      warnOnce(reading, `the first row of each pair in ${quote(column.heading)} was taken as its pickup`);
    }
    return [ends[first] === "dropoff" || ends[second] === "pickup" ? [second, first] : [first, second]];
  });
}
