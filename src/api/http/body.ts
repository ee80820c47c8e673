import type { IncomingMessage, ServerResponse } from "node:http";
import type { Readable, Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate } from "node:zlib";
import type { Claim } from "../../access/quota.js";
import { joinInTurns } from "../../bytes.js";
import { quote, stalledUpload } from "../../errors.js";
import { bodyTooLarge } from "../../formats/reading.js";
import type { ListenerSettings } from "../listener.js";
import { unreadable } from "./errors.js";

const UNZIPPERS = new Map<string, () => Transform>([
  ["gzip", createGunzip],
  ["deflate", createInflate],
  ["br", createBrotliDecompress],
]);

/**
 * Reads a body of any content type, and counts its bytes against `upload` as they arrive. Express's body parser cannot
 * count them, and reads a whole body before refusing it.
 */
export async function readBody(
  request: IncomingMessage,
  response: ServerResponse,
  upload: Claim,
  { ceilings, idleMs }: Pick<ListenerSettings, "ceilings" | "idleMs">,
): Promise<Buffer> {
  const declared = Number(request.headers["content-length"] ?? 0);
  if (declared > ceilings.bodyBytes) throw bodyTooLarge(ceilings);
  // Only checked, not reserved: otherwise a caller could hold the quota by declaring a large body and sending nothing.
  upload.check(declared);
  const source = unzipped(request);
  if (request.headers.expect !== undefined) response.writeContinue();

  const chunks: Buffer[] = [];
  let length = 0;
  const take = (chunk: Buffer) => {
    length += chunk.length;
    if (length > ceilings.bodyBytes) throw bodyTooLarge(ceilings);
    upload.take(chunk.length);
    chunks.push(chunk);
  };
  let idle: NodeJS.Timeout | undefined;
  await new Promise((resolve, reject) => {
    const refuse = (error: unknown) => {
      source.removeAllListeners("data");
      if (source !== request) source.destroy();
      // Discard the rest of the body. If the connection were cut instead, the caller might never read the error.
      request.unpipe().resume();
      reject(error);
    };
    idle = setTimeout(() => refuse(stalledUpload(idleMs)), idleMs);
    for (const stream of new Set([request, source])) stream.on("error", (error) => refuse(unreadable(error)));
    source.once("end", resolve).on("data", (chunk: Buffer) => {
      try {
        idle?.refresh();
        take(chunk);
      } catch (error) {
        refuse(error);
      }
    });
  }).finally(() => clearTimeout(idle));
  return joinInTurns(chunks.splice(0), length);
}

function unzipped(request: IncomingMessage): Readable {
  const encoding = request.headers["content-encoding"]?.toLowerCase() || "identity";
  if (encoding === "identity") return request;
  const unzipper = UNZIPPERS.get(encoding);
  if (unzipper === undefined) throw unreadable(`its Content-Encoding ${quote(encoding)} is not gzip, deflate or br`);
  return request.pipe(unzipper());
}
