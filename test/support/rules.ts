import { legsOf, range } from "./instances.js";

// Random requests with rules, and a check of their tours that shares no code with the service.

/** A request of `size` stops with a random set of rules. Costs and times are whole, so that ties are exact. */
export function randomRequest(random, size) {
  const chance = (share) => random.fraction() < share;
  const some = (most, make) => range(random.below(most + 1)).map(make);
  const table = (isSymmetric, nullShare) => {
    const rows = range(size).map(() => range(size).map(() => (chance(nullShare) ? null : random.below(30))));
    return rows.map((row, from) => row.map((cell, to) => (isSymmetric && to < from ? rows[to][from] : cell)));
  };
  const hasWindows = chance(0.7);
  const window = () => {
    const earliest = random.below(12 * size);
    return {
      earliest: chance(0.8) ? earliest : undefined,
      latest: chance(0.9) ? earliest + random.below(20 * size) : undefined,
    };
  };
  const stops = range(size).map(() => ({
    x: random.below(30),
    y: 0,
    serviceTime: chance(0.3) ? random.below(10) : 0,
    windows: hasWindows && chance(0.6) ? some(3, window) : [],
  }));
  const matrix = chance(0.75) ? table(chance(0.4), chance(0.4) ? 0.15 : 0) : undefined;
  const durations = chance(0.4) ? table(chance(0.4), chance(0.2) ? 0.1 : 0) : undefined;
  const speed =
    durations === undefined && (matrix === undefined || chance(0.3)) ? 2 ** (random.below(3) - 1) : undefined;

  const shuffled = Int32Array.from(range(size));
  random.shuffle(shuffled);
  const prefix = chance(0.3) ? [...shuffled.subarray(0, 1 + random.below(3))] : [];
  const start = chance(0.4) ? shuffled[0] : undefined;
  const end = size > 1 && chance(0.3) ? shuffled.at(-1) : undefined;
  const pair = () => {
    const places = [random.below(size), random.below(size)];
    const [before, after] = (chance(0.9) ? places.sort((one, other) => one - other) : places).map((at) => shuffled[at]);
    return before === after ? [] : { before, after };
  };
  const route = {
    start,
    end,
    open: chance(0.3),
    prefix,
    precedences: chance(0.5) ? some(size, pair).flat() : [],
    startTime: chance(0.3) ? random.below(20) : 0,
    objective: chance(0.4) ? "FINISH_TIME" : "COST",
  };
  return { instance: { stops, matrix, durations, speed }, route };
}

const isOpen = (route) => route.open || route.end !== undefined;

/** Whether the order keeps the route's start, end, prefix and precedences. */
export function keepsOrder(route, order) {
  const start = route.start ?? route.prefix?.[0] ?? (isOpen(route) ? undefined : 0);
  return (
    (start ?? order[0]) === order[0] &&
    (route.end ?? order.at(-1)) === order.at(-1) &&
    (route.prefix ?? []).every((stop, place) => order[place] === stop) &&
    (route.precedences ?? []).every(({ before, after }) => order.indexOf(before) < order.indexOf(after))
  );
}

/** Follows an order stop by stop, under the rules as the manual states them. */
export function drive({ instance: { stops, matrix, durations, speed = 1 }, route }, order) {
  const { startTime = 0 } = route;
  const open = isOpen(route);
  let feasible = keepsOrder(route, order);

  const serve = (stop, arrival) => {
    const { windows = [] } = stops[stop];
    const starts = windows
      .filter(({ latest = Infinity }) => arrival <= latest)
      .map(({ earliest = -Infinity }) => earliest);
    if (windows.length > 0 && starts.length === 0) feasible = false;
    const serviceStart = starts.length === 0 ? arrival : Math.max(arrival, Math.min(...starts));
    return { arrival, serviceStart, departure: serviceStart + (stops[stop].serviceTime ?? 0) };
  };
  const visits = [serve(order[0], startTime)];
  let cost = 0;
  for (const [from, to] of legsOf(order, open)) {
    const leg = matrix ? matrix[from][to] : Math.hypot(stops[from].x - stops[to].x, stops[from].y - stops[to].y);
    if (leg === null || durations?.[from][to] === null) return { feasible: false };
    cost += leg;
    visits.push(serve(to, visits.at(-1).departure + (durations ? durations[from][to] : leg / speed)));
  }
  if (!open && order.length === 1) visits.push(serve(order[0], visits[0].departure));
  const finishTime = open ? visits.at(-1).departure : visits.pop().arrival;
  return { feasible, cost, finishTime, visits, objective: route.objective === "FINISH_TIME" ? finishTime : cost };
}
