import { badField, ServiceError } from "../errors.js";
import type { Avoidable } from "../request/road-query.js";

export function cannotAvoid(avoid: readonly Avoidable[]): ServiceError {
  const kinds = `${avoid.join(" and ")}${avoid.length > 1 ? " at once" : ""}`;
  return badField("instance.roads.avoid", `this profile's routing engine cannot keep off ${kinds}`);
}

export function roadsUnavailable(profile: string, cause: string): ServiceError {
  const message = `the routing engine of the profile ${profile} ${cause}`;
  return new ServiceError({ kind: "unavailable", reason: "ROADS_UNAVAILABLE", message, retryAfterSeconds: 5 });
}

export function roadsNotSetUp(message: string): ServiceError {
  return new ServiceError({ kind: "failedPrecondition", reason: "NO_ROADS", field: "instance.roads", message });
}

export function noDirections(message: string): ServiceError {
  return new ServiceError({ kind: "invalid", reason: "NO_DIRECTIONS", message });
}
