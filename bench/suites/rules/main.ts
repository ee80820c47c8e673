import { join } from "node:path";
import { objectiveOf } from "../../../src/job-state.js";
import { mean } from "../../../src/study/analysis/statistics.js";
import { readOptima } from "../../../src/study/instances.js";
import type { TimedClient } from "../../client.js";
import { type CommonFlags, runBench, solvingCommand } from "../../command.js";
import { percentAbove } from "../../instances.js";
import { markdownTable } from "../../table.js";
import { generated, paired, type Recipe, type RuledInstance, scored, sequenced, windowed } from "./instances.js";
import { slackTable } from "./slack.js";

interface Flags extends CommonFlags {
  readonly timeMs: number;
  readonly bound?: true;
}

const SETS = {
  tsptw: windowed,
  sop: sequenced,
  "tsptw-cost": (data: string, name: string, seed: number) => windowed(data, name, seed, "tsptw-cost"),
  pdtsp: paired,
  oplib: scored,
};
/** The best known finish times are rounded to this. */
const PRECISION = 0.01;
const GENERATED_MS = 2000;
const RECIPES: readonly Recipe[] = [1, 500].flatMap((choices) => [
  { size: 500, choices, width: 2, isMixed: false },
  { size: 500, choices, width: 50, isMixed: false },
  { size: 500, choices, width: 10, isMixed: true },
  { size: 500, choices, width: 2, isMixed: true },
]);

const bodyOf = ({ instance, route }: RuledInstance, fields: object) =>
  Buffer.from(JSON.stringify({ instance, route, ...fields }));
const seedsUpTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

async function solveSet(client: TimedClient, set: keyof typeof SETS, seed: number, { data, timeMs, bound }: Flags) {
  const bests = readOptima(join(data, set, "best-known.csv"));
  const percents: number[] = [];
  const missed: string[] = [];
  for (const [name, best] of bests) {
    const made = SETS[set](data, name, seed);
    const { job } = await client.solve(bodyOf(made, { seed, bound, limits: { timeMs } }), {});
    if ((job.lowerBound ?? 0) > best + PRECISION)
      throw new Error(`${name}: the bound ${job.lowerBound} is above ${best}`);
    // A score that falls short by some amount counts as an objective that is over by as much.
    const reached = made.scoreOf ? 2 * best - made.scoreOf(job.tour!.order) : objectiveOf(job);
    const objective = job.state === "SUCCEEDED" ? reached : Infinity;
    if (objective < Infinity) percents.push(Math.max(0, percentAbove(best, objective - PRECISION / 2)));
    if (objective > best + PRECISION) missed.push(`${name} ${percentAbove(best, objective).toFixed(2)}%`);
  }
  const counts = [bests.size, percents.length, bests.size - missed.length];
  return [set, seed, ...counts, `${mean(percents).toFixed(3)}%`, missed.join(", ")];
}

async function solveRecipe(client: TimedClient, recipe: Recipe, seeds: number) {
  const times: number[] = [];
  const percents: number[] = [];
  for (const seed of seedsUpTo(seeds)) {
    const made = generated(recipe, seed);
    const { tours, sendingMs } = await client.stream(bodyOf(made, { seed, limits: { timeMs: GENERATED_MS } }), {});
    const first = tours.find(({ feasible }) => feasible);
    if (first === undefined) continue;
    times.push(sendingMs + first.foundAt!.elapsedMs);
    percents.push(percentAbove(made.knownCost, tours.at(-1)!.cost));
  }
  const route = recipe.choices === 1 ? "Random" : "Nearest neighbour";
  return [
    route,
    `${recipe.width}${recipe.isMixed ? ", mixed" : ""}`,
    `${times.length} of ${seeds}`,
    Math.max(...times).toFixed(0),
    `${mean(percents).toFixed(1)}%`,
  ];
}

const command = solvingCommand(
  "rules",
  "Solves instances with time windows, precedences, shipments and optional stops.",
)
  .argument("[sets...]", "published sets, generated or slack", [...Object.keys(SETS), "generated", "slack"])
  .option("--time-ms <ms>", "the limit of each job on a published instance", Number, 1000)
  .option("--bound", "ask for a bound too, and fail if it is above the best known");

await runBench(command, async (client) => {
  const flags = command.opts<Flags>();
  const rows = [];
  const wanted: string[] = command.processedArgs[0];
  for (const set of (Object.keys(SETS) as (keyof typeof SETS)[]).filter((name) => wanted.includes(name))) {
    for (const seed of seedsUpTo(flags.seeds)) rows.push(await solveSet(client, set, seed, flags));
  }
  const headings = ["Set", "Seed", "Instances", "Feasible", "At the best", "Mean excess", "Missed"];
  if (rows.length > 0) console.log(markdownTable(headings, rows));
  if (wanted.includes("slack")) console.log(`\n${await slackTable(client, seedsUpTo(flags.seeds))}`);
  if (!wanted.includes("generated")) return;
  const made = [];
  for (const recipe of RECIPES) made.push(await solveRecipe(client, recipe, flags.seeds));
  console.log(
    `\n${markdownTable(["Known route", "Windows, in legs", "Feasible", "Feasible by, ms", "Cost beside the known route"], made)}`,
  );
});
