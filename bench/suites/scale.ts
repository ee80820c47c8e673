import { Random } from "../../src/solver/core/random.js";
import { median } from "../../src/study/analysis/statistics.js";
import { type CommonFlags, numbers, runBench, solvingCommand } from "../command.js";
import { markdownRow, markdownTable } from "../table.js";

const SIDE = 1_000_000;
/** The optimal tour of n random points in a square of area A approaches this constant times √(nA). */
const RANDOM_TOUR_CONSTANT = 0.7124;

function randomPoints(count: number, seed: number): Buffer {
  const random = new Random(seed);
  const lines = Array.from({ length: count }, (_, i) => `${i + 1} ${random.below(SIDE)} ${random.below(SIDE)}`);
  return Buffer.from(`DIMENSION: ${count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n${lines.join("\n")}\nEOF\n`);
}

const command = solvingCommand("scale", "Times the set-up on random points, and reads the memory that a job takes.")
  .option("--stops <count,...>", "sizes, rising", numbers, [100_000, 1_000_000])
  .option("--time-ms <ms>", "the limit of the job whose tour and memory are shown", Number, 30_000);

await runBench(command, async (client) => {
  const { stops, seeds, timeMs } = command.opts<CommonFlags & { stops: number[]; timeMs: number }>();
  console.log(markdownTable(["Stops", "First tour, ms", "Set-up, ms", `Excess at ${timeMs / 1000} s`, "Peak MB"], []));
  for (const count of stops) {
    const firstTourMs = [];
    const setUpMs = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const file = randomPoints(count, seed);
      firstTourMs.push(await client.firstTourMs(file, "auto"));
      // The second tour built is the greedy one, which ends the set-up.
      setUpMs.push((await client.solve(file, { evaluations: 2 })).job.effort!.elapsedMs);
    }
    const { job } = await client.solve(randomPoints(count, 1), { timeMs, seed: 1 });
    const excess = 100 * (job.tour!.cost / (RANDOM_TOUR_CONSTANT * SIDE * Math.sqrt(count)) - 1);
    const times = [Math.max(...firstTourMs), median(setUpMs)].map(Math.round);
    console.log(markdownRow([count, ...times, `${excess.toFixed(2)}%`, Math.ceil(await client.peakMemoryMb())]));
  }
});
