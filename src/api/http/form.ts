import { setImmediate as nextTurn } from "node:timers/promises";
import { BYTES_PER_TURN, joinInTurns, lengthOf } from "../../bytes.js";
import { badBody, messageOf, quoteSome } from "../../errors.js";
import type { Query } from "../../formats/read/query.js";

const MOST_PARTS = 100;
const LONGEST_FIELD = 65_536;

interface Part {
  readonly name: string;
  readonly isFile: boolean;
  readonly chunks: Buffer[];
}

/**
 * Reads what `curl -F` and a browser's form send: one file, and the fields that the query could hold. Undefined for any
 * other body, whatever its Content-Type says.
 */
export async function readForm(body: Buffer, contentType = ""): Promise<{ file: Buffer; fields: Query } | undefined> {
  if (!/^multipart\/form-data/i.test(contentType) || !/^\s*--/.test(body.toString("latin1", 0, 10))) return undefined;
  const parts = await partsOf(body, contentType).catch((error: unknown) => {
    throw badBody(`the form cannot be read: ${messageOf(error)}`);
  });
  const [file, ...others] = parts.filter(({ isFile }) => isFile);
  if (file === undefined) throw badBody("the form has no file; add one, as curl's -F file=@stops.csv does");
  if (others.length > 0)
    throw badBody(`the form has several files, ${quoteSome([file, ...others].map(({ name }) => name))}; send one`);
  const fields = parts.flatMap(({ name, isFile, chunks }) => {
    if (isFile) return [];
    if (lengthOf(chunks) > LONGEST_FIELD)
      throw badBody(`the form's field ${quoteSome([name])} is too long; only a file, or a field named file, may be`);
    return [[name, Buffer.concat(chunks).toString()] as const];
  });
  return { file: await joinInTurns(file.chunks, lengthOf(file.chunks)), fields };
}

async function partsOf(body: Buffer, contentType: string): Promise<Part[]> {
  const { Busboy } = await import("@fastify/busboy");
  const parser = new Busboy({
    headers: { "content-type": contentType },
    limits: { parts: MOST_PARTS },
    isPartAFile: () => true,
  });
  const parts: Part[] = [];
  const finished = new Promise<void>((resolve, reject) => {
    parser.on("finish", resolve).on("error", reject);
    parser.on("partsLimit", () => reject(new Error(`it has more than ${MOST_PARTS} parts`)));
    parser.on("file", (name, stream, fileName) => {
      const chunks: Buffer[] = [];
      parts.push({ name: name ?? "", isFile: fileName !== undefined || name === "file", chunks });
      stream.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", reject);
    });
  });
  const feed = async () => {
    for (let at = 0; at < body.length; at += BYTES_PER_TURN) {
      parser.write(body.subarray(at, at + BYTES_PER_TURN));
      await nextTurn();
    }
    parser.end();
  };
  await Promise.all([finished, feed()]);
  return parts;
}
