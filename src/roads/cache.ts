import { setImmediate as nextTurn } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { MIB } from "../bytes.js";
import { cellsOf, type RoadTable } from "../request/road-table.js";

/** A key and its entry in the index. */
const BYTES_PER_PLACE = 150;
/** This bounds the search for the best table. */
const MOST_TABLES = 1000;
const LEAST_SHARE = 1 / 5;
const CELLS_PER_TURN = 500_000;

interface Entry {
  readonly scope: string;
  readonly table: RoadTable;
  readonly indexOf: ReadonlyMap<string, number>;
  /** By `performance.now()`. */
  readonly expiresAt: number;
}

/** An earlier table that shares places with a new one. */
export interface Overlap {
  readonly entry: Entry;
  /** For each new place, its index in the earlier table, if it is there. */
  readonly earlier: readonly (number | undefined)[];
}

/**
 * Whole tables that were fetched lately. A day is planned again with a few stops more or less, so one earlier table
 * holds nearly all of the next. `scope` keeps apart tables that must not be mixed.
 */
export class TableCache {
  private readonly entries: LRUCache<Entry, Entry> | undefined;

  constructor(
    mib: number,
    private readonly keepMs: number,
  ) {
    const sizeCalculation = ({ table, indexOf }: Entry) => table.byteLength + BYTES_PER_PLACE * indexOf.size;
    const options = { max: MOST_TABLES, maxSize: mib * MIB, sizeCalculation, ttl: keepMs, ttlAutopurge: true };
    this.entries = mib > 0 && keepMs > 0 ? new LRUCache(options) : undefined;
  }

  /** The table that shares the most places with `keys`. */
  find(scope: string, keys: readonly string[]): Overlap | undefined {
    // A table that shares little, such as only the depot, would save nothing and pass on its early expiry.
    let [best, mostShared]: [Entry | undefined, number] = [undefined, Math.floor(keys.length * LEAST_SHARE)];
    for (const entry of this.entries?.values() ?? []) {
      if (entry.scope !== scope || Math.min(entry.indexOf.size, keys.length) <= mostShared) continue;
      const shared = keys.reduce((count, key) => count + (entry.indexOf.has(key) ? 1 : 0), 0);
      if (shared > mostShared) [best, mostShared] = [entry, shared];
    }
    // Getting the entry marks it as recently used.
    const entry = best && this.entries?.get(best);
    return entry && { entry, earlier: keys.map((key) => entry.indexOf.get(key)) };
  }

  /** A table expires with the one that it took cells from, so that no cell outlives `keepMs` by being handed on. */
  add(scope: string, keys: readonly string[], table: RoadTable, overlap: Overlap | undefined): void {
    const shared = overlap?.earlier.filter((index) => index !== undefined).length ?? 0;
    if (shared === keys.length) return;
    if (overlap !== undefined && shared === overlap.entry.indexOf.size) this.forget(overlap);
    const expiresAt = overlap?.entry.expiresAt ?? performance.now() + this.keepMs;
    const entry = { scope, table, indexOf: new Map(keys.map((key, index) => [key, index])), expiresAt };
    this.entries?.set(entry, entry, { ttl: Math.max(1, Math.floor(expiresAt - performance.now())) });
  }

  forget({ entry }: Overlap): void {
    this.entries?.delete(entry);
  }
}

/** Copies the legs between `places` from the earlier table. */
export async function copyCells(
  { entry, earlier }: Overlap,
  places: readonly number[],
  table: RoadTable,
): Promise<void> {
  const [from, to] = [cellsOf(entry.table), cellsOf(table)];
  const rowsPerTurn = Math.ceil(CELLS_PER_TURN / places.length);
  for (const [count, row] of places.entries()) {
    const [source, target] = [earlier[row]! * from.size, row * to.size];
    for (const column of places) {
      to.durations[target + column] = from.durations[source + earlier[column]!]!;
      to.distances[target + column] = from.distances[source + earlier[column]!]!;
    }
    if ((count + 1) % rowsPerTurn === 0) await nextTurn();
  }
}
