import { badField } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { type Precedence, Route, type SolveRequest } from "../gen/roundsman/v1/solver.js";
import { LARGEST_MAGNITUDE } from "../problem/costs.js";
import type { RouteRules, RouteShape } from "../problem/problem.js";
import { readDay } from "./day.js";
import { checkStop } from "./problem.js";

/** The rules of a settled route, with the precedences of its file. */
export function readRoute(request: SolveRequest, source: Source): RouteShape & RouteRules {
  const { size, route: fromFile } = source;
  const sent = request.route ?? Route.create();
  const { open, prefix, startTime } = sent;
  if (!(Math.abs(startTime) <= LARGEST_MAGNITUDE)) {
    throw badField(
      "route.startTime",
      `route.startTime must be a number within ±${LARGEST_MAGNITUDE}, not ${startTime}`,
    );
  }
  const day = readDay(request, source);
  const shipped = sent.shipments.map(({ pickup, dropoff }) => ({ before: pickup, after: dropoff }));
  return {
    day,
    start: sent.start,
    end: sent.end,
    open,
    prefix,
    precedences: readPrecedences(sent.precedences.concat(shipped), size, fromFile?.precedences),
    startTime,
    objective: sent.objective === "FINISH_TIME" || sent.objective === "DURATION" ? sent.objective : "COST",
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
