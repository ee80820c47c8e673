import {
  type handleBidiStreamingCall,
  type handleClientStreamingCall,
  Metadata,
  type ServerDuplexStream,
  type ServerReadableStream,
  type StatusObject,
  status,
  type UntypedHandleCall,
} from "@grpc/grpc-js";
import type { Claim } from "../../access/quota.js";
import { tooLarge } from "../../errors.js";
import { type Codec, readWireMessage } from "../../formats/proto/read-wire.js";
import { startReading } from "../../formats/reading.js";
import {
  GetJobRequest,
  type Job,
  JobRef,
  ListJobsRequest,
  type SolverServiceService,
} from "../../gen/roundsman/v1/solver.js";
import type { Call } from "../../jobs/call.js";
import type { Ceilings } from "../../request/ceilings.js";
import type { Service } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import { CallRecord, REQUEST_ID_HEADER } from "../call-record.js";
import { written } from "../writing.js";
import { toGrpcStatus } from "./errors.js";
import { receive } from "./receive.js";

/** A request without an instance is decoded on the main thread, so it must be small. */
const LARGEST_SMALL_REQUEST = 65_536;
const FREE_BYTES = 256;

type AnyCall = ServerReadableStream<Buffer, object> | ServerDuplexStream<Buffer, Job>;
type Handlers = Record<keyof typeof SolverServiceService, UntypedHandleCall>;

/** The gRPC methods. Each receives its request as undecoded bytes, so that a worker can decode the large ones. */
export function createHandlers(service: Service, telemetry: Telemetry, ceilings: Ceilings): Handlers {
  const read = <Message>(name: string, codec: Codec<Message>, bytes: Buffer) => {
    if (bytes.length > LARGEST_SMALL_REQUEST)
      throw tooLarge(`a ${name} may have ${LARGEST_SMALL_REQUEST} bytes at most`);
    return readWireMessage(name, codec, bytes, startReading(ceilings));
  };
  const idIn = (bytes: Buffer) => read("JobRef", JobRef, bytes).id;

  const unary =
    (answer: (bytes: Buffer, call: Call) => object | Promise<object>): handleClientStreamingCall<Buffer, object> =>
    (grpcCall, callback) =>
      serve(grpcCall, { service, telemetry }, callback, async (bytes, call, record) => {
        const reply = await answer(bytes, call);
        if ("id" in reply) record.jobId = String(reply.id);
        callback(null, reply);
      });

  const streaming =
    (answer: (bytes: Buffer, call: Call) => AsyncIterable<Job>): handleBidiStreamingCall<Buffer, Job> =>
    (grpcCall) => {
      const refuse = (error: StatusObject) => grpcCall.emit("error", error);
      return serve(grpcCall, { service, telemetry }, refuse, async (bytes, call, record) => {
        const send = (job: Job) => written((done) => grpcCall.write(job, done), call.signal);
        await record.stream(answer(bytes, call), send);
        grpcCall.end();
      });
    };

  return {
    solve: unary((bytes, call) => service.direct.solve({ kind: "SolveRequest", bytes }, call)),
    solveStream: streaming((bytes, call) => service.direct.stream({ kind: "SolveRequest", bytes }, call)),
    createJob: unary((bytes, call) => service.createJob({ kind: "CreateJobRequest", bytes }, call)),
    getJob: unary((bytes, call) => service.stored.get(read("GetJobRequest", GetJobRequest, bytes), call)),
    listJobs: unary((bytes, call) => service.stored.list(read("ListJobsRequest", ListJobsRequest, bytes), call)),
    watchJob: streaming((bytes, call) => service.stored.watch(read("GetJobRequest", GetJobRequest, bytes), call)),
    cancelJob: unary((bytes, call) => service.stored.cancel(idIn(bytes), call)),
    deleteJob: unary((bytes, call) => service.stored.delete(idIn(bytes), call).then(() => ({}))),
    getTrace: unary((bytes, call) => service.stored.trace(idIn(bytes), call)),
    getStops: unary((bytes, call) => service.stops(idIn(bytes), "protobuf", call)),
    evaluate: unary((bytes, call) => service.evaluate({ kind: "SolveRequest", bytes }, call)),
    listAlgorithms: unary(() => service.listAlgorithms()),
    getStatus: unary(() => service.status()),
  };
}

async function serve(
  grpcCall: AnyCall,
  { service, telemetry }: { service: Service; telemetry: Telemetry },
  refuse: (error: StatusObject) => void,
  answer: (request: Buffer, call: Call, record: CallRecord) => Promise<void>,
): Promise<void> {
  const record = new CallRecord(telemetry, "grpc", grpcCall.metadata.get(REQUEST_ID_HEADER)[0]);
  record.route = grpcCall.getPath().replace(/^.*\//, "");
  const hangUp = new AbortController();
  // grpc-js also emits this after a normal end. By then nothing listens to the signal.
  grpcCall.once("cancelled", () => hangUp.abort());
  const deadline = Number(grpcCall.getDeadline());
  let code = status.OK;
  try {
    const metadata = new Metadata();
    metadata.set(REQUEST_ID_HEADER, record.requestId);
    grpcCall.sendMetadata(metadata);
    const caller = await service.gate.admit(grpcCall.metadata.get("authorization")[0]?.toString());
    record.caller = caller;
    const upload = meterOf(service, caller);
    const call = { caller, signal: hangUp.signal, deadline: deadline < Infinity ? deadline : undefined };
    await receive(grpcCall, upload)
      .then((request) => answer(request, { ...call, onTaken: upload.release }, record))
      .finally(upload.release);
  } catch (error) {
    const refusal = toGrpcStatus(record.fail(error));
    code = refusal.code;
    refuse(refusal);
  }
  if (hangUp.signal.aborted) code = Date.now() >= deadline ? status.DEADLINE_EXCEEDED : status.CANCELLED;
  record.finish(status[code]);
}

/**
 * Counts a request against the upload quota, except for its first `FREE_BYTES`. A full quota then cannot block a small
 * call such as CancelJob, and a long WatchJob holds none of it.
 */
function meterOf({ gate }: Service, caller: string): Pick<Claim, "take" | "release"> {
  const upload = gate.uploads.claim(caller);
  let free = FREE_BYTES;
  const take = (bytes: number) => {
    free -= bytes;
    if (free >= 0) return;
    upload.take(-free);
    free = 0;
  };
  return { take, release: upload.release };
}
