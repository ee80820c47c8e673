import { ServiceError } from "../../errors.js";

/** Fields of a driver's day that outside clients may already send, by message, JSON name and number. */
const UNBUILT: Record<string, Record<string, number>> = {
  Stop: { delivery: 8, pickup: 9, skipCost: 10, setupTime: 11, priority: 12 },
  Route: {
    capacity: 8,
    shipments: 9,
    breaks: 10,
    latestStartTime: 11,
    maxDuration: 12,
    maxDrivingTime: 13,
    maxDistance: 14,
    skipIfNeeded: 15,
    latestFinishTime: 16,
  },
  Objective: { DURATION: 3 },
};

const plain = (name: string) => name.replaceAll("_", "").toLowerCase();

/** Throws UNIMPLEMENTED if an unknown field or enum value of `type` is one of those. `path` is where `type` stands. */
export function refuseIfUnbuilt(type: string, path: string, sent: unknown): void {
  const isSent = ([name, number]: [string, number]) =>
    typeof sent === "string" ? plain(sent) === plain(name) : sent === number;
  const [name] = Object.entries(UNBUILT[type] ?? {}).find(isSent) ?? [];
  if (name === undefined) return;
  const message = `${path} has ${name}, a rule that this release cannot keep`;
  throw new ServiceError({ kind: "unimplemented", reason: "NOT_BUILT", field: path, message });
}
