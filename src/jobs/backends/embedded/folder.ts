import { closeSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { tryLock } from "fs-native-extensions";
import { open, type RootDatabase } from "lmdb";
import type { Logger } from "pino";
import { hasEnded } from "../../../job-state.js";
import { checkFormat } from "../format-version.js";
import { Space } from "./space.js";
import { Tables } from "./tables.js";

export const FORMAT_VERSION = 3;

export interface Folder {
  readonly tables: Tables;
  readonly space: Space;
  close(): Promise<void>;
}

/** Takes a data folder for this process alone, and brings its store to the current format. */
export async function openFolder(directory: string, log: Logger): Promise<Folder> {
  mkdirSync(directory, { recursive: true });
  // The operating system releases this lock however the process ends, so it is never stale.
  const lock = openSync(join(directory, "server.lock"), "a");
  let root: RootDatabase | undefined;
  const close = async () => {
    await root?.close();
    closeSync(lock);
  };
  try {
    if (!tryLock(lock)) throw new Error("another server is using it; replicas share jobs through ROUNDSMAN_REDIS_URL");
    // Three of lmdb's defaults are turned off: it takes a path with a dot for a file, it resolves a write before the
    // flush, and its batching by event turn leaves an unhandled rejection when a commit fails.
    root = open({ path: directory, noSubdir: false, overlappingSync: false, eventTurnBatching: false });
    const found = root.openDB<string, string>("meta", { encoding: "string" }).get("formatVersion");
    const version = checkFormat(found, FORMAT_VERSION);
    const tables = new Tables(root);
    if (version < FORMAT_VERSION) {
      await tables.write(() => migrate(tables, version));
      const jobs = tables.jobs.getKeysCount();
      if (version > 0) log.info({ from: version, to: FORMAT_VERSION, jobs }, "migrated the data folder");
    }
    await dropOrphans(tables);
    return { tables, space: new Space(join(directory, "data.mdb"), tables), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Format 3 only adds the road tables. */
function migrate(tables: Tables, version: number): void {
  if (version < 2) addOwnersAndExpiry(tables);
  tables.meta.putSync("formatVersion", String(FORMAT_VERSION));
}

/** Format 1 has neither. Its ended jobs are kept as if they had ended now. */
function addOwnersAndExpiry(tables: Tables): void {
  const now = Date.now();
  for (const id of [...tables.jobs.getKeys()]) {
    const old = tables.record(id)!;
    const record = { ...old, keptSince: hasEnded(old.summary!) ? now : 0 };
    tables.putRecord(record);
    tables.index(record);
  }
}

/** Deletes values that have no job. Large ones are written apart from their job, and the process may die in between. */
async function dropOrphans(tables: Tables): Promise<void> {
  for (const table of [tables.requests, tables.roads]) {
    const orphans = [...table.getKeys()].filter((id) => !tables.jobs.doesExist(id));
    // If the disk is full, leave the orphans for the next start: the jobs can still be read.
    for (const id of orphans) await tables.write(() => table.removeSync(id)).catch(() => {});
  }
}
