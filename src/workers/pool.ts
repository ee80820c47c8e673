import { setTimeout as sleep } from "node:timers/promises";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { Piscina } from "piscina";
import { MIB, movable } from "../bytes.js";
import { ServiceError } from "../errors.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { Helpers } from "./helpers.js";
import { Lanes, type Seat } from "./lanes.js";
import {
  type Envelope,
  type HelpWanted,
  type Progress,
  type Reply,
  RoadsNeeded,
  type RunOptions,
  type TaskName,
  type TaskRunner,
  TaskStopped,
  type Tasks,
  type ThreadData,
  type ThreadSettings,
  WARM,
} from "./protocol.js";

const THREAD_MODULE = new URL("dist/bundle/thread.js", PACKAGE_ROOT);
/** Threads that have been kept from their warm-up for this long have been warmed by real work. */
const WARM_WITHIN_MS = 10_000;
/** A thread beyond the first few ends after idling for this long. */
const SPARE_THREAD_IDLE_MS = 60_000;
/** How long a stopped task has to hand in its last tour, before its caller is answered without it. */
const ANSWER_WITHIN_MS = 40;
/** How long a stopped task may run on before its thread is terminated. A last resort: the new thread must warm up. */
const TERMINATE_AFTER_MS = 1500;
/** The search keeps its data in typed arrays. V8's default of 48 MB would only swell each idle thread. */
const YOUNG_HEAP_MB = 12;

export interface PoolOptions extends ThreadSettings {
  readonly workers: number;
  /** How many threads to start right away. By default one more than `workers`, for a call beside long jobs. */
  readonly threads?: number;
  readonly threadModule?: URL | undefined;
  /** Called when an idle thread or a helper fails. A job goes on without its helper. */
  readonly onError: (error: Error) => void;
}

/** The worker threads. Runs each task when its lane admits it, relays its progress, and stops it on request. */
export class WorkerPool implements TaskRunner {
  readonly lanes: Lanes;
  /** Threads warm up only while this is 0. It counts the tasks, and one more until `warmUp` is called. */
  private readonly running = new Int32Array(new SharedArrayBuffer(4)).fill(1);
  private readonly firstThreadsWarm: Promise<void>;
  private readonly piscina: Piscina;
  private readonly onError: PoolOptions["onError"];

  constructor(options: PoolOptions) {
    const { ceilings, warmUp } = options;
    this.onError = options.onError;
    this.lanes = new Lanes(options.workers);
    const threads = options.threads ?? options.workers + 1;
    this.piscina = new Piscina({
      filename: (options.threadModule ?? THREAD_MODULE).href,
      minThreads: threads,
      maxThreads: this.lanes.mostAtOnce,
      workerData: { ceilings, warmUp, running: this.running } satisfies ThreadData,
      idleTimeout: SPARE_THREAD_IDLE_MS,
      resourceLimits: { maxOldGenerationSizeMb: ceilings.heapBytes / MIB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
      // With atomics, an idle thread blocks, and so never garbage-collects the arrays of its last task.
      atomics: "disabled",
      recordTiming: false,
      // Threads would inherit the Node.js flags of the embedding program, and cannot start under --input-type.
      execArgv: [],
    });
    this.piscina.on("error", options.onError);
    let cold = this.piscina.threads.length;
    this.firstThreadsWarm = new Promise((resolve) => {
      this.piscina.on("message", (message) => message === WARM && --cold === 0 && resolve());
    });
  }

  /** Lets the threads warm up while they are idle, and resolves once the first ones are warm. Call it once. */
  warmUp(): Promise<void> {
    Atomics.sub(this.running, 0, 1);
    return Promise.race([this.firstThreadsWarm, sleep(WARM_WITHIN_MS, undefined, { ref: false })]);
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
    Atomics.add(this.running, 0, 1);
    // The seat stays taken until the thread is really free, which may be after the caller was answered.
    const answered: Promise<Reply<Name>> = this.piscina
      .run(envelope, { transferList, signal: terminate.signal })
      .catch((error: unknown) => Promise.reject(workerFailure(error)))
      .finally(() => {
        signal.removeEventListener("abort", stop);
        for (const timer of timers) clearTimeout(timer);
        Atomics.sub(this.running, 0, 1);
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
