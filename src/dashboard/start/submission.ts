import { type FileRequest, toQuery } from "../../client/submission.js";
import type { JsonObject } from "../../formats/json/object.js";
import { withQuery } from "../../formats/read/query.js";

/** What the form sets. Where a field is left out, the file's own value holds. */
export type Choices = { readonly [Field in keyof Omit<FileRequest, "file">]?: FileRequest[Field] | undefined };

export interface Source {
  readonly name: string;
  readonly file: Blob;
  /** An example brings its own. */
  readonly choices?: Choices | undefined;
}

/** Choices go in the query beside an instance file. A SolveRequest takes no query, so they are merged into it, as text. */
export async function submissionOf({ name, file }: Source, choices: Choices): Promise<FileRequest> {
  const request = await solveRequestIn(file);
  if (request === undefined) return { ...(choices as Omit<FileRequest, "file">), name, file };
  const named = { ...request, instance: { name, ...(request.instance as object) } };
  return { file: JSON.stringify(withQuery(named, toQuery(choices))) };
}

const ENCODINGS = new Map([
  [0xfffe, "utf-16le"],
  [0xfeff, "utf-16be"],
]);
const GZIP = 0x1f8b;

async function solveRequestIn(file: Blob): Promise<JsonObject | undefined> {
  try {
    const mark = new DataView(await file.slice(0, 2).arrayBuffer()).getUint16(0);
    if (mark === GZIP) {
      return await solveRequestIn(
        await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).blob(),
      );
    }
    const text = decode(await file.arrayBuffer(), ENCODINGS.get(mark));
    const json = text.includes('"instance"') ? JSON.parse(text) : undefined;
    return json?.instance === undefined || "type" in json ? undefined : json;
  } catch {
    // The file is then sent unchanged, and the service says what is wrong with it.
    return undefined;
  }
}

function decode(bytes: ArrayBuffer, encoding = "utf-8"): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
