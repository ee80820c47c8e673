import { statfsSync, statSync } from "node:fs";
import { appendFile } from "node:fs/promises";
import { BYTES_PER_TURN } from "../../../bytes.js";
import { storeFull } from "../../../errors.js";
import { asStoreError, type Tables } from "./tables.js";

/** LMDB never changes a page in place, so even a delete needs new pages: about 40, before it frees any. */
const KEPT_FOR_DELETES = 384 * 1024;
/** New jobs stop this much earlier still, so that those already stored can go on saving. */
const KEPT_FOR_SAVES = 256 * 1024;
/** What one write adds besides its values, as pages fill and split. */
const OVERHEAD_BYTES = 4096;

/**
 * Keeps unused pages inside the data file, where no other program can take them. Each write makes the file long enough
 * first, and is refused if that fails. So a full disk stops a write before LMDB begins it, and deletes still work.
 */
export class Space {
  /** The bytes of the writes under way. */
  private promised = 0;
  private growing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly file: string,
    private readonly tables: Tables,
  ) {}

  forSave<Value>(bytes: number, write: () => Promise<Value>): Promise<Value> {
    return this.reserve(bytes, KEPT_FOR_DELETES, write);
  }

  /** `resultBytes` is what all unfinished jobs may yet save. That must be free too, in the file or on its disk. */
  async forNewJob<Value>(bytes: number, resultBytes: number, write: () => Promise<Value>): Promise<Value> {
    const { bavail, bsize } = statfsSync(this.file);
    const needed = bytes + resultBytes;
    if (bavail * bsize < needed && bavail * bsize + this.spareBytes() < needed) throw storeFull("the disk");
    return this.reserve(bytes, KEPT_FOR_DELETES + KEPT_FOR_SAVES, write);
  }

  private async reserve<Value>(bytes: number, kept: number, write: () => Promise<Value>): Promise<Value> {
    const size = bytes + OVERHEAD_BYTES;
    const grown = this.growing.then(async () => {
      await this.grow(size + kept - this.spareBytes());
      this.promised += size;
    });
    this.growing = grown.catch(() => {});
    await grown;
    try {
      return await write();
    } finally {
      this.promised -= size;
    }
  }

  private spareBytes(): number {
    return statSync(this.file).size - this.tables.usedBytes() - this.promised;
  }

  /** An append cannot overwrite what LMDB writes meanwhile, and LMDB ignores what lies past its last page. */
  private async grow(bytes: number): Promise<void> {
    if (bytes <= 0) return;
    const zeros = Buffer.alloc(Math.min(BYTES_PER_TURN, Math.max(bytes, KEPT_FOR_SAVES / 4)));
    for (let left = bytes; left > 0; left -= zeros.length) {
      await appendFile(this.file, zeros).catch((error: unknown) => Promise.reject(asStoreError(error)));
    }
  }
}
