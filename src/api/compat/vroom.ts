import { type Fault, impossibleRoute, shuttingDown } from "../../errors.js";
import { encodeTour } from "../../formats/proto/tour-in-turns.js";
import type { Payload } from "../../formats/read/payload.js";
import type { SetupModel } from "../../formats/read/vroom/setups.js";
import type { VroomReply } from "../../formats/write/vroom/reply.js";
import type { Call } from "../../jobs/call.js";
import type { Service } from "../../service/service.js";

const CODES = { internal: 1, input: 2, routing: 3, tooLarge: 4 };
const ROUTING_REASONS = new Set(["OUT_OF_REACH", "ROADS_UNAVAILABLE", "NO_ROADS", "IMPOSSIBLE_ROUTE"]);

/** Answers as vroom-express does, in JSON. The body is read only on workers. */
export async function solveVroom(
  service: Service,
  body: Uint8Array,
  defaultTimeMs: number,
  call: Call,
): Promise<Uint8Array> {
  const attempt = async (setups: SetupModel) => {
    const payload = (): Payload => ({ kind: "vroom", bytes: Uint8Array.from(body), defaultTimeMs, setups });
    const { tour, effort } = await service.direct.solve(payload(), call);
    if (tour === undefined) throw shuttingDown();
    const gap = tour.violations.find(({ kind }) => kind === "FORBIDDEN_LEG");
    if (gap !== undefined) throw impossibleRoute("jobs", `the roads join these places in no order: ${gap.message}`);
    const times = { loading: Math.round(effort!.roadsMs ?? 0), solving: Math.round(effort!.elapsedMs), routing: 0 };
    return service.answerVroom({ payload: payload(), tour: await encodeTour(tour), times }, call);
  };
  const bestOf = (...replies: (VroomReply | undefined)[]) =>
    replies.filter((reply) => reply !== undefined).sort(byRank)[0];
  // Only tasks that share a place and a set-up can make an attempt late.
  const reply =
    (await attempt("hopeful")) ??
    bestOf(await attempt("onLegs"), await attempt("careful")) ??
    (await attempt("unshared"));
  if (reply === undefined) throw new Error("a feasible tour is late when it is timed as VROOM does");
  return reply.json;
}

const byRank = ({ rank: one }: VroomReply, { rank: other }: VroomReply) =>
  other.priority - one.priority || one.unassigned - other.unassigned || one.cost - other.cost;

/** A status that vroom-express never gives, such as 401 or 429, stays as it is. */
export function vroomError({ kind, reason, message }: Fault, status: number): { status: number; body: object } {
  if (ROUTING_REASONS.has(reason)) return { status: 500, body: { code: CODES.routing, error: message } };
  const code = kind === "invalid" ? CODES.input : kind === "tooLarge" ? CODES.tooLarge : CODES.internal;
  return { status, body: { code, error: message } };
}
