import type { FileRequest } from "../../client/submission.js";
import { parseClock } from "../../problem/clock.js";

/** What the form sets. Where a field is left out, the file's own value holds. */
export type Choices = Pick<
  FileRequest,
  "algorithm" | "timeMs" | "bound" | "seed" | "start" | "end" | "open" | "speed" | "startTime"
>;

export interface Source {
  readonly name: string;
  readonly file: Blob;
  readonly choices?: Choices | undefined;
}

type Json = Record<string, object | undefined>;

const given = (fields: object) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

/** Choices go in the query beside an instance file. A SolveRequest takes no query, so they are merged into it. */
export async function submissionOf({ name, file, choices: own }: Source, chosen: Choices): Promise<FileRequest> {
  const choices: Choices = { ...own, ...given(chosen) };
  const request = await solveRequestIn(file);
  if (request === undefined) return { ...choices, name, file };
  const { timeMs, start, end, open, speed, startTime, ...rest } = choices;
  const time = typeof startTime === "string" ? (parseClock(startTime) ?? startTime) : startTime;
  const instance = { name, ...request.instance, ...given({ speed }) };
  const limits = { ...request.limits, ...given({ timeMs }) };
  const route = { ...request.route, ...given({ start, end, open, startTime: time }) };
  return { file: JSON.stringify({ ...request, ...rest, instance, limits, route }) };
}

const ENCODINGS = new Map([
  [0xfffe, "utf-16le"],
  [0xfeff, "utf-16be"],
]);
const GZIP = 0x1f8b;

async function solveRequestIn(file: Blob): Promise<Json | undefined> {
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
