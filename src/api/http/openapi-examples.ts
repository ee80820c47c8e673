import { writeJsonMessage } from "../../formats/proto/write-json.js";
import {
  Evaluation,
  Inspection,
  Job,
  JobStops,
  ListAlgorithmsResponse,
  ListJobsResponse,
  ServiceStatus,
  Trace,
} from "../../gen/roundsman/v1/solver.js";
import { listAlgorithms } from "../../solver/catalogue/catalogue.js";
import { VERSION } from "../../version.js";

export const JOB_ID = "01a2a93f-f4d7-76f1-82d3-1eed29058360";

const stops = [
  { id: "depot", x: 0, y: 0 },
  { id: "bakery", x: 3, y: 4 },
  { id: "school", x: 3, y: 0 },
  { id: "garage", x: 0, y: 4 },
];

/** Evaluate needs `initialOrder`, and the other calls only start from it. */
export const REQUEST = { instance: { name: "morning", stops }, limits: { timeMs: 1000 }, initialOrder: [0, 1, 2, 3] };
export const FILE = `id,x,y\n${stops.map(({ id, x, y }) => `${id},${x},${y}\n`).join("")}`;

const tourOf = (order: number[], cost: number) => ({
  order,
  ids: order.map((stop) => stops[stop]!.id),
  cost,
  objectiveValue: cost,
  feasible: true,
});
const [asSent, best] = [tourOf([0, 1, 2, 3], 18), tourOf([0, 2, 1, 3], 14)];

const job = Job.create({
  id: JOB_ID,
  name: "morning",
  state: "SUCCEEDED",
  stopReason: "OPTIMAL",
  algorithm: "auto",
  objective: "COST",
  stopCount: stops.length,
  tour: best,
});

const REPLIES: Record<string, () => object> = {
  Job: () => job,
  ListJobsResponse: () => ListJobsResponse.create({ jobs: [{ ...job, tour: { ...best, order: [], ids: [] } }] }),
  Trace: () => Trace.create({ points: [asSent, best] }),
  JobStops: () => JobStops.create({ stops, legs: "STRAIGHT_LINES" }),
  Evaluation: () => Evaluation.create({ tour: asSent }),
  Inspection: () => Inspection.create({ stopCount: stops.length, stops, legs: "STRAIGHT_LINES" }),
  ListAlgorithmsResponse: () => ListAlgorithmsResponse.create({ algorithms: listAlgorithms().slice(0, 1) }),
  ServiceStatus: () => ServiceStatus.create({ version: VERSION, workers: 2, roadProfiles: ["car"] }),
};

/** A reply of this type to `REQUEST`, as JSON text. */
export const replyOf = (type: string) => writeJsonMessage(type, REPLIES[type]!());

export const CSV_TOUR = "id,stop,sequence,x,y,cost_to_next\ndepot,0,1,0,0,3\nschool,2,2,3,0,4\n…";
export const ERROR = {
  error: { status: "NOT_FOUND", reason: "NO_SUCH_JOB", message: `there is no job "${JOB_ID}"` },
};
