import { readPayload } from "../../src/formats/read/payload.js";
import { startReading } from "../../src/formats/reading.js";
import { DEFAULT_CEILINGS } from "../../src/request/ceilings.js";
import { checkRequest } from "../../src/request/check.js";
import { handlers } from "../../src/workers/tasks.js";

// A worker's tasks, run on this thread, for tests that need no service.

function payloadOf(body, query = "") {
  const bytes = Buffer.from(typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body));
  return { kind: "body", bytes, query: [...new URLSearchParams(query)] };
}

/** The Problem that a request body is read as, with the warnings from reading it. */
export function problemIn(body, query = "", ceilings = {}) {
  const reading = startReading({ ...DEFAULT_CEILINGS, ...ceilings });
  return { ...checkRequest(readPayload(payloadOf(body, query), reading), reading).problem, warnings: reading.warnings };
}

/** The job's tour as a file, written by the task that solved it. */
export async function fileHere(format, body, query = "") {
  const context = { ceilings: DEFAULT_CEILINGS, isCancelled: () => false, post: () => {} };
  const { file } = await handlers.solve({ payload: payloadOf(body, query), format }, context);
  return Buffer.from(file.bytes);
}

export function solveHere(body, { query = "", ceilings = {}, isCancelled = () => false, deadline = undefined } = {}) {
  const posts = [];
  const context = { ceilings: { ...DEFAULT_CEILINGS, ...ceilings }, isCancelled, post: (post) => posts.push(post) };
  const { stopReason, effort, last, lowerBound } = handlers.solve(
    { payload: payloadOf(body, query), deadline },
    context,
  );
  const [{ header }] = posts;
  const improvements = [...posts, last].filter((post) => post?.kind === "improved");
  const tour = improvements.at(-1)?.tour;
  const points = improvements.flatMap(({ points }) => points);
  return { ...header, ...tour, order: tour && [...tour.order], stopReason, effort, points, lowerBound };
}

export function evaluateHere(request) {
  const context = { ceilings: DEFAULT_CEILINGS, isCancelled: () => false, post: () => {} };
  const { tour, warnings } = handlers.evaluate({ payload: payloadOf(request) }, context);
  return { ...tour, warnings };
}

export const refusalOf = (body, query = "") => faultOf(() => problemIn(body, query)).message;

export function faultOf(attempt) {
  try {
    attempt();
  } catch (error) {
    if (error.fault) return error.fault;
    throw error;
  }
  throw new Error("nothing was refused");
}
