import { randomInt } from "node:crypto";
import { MIB } from "../bytes.js";
import { badField, tooLarge } from "../errors.js";
import type { Submission } from "../formats/read/payload.js";
import type { Reading } from "../formats/reading.js";
import { firstOneWayLeg } from "../problem/costs.js";
import { refuseImpossible } from "../problem/impossible.js";
import { refuseImpossibleDay } from "../problem/impossible-day.js";
import { omissibleStops } from "../problem/omissible.js";
import { nameStop, type Problem } from "../problem/problem.js";
import { hasOrderRules, relax } from "../problem/relax.js";
import { type ChosenAlgorithm, chooseAlgorithm } from "../solver/catalogue/catalogue.js";
import type { Ceilings } from "./ceilings.js";
import { warnOfDoubts } from "./doubts.js";
import { readInstance } from "./instance.js";
import { type LimitsInForce, readLimits } from "./limits.js";
import { createProblem, readInitialOrder } from "./problem.js";
import type { RoadQuery } from "./road-query.js";
import type { RoadTable } from "./road-table.js";
import { readRoute } from "./route.js";

/** A request that has passed every check, with its defaults filled in. */
export interface CheckedRequest extends LimitsInForce {
  readonly problem: Problem;
  readonly algorithm: ChosenAlgorithm;
  readonly seed: number;
  readonly initialOrder: Int32Array | undefined;
  readonly summary: boolean;
  readonly wantsBound: boolean;
  /** Set if the request is on roads. The problem then has its true costs only if it was checked with a road table. */
  readonly roadQuery: RoadQuery | undefined;
}

/** Checks a decoded request, reads its file if it has one, and builds the Problem. */
export function checkRequest(
  submission: Submission,
  reading: Reading<Ceilings>,
  roadTable?: RoadTable,
): CheckedRequest {
  const { request } = submission;
  // The cheap checks come first, so that a typo is reported without reading a large file.
  const algorithm = chooseAlgorithm(request.algorithm, request.params);
  checkPopulation(algorithm, reading.ceilings);
  const limits = readLimits(request.limits, reading.ceilings, submission.defaultTimeMs);
  const { problem, roads } = readProblem(submission, reading, roadTable);
  refuseImpossible(problem, (stop) => nameStop(problem, stop));
  if (problem.day !== undefined) refuseImpossibleDay(problem, problem.day);
  warnOfDoubts(problem, reading);
  if (roads !== undefined && algorithm.needsSymmetry) {
    throw badField(
      "algorithm",
      `${algorithm.name} needs a symmetric instance, but roads have one-way streets; use auto`,
    );
  }
  checkFit(algorithm, problem, reading.ceilings);
  return {
    ...limits,
    problem,
    roadQuery: roads && { ...roads, open: problem.open, omissible: omissibleStops(problem) },
    algorithm,
    seed: request.seed ?? randomInt(2 ** 32),
    initialOrder: request.initialOrder.length > 0 ? readInitialOrder(problem, request.initialOrder, false) : undefined,
    summary: request.summary,
    wantsBound: request.bound || limits.limits.targetGap !== undefined,
  };
}

/** The problem of a job that was accepted, for its downloads. The checks that concern only a search are not repeated. */
export function describeRequest(submission: Submission, reading: Reading): Problem {
  return readProblem({ ...submission, wasAccepted: true }, reading).problem;
}

function readProblem(submission: Submission, reading: Reading, roadTable?: RoadTable) {
  const { instance, request, source, roads } = readInstance(submission, reading, roadTable);
  return { problem: createProblem(instance, readRoute(request, source)), roads };
}

function checkPopulation({ name, largestPopulation }: ChosenAlgorithm, { population }: Ceilings): void {
  if (largestPopulation <= population) return;
  throw tooLarge(`${name} has a population of ${largestPopulation}, but may have at most ${population}`, "algorithm");
}

/** Refuses an algorithm that cannot handle this problem's rules, asymmetry or size. */
export function checkFit(
  { name, needsSymmetry, keepsOrderRules, bytesPerStop }: ChosenAlgorithm,
  problem: Problem,
  ceilings: Ceilings,
): void {
  if (!keepsOrderRules && hasOrderRules(problem)) {
    throw badField(
      "algorithm",
      `${name} cannot keep ${problem.day?.firstRule ?? "time windows or precedences"}; use auto, which can`,
    );
  }
  if (needsSymmetry && problem.directed) {
    const oneWay = firstOneWayLeg(problem.costs) ?? firstOneWayLeg(relax(problem).costs);
    const leg = oneWay?.map((stop) => nameStop(problem, stop));
    const cause = leg ? `the cost from ${leg[0]} to ${leg[1]} differs from that back` : "the fixed edges are one-way";
    throw badField("algorithm", `${name} needs a symmetric instance, but ${cause}; use auto, which takes any`);
  }
  // Typed arrays live outside the heap and escape its limit, so they get a separate allowance of the same size.
  if (bytesPerStop * problem.size > ceilings.heapBytes) {
    const [need, most] = [bytesPerStop * problem.size, ceilings.heapBytes].map((bytes) => Math.ceil(bytes / MIB));
    const cause = `${name} would hold ${need} MiB of tours of ${problem.size} stops, but may hold ${most} MiB`;
    throw tooLarge(`${cause}; choose a smaller population, or auto`, "algorithm");
  }
}
