import { mean } from "../../src/study/analysis/statistics.js";
import { type CommonFlags, runBench, solvingCommand } from "../command.js";
import { fileOf, loadInstance, percentAbove } from "../instances.js";
import { markdownRow, markdownTable } from "../table.js";

const INSTANCES = "monaco25 krems50 monaco100 krems250 campo1000 kroA200 pr1002 fnl4461 pla85900".split(" ");

const command = solvingCommand("unlimited", "Times requests that set no limit.").argument(
  "[instances...]",
  "names of instances",
  INSTANCES,
);

await runBench(command, async (client) => {
  const { data, seeds } = command.opts<CommonFlags>();
  console.log(markdownTable(["Instance", "Excess", "Mean ms", "Longest ms", "Proven"], []));
  for (const name of command.processedArgs[0]) {
    const instance = loadInstance(data, name);
    const runs = [];
    for (let seed = 1; seed <= seeds; seed++) runs.push(await client.solve(fileOf(instance, seed), { seed }));
    const excess = mean(runs.map(({ job }) => percentAbove(instance.best, job.tour!.cost)));
    const times = runs.map(({ ms }) => ms);
    const proven = runs.filter(({ job }) => job.stopReason === "OPTIMAL").length;
    const timing = [mean(times), Math.max(...times)].map(Math.round);
    console.log(markdownRow([name, `${excess.toFixed(3)}%`, ...timing, `${proven} of ${seeds}`]));
  }
});
