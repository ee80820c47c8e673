import { busy } from "../errors.js";
import type { Call } from "../jobs/call.js";
import type { Lanes } from "../workers/lanes.js";

/** A line that has not emptied for this long is a standing queue. A younger one is a burst. */
const STANDING_MS = 1000;
/** The longest expected wait at which a call may still join. */
const PATIENCE_MS = { burst: 2000, standing: 1000 };
/** A burst is not judged before this many of its calls have started, since the first are often the slowest. */
const STARTS_TO_JUDGE_BY = 8;
/** A caller whose deadline is further off than this has chosen to wait. */
const LONG_DEADLINE_MS = 10_000;

/** The lanes in which a caller waits for the reply. */
export type CallLane = "direct" | "reading";

/**
 * Refuses a call that would wait too long for a worker. Under overload the queue then stays short, so the workers serve
 * callers who are still there, and the others learn at once that they should come back.
 */
export function refuseLongWait(lanes: Lanes, lane: CallLane, { caller, deadline }: Call): void {
  const { ahead, ageMs, started, waitMs } = lanes.outlookIn(lane, caller);
  const isStanding = ageMs >= STANDING_MS;
  // A call that is next for some worker may always wait, however long the searches before it are.
  if (ahead <= lanes.workers || (!isStanding && started < STARTS_TO_JUDGE_BY)) return;
  const leftMs = deadline === undefined ? undefined : deadline - Date.now();
  const usualMs = isStanding ? PATIENCE_MS.standing : PATIENCE_MS.burst;
  const patienceMs = leftMs !== undefined && leftMs > LONG_DEADLINE_MS ? leftMs : Math.min(usualMs, leftMs ?? Infinity);
  if (waitMs <= patienceMs) return;
  const wait = `the call would wait about ${(waitMs / 1000).toFixed(1)} s for a worker`;
  const advice = `try again, or set a deadline that is over ${LONG_DEADLINE_MS / 1000} s and allows for the wait`;
  throw busy("QUEUE_FULL", `the service is overloaded: ${wait}; ${advice}`);
}
