import { sharedArray, tryLock, unlock } from "./shared-memory.js";

/** Threads beyond this many share a slot. */
const SLOTS = 8;
/** A slot holds a lock, a count of its posts, the length of its order, and the order. */
const [LOCK, POSTS, LENGTH, ORDER] = [0, 1, 2, 3];

export const newBoardMemory = (stopCount: number) => sharedArray(Int32Array, SLOTS * (ORDER + stopCount));

/** Shared memory in which each thread shows the others one order of stops. No thread ever waits for it. */
export class RouteBoard {
  private readonly own: Int32Array;
  private readonly others: { readonly slot: Int32Array; posts: number; order?: Int32Array }[];

  /** The leader is thread 0. */
  constructor(memory: Int32Array, thread: number) {
    const width = memory.length / SLOTS;
    const slots = Array.from({ length: SLOTS }, (_, index) => memory.subarray(index * width, (index + 1) * width));
    this.own = slots[thread === 0 ? 0 : 1 + ((thread - 1) % (SLOTS - 1))]!;
    this.others = slots.filter((slot) => slot !== this.own).map((slot) => ({ slot, posts: 0 }));
  }

  /** The last that was read from each other thread. */
  get orders(): Int32Array[] {
    return this.others.flatMap(({ order }) => (order === undefined ? [] : [order]));
  }

  /** False if another thread has the slot just now. */
  post(order: Int32Array): boolean {
    const { own } = this;
    if (!tryLock(own, LOCK)) return false;
    own.set(order, ORDER);
    own[LENGTH] = order.length;
    Atomics.add(own, POSTS, 1);
    unlock(own, LOCK);
    return true;
  }

  *readNew(): Generator<Int32Array> {
    for (const other of this.others) {
      const { slot } = other;
      if (Atomics.load(slot, POSTS) === other.posts || !tryLock(slot, LOCK)) continue;
      other.posts = slot[POSTS]!;
      other.order = Int32Array.from(slot.subarray(ORDER, ORDER + slot[LENGTH]!));
      unlock(slot, LOCK);
      yield other.order;
    }
  }
}
