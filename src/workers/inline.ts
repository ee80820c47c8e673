import { type Payload, readPayload } from "../formats/read/payload.js";
import { startReading } from "../formats/reading.js";
import { hasOrderRules } from "../problem/relax.js";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { checkRequest } from "../request/check.js";
import type { TaskRunner } from "./protocol.js";
import { handlers, type TaskContext } from "./tasks.js";

const MOST_BYTES = 16_384;
/** These are solved exactly, within milliseconds. */
const MOST_STOPS = 12;

/** Whether the job takes less time than starting a thread would. Throws if the request is bad. */
export function isTiny(payload: Payload): boolean {
  if (payload.bytes.length > MOST_BYTES) return false;
  const reading = startReading(DEFAULT_CEILINGS);
  const { problem, algorithm, roadQuery } = checkRequest(readPayload(payload, reading), reading);
  return problem.size <= MOST_STOPS && algorithm.name === "auto" && roadQuery === undefined && !hasOrderRules(problem);
}

/** Runs tasks on the calling thread, where nothing can stop them. */
export const INLINE: TaskRunner = {
  async run(name, input, { onStart, onProgress }) {
    const post: TaskContext["post"] = (message) => message.kind !== "help" && onProgress?.(message);
    onStart?.();
    return handlers[name](input, { ceilings: DEFAULT_CEILINGS, isCancelled: () => false, post });
  },
};
