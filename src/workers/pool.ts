import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { Piscina } from "piscina";
import { MIB, movable } from "../bytes.js";
import { ServiceError } from "../errors.js";
import { Helpers } from "./helpers.js";
import { Lanes, type Seat } from "./lanes.js";
import {
  type Envelope,
  type HelpWanted,
  type Progress,
  READY,
  type Reply,
  RoadsNeeded,
  type RunOptions,
  type TaskName,
  TaskStopped,
  type Tasks,
  type ThreadSettings,
} from "./protocol.js";

/** The path goes through dist/, since threads need compiled code even when this module runs from src/. */
const THREAD_MODULE = new URL("../../dist/workers/thread.js", import.meta.url);
/** How long a stopped task has to hand in its last tour, before its caller is answered without it. */
const ANSWER_WITHIN_MS = 40;
/** How long a stopped task may run on before its thread is terminated. A last resort: the new thread must warm up. */
const TERMINATE_AFTER_MS = 1500;

export interface PoolOptions extends ThreadSettings {
  readonly workers: number;
  /** How many threads to start right away. By default, as many as the lanes can use. */
  readonly threads?: number;
  readonly threadModule?: URL | undefined;
  /** Called when an idle thread or a helper fails. A job goes on without its helper. */
  readonly onError: (error: Error) => void;
}

/** The worker threads. Runs each task when its lane admits it, relays its progress, and stops it on request. */
export class WorkerPool {
  readonly lanes: Lanes;
  private readonly piscina: Piscina;
  private readonly onError: PoolOptions["onError"];

  private constructor(options: PoolOptions) {
    const { ceilings, warmUp } = options;
    this.onError = options.onError;
    this.lanes = new Lanes(options.workers);
    const threads = options.threads ?? this.lanes.mostAtOnce;
    this.piscina = new Piscina({
      filename: (options.threadModule ?? THREAD_MODULE).href,
      minThreads: threads,
      maxThreads: this.lanes.mostAtOnce,
      workerData: { ceilings, warmUp } satisfies ThreadSettings,
      resourceLimits: { maxOldGenerationSizeMb: ceilings.heapBytes / MIB },
      // With atomics, an idle thread blocks, and so never garbage-collects the arrays of its last task.
      atomics: "disabled",
      recordTiming: false,
      // Threads would inherit the Node.js flags of the embedding program, and cannot start under --input-type.
      execArgv: [],
    });
    this.piscina.on("error", options.onError);
  }

  /** Resolves once every thread is warm. */
  static async start(options: PoolOptions): Promise<WorkerPool> {
    const pool = new WorkerPool(options);
    try {
      await pool.threadsReady();
    } catch (error) {
      await pool.close();
      throw error;
    }
    return pool;
  }

  /** Runs a task on a worker. The payload's buffer may be transferred, which leaves it empty on this thread. */
  async run<Name extends TaskName>(
    name: Name,
    input: Tasks[Name]["input"],
    options: RunOptions,
  ): Promise<Tasks[Name]["output"]> {
    const seat = options.seat ?? (await this.lanes.enter(options.lane, options.signal, options.caller));
    if (seat === undefined) throw new TaskStopped();
    const reply = await this.dispatch(name, input, seat, options);
    if (reply.kind === "stopped") throw new TaskStopped();
    if (reply.kind === "refused") throw new ServiceError(reply.fault);
    if (reply.kind === "needsRoads") throw new RoadsNeeded(reply.query, reply.payload);
    return reply.output;
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }

  private threadsReady(): Promise<void> {
    let waiting = this.piscina.threads.length;
    // An idle piscina does not keep the process alive, and at start-up nothing else does yet.
    const keepAlive = setInterval(() => {}, 60_000);
    return new Promise<void>((resolve, reject) => {
      this.piscina.once("error", reject);
      this.piscina.on("message", (message) => message === READY && --waiting === 0 && resolve());
    }).finally(() => clearInterval(keepAlive));
  }

  private async dispatch<Name extends TaskName>(
    name: Name,
    input: Tasks[Name]["input"],
    seat: Seat,
    options: RunOptions,
  ) {
    const { signal, onProgress = () => {} } = options;
    const { port1: inbox, port2: progress } = new MessageChannel();
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));
    const terminate = new AbortController();
    const timers: NodeJS.Timeout[] = [];
    let stop = () => {};
    const unanswered = new Promise<Reply<Name>>((resolve) => {
      stop = () => {
        Atomics.store(stopFlag, 0, 1);
        timers.push(setTimeout(resolve, ANSWER_WITHIN_MS, { kind: "stopped" }));
        timers.push(setTimeout(() => terminate.abort(), TERMINATE_AFTER_MS));
      };
    });
    if (signal.aborted) stop();
    else signal.addEventListener("abort", stop, { once: true });
    const helpers = new Helpers(this, this.onError);
    const onMessage = (message: Progress | HelpWanted) =>
      message.kind === "help" ? helpers.assign(message) : onProgress(message);
    inbox.on("message", onMessage);

    const envelope: Envelope<Name> = { name, input, stopFlag, progress };
    const transferList = [progress, ...("payload" in input ? movable(input.payload.bytes) : [])];
    // The seat stays taken until the thread is really free, which may be after the caller was answered.
    const answered: Promise<Reply<Name>> = this.piscina
      .run(envelope, { transferList, signal: terminate.signal })
      .catch((error: unknown) => Promise.reject(workerFailure(error)))
      .finally(() => {
        signal.removeEventListener("abort", stop);
        for (const timer of timers) clearTimeout(timer);
        seat.leave();
      });
    options.onStart?.();
    try {
      return await Promise.race([answered, unanswered]);
    } finally {
      // Progress travels on its own port, so some may still be unread when the answer arrives.
      for (let next = receiveMessageOnPort(inbox); next; next = receiveMessageOnPort(inbox)) onMessage(next.message);
      inbox.off("message", onMessage).close();
      helpers.dismiss();
    }
  }
}

function workerFailure(cause: unknown): ServiceError {
  const outOfMemory = cause instanceof Error && "code" in cause && cause.code === "ERR_WORKER_OUT_OF_MEMORY";
  const fault = outOfMemory
    ? { reason: "WORKER_OUT_OF_MEMORY", message: "the worker ran out of memory" }
    : { reason: "WORKER_CRASHED", message: "the worker crashed; the service's log has the cause" };
  return new ServiceError({ kind: "internal", ...fault }, { cause });
}
