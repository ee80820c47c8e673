import { setImmediate as nextTurn } from "node:timers/promises";

export const MIB = 2 ** 20;
/** Copying this much takes a few milliseconds. */
export const BYTES_PER_TURN = 4 * MIB;
/** A gRPC message shares its buffer with the 5-byte frame header before it. */
const LONGEST_FRAME = 5;

/** The same bytes, not copied. ioredis and grpc-js need a Buffer: the first would turn a Uint8Array into text. */
export const asBuffer = ({ buffer, byteOffset, length }: Uint8Array) => Buffer.from(buffer, byteOffset, length);

export const lengthOf = (pieces: readonly Uint8Array[]) => pieces.reduce((sum, { length }) => sum + length, 0);

/** Like `Buffer.concat`, but yields to the event loop as it goes, so that a large copy does not stall other calls. */
export async function joinInTurns(
  pieces: Iterable<Uint8Array>,
  length: number,
  whole: Buffer = Buffer.allocUnsafe(length),
): Promise<Buffer> {
  let at = 0;
  let pausedAt = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
    if (at - pausedAt < BYTES_PER_TURN) continue;
    pausedAt = at;
    await nextTurn();
  }
  return whole.subarray(0, at);
}

/** Copies bytes in turns, into memory that threads share or into memory of their own. */
export function copyInTurns(bytes: Uint8Array, memory: "shared" | "own"): Promise<Buffer> {
  const { length } = bytes;
  const pieces = Array.from({ length: Math.ceil(length / BYTES_PER_TURN) }, (_, i) =>
    bytes.subarray(i * BYTES_PER_TURN, (i + 1) * BYTES_PER_TURN),
  );
  return joinInTurns(pieces, length, memory === "shared" ? Buffer.from(new SharedArrayBuffer(length)) : undefined);
}

/**
 * The transfer list that moves these bytes to another thread without a copy. It is empty if they share their buffer
 * with other data, as the small Buffers in Node's pool do.
 */
export function movable({ buffer, length }: Uint8Array): ArrayBuffer[] {
  const isOwn = length > Buffer.poolSize && buffer.byteLength - length <= LONGEST_FRAME;
  return isOwn && buffer instanceof ArrayBuffer ? [buffer] : [];
}
