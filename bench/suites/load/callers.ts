import { setTimeout as sleep } from "node:timers/promises";
import { type Client, Metadata, type MethodDefinition, type ServiceError, status } from "@grpc/grpc-js";
import { RoundsmanClient } from "../../../src/client/client.js";
import { RoundsmanError } from "../../../src/client/error.js";
import { type Job, SolverServiceService as methods, SolveRequest } from "../../../src/gen/roundsman/v1/solver.js";
import { hasEnded } from "../../../src/job-state.js";
import { connectGrpc } from "../../grpc.js";
import type { Point } from "../../tours.js";

const POLL_MS = 500;

export interface Target {
  readonly url: string;
  readonly grpcAddress: string | undefined;
}

export interface Order {
  readonly instance: { readonly stops: Point[] };
  readonly limits: { readonly timeMs: number };
}

/** The calls that the load needs, on one transport. */
export interface Caller {
  solve(order: Order): Promise<Job>;
  solveStream(order: Order): AsyncIterable<Job>;
  createJob(order: Order): Promise<Job>;
  getJob(id: string): Promise<Job>;
  watchJob(id: string): AsyncIterable<Job>;
}

export const isRefusal = (error: unknown) =>
  error instanceof RoundsmanError
    ? error.status === "RESOURCE_EXHAUSTED"
    : (error as ServiceError).code === status.RESOURCE_EXHAUSTED;

export function callersOf({ url, grpcAddress }: Target, key: string | undefined): Caller[] {
  const rest = new RoundsmanClient(url, { key });
  return grpcAddress === undefined
    ? [rest]
    : [rest, grpcCaller(connectGrpc(grpcAddress, url.startsWith("https")), key)];
}

function grpcCaller(client: Client, key: string | undefined): Caller {
  const metadata = new Metadata();
  if (key !== undefined) metadata.set("authorization", `Bearer ${key}`);
  type Method<Request> = Pick<MethodDefinition<Request, Job>, "path" | "requestSerialize" | "responseDeserialize">;
  const unary = <Request>({ path, requestSerialize, responseDeserialize }: Method<Request>, request: Request) =>
    new Promise<Job>((resolve, reject) => {
      const answer = (error: unknown, job?: Job) => (error ? reject(error) : resolve(job!));
      client.makeUnaryRequest(path, requestSerialize, responseDeserialize, request, metadata, answer);
    });
  const stream = <Request>({ path, requestSerialize, responseDeserialize }: Method<Request>, request: Request) =>
    client.makeServerStreamRequest(path, requestSerialize, responseDeserialize, request, metadata);
  return {
    solve: (order) => unary(methods.solve, SolveRequest.create(order)),
    solveStream: (order) => stream(methods.solveStream, SolveRequest.create(order)),
    createJob: (order) => unary(methods.createJob, { request: SolveRequest.create(order), idempotencyKey: "" }),
    getJob: (id) => unary(methods.getJob, { id, summary: false }),
    watchJob: (id) => stream(methods.watchJob, { id, summary: false }),
  };
}

/** Ways to get a tour. Each yields every state of the job that it sees. */
export const WAYS = {
  async *solve(caller: Caller, order: Order) {
    yield await caller.solve(order);
  },
  stream: (caller: Caller, order: Order) => caller.solveStream(order),
  async *poll(caller: Caller, order: Order) {
    for (let job = await caller.createJob(order); !hasEnded(job); yield job) {
      await sleep(POLL_MS);
      job = await caller.getJob(job.id).catch((error: unknown) => (isRefusal(error) ? job : Promise.reject(error)));
    }
  },
  async *watch(caller: Caller, order: Order) {
    const { id } = await caller.createJob(order);
    // The job was accepted and must be followed to its end, so a refused watch is tried again.
    for (; ; await sleep(POLL_MS)) {
      try {
        return yield* caller.watchJob(id);
      } catch (error) {
        if (!isRefusal(error)) throw error;
      }
    }
  },
};
