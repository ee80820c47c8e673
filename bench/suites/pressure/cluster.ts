import { setTimeout as sleep } from "node:timers/promises";
import type { RoundsmanClient } from "../../../src/client/client.js";
import { sum } from "../../../src/study/analysis/statistics.js";
import { msOf, readMetric } from "../../readings.js";
import { type Replica, startService } from "../../service.js";
import { randomStops } from "../../tours.js";

const BATCH = 24;
const BATCH_ROUNDS = 6;
const TAKE_OVERS = 3;

const startReplica = (redisUrl: string) => startService(["--workers", "1", "--redis-url", redisUrl]);

/** The jobs are limited by evaluations. Under a time limit, two replicas would always look twice as fast. */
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

/** One replica and a pair use separate databases. They take turns, so that a slow spell of the machine hits both. */
export async function twoReplicas(redisUrl: string): Promise<string> {
  const replicas = await Promise.all([0, 1, 1].map((database) => startReplica(`${redisUrl}/${database}`)));
  const [lone, paired] = replicas as [Replica, Replica, Replica];
  const timeRound = async () => ({
    one: await msOf(() => runBatch(lone.client)),
    two: await msOf(() => runBatch(paired.client)),
  });
  // This round only warms up the JIT compiler.
  await timeRound();
  const rounds = [];
  for (let round = 0; round < BATCH_ROUNDS; round++) rounds.push(await timeRound());
  await Promise.all(replicas.map(({ stop }) => stop()));
  const one = sum(rounds.map((round) => round.one)) / 1000;
  const two = sum(rounds.map((round) => round.two)) / 1000;
  const each = rounds.map((round) => (round.one / round.two).toFixed(2)).join(", ");
  const total = `${one.toFixed(1)} s / ${two.toFixed(1)} s = ${(one / two).toFixed(2)}`;
  return `${BATCH_ROUNDS} batches of ${BATCH} jobs on one replica / on two: ${total}; singly ${each}`;
}

export async function takeOver(redisUrl: string): Promise<string> {
  let [runner, heir]: Replica[] = [await startReplica(redisUrl)];
  const { id } = await runner!.client.createJob({ instance: { stops: randomStops(2000, 1) }, limits: { timeMs: 6e5 } });
  const seconds = [];
  for (let round = 0; round < TAKE_OVERS; round++, runner = heir) {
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
