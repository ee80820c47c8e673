import { setTimeout as sleep } from "node:timers/promises";
import type { RoundsmanClient } from "../../src/client/client.js";
import { msOf, readMetric } from "../readings.js";
import { type Replica, startService } from "../service.js";
import { randomStops } from "../tours.js";

const BATCH = 24;
const ROUNDS = 3;

const startReplica = (redisUrl: string) => startService(["--workers", "1", "--redis-url", redisUrl]);

/** The jobs end by counted work. Under a time limit, any two replicas would be twice as fast. */
async function runBatch(client: RoundsmanClient): Promise<void> {
  const ids = [];
  for (let seed = 1; seed <= BATCH; seed++) {
    const request = { instance: { stops: randomStops(1000, seed) }, algorithm: "CLK", seed };
    ids.push((await client.createJob({ ...request, limits: { evaluations: 15_000 } })).id);
  }
  for (const id of ids) {
    for await (const { state } of client.watchJob(id, { summary: true })) {
      if (state === "FAILED") throw new Error(`job ${id} failed`);
    }
  }
}

export async function twoReplicas(redisUrl: string): Promise<string> {
  const [first, second] = [await startReplica(redisUrl), await startReplica(redisUrl)];
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    // The second replica is new in each round, and its code still cold.
    await runBatch(first.client);
    const two = await msOf(() => runBatch(first.client));
    await second.process.stop("SIGTERM");
    const one = await msOf(() => runBatch(first.client));
    await second.process.start();
    rounds.push(`${(one / 1000).toFixed(1)} s / ${(two / 1000).toFixed(1)} s = ${(one / two).toFixed(2)}`);
  }
  await Promise.all([first.stop(), second.stop()]);
  return `${BATCH} jobs on one replica / on two: ${rounds.join("; ")}`;
}

export async function takeOver(redisUrl: string): Promise<string> {
  let [runner, heir]: Replica[] = [await startReplica(redisUrl)];
  const { id } = await runner!.client.createJob({ instance: { stops: randomStops(2000, 1) }, limits: { timeMs: 6e5 } });
  const seconds = [];
  for (let round = 0; round < ROUNDS; round++, runner = heir) {
    heir = await startReplica(redisUrl);
    const { url } = heir;
    await runner!.stop();
    const ms = await msOf(async () => {
      while ((await readMetric(url, "busy_workers")) === 0) await sleep(50);
    });
    seconds.push((ms / 1000).toFixed(1));
  }
  await runner!.client.deleteJob(id);
  await runner!.stop();
  return `A killed replica's job goes on elsewhere after ${seconds.join(", ")} s`;
}
