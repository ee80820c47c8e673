import type { Scales } from "./evaluator.js";
import type { Route } from "./route.js";

const MOST_LEGS_SAMPLED = 1000;

/** The weight of a usual leg among those that are free to change. */
export function typicalLeg(route: Route): number {
  const { network } = route;
  return medianOverLegs(route, (from, to) => {
    const weight = Math.abs(network.weight(from, to));
    return weight < network.fault / 2 ? weight : 0;
  });
}

/** Makes a usual leg's time, its length, and a usual stop's load each weigh as much as that leg. */
export function scalesOf(route: Route): Scales {
  const { network } = route;
  const { day } = network.problem;
  const weightPer = (measure: (from: number, to: number) => number) =>
    medianOverLegs(route, (from, to) => network.weight(from, to) / measure(from, to));
  const loads =
    day?.stops.flatMap(({ delivery, pickup }) => [delivery, pickup]).concat(day.shipments.map(({ load }) => load)) ??
    [];
  return {
    time: network.hasClock ? weightPer((from, to) => network.time(from, to)) : 1,
    distance: day === undefined ? 1 : weightPer((from, to) => network.length(from, to)),
    loads: (day?.capacity ?? []).map(
      (_, measure) => typicalLeg(route) / medianOf(loads.map((load) => load[measure] ?? 0)),
    ),
  };
}

/** Of the positive measures. Not the mean, since a few legs may stand in for no road at all. */
function medianOverLegs({ path, firstCut, lastCut }: Route, measure: (from: number, to: number) => number): number {
  const values: number[] = [];
  const stride = Math.ceil(path.length / MOST_LEGS_SAMPLED);
  for (let place = firstCut; place <= lastCut; place += stride) values.push(measure(path[place]!, path[place + 1]!));
  return medianOf(values);
}

function medianOf(values: readonly number[]): number {
  const sound = values.filter((value) => value > 0 && value < Infinity).sort((one, other) => one - other);
  return sound[sound.length >> 1] ?? 1;
}
