import { randomInt } from "node:crypto";
import { notBuilt } from "../errors.js";
import { Route } from "../gen/roundsman/v1/solver.js";
import { createProblem, type Problem, readInitialOrder } from "../problem/problem.js";
import { type ChosenAlgorithm, chooseAlgorithm } from "../solver/algorithms.js";
import type { Reading } from "./ceilings.js";
import { readInstance } from "./instance.js";
import { type LimitsInForce, readLimits } from "./limits.js";
import type { Submission } from "./payload.js";

/** A request that has passed every check, with its defaults filled in. */
export interface CheckedRequest extends LimitsInForce {
  readonly problem: Problem;
  readonly algorithm: ChosenAlgorithm;
  readonly seed: number;
  readonly initialOrder: Int32Array | undefined;
  readonly summary: boolean;
}

export function checkRequest(submission: Submission, reading: Reading): CheckedRequest {
  const { request } = submission;
  // The quick checks come first, so that a slip in them does not wait for a large file.
  if (request.bound) throw notBuilt("bound", "bound");
  const algorithm = chooseAlgorithm(request.algorithm, request.params);
  const limits = readLimits(request.limits, reading.ceilings);
  const problem = readProblem(submission, reading);
  return {
    ...limits,
    problem,
    algorithm,
    seed: request.seed ?? randomInt(2 ** 32),
    initialOrder: request.initialOrder.length > 0 ? readInitialOrder(problem, request.initialOrder, false) : undefined,
    summary: request.summary,
  };
}

function readProblem(submission: Submission, reading: Reading): Problem {
  const route = submission.request.route ?? Route.create();
  if (route.precedences.length > 0) throw notBuilt("route.precedences", "route.precedences");
  if (route.prefix.length > 0) throw notBuilt("route.prefix", "route.prefix");
  if (route.startTime !== 0) throw notBuilt("route.startTime", "route.startTime");
  if (route.objective === "FINISH_TIME") throw notBuilt("the objective FINISH_TIME", "route.objective");
  return createProblem(readInstance(submission, reading), route);
}
