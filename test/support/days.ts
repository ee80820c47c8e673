import { permutations, range } from "./instances.js";

// Random days with every rule, and their best tours by a plain enumeration that shares no code with the product.

export function randomDay(random, size = 3 + random.below(5)) {
  const maybe = (value, chance = 0.4) => (random.fraction() < chance ? value : undefined);
  const stops = range(size).map((stop) => {
    const earliest = random.below(70);
    return {
      serviceTime: random.below(8),
      setupTime: maybe(2),
      windows: stop > 0 ? maybe([{ earliest, latest: earliest + 10 + random.below(40) }], 0.3) : [],
      delivery: maybe([1 + random.below(4)]),
      pickup: maybe([1 + random.below(4)], 0.2),
      skipCost: maybe(random.below(40)),
      priority: random.below(3),
    };
  });
  const route = {
    start: 0,
    open: maybe(true),
    capacity: maybe([5 + random.below(6)], 0.6),
    shipments: maybe([{ pickup: 2, dropoff: 1, load: [2] }]),
    precedences: maybe([{ before: size - 1, after: 1 }], 0.2),
    breaks: maybe([{ duration: 8, earliest: 20, latest: 25 + random.below(20) }]),
    latestStartTime: maybe(30),
    latestFinishTime: maybe(70 + random.below(60), 0.2),
    maxDuration: maybe(50 + random.below(60)),
    maxDrivingTime: maybe(30 + random.below(30), 0.2),
    maxDistance: maybe(30 + random.below(30), 0.2),
    skipIfNeeded: maybe(true, 0.6),
    objective: ["COST", "COST", "FINISH_TIME", "DURATION"][random.below(4)],
  };
  return { instance: { stops, matrix: stops.map(() => stops.map(() => 3 + random.below(14))) }, route };
}

/** The rank of the best feasible tour, as `rankOf` gives it, or undefined if there is none. */
export function bestRankOf(day) {
  const others = range(day.instance.stops.length).slice(1);
  const ranks = range(2 ** others.length)
    .flatMap((set) => [...permutations(others.filter((_, bit) => (set >> bit) & 1))])
    .map((rest) => rankOf(day, [0, ...rest]));
  return ranks.filter((rank) => rank !== undefined).sort(byRank)[0];
}

const byRank = (one, other) => one.map((value, i) => value - other[i]).find((difference) => difference !== 0) ?? 0;
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Lost priority, lost stops, objective and duration. Undefined if the order breaks a rule. */
export function rankOf(day, order) {
  const { instance, route } = day;
  const { maxDrivingTime = Infinity, maxDistance = Infinity, objective } = route;
  const leftOut = instance.stops.filter((_, stop) => !order.includes(stop));
  const lost = leftOut.filter(({ skipCost }) => skipCost === undefined);
  if ((lost.length > 0 && !route.skipIfNeeded) || !keepsPairs(route, order) || !keepsCapacity(day, order)) return;
  const path = route.open || order.length === 1 ? order : [...order, 0];
  const cost = sum(path.slice(1).map((to, i) => instance.matrix[path[i]][to]));
  if (cost > maxDrivingTime || cost > maxDistance) return;
  const skipCosts = sum(leftOut.map(({ skipCost = 0 }) => skipCost));
  const ranks = schedulesOf(day, path).map(({ start, finish }) => [
    sum(lost.map(({ priority }) => priority)),
    lost.length,
    skipCosts + { COST: cost, FINISH_TIME: finish, DURATION: finish - start }[objective],
    finish - start,
  ]);
  return ranks.sort(byRank)[0];
}

function keepsPairs({ shipments = [], precedences = [] }, order) {
  const isBefore = (one, other) => order.indexOf(one) < order.indexOf(other);
  const served = (...stops) => stops.filter((stop) => order.includes(stop)).length;
  return (
    shipments.every(({ pickup, dropoff }) => [true, false, isBefore(pickup, dropoff)][served(pickup, dropoff)]) &&
    precedences.every(({ before, after }) => served(before, after) < 2 || isBefore(before, after))
  );
}

function keepsCapacity({ instance: { stops }, route: { capacity: [capacity] = [Infinity], shipments = [] } }, order) {
  let aboard = sum(order.map((stop) => stops[stop].delivery?.[0] ?? 0));
  const loads = [aboard];
  for (const stop of order) {
    aboard += (stops[stop].pickup?.[0] ?? 0) - (stops[stop].delivery?.[0] ?? 0);
    for (const { pickup, dropoff, load } of shipments) aboard += load[0] * ((stop === pickup) - (stop === dropoff));
    loads.push(aboard);
  }
  return Math.max(...loads) <= capacity;
}

/** For each whole start time, with the break on each leg or on none. */
function schedulesOf(day, path) {
  const { latestStartTime = 0, latestFinishTime = Infinity, maxDuration = Infinity, breaks } = day.route;
  const breakLegs = breaks ? range(path.length) : [0];
  return range(latestStartTime + 1)
    .flatMap((start) => breakLegs.map((leg) => ({ start, finish: finishOf(day, path, start, leg) })))
    .filter(({ start, finish }) => finish < Infinity && finish <= latestFinishTime && finish - start <= maxDuration);
}

/** The break is taken as early as it can be on the leg into the place `breakLeg`, or not at all if that is 0. */
function finishOf({ instance: { stops, matrix }, route: { breaks: [rest] = [] } }, path, start, breakLeg) {
  let clock = start + stops[0].serviceTime;
  for (let place = 1; place < path.length; place++) {
    const { setupTime = 0, serviceTime, windows: [window] = [] } = stops[path[place]];
    let arrival = clock + matrix[path[place - 1]][path[place]] + setupTime;
    if (place === breakLeg) {
      if (clock > rest.latest) return Infinity;
      arrival = Math.max(arrival, rest.earliest) + rest.duration;
    }
    if (arrival > window?.latest) return Infinity;
    clock = path[place] === 0 ? arrival : Math.max(arrival, window?.earliest ?? 0) + serviceTime;
  }
  return rest && breakLeg === 0 && clock > rest.latest ? Infinity : clock;
}
