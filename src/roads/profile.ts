import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import pRetry from "p-retry";
import { ANYONE } from "../access/keys.js";
import type { Metrics } from "../telemetry/metrics.js";
import { TaskStopped } from "../workers/protocol.js";
import { type CallKind, type EngineLimits, EngineTrouble, type RoadEngine, type Session } from "./engine.js";
import { roadsUnavailable } from "./errors.js";

const RETRIES = { retries: 2, minTimeout: 200, factor: 3, randomize: true };
const LONGEST_RETRY_AFTER_MS = 5000;
/** For this long after a call has failed all its tries, the engine counts as sick. */
const SICK_MS = 3000;
/** Fetching gives up this long before a deadline, so that the caller learns why. */
const DEADLINE_MARGIN_MS = 30;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** On whose behalf an engine is asked. */
export interface Errand {
  readonly caller: string;
  readonly signal: AbortSignal;
  /** In milliseconds since 1970. */
  readonly deadline?: number | undefined;
}

export interface ProfileTerms {
  readonly callsAtOnce: number;
  readonly timeoutMs: number;
  readonly tileCells: number | undefined;
}

/** A named engine, and the rules for calling it. */
export class Profile {
  /** They shrink when the engine refuses a call as too big, since its operator may have lowered its limits. */
  limits: EngineLimits;
  private readonly slots: LimitFunction;
  private readonly slotsOf = new Map<string, LimitFunction>();
  private sickness: { readonly until: number; readonly cause: string } | undefined;

  constructor(
    readonly name: string,
    readonly engine: RoadEngine,
    readonly terms: ProfileTerms,
    private readonly metrics: Metrics,
  ) {
    const { tileCells = engine.limits.tileCells } = terms;
    const tilePlaces = Math.ceil(engine.limits.tilePlaces * Math.sqrt(tileCells / engine.limits.tileCells));
    this.limits = { ...engine.limits, tileCells, tilePlaces };
    this.slots = pLimit(terms.callsAtOnce);
  }

  refuseIfSick(): void {
    if (this.sickness !== undefined && performance.now() < this.sickness.until)
      throw roadsUnavailable(this.name, this.sickness.cause);
  }

  /** Runs work that asks the engine. It ends at once on a hang-up or at the deadline, and its open calls are dropped. */
  async use<Result>(
    { caller, signal, deadline = Infinity }: Errand,
    work: (ask: Session["ask"]) => Promise<Result>,
  ): Promise<Result> {
    const over = new AbortController();
    setMaxListeners(0, over.signal);
    const stop = () => over.abort(new TaskStopped());
    const late = () => over.abort(roadsUnavailable(this.name, "did not answer before the call's deadline"));
    const timer = setTimeout(late, Math.min(LONGEST_TIMER_MS, Math.max(0, deadline - DEADLINE_MARGIN_MS - Date.now())));
    const ended = new Promise<never>((_, reject) =>
      over.signal.addEventListener("abort", () => reject(over.signal.reason)),
    );
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    try {
      const working = Promise.resolve(this.engine.ready?.()).then(() =>
        work((kind, call) => this.ask(kind, call, caller, over.signal)),
      );
      return await Promise.race([working, ended]);
    } catch (error) {
      if (!(error instanceof EngineTrouble)) throw error;
      // An outright refusal may be about this one request.
      if (error.retry !== false) this.sickness = { until: performance.now() + SICK_MS, cause: error.message };
      throw roadsUnavailable(this.name, error.message);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
      stop();
    }
  }

  private ask<Reply>(
    kind: CallKind,
    call: (signal: AbortSignal) => Promise<Reply>,
    caller: string,
    signal: AbortSignal,
  ) {
    // Each key leaves one slot to the others, and has only its own few calls in the line for the slots.
    const share = caller === ANYONE ? this.terms.callsAtOnce : Math.max(1, this.terms.callsAtOnce - 1);
    const own = this.slotsOf.get(caller) ?? pLimit(share);
    this.slotsOf.set(caller, own);
    return pRetry(() => own(() => this.slots(() => this.attempt(kind, call, signal))), {
      ...RETRIES,
      signal,
      async shouldRetry({ error }) {
        if (!(error instanceof EngineTrouble) || error.retry === false) return false;
        await sleep(Math.min(error.retry.afterMs ?? 0, LONGEST_RETRY_AFTER_MS), undefined, { signal });
        return true;
      },
    });
  }

  private async attempt<Reply>(kind: CallKind, call: (signal: AbortSignal) => Promise<Reply>, signal: AbortSignal) {
    signal.throwIfAborted();
    const { timeoutMs } = this.terms;
    const own = new AbortController();
    const stop = () => own.abort(signal.reason);
    const timer = setTimeout(
      () => own.abort(new EngineTrouble(`did not answer within ${timeoutMs / 1000} s`)),
      timeoutMs,
    );
    signal.addEventListener("abort", stop);
    const finish = this.metrics.roadCalls.startTimer({ profile: this.name, call: kind });
    try {
      const reply = await call(own.signal);
      finish({ outcome: "ok" });
      return reply;
    } catch (error) {
      const cause = own.signal.aborted ? own.signal.reason : error;
      finish({ outcome: signal.aborted ? "dropped" : cause instanceof EngineTrouble ? "error" : "refused" });
      throw cause;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
    }
  }
}
