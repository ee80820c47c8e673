import { badBody, badField } from "../../errors.js";
import { CreateJobRequest, SolveRequest } from "../../gen/roundsman/v1/solver.js";
import { isJsonObject, type JsonObject, looksLikeJson, parseJson } from "../json/parse.js";
import { readJsonMessage } from "../proto/read-json.js";
import { readWireMessage } from "../proto/read-wire.js";
import type { Reading } from "../reading.js";
import { toUtf8 } from "../text.js";
import { isJsonFile } from "./file.js";
import { type Query, refuseQueryBesideRequest, withQuery } from "./query.js";

/** A request as it arrived. It stays unread until it is on a worker, since reading it may take seconds. */
export type Payload =
  | { readonly kind: "SolveRequest" | "CreateJobRequest"; readonly bytes: Uint8Array }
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
  readonly file?: Buffer | JsonObject;
}

/** Decodes a payload from either transport into a SolveRequest. `checkRequest` checks its content. */
export function readPayload(payload: Payload, reading: Reading): Submission {
  if (payload.kind === "body") return { idempotencyKey: payload.idempotencyKey ?? "", ...readBody(payload, reading) };
  if (payload.kind === "SolveRequest") {
    return { request: readWireMessage(payload.kind, SolveRequest, payload.bytes, reading), idempotencyKey: "" };
  }
  const { request, idempotencyKey } = readWireMessage(payload.kind, CreateJobRequest, payload.bytes, reading);
  if (request === undefined) throw badField("request", "request is missing");
  return { request, idempotencyKey };
}

function readBody({ bytes, query }: Payload & { kind: "body" }, reading: Reading) {
  if (bytes.length === 0) throw badBody("the body is empty; send a SolveRequest in JSON, or an instance file");
  const text = toUtf8(bytes, reading);
  const json = looksLikeJson(text) ? parseJson(text, reading) : undefined;
  if (Array.isArray(json)) {
    throw badBody('the body is a JSON array; send a matrix as {"instance": {"matrix": [[…], …]}}');
  }
  if (isJsonObject(json) && !isJsonFile(json)) {
    refuseQueryBesideRequest(query);
    return { request: readJsonMessage<SolveRequest>("SolveRequest", json, reading) };
  }
  const request = readJsonMessage<SolveRequest>("SolveRequest", withQuery({ instance: {} }, query), reading);
  request.instance!.fileBytes = bytes;
  return { request, file: isJsonObject(json) ? json : text };
}
