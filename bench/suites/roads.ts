import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { RoundsmanClient } from "../../src/client/client.js";
import { RoundsmanError } from "../../src/client/error.js";
import { Random } from "../../src/solver/core/random.js";
import { benchCommand, numbers, runCommand } from "../command.js";
import { startService } from "../service.js";
import { markdownRow, markdownTable } from "../table.js";

interface Flags {
  readonly data: string;
  readonly sizes: number[];
  readonly seeds: number;
}

interface Place {
  readonly lat: number;
  readonly lon: number;
}

/** About 100 m. */
const SCATTER_DEGREES = 0.001;
const LIMITS = { timeMs: 300 };

/** The places of the data folder's road tables for a town. */
function placesIn(data: string, town: string): Place[] {
  const files = readdirSync(join(data, "roads")).filter((file) => file.startsWith(town));
  return files.flatMap((file) => {
    const { sources } = JSON.parse(readFileSync(join(data, "roads", file), "utf8"));
    return sources.map(({ location: [lon, lat] }: { location: number[] }) => ({ lat, lon }));
  });
}

/** Draws stops near the places, and draws again for any that the engine cannot reach. */
async function solveOnRoads(client: RoundsmanClient, profile: string, places: Place[], size: number, seed: number) {
  const random = new Random(seed);
  const scatter = (degrees: number) => degrees + SCATTER_DEGREES * (2 * random.fraction() - 1);
  const draw = () => {
    const { lat, lon } = places[random.below(places.length)]!;
    return { lat: scatter(lat), lon: scatter(lon) };
  };
  const stops = Array.from({ length: size }, draw);
  for (;;) {
    try {
      const instance = { stops, roads: { profile, geometry: true, maxSnapMetres: 150 } };
      return { instance, job: await client.solve({ instance, limits: LIMITS }) };
    } catch (error) {
      if (!(error instanceof RoundsmanError && error.reason === "OUT_OF_REACH")) throw error;
      for (const [, stop] of error.message.matchAll(/stop (\d+)/g)) stops[Number(stop)] = draw();
    }
  }
}

async function measure(client: RoundsmanClient, town: string, size: number, { data, seeds }: Flags): Promise<string> {
  let [excess, roadsMs] = [0, 0];
  for (let seed = 1; seed <= seeds; seed++) {
    const { instance, job } = await solveOnRoads(client, town, placesIn(data, town), size, seed);
    const { order } = (await client.solve({ instance: { stops: instance.stops }, limits: LIMITS })).tour!;
    // Straight lines give no direction, so the mean of both counts.
    for (const initialOrder of [order, order.toReversed()]) {
      const { tour } = await client.evaluate({ instance: { ...instance, roads: { profile: town } }, initialOrder });
      excess += (100 * (tour!.cost / job.tour!.cost - 1)) / 2 / seeds;
    }
    roadsMs += job.effort!.roadsMs! / seeds;
  }
  return `${excess.toFixed(1)}% (${(roadsMs / 1000).toFixed(1)} s)`;
}

const command = benchCommand("roads", "Drives the best straight-line order and the best order on roads, on real maps.")
  .option("--data <folder>", "holds maps/, and roads/ with places on those maps", "../shared/data")
  .option("--sizes <stops,...>", "how many stops", numbers, [25, 60, 150])
  .option("--seeds <count>", "sets of stops for each town and size", Number, 3);

await runCommand(command, async () => {
  const flags = command.opts<Flags>();
  const maps = readdirSync(join(flags.data, "maps")).filter((file) => file.endsWith(".osm.pbf"));
  const towns = maps.map((file) => file.split(".")[0]!);
  const profiles = maps.map((file, index) => `${towns[index]}=map:${join(flags.data, "maps", file)}`);
  const { client, stop } = await startService(["--roads", profiles.join(), "--roads-cache-mib", "0"]);
  console.log(markdownTable(["Town", ...flags.sizes.map((size) => `${size} stops`)], []));
  for (const town of towns) {
    const cells = [];
    for (const size of flags.sizes) cells.push(await measure(client, town, size, flags));
    console.log(markdownRow([town, ...cells]));
  }
  await stop();
});
