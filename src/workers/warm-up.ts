import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { Random } from "../solver/core/random.js";
import { handlers } from "./tasks.js";

/** Enough for `auto` to reach every stage on a sample. */
const EVALUATIONS = 3000;

/**
 * Solves a small instance of every kind, so that V8 has compiled the solver before the first real job. Cold code is
 * many times slower, and code optimised for one kind of cost is discarded when it meets another.
 */
export function warmUp(): void {
  const context = { ceilings: DEFAULT_CEILINGS, isCancelled: () => false, post: () => {} };
  const random = new Random(1);
  // The first pass shows V8 every path, and the second is long enough for it to compile them.
  for (const share of [0.3, 1]) {
    for (const { evaluations = EVALUATIONS, ...sample } of samples(random)) {
      const request = { ...sample, seed: 1, limits: { evaluations: Math.round(share * evaluations), timeMs: 10_000 } };
      const bytes = Buffer.from(JSON.stringify(request));
      handlers.solve({ payload: { kind: "body", bytes, query: [] } }, context);
    }
  }
}

function samples(random: Random): (Record<string, unknown> & { evaluations?: number })[] {
  const many = <Item>(length: number, make: (index: number) => Item) => Array.from({ length }, (_, i) => make(i));
  const points = (count: number) => many(count, () => ({ x: 1000 * random.fraction(), y: 1000 * random.fraction() }));
  const matrix = (count: number, detour: () => number | null) => {
    const stops = points(count);
    return stops.map((from) =>
      stops.map((to) => {
        const extra = detour();
        return extra === null ? null : Math.round(10 * Math.hypot(from.x - to.x, from.y - to.y) + extra) / 10;
      }),
    );
  };
  const tsplib = (lines: string[]) =>
    `DIMENSION: ${lines.length}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n${lines.join("\n")}\nEOF\n`;
  // Points on a circle make the first descent short, so the warm-up reaches kicks on a two-level tour cheaply.
  const circle = many(8000, (i) => `${i + 1} ${(1e6 * Math.cos(i)).toFixed(1)} ${(1e6 * Math.sin(i)).toFixed(1)}`);
  const studied = { file: tsplib(points(100).map(({ x, y }, i) => `${i + 1} ${x} ${y}`)) };
  const oneWay = matrix(80, () => (random.below(50) === 0 ? null : random.below(500)));
  const timed = (count: number) =>
    points(count).map((stop, i) => {
      const earliest = random.below(300 * count);
      return { ...stop, serviceTime: 10.5, windows: i === 0 ? [] : [{ earliest, latest: earliest + 150 * count }] };
    });
  const precedences = many(10, (i) => ({ before: 2 * i + 1, after: 2 * i + 2 }));
  const shipments = many(14, (i) => ({ pickup: 2 * i + 1, dropoff: 2 * i + 2, load: [1.5] }));
  const optional = many(30, (i) => ({ serviceTime: 10.5, delivery: [i % 3], skipCost: i % 2 ? undefined : 900.5 }));
  const breaks = [{ duration: 100, earliest: 1000, latest: 3000 }];
  const roads = () => matrix(30, () => random.below(500));
  return [
    { instance: { matrix: roads() }, route: { start: 0, shipments, capacity: [6] }, evaluations: 2000 },
    {
      instance: { stops: optional, matrix: roads() },
      route: { start: 0, latestFinishTime: 3000, skipIfNeeded: true },
      evaluations: 2000,
    },
    {
      instance: { stops: timed(30), speed: 1 },
      route: { breaks, maxDistance: 5000, skipIfNeeded: true },
      evaluations: 500,
    },
    { instance: { stops: timed(8), speed: 1 } },
    { instance: { stops: timed(30), speed: 1 }, evaluations: 1000 },
    { instance: { matrix: matrix(30, () => random.below(500)) }, route: { precedences }, evaluations: 1000 },
    { instance: { stops: points(12) } },
    { instance: { matrix: matrix(24, () => random.below(500)) } },
    { instance: { stops: points(100) }, route: { start: 1, open: true } },
    { instance: { stops: points(100).map(({ x, y }, i) => ({ id: `${i}`, lat: x / 100, lon: y / 100 })) } },
    { instance: { matrix: matrix(60, () => 0) } },
    { instance: { matrix: oneWay }, route: { open: true } },
    { instance: { file: JSON.stringify({ durations: matrix(100, () => random.below(500)) }) } },
    { instance: studied, algorithm: "hPACO(5,5)-LK/MNS", params: { evenAfter: 3 }, evaluations: 500 },
    { instance: { matrix: matrix(60, () => 0) }, algorithm: "hEA(20+40)", evaluations: 500 },
    { instance: { file: tsplib(circle) }, evaluations: 200 },
    { instance: { file: tsplib(points(300).map(({ x, y }, i) => `${i + 1} ${Math.round(x)} ${y.toExponential(5)}`)) } },
  ];
}
