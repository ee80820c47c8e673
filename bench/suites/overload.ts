import { setTimeout as sleep } from "node:timers/promises";
import { benchCommand, runCommand } from "../command.js";
import { percentile } from "../readings.js";
import { type Replica, startRedis, startService } from "../service.js";
import { markdownRow, markdownTable } from "../table.js";
import { callersOf } from "./load/callers.js";
import { type Mix, Traffic } from "./load/traffic.js";

interface Flags {
  readonly times: number;
  readonly seconds: number;
}

const SEARCH: Mix["sizes"] = [[200, 50]];
const CAPACITY = { open: 8, seconds: 5 };
const BURST = 20;

const CASES = {
  direct: { ways: ["solve", "solve", "stream"], hasRedis: false },
  embedded: { ways: ["poll"], hasRedis: false },
  redis: { ways: ["poll"], hasRedis: true },
} as const;

const isEnding = (line: string) => line.includes('"msg":"job ended"');

async function overload(replica: Replica, ways: Mix["ways"], { times, seconds }: Flags): Promise<(string | number)[]> {
  const callers = callersOf(replica, undefined);
  const direct = new Traffic(callers, { sizes: SEARCH, ways: ["solve"] });
  const served = (await direct.burst(BURST)).filter(({ result }) => result === "tour").length;
  const capacity = await direct.capacity(CAPACITY.open, CAPACITY.seconds);
  const isStored = ways.includes("poll");

  const endsAt = performance.now() + 1000 * seconds;
  const open = await new Traffic(callers, { sizes: SEARCH, ways }).atRate(times * capacity, seconds);
  await sleep(endsAt - performance.now());
  // A caller who polls learns of an end late, so stored jobs are counted in the log. Their backlog is not waited for.
  const endedInTime = replica.process.lines.length;
  const settled = await Promise.all(isStored ? open.map((outcome) => Promise.race([outcome, undefined])) : open);
  const outcomes = settled.filter((outcome) => outcome !== undefined);
  const failure = outcomes.find(({ result }) => result === "error");
  if (failure !== undefined) throw new Error(failure.cause);
  const tours = outcomes.filter(({ result }) => result === "tour");
  const rate = (isStored ? endedInTime : tours.filter(({ endedAt }) => endedAt <= endsAt).length) / seconds;
  const p95 =
    percentile(
      tours.map(({ ms }) => ms),
      0.95,
    ) / 1000;
  const share = `${((100 * rate) / capacity).toFixed(0)}%`;
  return [
    capacity.toFixed(1),
    rate.toFixed(1),
    share,
    p95.toFixed(2),
    tours.length,
    outcomes.length - tours.length,
    served,
  ];
}

const command = benchCommand("overload", "Offers more searches of 50 ms than a service with default settings can do.")
  .argument("[cases...]", "direct calls, or stored jobs in a backend", Object.keys(CASES))
  .option("--times <count>", "the load, as a multiple of the measured capacity", Number, 3)
  .option("--seconds <count>", "how long to send requests", Number, 60);

await runCommand(command, async () => {
  const headings = ["Capacity", "Tours a second", "Share", "p95, s", "Served", "429", `Served of a burst of ${BURST}`];
  console.log(markdownTable(["Calls", ...headings], []));
  for (const [name, { ways, hasRedis }] of Object.entries(CASES)) {
    if (!command.processedArgs[0].includes(name)) continue;
    const redis = hasRedis ? await startRedis() : undefined;
    const replica = await startService(redis ? ["--redis-url", redis.url] : [], isEnding);
    console.log(markdownRow([name, ...(await overload(replica, ways, command.opts<Flags>()))]));
    await replica.stop();
    await redis?.stop();
  }
  // Open connections would keep the process alive.
  process.exit(0);
});
