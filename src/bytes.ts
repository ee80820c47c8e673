import { setImmediate as nextTurn } from "node:timers/promises";

export const MIB = 2 ** 20;
/** Copying this much takes a few milliseconds. */
export const BYTES_PER_TURN = 4 * MIB;
/** gRPC leaves a message's frame in front of it. */
const LONGEST_FRAME = 5;

/** As `Buffer.concat`, but in turns, since copying a large request at once would stall every other call. */
export async function joinInTurns(pieces: Iterable<Uint8Array>, length: number): Promise<Buffer> {
  const whole = Buffer.allocUnsafe(length);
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

/** What may move to another thread uncopied. Small buffers are slices of one that Node shares, and may not. */
export function movable({ buffer, length }: Uint8Array): ArrayBuffer[] {
  const isOwn = length > Buffer.poolSize && buffer.byteLength - length <= LONGEST_FRAME;
  return isOwn && buffer instanceof ArrayBuffer ? [buffer] : [];
}
