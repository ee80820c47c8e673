import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { RoundsmanClient } from "../../../src/client/client.js";
import { benchCommand, runCommand } from "../../command.js";
import { MovableRedis } from "../../failover.js";
import { startService } from "../../service.js";
import { markdownRow, markdownTable } from "../../table.js";
import { FAULTS } from "./faults.js";
import { insist, Witness } from "./witness.js";

interface Flags {
  readonly jobs: number;
  readonly kills: number;
  readonly others: number;
  readonly timeMs: number;
  readonly deadlineS: number;
}

const LONGEST_WAIT_MS = 3000;

type FaultName = keyof typeof FAULTS;

const HEADINGS: Record<FaultName, string> = {
  kill: "Kills",
  pause: "Pauses",
  fill: "Full stores",
  restartRedis: "Redis restarts",
  failOver: "Failovers",
};

const isEnding = (line: string) => line.includes('"msg":"job ended"');

/** Each kind of fault, spread evenly over the run. */
function planFaults(counts: Record<FaultName, number>): { name: FaultName; nth: number }[] {
  const plan = (Object.entries(counts) as [FaultName, number][]).flatMap(([name, count]) =>
    Array.from({ length: count }, (_, i) => ({ name, nth: i + 1, at: (i + 0.5) / count })),
  );
  return plan.sort((one, other) => one.at - other.at);
}

async function withstand(redis: MovableRedis | undefined, { jobs, kills, others, timeMs }: Flags): Promise<number[]> {
  const flags = ["--workers", "2", ...(redis ? ["--redis-url", redis.url] : [])];
  const replicas = await Promise.all(Array.from({ length: redis ? 2 : 1 }, () => startService(flags, isEnding)));
  const anyReplica = () => replicas[randomInt(replicas.length)]!;
  const witnesses = Array.from({ length: jobs }, (_, i) => new Witness(i + 1, () => anyReplica().client));
  const ofRedis = redis === undefined ? 0 : others;
  const counts = { kill: kills, pause: others, fill: others, restartRedis: ofRedis, failOver: ofRedis };
  const plan = planFaults(counts);
  const following: Promise<void>[] = [];
  try {
    for (const [index, { name, nth }] of plan.entries()) {
      // The fault may come while this round's jobs are still being sent, so that it also hits their creation.
      const round = witnesses.slice(following.length, Math.round(((index + 1) * jobs) / plan.length));
      const spanMs = (round.length * timeMs) / 4;
      following.push(...round.map((witness) => follow(witness, Math.random() * spanMs, timeMs)));
      await sleep(Math.random() * spanMs);
      await untilOneImproves(witnesses);
      await FAULTS[name](anyReplica(), redis, nth);
    }
    await Promise.all(following);
    for (const witness of witnesses) await witness.lookAgain();
    const listed = await listAll(anyReplica().client);
    if (listed !== jobs) throw new Error(`${jobs} jobs were acknowledged, but ${listed} are stored`);
    const endings = replicas.flatMap(({ process }) => process.lines).map((line) => JSON.parse(line).jobId);
    if (new Set(endings).size < endings.length) throw new Error("a job was ended twice");
    return [jobs, ...Object.values(counts), witnesses.filter(({ wasCutOff }) => wasCutOff).length];
  } finally {
    await Promise.all(replicas.map(({ stop }) => stop()));
  }
}

/** A fault is the hardest test just after a watcher has seen a new tour, which must not be lost. */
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
  // The caller awaits it after the last fault. Until then, a failure must not count as an unhandled rejection.
  following.catch(() => {});
  return following;
}

async function listAll(client: RoundsmanClient, pageToken = ""): Promise<number> {
  const { jobs, nextPageToken } = await insist(() => client.listJobs({ pageToken }));
  return jobs.length + (nextPageToken === "" ? 0 : await listAll(client, nextPageToken));
}

const command = benchCommand(
  "faults",
  "Kills, pauses and fills the service under stored jobs, and fails unless each job ends once and never gets worse.",
)
  .argument("[backends...]", "embedded, redis", ["embedded", "redis"])
  .option("--jobs <count>", "jobs on each backend", Number, 500)
  .option("--kills <count>", "how many times a replica is killed with SIGKILL", Number, 20)
  .option("--others <count>", "how many times each other fault comes", Number, 4)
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
    markdownTable(["Backend", "Jobs that ended once", ...Object.values(HEADINGS), "Cut off while running"], []),
  );
  for (const backend of command.processedArgs[0] as string[]) {
    if (backend !== "embedded" && backend !== "redis") throw new Error(`there is no backend ${backend}`);
    const redis = backend === "redis" ? await MovableRedis.start() : undefined;
    console.log(markdownRow([backend, ...(await withstand(redis, flags).finally(() => redis?.stop()))]));
  }
});
