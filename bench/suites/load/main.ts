import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Option } from "commander";
import { wholeNumber } from "../../../src/cli/setting-kinds.js";
import { benchCommand, runCommand } from "../../command.js";
import { addressesOf, buildImage, startReplicas } from "../../containers.js";
import { percentile, residentMb } from "../../readings.js";
import { markdownTable } from "../../table.js";
import { callersOf, type Target } from "./callers.js";
import { MIXES, type Outcome, Traffic } from "./traffic.js";

interface Flags {
  readonly url?: string;
  readonly grpc?: string;
  readonly replicas: number;
  readonly mix: string;
  readonly rate: number;
  readonly overload?: number;
  readonly seconds: number;
}

const WARM_UP = { open: 64, seconds: 5 };
const CAPACITY_SECONDS = 10;
const MEMORY_LOOKS = 12;
/** How long to wait for the requests that are still open when sending ends. */
const LAST_ANSWER_MS = 180_000;

async function load(targets: Target[], key: string | undefined, flags: Flags): Promise<void> {
  const { overload, seconds } = flags;
  const traffic = new Traffic(
    targets.flatMap((target) => callersOf(target, key)),
    MIXES[flags.mix]!,
  );
  await traffic.capacity(WARM_UP.open, WARM_UP.seconds);
  let { rate } = flags;
  if (overload !== undefined) {
    const capacity = await traffic.capacity(WARM_UP.open, CAPACITY_SECONDS);
    console.log(`Capacity: ${capacity.toFixed(0)} tours a second`);
    rate = overload * capacity;
  }
  const endsAt = performance.now() + 1000 * seconds;
  const [open, memory] = await Promise.all([traffic.atRate(rate, seconds), memoryOver(targets, seconds)]);
  const outcomes = await Promise.race([Promise.all(open), sleep(LAST_ANSWER_MS)]);
  if (outcomes === undefined) throw new Error(`requests were still open ${LAST_ANSWER_MS / 1000} s after the last`);

  const inTime = outcomes.filter(({ result, endedAt }) => result === "tour" && endedAt <= endsAt).length;
  console.log(
    `${outcomes.length} requests at ${rate.toFixed(0)} a second; ${(inTime / seconds).toFixed(0)} tours a second\n`,
  );
  console.log(`${tableOf(outcomes)}\n\nResident MB, evenly over the run: ${memory.join(", ")}`);
  const causes = new Set(outcomes.flatMap(({ result, cause }) => (result === "error" ? [cause] : [])));
  if (causes.size > 0) throw new Error([...causes].slice(0, 5).join("; "));
}

async function memoryOver(targets: Target[], seconds: number): Promise<number[]> {
  const look = async (number: number) => {
    await sleep((1000 * seconds * number) / MEMORY_LOOKS);
    const each = await Promise.all(targets.map(({ url }) => residentMb(url)));
    return Math.round(each.reduce((sum, mb) => sum + mb));
  };
  return Promise.all(Array.from({ length: MEMORY_LOOKS + 1 }, (_, number) => look(number)));
}

function tableOf(outcomes: Outcome[]): string {
  const rows = [...new Set(outcomes.map(({ way }) => way))].sort().map((way) => {
    const ending = (wanted: Outcome["result"]) => outcomes.filter((one) => one.way === way && one.result === wanted);
    const times = ending("tour").map(({ ms }) => ms);
    const spread = [0.5, 0.95, 0.99].map((share) => percentile(times, share).toFixed(0));
    return [way, times.length, ...spread, ending("refusal").length, ending("error").length];
  });
  return markdownTable(["Way", "Right tours", "p50 ms", "p95 ms", "p99 ms", "Refusals", "Errors"], rows);
}

const command = benchCommand(
  "load",
  "Sends requests at a set rate, checks every tour, and fails on anything but a right tour or a 429.",
)
  .option("--url <url>", "a service of your own, with its key in ROUNDSMAN_API_KEY; else containers are started")
  .option("--grpc <address>", "its gRPC address; without one, only REST is used")
  .option("--replicas <count>", "containers to start; more than one share a Redis", wholeNumber(1, 16), 1)
  .addOption(new Option("--mix <name>", "small is 25-stop Solves of 2 ms").choices(Object.keys(MIXES)).default("mixed"))
  .option("--rate <count>", "requests a second", wholeNumber(1, 10_000), 30)
  .option("--overload <times>", "measure the capacity, and send this many times as much", wholeNumber(1, 10))
  .option("--seconds <count>", "how long to send requests", wholeNumber(1, 3600), 60);

await runCommand(command, async () => {
  const flags = command.opts<Flags>();
  if (flags.url !== undefined) {
    await load([{ url: flags.url, grpcAddress: flags.grpc }], process.env.ROUNDSMAN_API_KEY, flags);
  } else {
    await buildImage();
    const key = randomUUID();
    const { replicas, stop } = await startReplicas(flags.replicas, { ROUNDSMAN_API_KEYS: `load:${key}` });
    await load(replicas.map(addressesOf), key, flags).finally(stop);
  }
  // Open connections would keep the process alive.
  process.exit(0);
});
