import type { Room } from "../backend.js";

interface Entry {
  readonly owner: string;
  readonly resultBytes: number;
}

/** A tally of the jobs that have not ended. It is kept in memory, since LMDB counts keys by walking them. */
export class Unfinished {
  readonly jobs = new Map<string, Entry>();
  /** The room that their tours and traces may take. */
  resultBytes = 0;
  private readonly countOf = new Map<string, number>();

  add(id: string, entry: Entry): void {
    this.jobs.set(id, entry);
    this.count(entry, 1);
  }

  delete(id: string): void {
    const entry = this.jobs.get(id);
    if (this.jobs.delete(id)) this.count(entry!, -1);
  }

  lackOfRoom(owner: string, room: Room): keyof Room | undefined {
    if (this.jobs.size >= room.inAll) return "inAll";
    return (this.countOf.get(owner) ?? 0) >= room.ofOwner ? "ofOwner" : undefined;
  }

  private count({ owner, resultBytes }: Entry, sign: 1 | -1): void {
    this.resultBytes += sign * resultBytes;
    this.countOf.set(owner, (this.countOf.get(owner) ?? 0) + sign);
  }
}
