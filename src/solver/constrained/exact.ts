import { legCostOf } from "../../problem/costs.js";
import { type Links, linkedTo } from "../../problem/precedences.js";
import { compareRanks, type Rank } from "../../problem/ranking.js";
import { legTimeOf } from "../../problem/timing.js";
import type { Budget } from "../core/budget.js";
import type { Network } from "./network.js";

/** Time more than doubles with each stop that is free to move. At this many it is some tens of milliseconds. */
export const MOST_FREE_TO_PROVE = 11;

/** A path from the origin, by its last node. */
interface Label extends Rank {
  readonly node: number;
  readonly previous: Label | undefined;
  readonly clock: number;
}

/**
 * The best order of the `free` stops, by dynamic programming. For each set of stops and last stop, it keeps the paths
 * that no other beats both on the clock and in rank.
 */
export function exactOrder(network: Network, earlier: Links, free: Int32Array, budget: Budget): Int32Array {
  const extend = extender(network);
  const along = (label: Label, nodes: readonly number[]) => nodes.reduce(extend, label);
  const needs = free.map((stop) =>
    linkedTo(earlier, stop).reduce(
      (bits, other) => (free.includes(other) ? bits | (1 << free.indexOf(other)) : bits),
      0,
    ),
  );
  const clock = network.problem.startTime;
  const origin = { node: network.origin, previous: undefined, forbiddenLegs: 0, lateness: 0, cost: 0, clock };
  const bySet: Label[][] = [[along(origin, network.head)]];
  for (let visited = 1; visited < 1 << free.length; visited++) {
    const labels: Label[] = [];
    free.forEach((stop, bit) => {
      const before = visited ^ (1 << bit);
      if (before > visited || (needs[bit]! & ~before) !== 0) return;
      labels.push(...unbeaten(bySet[before]!.map((label) => extend(label, stop))));
      budget.spendOrThrow(20 * bySet[before]!.length);
    });
    bySet.push(labels);
  }

  const byFinish = network.problem.objective === "FINISH_TIME";
  const best = bySet
    .at(-1)!
    .map((label) => along(label, [...network.tail, network.finish]))
    .map((route) => ({ ...route, objective: byFinish ? route.clock : route.cost, duration: route.clock }))
    .reduce((one, other) => (compareRanks(one, other) <= 0 ? one : other));
  const order: number[] = [];
  for (let label = best.previous!; label.previous !== undefined; label = label.previous) order.push(label.node);
  return Int32Array.from(order.reverse());
}

function extender(network: Network): (label: Label, node: number) => Label {
  const { problem, origin, closes, services } = network;
  const legCost = legCostOf(problem.costs);
  const legTime = problem.timing === undefined ? () => 0 : legTimeOf(problem.timing);
  return (previous, node) => {
    const from = previous.node;
    const stop = network.stopReached(from, node);
    const cost = from === origin || stop === from ? 0 : legCost(from, stop);
    const arrival = previous.clock + legTime(from, stop);
    return {
      node,
      previous,
      forbiddenLegs: previous.forbiddenLegs + Math.round(network.weight(from, node) / network.fault),
      lateness: previous.lateness + Math.max(0, arrival - closes[node]!),
      cost: previous.cost + (cost === Infinity ? 0 : cost),
      clock: network.serviceStart(node, arrival) + services[node]!,
    };
  };
}

function unbeaten(labels: Label[]): Label[] {
  labels.sort((one, other) => compareRanks(one, other) || one.clock - other.clock);
  let earliest = Infinity;
  return labels.filter(({ clock }) => {
    if (clock >= earliest) return false;
    earliest = clock;
    return true;
  });
}
