import {
  type handleServerStreamingCall,
  type handleUnaryCall,
  Metadata,
  type ServerUnaryCall,
  type ServerWritableStream,
  type StatusObject,
  status,
  type UntypedHandleCall,
} from "@grpc/grpc-js";
import { tooLarge } from "../../errors.js";
import { type Ceilings, startReading } from "../../formats/ceilings.js";
import { type Codec, readWireMessage } from "../../formats/proto/read-wire.js";
import {
  GetJobRequest,
  type Job,
  JobRef,
  ListJobsRequest,
  type SolverServiceService,
} from "../../gen/roundsman/v1/solver.js";
import type { Call } from "../../jobs/direct.js";
import type { Service } from "../../jobs/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import { CallRecord, REQUEST_ID_HEADER } from "../call-record.js";
import { written } from "../writing.js";
import { toGrpcStatus } from "./errors.js";

/** Requests without an instance are read on the main thread, which must not be given much. */
const LARGEST_SMALL_REQUEST = 65_536;

type AnyCall = ServerUnaryCall<Buffer, object> | ServerWritableStream<Buffer, Job>;
type Handlers = Record<keyof typeof SolverServiceService, UntypedHandleCall>;

/** Each handler is given its request as bytes. */
export function createHandlers(service: Service, telemetry: Telemetry, ceilings: Ceilings): Handlers {
  const read = <Message>(name: string, codec: Codec<Message>, bytes: Buffer) => {
    if (bytes.length > LARGEST_SMALL_REQUEST)
      throw tooLarge(`a ${name} may have ${LARGEST_SMALL_REQUEST} bytes at most`);
    return readWireMessage(name, codec, bytes, startReading(ceilings));
  };
  const idIn = (bytes: Buffer) => read("JobRef", JobRef, bytes).id;

  const unary =
    (answer: (bytes: Buffer, call: Call) => object | Promise<object>): handleUnaryCall<Buffer, object> =>
    (grpcCall, callback) =>
      serve(grpcCall, telemetry, callback, async (call, record) => {
        const reply = await answer(grpcCall.request, call);
        if ("id" in reply) record.jobId = String(reply.id);
        callback(null, reply);
      });

  const streaming =
    (answer: (bytes: Buffer, call: Call) => AsyncIterable<Job>): handleServerStreamingCall<Buffer, Job> =>
    (grpcCall) => {
      const refuse = (error: StatusObject) => grpcCall.emit("error", error);
      return serve(grpcCall, telemetry, refuse, async (call, record) => {
        const send = (job: Job) => written((done) => grpcCall.write(job, done), call.signal);
        await record.stream(answer(grpcCall.request, call), send);
        grpcCall.end();
      });
    };

  return {
    solve: unary((bytes, call) => service.direct.solve({ kind: "SolveRequest", bytes }, call)),
    solveStream: streaming((bytes, call) => service.direct.stream({ kind: "SolveRequest", bytes }, call)),
    createJob: unary((bytes, call) => service.createJob({ kind: "CreateJobRequest", bytes }, call)),
    getJob: unary((bytes) => service.stored.get(read("GetJobRequest", GetJobRequest, bytes))),
    listJobs: unary((bytes) => service.stored.list(read("ListJobsRequest", ListJobsRequest, bytes))),
    watchJob: streaming((bytes, call) =>
      service.stored.watch(read("GetJobRequest", GetJobRequest, bytes), call.signal),
    ),
    cancelJob: unary((bytes, call) => service.stored.cancel(idIn(bytes), call.signal)),
    deleteJob: unary((bytes, call) => service.stored.delete(idIn(bytes), call.signal).then(() => ({}))),
    getTrace: unary((bytes) => service.stored.trace(idIn(bytes))),
    evaluate: unary((bytes, call) => service.evaluate({ kind: "SolveRequest", bytes }, call)),
    listAlgorithms: unary(() => service.listAlgorithms()),
    getStatus: unary(() => service.status()),
  };
}

async function serve(
  grpcCall: AnyCall,
  telemetry: Telemetry,
  refuse: (error: StatusObject) => void,
  answer: (call: Call, record: CallRecord) => Promise<void>,
): Promise<void> {
  const record = new CallRecord(telemetry, "grpc", grpcCall.metadata.get(REQUEST_ID_HEADER)[0]);
  record.route = grpcCall.getPath().replace(/^.*\//, "");
  const hangUp = new AbortController();
  // This also comes after a normal end, when nothing listens any more.
  grpcCall.once("cancelled", () => hangUp.abort());
  const deadline = Number(grpcCall.getDeadline());
  let code = status.OK;
  try {
    const metadata = new Metadata();
    metadata.set(REQUEST_ID_HEADER, record.requestId);
    grpcCall.sendMetadata(metadata);
    await answer({ signal: hangUp.signal, deadline: deadline < Infinity ? deadline : undefined }, record);
  } catch (error) {
    const refusal = toGrpcStatus(record.fail(error));
    code = refusal.code;
    refuse(refusal);
  }
  if (hangUp.signal.aborted) code = Date.now() >= deadline ? status.DEADLINE_EXCEEDED : status.CANCELLED;
  record.finish(status[code]);
}
