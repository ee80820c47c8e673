import { Random } from "../../../src/solver/core/random.js";

const PLACES = 14;
const DAY = 14_000;

/** A VROOM request on custom matrices. Over many seeds, it uses every key that is supported. */
export function randomVroomRequest(seed: number) {
  const random = new Random(seed);
  const maybe = <Value>(chance: number, value: Value) => (random.fraction() < chance ? value : undefined);
  const between = (least: number, most: number) => least + random.below(most - least + 1);
  const many = <Item>(length: number, make: (index: number) => Item) => Array.from({ length }, (_, i) => make(i));
  const points = many(PLACES, () => [between(0, 900), between(0, 900)] as const);
  const matrix = (scale: number) =>
    points.map(([x, y], from) =>
      points.map(([toX, toY], to) =>
        from === to ? 0 : Math.round(scale * (Math.hypot(x - toX, y - toY) + between(30, 60))),
      ),
    );
  const capacity = maybe(
    0.6,
    many(between(1, 2), () => between(8, 30)),
  );
  const load = (chance: number) =>
    maybe(
      chance,
      capacity?.map(() => between(0, 6)),
    );
  const windows = () => {
    const opens = between(0, DAY / 2);
    const closes = opens + between(0, 2500);
    return [[opens, closes], ...(maybe(0.3, [[closes + 900, closes + 2500]]) ?? [])];
  };
  const windowShare = maybe(0.7, 0.4) ?? 0;
  const visit = (id: number) => ({
    id,
    description: maybe(0.3, `task ${id}`),
    location_index: random.below(PLACES),
    service: maybe(0.7, between(0, 300)),
    setup: maybe(0.3, between(0, 120)),
    time_windows: maybe(windowShare, windows()),
  });
  const demands = () => ({ skills: maybe(0.15, [between(1, 3)]), priority: maybe(0.3, between(0, 100)) });
  const jobs = many(between(3, 20), (id) => ({
    ...visit(id),
    ...demands(),
    ...(maybe(0.1, { amount: load(1) }) ?? { delivery: load(0.6), pickup: load(0.3) }),
  }));
  const shipments = many(between(0, 4), (id) => ({
    ...demands(),
    amount: load(1),
    pickup: visit(id),
    delivery: visit(id),
  }));
  const costs = maybe(0.15, matrix(3));
  const distances = maybe(0.6, matrix(11));
  const rest = (id: number) => ({
    id,
    service: between(100, 900),
    time_windows: maybe(0.9, [[2000 * id, 2000 * id + 1200]]),
  });
  const ends = [
    { start_index: 0, end_index: 0 },
    { start_index: 0, end_index: 1 },
    { start_index: 0 },
    { end_index: 1 },
  ];
  const rates = costs
    ? {}
    : { per_hour: maybe(0.6, between(600, 7200)), per_km: distances && maybe(0.6, between(1, 200)) };
  const vehicle = {
    id: 7,
    description: maybe(0.5, "van"),
    ...ends[random.below(ends.length)],
    capacity,
    skills: [1, 2],
    time_window: maybe(0.6, [between(0, 500), between(6500, DAY)]),
    breaks: maybe(
      0.4,
      many(between(1, 2), (index) => rest(index + 1)),
    ),
    costs: maybe(0.4, { fixed: between(0, 500), ...rates }),
    speed_factor: maybe(0.25, between(5, 20) / 10),
    max_tasks: maybe(0.2, between(3, 15)),
    max_travel_time: maybe(0.2, between(1500, 4000)),
    max_distance: distances && maybe(0.2, between(15_000, 45_000)),
  };
  return { vehicles: [vehicle], jobs, shipments, matrices: { car: { durations: matrix(1), distances, costs } } };
}
