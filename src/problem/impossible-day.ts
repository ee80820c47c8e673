import { impossibleRoute } from "../errors.js";
import type { Day } from "./day.js";
import { omissibleStops } from "./omissible.js";
import { nameStop, type Problem } from "./problem.js";
import { withGrace } from "./timing.js";

/** Refuses a day in which the stops that must be served break a limit in any order. */
export function refuseImpossibleDay(problem: Problem, day: Day): void {
  const omissible = omissibleStops(problem);
  const required = [...day.stops.keys()].filter((stop) => !omissible[stop]);
  const advice = "; to leave out what does not fit, set skipIfNeeded";
  for (const [measure, most] of day.capacity.entries()) {
    const check = (field: string, what: string, amount = 0) => {
      if (amount > withGrace(most))
        throw impossibleRoute(field, `${what} ${amount}, but capacity[${measure}] is ${most}${advice}`);
    };
    for (const kind of ["delivery", "pickup"] as const) {
      const amountAt = (stop: number) => day.stops[stop]![kind][measure] ?? 0;
      for (const stop of required)
        check(`instance.stops[${stop}].${kind}`, `the ${kind} of ${nameStop(problem, stop)} is`, amountAt(stop));
      check(
        "route.capacity",
        `the stops' ${kind} adds up to`,
        required.reduce((sum, stop) => sum + amountAt(stop), 0),
      );
    }
    for (const [index, { pickup, load }] of day.shipments.entries()) {
      if (!omissible[pickup])
        check(
          `route.shipments[${index}].load`,
          `the shipment from ${nameStop(problem, pickup)} has the load`,
          load[measure],
        );
    }
  }
  const service = required.reduce((sum, stop) => sum + (problem.timing?.services[stop] ?? 0), 0);
  const spans = { maxDuration: day.maxDuration, latestFinishTime: day.latestFinishTime - problem.startTime };
  for (const [name, span] of Object.entries(spans)) {
    if (service > withGrace(span))
      throw impossibleRoute(`route.${name}`, `service alone takes ${service}, but ${name} leaves ${span}${advice}`);
  }
}
