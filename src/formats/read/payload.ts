import { asBuffer } from "../../bytes.js";
import { badBody, badField } from "../../errors.js";
import { CreateJobRequest, Limits, SolveRequest } from "../../gen/roundsman/v1/solver.js";
import { isJsonObject, type JsonObject } from "../json/object.js";
import { looksLikeJson, parseJson } from "../json/parse.js";
import { readJsonMessage } from "../proto/read-json.js";
import { readWireMessage } from "../proto/read-wire.js";
import type { Reading } from "../reading.js";
import { openFile } from "../text.js";
import { isJsonFile, isVroomRequest, type OpenedFile } from "./file.js";
import { type Query, refuseQueryBesideRequest, withQuery } from "./query.js";
import { withSpellingsRead } from "./spellings.js";
import { readVroomDay, type VroomDay } from "./vroom/day.js";
import { withVroomFile } from "./vroom/file.js";
import { toSolveRequest } from "./vroom/request.js";
import type { SetupModel } from "./vroom/setups.js";

/** A request as it arrived. It stays unread until it is on a worker, since reading it may take seconds. */
export type Payload =
  | { readonly kind: "SolveRequest" | "CreateJobRequest"; readonly bytes: Uint8Array; readonly defaultTimeMs?: number }
  | {
      readonly kind: "vroom";
      readonly bytes: Uint8Array;
      readonly defaultTimeMs: number;
      readonly setups: SetupModel;
    }
  | {
      /** A SolveRequest in JSON, or an instance file with the other fields in `query`. */
      readonly kind: "body";
      readonly bytes: Uint8Array;
      readonly query: Query;
      readonly idempotencyKey?: string | undefined;
    };

export interface Submission {
  readonly request: SolveRequest;
  readonly idempotencyKey: string;
  /**
   * The body, if it is an instance file. It was already decoded or parsed to recognise it, and is kept to save doing so
   * again.
   */
  readonly file?: OpenedFile;
  /** The longest that the search may run, if the request sets no limit. It still ends when it stalls. */
  readonly defaultTimeMs?: number | undefined;
  /** It is read only to describe its job, which an earlier release may have accepted under other checks. */
  readonly wasAccepted?: boolean;
}

/** Decodes a payload from either transport into a SolveRequest. `checkRequest` checks its content. */
export function readPayload(payload: Payload, reading: Reading): Submission {
  if (payload.kind === "vroom") return readVroomCall(payload, reading);
  const submission = decode(payload, reading);
  const json = submission.file ?? vroomFileIn(submission.request, reading);
  if (!isVroomRequest(json)) return submission;
  return { request: withVroomFile(submission.request, json, reading), idempotencyKey: submission.idempotencyKey };
}

export function readVroomBody(bytes: Uint8Array, reading: Reading): VroomDay {
  if (bytes.length === 0) throw badBody("the body is empty; send a VROOM request in JSON");
  return readVroomDay(parseJson(openFile(bytes, reading), reading));
}

/** VROOM's `l` only bounds its search, which ends sooner if it can. */
function readVroomCall({ bytes, defaultTimeMs, setups }: Payload & { kind: "vroom" }, reading: Reading): Submission {
  const day = readVroomBody(bytes, reading);
  const { l: seconds, t: threads } = day.sent.options;
  const request = {
    ...toSolveRequest(day, reading, setups),
    limits: Limits.create({ threads: threads && Math.ceil(threads) }),
  };
  return { request, idempotencyKey: "", defaultTimeMs: seconds === undefined ? defaultTimeMs : 1000 * seconds };
}

/** Parses the request's file only if it may be a VROOM request. */
function vroomFileIn({ instance }: SolveRequest, reading: Reading): unknown {
  const file = instance?.file || asBuffer(instance?.fileBytes ?? new Uint8Array(0));
  if (!file.includes('"vehicles"')) return undefined;
  const text = openFile(Buffer.from(file), reading);
  return looksLikeJson(text) ? parseJson(text, reading) : undefined;
}

function decode(payload: Exclude<Payload, { kind: "vroom" }>, reading: Reading): Submission {
  if (payload.kind === "body") return { idempotencyKey: payload.idempotencyKey ?? "", ...readBody(payload, reading) };
  if (payload.kind === "SolveRequest") {
    const request = readWireMessage(payload.kind, SolveRequest, payload.bytes, reading);
    return { request, idempotencyKey: "", defaultTimeMs: payload.defaultTimeMs };
  }
  const { request, idempotencyKey } = readWireMessage(payload.kind, CreateJobRequest, payload.bytes, reading);
  if (request === undefined) throw badField("request", "request is missing");
  return { request, idempotencyKey };
}

function readBody({ bytes, query }: Payload & { kind: "body" }, reading: Reading) {
  if (bytes.length === 0) throw badBody("the body is empty; send a SolveRequest in JSON, or an instance file");
  const text = openFile(bytes, reading);
  const json = looksLikeJson(text) ? (parseJson(text, reading) as JsonObject | unknown[]) : undefined;
  const requestIn = (fields: JsonObject) =>
    readJsonMessage<SolveRequest>("SolveRequest", withSpellingsRead(fields), reading);
  if (isJsonObject(json) && !isJsonFile(json)) {
    refuseQueryBesideRequest(query);
    return { request: requestIn(json) };
  }
  const request = requestIn(withQuery({ instance: {} }, query));
  request.instance!.fileBytes = bytes;
  return { request, file: json ?? text };
}
