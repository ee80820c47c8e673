import { once } from "node:events";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import pMap from "p-map";
import { SolverServiceService } from "../../../src/gen/roundsman/v1/solver.js";
import { connectGrpc } from "../../grpc.js";
import { readMetric, residentMb } from "../../readings.js";
import type { Replica } from "../../service.js";
import { randomStops } from "../../tours.js";

const WATCHERS = 1000;
const WATCHED_STOPS = 10_000;
const WATCH_SECONDS = 20;
const SHORT_JOBS = 20_000;
const LOOKS = 4;

/** Watches on its own connection: over REST if `number` is even, else over gRPC. Returns a function that hangs up. */
async function openWatcher({ url, grpcAddress }: Replica, id: string, number: number): Promise<() => void> {
  const reads = number % 4 < 2;
  if (number % 2 === 0) {
    const request = get(`${url}/v1/jobs/${id}/events`, { agent: false }).on("error", () => {});
    const [response] = await once(request, "response");
    if (reads) response.resume();
    return () => request.destroy();
  }
  const client = connectGrpc(grpcAddress);
  const { path, requestSerialize } = SolverServiceService.watchJob;
  // Messages are not decoded, since this process shares the cores with the service.
  const stream = client.makeServerStreamRequest(path, requestSerialize, () => ({}), { id, summary: false });
  await once(
    stream.on("error", () => {}),
    "metadata",
  );
  if (reads) stream.resume();
  return () => {
    stream.cancel();
    client.close();
  };
}

export async function manyWatchers(replica: Replica): Promise<string> {
  const { url, client } = replica;
  const long = { instance: { stops: randomStops(WATCHED_STOPS, 1) }, algorithm: "CLK", limits: { timeMs: 600_000 } };
  const { id } = await client.createJob(long);
  await sleep(2000);
  const before = await residentMb(url);
  const numbers = Array.from({ length: WATCHERS }, (_, number) => number);
  const hangUps = await pMap(numbers, (number) => openWatcher(replica, id, number), { concurrency: 100 });
  const { revision } = await client.getJob(id, { summary: true });
  let most = 0;
  for (let second = 0; second < WATCH_SECONDS; second++, await sleep(1000))
    most = Math.max(most, await residentMb(url));
  const open = await readMetric(url, "open_streams");
  const changes = (await client.getJob(id, { summary: true })).revision - revision;
  for (const hangUp of hangUps) hangUp();
  await client.deleteJob(id);
  const cost = `at most ${(most - before).toFixed(0)} MB more`;
  return `${open} watchers of ${WATCHED_STOPS} stops, half not reading, over ${changes} changes: ${cost}`;
}

export async function manyShortJobs({ url, client }: Replica): Promise<string> {
  const runOne = async (seed: number) => {
    const { id } = await client.createJob({ instance: { stops: randomStops(8, seed) } });
    for await (const { state } of client.watchJob(id)) if (state === "FAILED") throw new Error(`job ${id} failed`);
  };
  const looks: (string | number)[][] = [];
  for (let look = 1; look <= LOOKS; look++) {
    await pMap(Array.from({ length: SHORT_JOBS / LOOKS }).keys(), runOne, { concurrency: 8 });
    const [heap, files] = [
      await readMetric(url, "nodejs_heap_size_used_bytes"),
      await readMetric(url, "process_open_fds"),
    ];
    const handles = await readMetric(url, "nodejs_active_resources");
    looks.push([(await residentMb(url)).toFixed(0), (heap / 1e6).toFixed(0), files, handles]);
  }
  const [resident, heap, files, handles] = looks[0]!.map((_, i) => looks.map((look) => look[i]).join(", "));
  const when = `After each ${SHORT_JOBS / LOOKS} of ${SHORT_JOBS} short jobs`;
  return `${when}: resident MB ${resident}; heap MB ${heap}; open files ${files}; handles ${handles}`;
}
