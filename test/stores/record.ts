// Writes a store for later releases to open: npx tsx test/stores/record.ts embedded-3 [name:secret]
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { startRedis, startService } from "../../bench/service.js";
import { randomStops } from "../../bench/tours.js";
import { endOf, firstTourOf, restClient } from "../support/clients.js";

const [name, apiKeys = ""] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "roundsman-"));
const redis = name.startsWith("redis") ? await startRedis() : undefined;
const flags = ["--workers", "2", "--data-dir", scratch, "--api-keys", apiKeys, "--redis-url", redis?.url ?? ""];
const service = await startService([...flags, "--roads", "examples/town/town.osm.pbf"]);
const rest = restClient(service.url, apiKeys.split(":")[1]);

const named = randomStops(14, 1).map((stop, i) => ({ ...stop, id: `café ${i}` }));
const noRoundTrip = [
  [0, 1, 1, null, null],
  [1, 0, 1, null, null],
  [1, 1, 0, 1, 1],
  [null, null, 1, 0, 1],
  [null, null, 1, 1, 0],
];
const ended = [];
for (const request of [{ instance: { name: "round", stops: named } }, { instance: { matrix: noRoundTrip } }]) {
  const idempotencyKey = `key ${ended.length}`;
  const job = await endOf(rest, await rest.createJob(request, idempotencyKey));
  ended.push({ request, idempotencyKey, job, trace: await rest.getTrace(job.id) });
}
// This job fetches its road table at once, and is still running when the service stops.
const town = { file: readFileSync("examples/town/stops.csv", "utf8"), roads: {} };
const driving = rest.watchJob(
  (await rest.createJob({ instance: town, algorithm: "CLK", limits: { timeMs: 3.6e6 } })).id,
);
const onRoads = await firstTourOf(driving);
driving.hangUp();
const long = { instance: { stops: randomStops(20, 2) }, algorithm: "LK", limits: { timeMs: 3.6e6 } };
const watcher = rest.watchJob((await rest.createJob(long)).id);
const brief = { instance: { stops: randomStops(6, 3) } };
const unfinished = [
  { request: long, job: await firstTourOf(watcher) },
  { request: brief, job: await rest.createJob(brief) },
];
watcher.hangUp();
await service.stop();

const file = redis ? "dump.rdb" : "data.mdb";
if (redis) execFileSync("redis-cli", ["-u", redis.url, "--rdb", join(scratch, file)]);
await redis?.stop();
const folder = join(import.meta.dirname, name);
mkdirSync(folder);
writeFileSync(join(folder, `${file}.gz`), gzipSync(readFileSync(join(scratch, file))));
writeFileSync(join(folder, "jobs.json"), `${JSON.stringify({ apiKeys, ended, onRoads, unfinished })}\n`);
rmSync(scratch, { recursive: true });
