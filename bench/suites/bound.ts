import pMap from "p-map";
import { legCostOf } from "../../src/problem/costs.js";
import { identityOrder } from "../../src/solver/core/orders.js";
import { Random } from "../../src/solver/core/random.js";
import { mean, median } from "../../src/study/analysis/statistics.js";
import type { TimedClient } from "../client.js";
import { type CommonFlags, runBench, solvingCommand } from "../command.js";
import { fileOf, type KnownInstance, loadInstance, namesIn, percentAbove } from "../instances.js";
import { markdownTable } from "../table.js";

const SAMPLE_STOPS = 25;

interface Flags extends CommonFlags {
  readonly timeMs: number;
  readonly atOnce: number;
}

function groupOf({ problem }: KnownInstance): string {
  return problem.directed ? "Asymmetric" : problem.size <= 2500 ? "Symmetric, up to 2,500" : "Symmetric, larger";
}

async function boundEach(client: TimedClient, names: string[], { data, timeMs, atOnce }: Flags): Promise<void> {
  const measure = async (name: string) => {
    const instance = loadInstance(data, name);
    const { job } = await client.solve(fileOf(instance, 1), { timeMs, seed: 1, bound: true });
    const below = -percentAbove(instance.best, job.lowerBound ?? 0);
    if (below < 0) throw new Error(`${name}: the bound ${job.lowerBound} is above the best known, ${instance.best}`);
    console.error([name, below.toFixed(3), job.stopReason, Math.round(job.effort!.elapsedMs)].join("\t"));
    return { name, group: groupOf(instance), below, isProven: job.stopReason === "OPTIMAL" };
  };
  const results = await pMap(names, measure, { concurrency: atOnce });
  const rows = [...new Set(results.map(({ group }) => group))].map((name) => {
    const group = results.filter(({ group }) => group === name).sort((a, b) => b.below - a.below);
    const widest = `${group[0]!.below.toFixed(2)}% (${group[0]!.name})`;
    const proven = group.filter(({ isProven }) => isProven).length;
    return [name, group.length, proven, `${mean(group.map(({ below }) => below)).toFixed(2)}%`, widest];
  });
  console.log(markdownTable(["Instances", "Count", "Proven", "Mean below the best", "Widest"], rows));
}

/** The data has only one small road matrix, so more are sampled from each road instance. */
async function proveSamples(client: TimedClient, { data, seeds }: Flags): Promise<void> {
  const times: number[] = [];
  let proven = 0;
  for (const name of namesIn(data, "roads")) {
    const { costs } = loadInstance(data, name).problem;
    const cost = legCostOf(costs);
    for (let seed = 1; seed <= 10 * seeds; seed++) {
      const stops = identityOrder(costs.size);
      new Random(seed).shuffle(stops);
      const sample = [...stops.subarray(0, SAMPLE_STOPS)];
      const durations = sample.map((from) => sample.map((to) => cost(from, to)));
      const { job, ms } = await client.solve(Buffer.from(JSON.stringify({ durations })), { seed });
      times.push(ms);
      if (job.stopReason === "OPTIMAL") proven++;
    }
  }
  const spread = `median ${median(times).toFixed(0)} ms, longest ${Math.max(...times).toFixed(0)} ms`;
  console.log(`Road tables of ${SAMPLE_STOPS} stops with no limit: ${proven} of ${times.length} proven; ${spread}\n`);
}

const command = solvingCommand("bound", "Compares the lower bound with the best known tour, and times small proofs.")
  .argument("[instances...]", "names of instances; by default all of tsplib and roads")
  .option("--time-ms <ms>", "the limit of each job", Number, 10_000)
  .option("--at-once <count>", "jobs at a time", Number, 1);

await runBench(command, async (client) => {
  const flags = command.opts<Flags>();
  await proveSamples(client, flags);
  const all = () => ["tsplib", "roads"].flatMap((folder) => namesIn(flags.data, folder));
  await boundEach(client, command.args.length > 0 ? command.args : all(), flags);
});
