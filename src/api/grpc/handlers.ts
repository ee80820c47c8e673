import type {
  handleBidiStreamingCall,
  handleClientStreamingCall,
  StatusObject,
  UntypedHandleCall,
} from "@grpc/grpc-js";
import { asBuffer } from "../../bytes.js";
import { tooLarge } from "../../errors.js";
import { type Codec, readWireMessage } from "../../formats/proto/read-wire.js";
import { encodeWithTour } from "../../formats/proto/tour-in-turns.js";
import { startReading } from "../../formats/reading.js";
import {
  type Evaluation,
  GetJobRequest,
  type Job,
  JobRef,
  ListJobsRequest,
  SolverServiceService as methods,
} from "../../gen/roundsman/v1/solver.js";
import type { CallLane } from "../../service/admission.js";
import type { Service } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import type { ListenerSettings } from "../listener.js";
import { encodedOnce, written } from "../writing.js";
import { type OpenCall, serveCall } from "./serve-call.js";

/** A request without an instance is decoded on the main thread, so it must be small. */
const LARGEST_SMALL_REQUEST = 65_536;

type Handlers = Record<keyof typeof methods, UntypedHandleCall>;

const encodeJob = encodedOnce((job: Job) => encodeWithTour("Job", job, methods.getJob.responseSerialize));
const encodeEvaluation = (evaluation: Evaluation) =>
  encodeWithTour("Evaluation", evaluation, methods.evaluate.responseSerialize);

/** The gRPC methods. They take and give bytes, so that a large message is never coded at once on the main thread. */
export function createHandlers(
  service: Service,
  telemetry: Telemetry,
  { ceilings, idleMs }: ListenerSettings,
): Handlers {
  const { direct, stored } = service;
  const read = <Message>(name: string, codec: Codec<Message>, { request }: OpenCall) => {
    if (request.length > LARGEST_SMALL_REQUEST) {
      throw tooLarge(`a ${name} may have ${LARGEST_SMALL_REQUEST} bytes at most`);
    }
    return readWireMessage(name, codec, request, startReading(ceilings));
  };
  const idIn = (call: OpenCall) => read("JobRef", JobRef, call).id;
  const solveRequestIn = (call: OpenCall) => ({ kind: "SolveRequest", bytes: call.request }) as const;

  const unary =
    (answer: (call: OpenCall) => Promise<Buffer>, lane?: CallLane): handleClientStreamingCall<Buffer, Buffer> =>
    (grpcCall, callback) =>
      serveCall(grpcCall, { service, telemetry, idleMs, lane }, callback, async (call) => {
        const reply = await answer(call);
        call.holdUntilRead(reply);
        call.commit();
        callback(null, reply);
      });

  const oneJob = (answer: (call: OpenCall) => Promise<Job>, lane?: CallLane) =>
    unary(async (call) => {
      const job = await answer(call);
      call.record.jobId = job.id;
      return encodeJob(job);
    }, lane);

  const jobStream =
    (answer: (call: OpenCall) => AsyncIterable<Job>, lane?: CallLane): handleBidiStreamingCall<Buffer, Buffer> =>
    (grpcCall) => {
      const refuse = (error: StatusObject) => grpcCall.emit("error", error);
      return serveCall(grpcCall, { service, telemetry, idleMs, lane }, refuse, async (call) => {
        await call.record.stream(answer(call), async (job) => {
          const message = await encodeJob(job);
          call.commit();
          await written((done) => grpcCall.write(message, done), call.signal);
        });
        grpcCall.end();
      });
    };

  return {
    solve: oneJob((call) => direct.solve(solveRequestIn(call), call), "direct"),
    solveStream: jobStream((call) => direct.stream(solveRequestIn(call), call), "direct"),
    createJob: oneJob((call) => service.createJob({ kind: "CreateJobRequest", bytes: call.request }, call), "reading"),
    getJob: oneJob((call) => stored.read(read("GetJobRequest", GetJobRequest, call), call)),
    watchJob: jobStream((call) => stored.watch(read("GetJobRequest", GetJobRequest, call), call)),
    cancelJob: oneJob((call) => stored.cancel(idIn(call), call)),
    listJobs: unary((call) =>
      stored.list(read("ListJobsRequest", ListJobsRequest, call), call).then(methods.listJobs.responseSerialize),
    ),
    deleteJob: unary((call) => stored.delete(idIn(call), call).then(() => Buffer.alloc(0))),
    getTrace: unary((call) => stored.trace(idIn(call), call).then(methods.getTrace.responseSerialize)),
    getStops: unary(async (call) => asBuffer(await service.stops(idIn(call), "protobuf", call)), "reading"),
    evaluateAsSent: unary((call) => service.evaluateAsSent(idIn(call), call).then(encodeEvaluation), "reading"),
    evaluate: unary((call) => service.evaluate(solveRequestIn(call), call).then(encodeEvaluation), "reading"),
    inspect: unary(
      (call) => service.inspect(solveRequestIn(call), call).then(methods.inspect.responseSerialize),
      "reading",
    ),
    listAlgorithms: unary(async () => methods.listAlgorithms.responseSerialize(service.listAlgorithms())),
    getStatus: unary(() => service.status().then(methods.getStatus.responseSerialize)),
  };
}
