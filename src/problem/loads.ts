import type { Day } from "./day.js";
import { nameStop, type Problem } from "./problem.js";
import { withGrace } from "./timing.js";
import type { Violation } from "./violation.js";

export interface Loading {
  /** What is aboard on leaving each stop of the order, with one number for each measure. */
  readonly aboard: readonly (readonly number[])[];
  readonly overloads: readonly Violation[];
}

/** The vehicle starts with the deliveries of the stops that it serves. Loads are checked then, and on leaving each stop. */
export function loadingOf(problem: Problem, day: Day, order: Int32Array): Loading {
  const { stops, measures, capacity, shipments } = day;
  const load = new Array<number>(measures).fill(0);
  const add = (amounts: readonly number[], sign: 1 | -1) => {
    for (const [measure, amount] of amounts.entries()) load[measure]! += sign * amount;
  };
  const overloads: Violation[] = [];
  const check = (stop: number, when: string) => {
    const measure = capacity.findIndex((most, at) => load[at]! > withGrace(most));
    if (measure === -1) return;
    const amounts = `${Number(load[measure]!.toPrecision(13))} is aboard, but capacity[${measure}] is ${capacity[measure]}`;
    overloads.push({
      kind: "OVERLOAD",
      stop,
      excess: load[measure]! - capacity[measure]!,
      message: `${when} ${nameStop(problem, stop)}, ${amounts}`,
    });
  };
  const pickedUp = new Map(shipments.map(({ pickup, load: amounts }) => [pickup, amounts]));
  const droppedOff = new Map(shipments.map(({ dropoff, load: amounts }) => [dropoff, amounts]));
  for (const stop of order) add(stops[stop]!.delivery, 1);
  check(order[0]!, "before the start at");
  const aboard = Array.from(order, (stop) => {
    add(stops[stop]!.delivery, -1);
    add(droppedOff.get(stop) ?? [], -1);
    add(stops[stop]!.pickup, 1);
    add(pickedUp.get(stop) ?? [], 1);
    check(stop, "on leaving");
    return [...load];
  });
  return { aboard, overloads };
}
