import { isUint8Array } from "node:util/types";
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { movable } from "../bytes.js";
import { ServiceError } from "../errors.js";
import {
  type Envelope,
  type Reply,
  RoadsNeeded,
  type TaskName,
  TaskStopped,
  type ThreadData,
  WARM,
} from "./protocol.js";
import { handlers } from "./tasks.js";
import { warmUp } from "./warm-up.js";

const settings: ThreadData = workerData;
const warming = settings.warmUp ? warmUp(() => Atomics.load(settings.running, 0) > 0) : Promise.resolve();
void warming.then(() => parentPort?.postMessage(WARM));

/** What each thread of the pool runs. */
export default async function runTask(envelope: Envelope): Promise<ReturnType<typeof move>> {
  const reply = await answer(envelope);
  const output = reply.kind === "done" ? reply.output : undefined;
  const bytes = output instanceof Uint8Array ? [output] : Object.values(output ?? {}).filter(isUint8Array);
  return move({ [transferableSymbol]: bytes.flatMap(movable), [valueSymbol]: reply });
}

async function answer<Name extends TaskName>({
  name,
  input,
  stopFlag,
  progress,
}: Envelope<Name>): Promise<Reply<Name>> {
  try {
    const output = await handlers[name](input, {
      ceilings: settings.ceilings,
      isCancelled: () => Atomics.load(stopFlag, 0) !== 0,
      post: (message) => progress.postMessage(message),
    });
    return { kind: "done", output };
  } catch (error) {
    if (error instanceof ServiceError) return { kind: "refused", fault: error.fault };
    if (error instanceof RoadsNeeded) return { kind: "needsRoads", query: error.query, payload: error.payload };
    if (error instanceof TaskStopped) return { kind: "stopped" };
    throw error;
  }
}
