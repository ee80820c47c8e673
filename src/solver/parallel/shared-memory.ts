interface ArrayKind<Typed> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer): Typed;
}

/** Zeros in memory that other threads see too, once it is posted to them. */
export function sharedArray<Typed>(kind: ArrayKind<Typed>, length: number): Typed {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

export function sharedCopy<Typed extends Int32Array | Float64Array>(kind: ArrayKind<Typed>, numbers: Typed): Typed {
  const copy = sharedArray(kind, numbers.length);
  copy.set(numbers);
  return copy;
}

const FREE = 0;
export const HELD = 1;

export function tryLock(locks: Int32Array, index: number): boolean {
  return Atomics.compareExchange(locks, index, FREE, HELD) === FREE;
}

export function unlock(locks: Int32Array, index: number): void {
  Atomics.store(locks, index, FREE);
}
