import { readFileSync } from "node:fs";
import { join } from "node:path";
import { identityOrder } from "../../../src/solver/core/orders.js";
import { Random } from "../../../src/solver/core/random.js";
import { mean } from "../../../src/study/analysis/statistics.js";
import { benchCommand, numbers, runCommand } from "../../command.js";
import { percentAbove } from "../../instances.js";
import { percentile } from "../../readings.js";
import { startService } from "../../service.js";
import { markdownTable } from "../../table.js";
import { askTrip, checkWithOsrm, tripPath } from "./trip.js";
import { askService, askVroom, checkWithVroom } from "./vroom.js";

interface Flags {
  readonly osrm?: string;
  readonly vroom?: string;
  readonly table: string;
  readonly data: string;
  readonly sizes: number[];
  readonly seeds: number;
  readonly requests: number;
}

interface RoadTable {
  readonly durations: number[][];
  readonly sources: { location: number[] }[];
}

/** Each resolves to the length of its tour of these places of the table. */
type Contender = (places: readonly number[]) => Promise<number>;

const CHECKED_SIZES = [6, 40];

function draw({ sources }: RoadTable, size: number, seed: number): number[] {
  const all = identityOrder(sources.length);
  new Random(seed).shuffle(all);
  return [...all.subarray(0, size)];
}

async function race(name: string, table: RoadTable, [original, ours]: Contender[], { sizes, seeds }: Flags) {
  const timed = async (contender: Contender, places: number[]) => {
    const startedAt = performance.now();
    return { length: await contender(places), ms: performance.now() - startedAt };
  };
  const rows = [];
  for (const size of sizes) {
    const runs: { length: number; ms: number }[][] = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const places = draw(table, size, seed);
      runs.push([await timed(original!, places), await timed(ours!, places)]);
    }
    const longer = mean(runs.map(([theirs, own]) => percentAbove(own!.length, theirs!.length)));
    const medians = [0, 1].map((side) =>
      percentile(
        runs.map((run) => run[side]!.ms),
        0.5,
      ).toFixed(0),
    );
    rows.push([name, size, `${longer.toFixed(1)}%`, ...medians]);
  }
  return rows;
}

async function besideOsrm(osrm: string, url: string, table: RoadTable, flags: Flags) {
  const coordinatesOf = (places: readonly number[]) => places.map((place) => table.sources[place]!.location.join(","));
  for (const size of CHECKED_SIZES) {
    const { count, faults } = await checkWithOsrm(osrm, url, coordinatesOf(draw(table, size, size)));
    console.log(`/trip, ${size} places: ${count - faults.length} of ${count} replies agree\n${faults.join("\n")}`);
    if (faults.length > 0) process.exitCode = 1;
  }
  const tripAt =
    (server: string): Contender =>
    async (places) =>
      (await askTrip(server, tripPath(coordinatesOf(places)))).trips![0]!.duration;
  return race("OSRM", table, [tripAt(osrm), tripAt(url)], flags);
}

async function besideVroom(vroom: string, url: string, table: RoadTable, flags: Flags) {
  const { better, same, worse, unsound } = await checkWithVroom(vroom, url, flags.requests);
  console.log(`VROOM confirms every route. Ours is better ${better.length} times, and the same ${same.length} times.`);
  console.log(`VROOM crashed or gave a wrong route for ${unsound.length} more requests.`);
  if (worse.length > 0) console.log(`It is worse for the seeds ${worse.join(", ")}.`);
  if (worse.length > 0) process.exitCode = 1;
  const requestOf = (places: readonly number[]) => ({
    vehicles: [{ id: 1, start_index: 0, end_index: 0 }],
    jobs: places.slice(1).map((_, index) => ({ id: index, location_index: index + 1 })),
    matrices: { car: { durations: places.map((from) => places.map((to) => Math.round(table.durations[from]![to]!))) } },
  });
  const original: Contender = async (places) => askVroom(vroom, requestOf(places))!.summary.cost;
  const ours: Contender = async (places) => (await askService(url, requestOf(places))).summary.cost;
  return race("VROOM", table, [original, ours], flags);
}

const command = benchCommand("drop-ins", "Holds /trip and POST / to OSRM and VROOM, and compares tours and latency.")
  .option("--osrm <url>", "an osrm-routed with the map of the table's town")
  .option("--vroom <file>", "VROOM's executable, built with plan mode")
  .option("--data <folder>", "holds roads/", "../shared/data")
  .option("--table <name>", "the road table whose places are drawn", "krems250")
  .option("--sizes <list>", "counts of places", numbers, [10, 25, 60, 100])
  .option("--seeds <count>", "draws of each size", Number, 9)
  .option("--requests <count>", "random VROOM requests to check", Number, 100);

await runCommand(command, async () => {
  const flags = command.opts<Flags>();
  const { osrm, vroom } = flags;
  if (osrm === undefined && vroom === undefined) throw new Error("name --osrm, --vroom or both");
  const table: RoadTable = JSON.parse(readFileSync(join(flags.data, "roads", `${flags.table}.json`), "utf8"));
  // Without a cache, no call gains from an earlier one.
  process.env.ROUNDSMAN_ROADS = osrm === undefined ? "" : `car=osrm:${osrm}`;
  const { url, stop } = await startService(["--roads-cache-mib", "0"]);
  try {
    const rows = [
      ...(osrm === undefined ? [] : await besideOsrm(osrm, url, table, flags)),
      ...(vroom === undefined ? [] : await besideVroom(vroom, url, table, flags)),
    ];
    console.log(`\n${markdownTable(["Original", "Places", "Its tour is longer by", "Its ms", "Our ms"], rows)}`);
  } finally {
    await stop();
  }
});
