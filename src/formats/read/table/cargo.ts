import { badField, quoteSome } from "../../../errors.js";
import type { Shipment, StopRules } from "../../../problem/day.js";
import type { FileReading } from "../file-reading.js";
import type { Pairing } from "./pairs.js";
import { type Column, refuseIn, type Table } from "./table.js";

export interface Cargo {
  loadsAt(stop: number): Pick<StopRules, "delivery" | "pickup">;
  readonly shipments: readonly Shipment[];
  /** The heading of each measure. */
  readonly measures: readonly string[];
}

/** What each stop unloads and collects, and what each pair carries. Each column of loads is one measure. */
export function readCargo(
  table: Table,
  columns: readonly Column[],
  { pairs, pickups }: Pairing,
  read: (column: Column) => Float64Array,
): Cargo {
  const [loadColumns, pickupColumns] = ["load", "pickup"].map((wanted) =>
    columns.filter(({ role }) => role === wanted),
  ) as [Column[], Column[]];
  const measures = loadColumns.length > 0 ? loadColumns : pickupColumns;
  if (pickupColumns.length > 0 && pickupColumns.length !== measures.length) {
    const counts = `is one of ${pickupColumns.length} for pickups, but there are ${measures.length} for loads`;
    throw refuseIn(table, table.rows[0]!, pickupColumns.at(-1)!)(counts);
  }
  const [loads, collected] = [loadColumns.map(read), pickupColumns.map(read)];
  const paired = new Set(pairs.flat());
  for (const [measure, amounts] of loads.entries()) {
    // Some files write a pair's load once with each sign.
    const stop = amounts.findIndex((amount, at) => amount < 0 && !paired.has(at));
    if (stop === -1) continue;
    throw refuseIn(
      table,
      table.rows[stop]!,
      loadColumns[measure]!,
    )(`has ${amounts[stop]}, but a load must be 0 or more`);
  }
  const amountAt = (list: readonly Float64Array[], measure: number, stop: number) =>
    Math.abs(list[measure]?.[stop] || 0);
  const shipments = pairs.map(([pickup, dropoff]) => ({
    pickup,
    dropoff,
    load: measures.map((column, measure) => {
      const taken = amountAt(collected, measure, pickup) || amountAt(loads, measure, pickup);
      const left = amountAt(loads, measure, dropoff);
      if (taken === left || taken === 0 || left === 0) return taken || left;
      throw refuseIn(table, table.rows[dropoff]!, column)(`has ${left}, but its pickup has ${taken}`);
    }),
  }));
  const loadsAt = (stop: number) => {
    if (paired.has(stop)) return { delivery: [], pickup: [] };
    const isPickup = pickups.has(stop);
    return {
      delivery: measures.map((_, measure) => (isPickup ? 0 : amountAt(loads, measure, stop))),
      pickup: measures.map(
        (_, measure) => amountAt(collected, measure, stop) || (isPickup ? amountAt(loads, measure, stop) : 0),
      ),
    };
  };
  return { loadsAt, shipments, measures: measures.map(({ heading }) => heading) };
}

export function checkMeasures({ measures }: Cargo, reading: FileReading): void {
  if (reading.measures === 0) return;
  if (measures.length === 0) {
    reading.warnings.push(
      "no column was read as a load, so the capacity limits nothing; name one with columns=load:Heading",
    );
  } else if (measures.length !== reading.measures) {
    const counts = `the capacity has ${reading.measures} measures, but the file has ${measures.length}: ${quoteSome(measures)}`;
    throw badField("route.capacity", `${counts}; give one for each, or choose as in columns=load:${measures[0]}`);
  } else if (measures.length > 1) {
    reading.warnings.push(`the capacity's measures were taken to be ${quoteSome(measures)}, in that order`);
  }
}
