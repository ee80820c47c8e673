import { mean } from "../../src/study/analysis/statistics.js";
import { type CommonFlags, runBench, solvingCommand } from "../command.js";
import { fileOf, loadInstance, percentAbove } from "../instances.js";
import { markdownRow, markdownTable } from "../table.js";

const RUNS = [
  { threads: 1, timeMs: 10_000 },
  { threads: 2, timeMs: 6000 },
];

const command = solvingCommand("threads", "Compares one thread at 10 s with two at 6 s.").argument(
  "[instances...]",
  "names of instances",
  ["rl5915", "pla7397", "usa13509", "d18512", "pla85900"],
);

await runBench(command, async (client) => {
  const { data, seeds } = command.opts<CommonFlags>();
  console.log(markdownTable(["Instance", ...RUNS.map(({ threads, timeMs }) => `${threads} × ${timeMs / 1000} s`)], []));
  for (const name of command.processedArgs[0]) {
    const instance = loadInstance(data, name);
    const percents = RUNS.map((): number[] => []);
    for (let seed = 1; seed <= seeds; seed++) {
      for (const [i, limits] of RUNS.entries()) {
        const { job } = await client.solve(fileOf(instance, seed), { ...limits, seed });
        percents[i]!.push(percentAbove(instance.best, job.tour!.cost));
      }
    }
    console.log(markdownRow([name, ...percents.map((ofRun) => `${mean(ofRun).toFixed(3)}%`)]));
  }
});
