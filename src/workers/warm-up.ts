import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { DEFAULT_CEILINGS } from "../request/ceilings.js";
import { Random } from "../solver/core/random.js";
import { TaskStopped } from "./protocol.js";
import { handlers } from "./tasks.js";

/** Enough for `auto` to reach every stage on a sample. */
const EVALUATIONS = 2000;
const RETRY_MS = 50;

/**
 * Solves a small instance of every kind, so that V8 has compiled the solver before the first real job. Cold code is
 * many times slower, and code optimised for one kind of cost is discarded when it meets another. Whenever the service
 * `isBusy`, the sample is dropped at once, and begun again later.
 */
export async function warmUp(isBusy: () => boolean): Promise<void> {
  const context = { ceilings: DEFAULT_CEILINGS, isCancelled: isBusy, post: () => {} };
  const isSolved = async (request: object) => {
    try {
      const payload = { kind: "body", bytes: Buffer.from(JSON.stringify(request)), query: [] } as const;
      return (await handlers.solve({ payload }, context)).stopReason !== "INTERRUPTED";
    } catch (error) {
      if (error instanceof TaskStopped) return false;
      throw error;
    }
  };
  do await sleep(RETRY_MS);
  while (isBusy());
  for (const { evaluations = EVALUATIONS, ...sample } of samples(new Random(1))) {
    await nextTurn();
    while (!(await isSolved({ ...sample, seed: 1, limits: { evaluations, timeMs: 10_000 } }))) await sleep(RETRY_MS);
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
  const oneWay = matrix(80, () => (random.below(50) === 0 ? null : random.below(50_000)));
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
  const clustered = (count: number) =>
    points(count).map(({ x, y }, i) => ({ x: x + 9000 * (i % 5), y: y + 7000 * (i % 3) }));
  // The commonest kinds come first, in case real work keeps the rest waiting.
  return [
    { instance: { file: JSON.stringify({ durations: matrix(150, () => random.below(500)) }) }, evaluations: 4000 },
    { instance: { stops: clustered(200).map(({ x, y }, i) => ({ id: `${i}`, lat: x / 1e5, lon: y / 1e5 })) } },
    {
      instance: {
        file: tsplib(clustered(600).map(({ x, y }, i) => `${i + 1} ${Math.round(x)} ${y.toExponential(5)}`)),
      },
      evaluations: 6000,
    },
    { instance: { stops: points(100) }, route: { start: 1, open: true }, evaluations: 1000 },
    { instance: { stops: points(12) } },
    { instance: { matrix: matrix(24, () => random.below(500)) }, evaluations: 500 },
    { instance: { matrix: matrix(60, () => 0) }, evaluations: 500 },
    { instance: { matrix: oneWay }, route: { open: true }, evaluations: 500 },
    { instance: { file: tsplib(circle) }, evaluations: 100 },
    { instance: { stops: timed(8), speed: 1 } },
    { instance: { stops: timed(30), speed: 1 }, evaluations: 500 },
    { instance: { matrix: roads() }, route: { precedences }, evaluations: 200 },
    { instance: { matrix: roads() }, route: { start: 0, shipments, capacity: [6] }, evaluations: 500 },
    {
      instance: { stops: optional, matrix: roads() },
      route: { start: 0, latestFinishTime: 3000, skipIfNeeded: true },
      evaluations: 500,
    },
    {
      instance: { stops: timed(30), speed: 1 },
      route: { breaks, maxDistance: 5000, skipIfNeeded: true },
      evaluations: 100,
    },
    { instance: studied, algorithm: "hPACO(5,5)-LK/MNS", params: { evenAfter: 3 }, evaluations: 200 },
    { instance: { matrix: matrix(60, () => 0) }, algorithm: "hEA(20+40)", evaluations: 200 },
  ];
}
