import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { RoundsmanClient } from "../../../src/client/client.js";
import { benchCommand, runCommand } from "../../command.js";
import { type Server, startRedis, startService } from "../../service.js";
import { markdownRow, markdownTable } from "../../table.js";
import { insist, Witness } from "./witness.js";

interface Flags {
  readonly jobs: number;
  readonly kills: number;
  readonly timeMs: number;
  readonly deadlineS: number;
}

const KILLS_PER_REDIS_RESTART = 5;
const REDIS_DOWN_MS = 1000;
const LONGEST_WAIT_MS = 3000;

const isEnding = (line: string) => line.includes('"msg":"job ended"');

async function withstand(redis: Server | undefined, { jobs, kills, timeMs }: Flags): Promise<(string | number)[]> {
  const flags = ["--workers", "1", ...(redis ? ["--redis-url", redis.url] : [])];
  const replicas = await Promise.all(Array.from({ length: redis ? 2 : 1 }, () => startService(flags, isEnding)));
  const anyReplica = () => replicas[randomInt(replicas.length)]!;
  const witnesses = Array.from({ length: jobs }, (_, i) => new Witness(i + 1, () => anyReplica().client));
  let redisRestarts = 0;
  const following: Promise<void>[] = [];
  const strike = async () => {
    for (let kill = 1; kill <= kills; kill++) {
      // The kill may come while this round's jobs are still being sent, so that it also hits their creation.
      const round = witnesses.slice(following.length, Math.round((kill * jobs) / kills));
      const spanMs = (round.length * timeMs) / 2;
      following.push(...round.map((witness) => follow(witness, Math.random() * spanMs, timeMs)));
      await sleep(Math.random() * spanMs);
      await untilOneImproves(witnesses);
      const { process: victim } = anyReplica();
      await victim.stop();
      const restartsRedis = redis !== undefined && (kill % KILLS_PER_REDIS_RESTART === 0 || kill === kills);
      if (restartsRedis) {
        await redis.process.stop();
        await sleep(REDIS_DOWN_MS);
        await redis.process.start();
        redisRestarts++;
      }
      await victim.start();
    }
  };
  try {
    await strike();
    await Promise.all(following);
    for (const witness of witnesses) await witness.lookAgain();
    const listed = await listAll(anyReplica().client);
    if (listed !== jobs) throw new Error(`${jobs} jobs were acknowledged, but ${listed} are stored`);
    const endings = replicas.flatMap(({ process }) => process.lines).map((line) => JSON.parse(line).jobId);
    if (new Set(endings).size < endings.length) throw new Error("a job was ended twice");
    return [jobs, kills, redisRestarts, witnesses.filter(({ wasCutOff }) => wasCutOff).length];
  } finally {
    await Promise.all(replicas.map(({ stop }) => stop()));
  }
}

/** A kill is the hardest test just after a watcher has seen a new tour, which the restart must not lose. */
async function untilOneImproves(witnesses: readonly Witness[]): Promise<void> {
  const since = performance.now();
  const isOver = () =>
    performance.now() - since > LONGEST_WAIT_MS || witnesses.some(({ sawTourAt }) => sawTourAt > since);
  while (!isOver()) await sleep(5);
}

function follow(witness: Witness, afterMs: number, timeMs: number): Promise<void> {
  const following = sleep(afterMs)
    .then(() => witness.submit(timeMs))
    .then(() => witness.watch());
  // The caller awaits it after the last kill. Until then, a failure must not count as an unhandled rejection.
  following.catch(() => {});
  return following;
}

async function listAll(client: RoundsmanClient, pageToken = ""): Promise<number> {
  const { jobs, nextPageToken } = await insist(() => client.listJobs({ pageToken }));
  return jobs.length + (nextPageToken === "" ? 0 : await listAll(client, nextPageToken));
}

const command = benchCommand(
  "faults",
  "Kills replicas and Redis under stored jobs, and fails unless each job ends once and never gets worse.",
)
  .argument("[backends...]", "embedded, redis", ["embedded", "redis"])
  .option("--jobs <count>", "jobs on each backend", Number, 500)
  .option("--kills <count>", "how many times a replica is killed with SIGKILL", Number, 20)
  .option("--time-ms <ms>", "the limit of each job", Number, 100)
  .option("--deadline-s <seconds>", "fail if jobs are still unfinished after this long", Number, 1200);

await runCommand(command, async () => {
  const flags = command.opts<Flags>();
  const giveUp = () => {
    console.error(`bench: jobs were still unfinished after ${flags.deadlineS} s`);
    process.exit(1);
  };
  setTimeout(giveUp, 1000 * flags.deadlineS).unref();
  console.log(
    markdownTable(["Backend", "Jobs that ended once", "Kills", "Redis restarts", "Cut off while running"], []),
  );
  for (const backend of command.processedArgs[0] as string[]) {
    if (backend !== "embedded" && backend !== "redis") throw new Error(`there is no backend ${backend}`);
    const redis = backend === "redis" ? await startRedis() : undefined;
    console.log(markdownRow([backend, ...(await withstand(redis, flags).finally(redis?.stop))]));
  }
});
