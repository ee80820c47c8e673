import { createHash } from "node:crypto";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { messageType } from "../proto/descriptors.js";
import type { Payload } from "./payload.js";

/** A CreateJobRequest has two fields. One with many more is left for a worker to judge. */
const MOST_FIELDS = 16;

export function digestOf(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The payload's idempotency key, found without reading its instance: "" if it has none, undefined if that is unclear. */
export function peekIdempotencyKey(payload: Payload): string | undefined {
  if (payload.kind === "body") return payload.idempotencyKey ?? "";
  const wanted = messageType("CreateJobRequest").field.idempotencyKey!.number;
  const reader = new BinaryReader(payload.bytes);
  let key = "";
  try {
    for (let fields = 0; reader.pos < reader.len; fields++) {
      const [number, wireType] = reader.tag();
      if (fields === MOST_FIELDS || wireType !== WireType.LengthDelimited) return undefined;
      if (number === wanted) key = reader.string();
      else reader.skip(wireType);
    }
    return key;
  } catch {
    return undefined;
  }
}
