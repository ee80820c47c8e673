import { badField } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { type Precedence, Route } from "../gen/roundsman/v1/solver.js";
import { LARGEST_MAGNITUDE } from "../problem/costs.js";
import type { RouteRules, RouteShape } from "../problem/problem.js";
import { checkStop } from "./problem.js";

/** Merges the request's route with its file's. The request's start and end win, and the precedences of both apply. */
export function readRoute(size: number, fromFile: Source["route"], sent = Route.create()): RouteShape & RouteRules {
  const { open, prefix, startTime } = sent;
  if (!(Math.abs(startTime) <= LARGEST_MAGNITUDE)) {
    throw badField(
      "route.startTime",
      `route.startTime must be a number within ±${LARGEST_MAGNITUDE}, not ${startTime}`,
    );
  }
  return {
    start: sent.start ?? fromFile?.start,
    end: sent.end ?? fromFile?.end,
    open,
    prefix,
    precedences: readPrecedences(sent.precedences, size, fromFile?.precedences),
    startTime,
    objective: sent.objective === "FINISH_TIME" ? "FINISH_TIME" : "COST",
  };
}

function readPrecedences(sent: readonly Precedence[], size: number, fromFile: ArrayLike<number> = []): Int32Array {
  const pairs = new Int32Array(2 * sent.length + fromFile.length);
  sent.forEach(({ before, after }, index) => {
    checkStop(before, size, `route.precedences[${index}].before`);
    checkStop(after, size, `route.precedences[${index}].after`);
    pairs[2 * index] = before;
    pairs[2 * index + 1] = after;
  });
  pairs.set(fromFile, 2 * sent.length);
  return pairs;
}
