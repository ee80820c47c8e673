import type { Readable } from "node:stream";
import type { Claim } from "../../access/quota.js";
import { badBody, stalledUpload } from "../../errors.js";
import { wireOf } from "./internals.js";

/** A compression flag and a length stand before each message. */
const FRAME_BYTES = 5;

/** Reads a call's one request, and counts its bytes against `upload` as they come. */
export function receive(call: Readable, upload: Pick<Claim, "take">, idleMs: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let request: Buffer | undefined;
    let arrived = -FRAME_BYTES;
    let counted = 0;
    // grpc-js reports a message only once it is complete, too late to count its bytes.
    const wire = wireOf(call);
    const idle = setTimeout(() => settle(() => reject(stalledUpload(idleMs))), idleMs);
    const settle = (finish: () => void) => {
      clearTimeout(idle);
      wire.off("data", onBytes);
      call.off("data", onMessage).pause();
      finish();
    };
    const countUpTo = (bytes: number) => {
      try {
        if (bytes > counted) upload.take(bytes - counted);
        counted = Math.max(counted, bytes);
      } catch (error) {
        settle(() => reject(error));
      }
    };
    const onBytes = ({ length }: Buffer) => {
      idle.refresh();
      arrived += length;
      countUpTo(arrived);
    };
    const refuse = (cause: string) => settle(() => reject(badBody(`the call must have one request, but ${cause}`)));
    const onMessage = (bytes: Buffer) => {
      if (request !== undefined) return refuse("has more");
      request = bytes;
      // A compressed message is larger now than it was on the wire.
      countUpTo(bytes.length);
    };
    wire.on("data", onBytes);
    call.on("data", onMessage);
    call.once("end", () => (request === undefined ? refuse("has none") : settle(() => resolve(request!))));
    call.once("cancelled", () => refuse("ended before that"));
  });
}
