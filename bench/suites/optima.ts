import pMap from "p-map";
import { type CommonFlags, runBench, solvingCommand } from "../command.js";
import { fileOf, loadInstance, namesIn, percentAbove } from "../instances.js";

const command = solvingCommand("optima", "Counts the symmetric TSPLIB instances that end at their optimum.")
  .option("--time-ms <ms>", "for each instance", Number, 60_000)
  .option("--at-once <count>", "jobs", Number, 1);

await runBench(command, async (client) => {
  const { data, timeMs, atOnce } = command.opts<CommonFlags & { timeMs: number; atOnce: number }>();
  const instances = namesIn(data, "tsplib")
    .map((name) => loadInstance(data, name))
    .filter(({ problem }) => !problem.directed && problem.fixedEdges.length === 0);
  const excesses = await pMap(
    instances,
    async (instance) => {
      const { job, ms } = await client.solve(fileOf(instance, 1), { timeMs, seed: 1, targetCost: instance.best });
      const excess = percentAbove(instance.best, job.tour!.cost);
      console.log(`${instance.name}: ${excess.toFixed(4)}% after ${Math.round(ms)} ms`);
      return excess;
    },
    { concurrency: atOnce },
  );
  console.log(`\n${excesses.filter((excess) => excess === 0).length} of ${instances.length} are at the optimum.`);
});
