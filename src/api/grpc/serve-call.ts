import { Metadata, type ServerDuplexStream, type ServerReadableStream, type StatusObject, status } from "@grpc/grpc-js";
import type { Claim } from "../../access/quota.js";
import { type Call, SMALL_REPLY_BYTES } from "../../jobs/call.js";
import type { CallLane } from "../../service/admission.js";
import type { Service } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import { CallRecord, REQUEST_ID_HEADER } from "../call-record.js";
import { toGrpcStatus } from "./errors.js";
import { wireOf } from "./internals.js";
import { receive } from "./receive.js";

const FREE_BYTES = 256;

type AnyCall = ServerReadableStream<Buffer, Buffer> | ServerDuplexStream<Buffer, Buffer>;

export interface Serving {
  readonly service: Service;
  readonly telemetry: Telemetry;
  readonly idleMs: number;
  /** The lane in which the call waits for a worker. If that wait is too long, it is refused before it is read. */
  readonly lane: CallLane | undefined;
}

/** A call whose request has arrived. */
export interface OpenCall extends Call {
  readonly request: Buffer;
  readonly record: CallRecord;
  /** Sends the headers, once. They commit the call: a client retries only a refusal that came without them. */
  commit(): void;
  /** Counts a large reply as bytes in flight until it is read, and cuts off a reader who stalls. */
  holdUntilRead(reply: Buffer): void;
}

/** All that surrounds a method: the key, admission, the upload, errors and the log. */
export async function serveCall(
  grpcCall: AnyCall,
  { service, telemetry, idleMs, lane }: Serving,
  refuse: (error: StatusObject) => void,
  answer: (call: OpenCall) => Promise<void>,
): Promise<void> {
  const record = new CallRecord(telemetry, "grpc", grpcCall.metadata.get(REQUEST_ID_HEADER)[0]);
  record.route = grpcCall.getPath().replace(/^.*\//, "");
  const hangUp = new AbortController();
  // grpc-js also emits this after a normal end. By then nothing listens to the signal. The default reason is costly to make.
  grpcCall.once("cancelled", () => hangUp.abort("cancelled"));
  const wire = wireOf(grpcCall);
  const deadline = Number(grpcCall.getDeadline());
  const headers = new Metadata();
  headers.set(REQUEST_ID_HEADER, record.requestId);
  let code = status.OK;
  let inFlight: Claim | undefined;
  try {
    const caller = await service.gate.admit(grpcCall.metadata.get("authorization")[0]?.toString());
    record.caller = caller;
    inFlight = service.gate.uploads.claim(caller);
    const call = { caller, inFlight, signal: hangUp.signal, deadline: deadline < Infinity ? deadline : undefined };
    await service.admit(lane, call);
    if (!hangUp.signal.aborted) {
      const request = await receive(grpcCall, beyondFreeBytes(inFlight), idleMs);
      const commit = () => wire.headersSent || grpcCall.sendMetadata(headers);
      const holdUntilRead = ({ length }: Buffer) => {
        call.inFlight.overdraw(length > SMALL_REPLY_BYTES ? length : 0);
        if (length > SMALL_REPLY_BYTES) wire.setTimeout(idleMs, () => wire.destroy());
      };
      await answer({ ...call, request, record, commit, holdUntilRead });
    }
  } catch (error) {
    inFlight?.release();
    const refusal = toGrpcStatus(record.fail(error));
    refusal.metadata.merge(headers);
    code = refusal.code;
    refuse(refusal);
  }
  if (wire.destroyed) inFlight?.release();
  else wire.once("close", () => inFlight?.release());
  if (hangUp.signal.aborted) code = Date.now() >= deadline ? status.DEADLINE_EXCEEDED : status.CANCELLED;
  record.finish(status[code]);
}

/**
 * Counts a request's bytes, except for its first `FREE_BYTES`. A full quota then cannot block a small call such as
 * CancelJob, and a long WatchJob holds none of it.
 */
function beyondFreeBytes(inFlight: Claim): Pick<Claim, "take"> {
  let free = FREE_BYTES;
  const take = (bytes: number) => {
    free -= bytes;
    if (free >= 0) return;
    inFlight.take(-free);
    free = 0;
  };
  return { take };
}
