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

/** What a unit of driving time weighs on this route. */
export function weightPerTime(route: Route): number {
  const { network } = route;
  return network.hasWindows
    ? medianOverLegs(route, (from, to) => network.weight(from, to) / network.time(from, to))
    : 1;
}

/** Of the positive measures. Not the mean, since a few legs may stand in for no road at all. */
function medianOverLegs({ path, firstCut, lastCut }: Route, measure: (from: number, to: number) => number): number {
  const values: number[] = [];
  const stride = Math.ceil(path.length / MOST_LEGS_SAMPLED);
  for (let place = firstCut; place <= lastCut; place += stride) values.push(measure(path[place]!, path[place + 1]!));
  const sound = values.filter((value) => value > 0 && value < Infinity).sort((one, other) => one - other);
  return sound[sound.length >> 1] ?? 1;
}
