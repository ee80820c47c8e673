import { mean } from "../../src/study/analysis/statistics.js";
import { readSetups } from "../../src/study/setups.js";
import { shuffle } from "../../src/study/shuffle.js";
import type { TimedClient } from "../client.js";
import { type CommonFlags, numbers, runBench, solvingCommand } from "../command.js";
import { type KnownInstance, loadInstance, percentAbove } from "../instances.js";
import { markdownRow, markdownTable } from "../table.js";

const INSTANCES = "monaco100 krems250 campo1000 ftv170 pr1002 fl1577 pr2392 fnl4461 usa13509 pla85900".split(" ");
/** A reply may come this much after its time limit. */
const allowedLateMs = (timeMs: number) => 0.05 * timeMs + 50;
const CANCEL_AFTER_MS = 500;

interface Flags extends CommonFlags {
  readonly algorithms: string[];
  readonly times: number[];
}

const printRow = (cells: (string | number)[]) => console.log(markdownRow(cells));

async function measure(client: TimedClient, instance: KnownInstance, algorithm: string, { times, seeds }: Flags) {
  const budgets = times.map((timeMs) => ({ timeMs, excess: [] as number[], lateMs: [] as number[] }));
  const firstTourMs: number[] = [];
  const cancelMs: number[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const shuffled = shuffle(instance.problem, seed);
    const file = Buffer.from(shuffled.instance.file!);
    for (const { timeMs, excess, lateMs } of budgets) {
      const { job, ms } = await client.solve(file, { algorithm, timeMs, seed });
      const { cost, violations } = shuffled.price(job.tour!.order);
      if (violations.length > 0) throw new Error(`${instance.name}: ${violations[0]!.message}`);
      if (cost !== job.tour!.cost) throw new Error(`${instance.name}: a tour of ${cost} claims ${job.tour!.cost}`);
      excess.push(percentAbove(instance.best, cost));
      lateMs.push(ms - timeMs);
    }
    firstTourMs.push(await client.firstTourMs(file, algorithm));
    cancelMs.push(await client.cancelMs(file, algorithm, CANCEL_AFTER_MS));
  }
  return { budgets, firstTourMs, cancelMs };
}

async function run(client: TimedClient, instances: KnownInstance[], flags: Flags): Promise<void> {
  const seconds = flags.times.map((timeMs) => `${timeMs / 1000} s`);
  console.log(`Excess over the best known is the mean of ${flags.seeds} seeds; times in ms are their worst.\n`);
  const headings = [
    "Instance",
    "Stops",
    "Algorithm",
    ...seconds,
    "First tour",
    `Late at ${seconds.join(", ")}`,
    "Cancel",
  ];
  console.log(markdownTable(headings, []));
  let overdue = 0;
  const rows = instances.flatMap((instance) =>
    readSetups(flags.algorithms).map((algorithm) => ({ instance, algorithm })),
  );
  for (const { instance, algorithm } of rows) {
    const { budgets, firstTourMs, cancelMs } = await measure(client, instance, algorithm, flags);
    const worst = (times: number[]) => Math.ceil(Math.max(...times));
    overdue += budgets.flatMap(({ timeMs, lateMs }) => lateMs.filter((ms) => ms > allowedLateMs(timeMs))).length;
    printRow([
      instance.name,
      instance.problem.size,
      algorithm,
      ...budgets.map(({ excess }) => `${mean(excess).toFixed(2).replace("-0.00", "0.00")}%`),
      worst(firstTourMs),
      budgets.map(({ lateMs }) => worst(lateMs)).join(", "),
      worst(cancelMs),
    ]);
  }
  const replies = rows.length * flags.seeds * flags.times.length;
  console.log(`\nReplies later than 5% + 50 ms past their limit: ${overdue} of ${replies}`);
  console.log(`Peak memory of the service: ${Math.ceil(await client.peakMemoryMb())} MB`);
}

const command = solvingCommand(
  "quality",
  "Sends shuffled instances to a service, and prints how good and punctual its tours are.",
)
  .argument("[instances...]", "names of instances", INSTANCES)
  .option("--algorithms <names...>", "algorithms to run, written as for roundsman experiment --setups", ["auto"])
  .option("--times <ms,...>", "time limits", numbers, [100, 1000, 10_000]);

await runBench(command, (client) => {
  const flags = command.opts<Flags>();
  const names: string[] = command.processedArgs[0];
  const instances = names.map((name) => loadInstance(flags.data, name));
  return run(client, instances, flags);
});
