import { digestOf } from "../formats/read/idempotency.js";
import { type Payload, readPayload, readVroomBody } from "../formats/read/payload.js";
import { type Reading, startReading } from "../formats/reading.js";
import { checkWritable, writeTour } from "../formats/write/formats.js";
import { writeStops } from "../formats/write/job-stops.js";
import { toTour } from "../formats/write/tour-message.js";
import { vroomReplyOf } from "../formats/write/vroom/reply.js";
import { SolveRequest, Tour } from "../gen/roundsman/v1/solver.js";
import { orderAsSent } from "../problem/as-sent.js";
import { priceTour } from "../problem/price.js";
import { explainSkipped } from "../problem/skipped.js";
import type { Ceilings } from "../request/ceilings.js";
import { type CheckedRequest, checkRequest, describeRequest } from "../request/check.js";
import { inspect } from "../request/inspect.js";
import { readInitialOrder } from "../request/problem.js";
import { assist } from "../solver/parallel/assist.js";
import { Team } from "../solver/parallel/team.js";
import { search } from "../solver/solve.js";
import {
  type HelpWanted,
  type JobHeader,
  type Progress,
  type RequestInput,
  RoadsNeeded,
  type TaskName,
  TaskStopped,
  type Tasks,
} from "./protocol.js";
import { Supervisor } from "./supervisor.js";

export interface TaskContext {
  readonly ceilings: Ceilings;
  isCancelled(): boolean;
  post(message: Progress | HelpWanted): void;
}

type Output<Name extends TaskName> = Tasks[Name]["output"];
type Handlers = {
  [Name in TaskName]: (input: Tasks[Name]["input"], context: TaskContext) => Output<Name> | Promise<Output<Name>>;
};

/** The code of each task, which runs on a worker thread. */
export const handlers: Handlers = {
  admit(input, context) {
    const { submission, checked, reading } = read(input, context);
    const { request } = submission;
    const { route } = request;
    // The digest must be the same when the request is repeated, also after an upgrade. So it leaves out a seed that was
    // drawn at random, and the way in which the start was written.
    const asSent = SolveRequest.encode({ ...request, route: route && { ...route, clockTimes: undefined } }).finish();
    return {
      header: headerOf(checked, reading),
      request: SolveRequest.encode({ ...request, seed: checked.seed }).finish(),
      requestDigest: digestOf(asSent),
      keyDigest: submission.idempotencyKey && digestOf(submission.idempotencyKey),
      roadProfile: checked.roadQuery?.profile,
    };
  },

  readRoadQuery: (input, context) => read(input, context).checked.roadQuery!,

  evaluate(input, context) {
    const { payload, roadTable, asSentWithout } = input;
    const { submission, checked, reading } = read(input, context);
    const { problem, roadQuery } = checked;
    const order = asSentWithout
      ? orderAsSent(problem, asSentWithout)
      : readInitialOrder(problem, submission.request.initialOrder, true);
    if (roadQuery !== undefined && roadTable === undefined) throw new RoadsNeeded(roadQuery, payload);
    const tour = priceTour(problem, order);
    return {
      tour,
      skipped: explainSkipped(problem, tour, reading.checkpoint),
      ids: problem.ids,
      warnings: reading.warnings,
    };
  },

  inspect: ({ payload }, context) => inspect(payload, readingFor(context)),

  write: ({ payload, tour, format }, context) =>
    writeTour(format, describe(payload, context).problem, Tour.decode(tour)),

  answerVroom: ({ payload, tour, times }, context) =>
    vroomReplyOf(readVroomBody(payload.bytes, readingFor(context)), Tour.decode(tour), times),

  listStops({ payload, encoding }, context) {
    const { problem, roads } = describe(payload, context);
    return writeStops(problem, roads, encoding);
  },

  solve(input, context) {
    const { payload, roadTable, deadline, resume, format } = input;
    const startedAt = performance.now() - (resume?.spent.elapsedMs ?? 0);
    const { checked: request, reading } = read(input, context);
    const { problem, algorithm, limits, summary, roadQuery } = request;
    if (format !== undefined) checkWritable(format, problem);
    const header = headerOf(request, reading);
    context.post({ kind: "accepted", header, family: algorithm.family, ids: problem.ids, summary, roadQuery });
    if (roadQuery !== undefined && roadTable === undefined) throw new RoadsNeeded(roadQuery, payload);

    const supervisor = new Supervisor(request, {
      startedAt,
      stopAt: Math.min(startedAt + searchTimeIn(limits.timeMs, problem.size), inTimeFor(deadline, problem.size)),
      resume,
      isCancelled: context.isCancelled,
      post: context.post,
    });
    const initialOrder = resume?.order ?? request.initialOrder;
    const count = limits.threads - 1;
    const team = count > 0 ? new Team((briefing) => context.post({ kind: "help", briefing, count })) : undefined;
    const plan = { ...request, solver: algorithm.solver, targetCost: limits.targetCost, initialOrder, team };
    const ending = supervisor.finish(search(plan, supervisor.budget, supervisor));
    const { bestTour } = supervisor;
    if (format === undefined || bestTour === undefined || roadQuery !== undefined) return ending;
    const tour = toTour(bestTour, problem.ids, undefined, ending.last?.skipped);
    return writeTour(format, problem, tour).then((file) => ({ ...ending, file }));
  },

  assist({ briefing, helper }, context) {
    assist(briefing, helper, context.isCancelled);
  },
};

function readingFor({ ceilings, isCancelled }: TaskContext): Reading<Ceilings> {
  const checkpoint = () => {
    if (isCancelled()) throw new TaskStopped();
  };
  checkpoint();
  return startReading(ceilings, checkpoint);
}

function read({ payload, roadTable, hasRoads }: RequestInput, context: TaskContext) {
  const reading = readingFor(context);
  const submission = readPayload(payload, reading);
  const checked = checkRequest(submission, reading, roadTable);
  const { costs, places } = checked.problem;
  if (hasRoads && checked.roadQuery === undefined && costs === places && places.metric === "sphere") {
    reading.warnings.push("the legs are straight lines, not roads; for the best order to drive, ask for roads");
  }
  return { submission, checked, reading };
}

function describe(payload: Payload, context: TaskContext) {
  const reading = readingFor(context);
  const submission = readPayload(payload, reading);
  return { problem: describeRequest(submission, reading), roads: submission.request.instance!.roads };
}

function headerOf({ problem, algorithm, seed, limits }: CheckedRequest, { warnings }: Reading): JobHeader {
  const { name, size: stopCount, objective } = problem;
  return { name, algorithm: algorithm.name, seed, stopCount, warnings, limits, objective };
}

const ENCODING_MS_PER_STOP = 0.0003;

/** The time for the search itself: the limit, less the time needed to price and encode the final tour. */
function searchTimeIn(timeMs: number, stopCount: number): number {
  return timeMs - Math.min(ENCODING_MS_PER_STOP * stopCount, timeMs / 2);
}

const REPLY_MS = 60;
const REPLY_MS_PER_STOP = 0.001;

/** When to stop so that the reply arrives before the caller's deadline. The margin is at most half of the time left. */
function inTimeFor(deadline: number | undefined, stopCount: number): number {
  if (deadline === undefined) return Infinity;
  const left = deadline - Date.now();
  return performance.now() + left - Math.min(REPLY_MS + REPLY_MS_PER_STOP * stopCount, left / 2);
}
