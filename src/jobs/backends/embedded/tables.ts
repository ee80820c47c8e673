import { constants } from "node:os";
import type { Database, RootDatabase } from "lmdb";
import { BYTES_PER_TURN, joinInTurns } from "../../../bytes.js";
import { storeFull } from "../../../errors.js";
import { StoredJob } from "../../../gen/roundsman/store/v1/store.js";

/** Stands for every state in `byOwner`. */
export const ANY_STATE = "*";

/** LMDB gives a code as a number, and Node.js as a name. LMDB reports a write that was cut short as EIO. */
const NO_ROOM: unknown[] = (["ENOSPC", "EDQUOT", "EFBIG", "EIO"] as const).flatMap((name) => [
  name,
  constants.errno[name],
]);

/** The part of lmdb's statistics that tells a tree's size. */
type TreeStats = Record<"treeBranchPageCount" | "treeLeafPageCount" | "overflowPages" | "pageSize", number>;

export type Bytes = Database<Uint8Array, string>;
/** An index keeps its data in its keys; the values are empty. */
type Index<Key extends (string | number)[]> = Database<string, Key>;

/** The layout of the store in LMDB. */
export class Tables {
  readonly meta: Database<string, string>;
  /** By job id, in protobuf. */
  readonly jobs: Bytes;
  readonly requests: Bytes;
  /** Road tables, in the layout of `RoadTable`. */
  readonly roads: Bytes;
  readonly tours: Bytes;
  readonly traces: Bytes;
  /** From the digest of an idempotency key to a job id. */
  readonly keys: Database<string, string>;
  readonly byState: Index<[state: string, id: string]>;
  readonly byOwner: Index<[owner: string, state: string, id: string]>;
  readonly byEnd: Index<[keptSince: number, id: string]>;

  constructor(private readonly root: RootDatabase) {
    this.meta = root.openDB("meta", { encoding: "string" });
    this.jobs = root.openDB("jobs", { encoding: "binary" });
    this.requests = root.openDB("requests", { encoding: "binary" });
    this.roads = root.openDB("roads", { encoding: "binary" });
    this.tours = root.openDB("tours", { encoding: "binary" });
    this.traces = root.openDB("traces", { encoding: "binary" });
    this.keys = root.openDB("keys", { encoding: "string" });
    this.byState = root.openDB("byState", { encoding: "string" });
    this.byOwner = root.openDB("byOwner", { encoding: "string" });
    this.byEnd = root.openDB("byEnd", { encoding: "string" });
  }

  /** One transaction, on disk when it resolves. */
  write<Value>(change: () => Value): Promise<Value> {
    // A child transaction is undone as a whole if it throws; a plain one would keep what it had written.
    return explained(this.root.childTransaction(change));
  }

  record(id: string): StoredJob | undefined {
    const bytes = this.jobs.get(id);
    const record = bytes && StoredJob.decode(bytes);
    // Format 1 stored no objective, since it knew only the cost. Such records are in folders of later formats too.
    if (record?.summary?.objective === "OBJECTIVE_UNSPECIFIED") record.summary.objective = "COST";
    return record;
  }

  /** The bytes of the pages that hold data. The rest of the file is free for later writes. */
  usedBytes(): number {
    const { meta, jobs, requests, roads, tours, traces, keys, byState, byOwner, byEnd } = this;
    const trees = [meta, jobs, requests, roads, tours, traces, keys, byState, byOwner, byEnd].map((tree) =>
      tree.getStats(),
    );
    const { root, free } = trees[0] as Record<"root" | "free", TreeStats>;
    const bytesOf = (tree: TreeStats) =>
      (tree.treeBranchPageCount + tree.treeLeafPageCount + tree.overflowPages) * tree.pageSize;
    return [root, free, ...(trees as TreeStats[])].reduce((sum, tree) => sum + bytesOf(tree), 0);
  }

  putRecord(record: StoredJob): void {
    this.jobs.putSync(record.summary!.id, StoredJob.encode(record).finish());
  }

  index(record: StoredJob): void {
    for (const [table, key] of this.entriesOf(record)) table.putSync(key, "");
  }

  unindex(record: StoredJob): void {
    for (const [table, key] of this.entriesOf(record)) table.removeSync(key);
  }

  private *entriesOf({ summary, owner, keptSince }: StoredJob): Generator<[Database<string>, (string | number)[]]> {
    const { id, state } = summary!;
    yield [this.byState, [state, id]];
    yield [this.byOwner, [ownerKey(owner), state, id]];
    yield [this.byOwner, [ownerKey(owner), ANY_STATE, id]];
    if (keptSince > 0) yield [this.byEnd, [keptSince, id]];
  }
}

/** The prefix keeps the key non-empty, since the owner is "" on a service without keys. */
export const ownerKey = (owner: string) => `@${owner}`;

/** Copies a large value piece by piece. lmdb's view of it is valid only until the next read, so each piece fetches it again. */
export async function readInTurns(table: Bytes, id: string): Promise<Uint8Array | undefined> {
  const length = table.getBinaryFast(id)?.length;
  if (length === undefined) return undefined;
  function* pieces(): Generator<Uint8Array> {
    for (let at = 0; ; at += BYTES_PER_TURN) {
      const view = table.getBinaryFast(id);
      if (view === undefined || at >= view.length) return;
      yield view.subarray(at, Math.min(view.length, at + BYTES_PER_TURN));
    }
  }
  const value = await joinInTurns(pieces(), length);
  // The copy is incomplete if the job was deleted while it was being made.
  return value.length === length ? value : undefined;
}

/** Awaits a commit, and turns a full disk into STORE_FULL. lmdb hides the real cause in the promise `commitError`. */
export async function explained<Value>(commit: Promise<Value>): Promise<Value> {
  try {
    return await commit;
  } catch (error) {
    const { commitError } = error as { commitError?: Promise<never> };
    throw asStoreError((await commitError?.catch((reason: unknown) => reason)) ?? error);
  }
}

export function asStoreError(cause: unknown): unknown {
  return NO_ROOM.includes((cause as { code?: unknown }).code) ? storeFull("the disk", { cause }) : cause;
}
