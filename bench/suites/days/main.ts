import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mean } from "../../../src/study/analysis/statistics.js";
import type { TimedClient } from "../../client.js";
import { type CommonFlags, numbers, runBench, solvingCommand } from "../../command.js";
import { percentAbove } from "../../instances.js";
import { markdownTable } from "../../table.js";
import { bodyOf, type Day, objectiveOf } from "./day.js";
import { auto, type Entrant, pyvrp, vroom } from "./entrants.js";
import { KINDS, makeDay } from "./kinds.js";

interface Flags extends CommonFlags {
  readonly times: number[];
  readonly sizes: number[];
  readonly vroom?: string;
  readonly python?: string;
}

/** Each size is drawn from the smallest of these road tables that has more stops. */
const TABLES = [
  ["monaco100", 100],
  ["krems250", 250],
  ["campo1000", 1000],
] as const;
/** The excess that stands for no feasible route, and the most that any route counts as. */
const NO_ROUTE_PERCENT = 25;

/** One day. Excesses are over the best route that any entrant found for it. */
interface Result {
  readonly kind: string;
  readonly size: number;
  /** By entrant, then by budget. */
  readonly excesses: number[][];
  readonly unlimited: { excess: number; ms: number };
}

async function race(client: TimedClient, entrants: Entrant[], day: Day, seed: number, { times }: Flags) {
  const objectives: number[][] = [];
  for (const entrant of entrants) objectives.push(await entrant.run(day, times, seed));
  const { job, ms } = await client.solve(bodyOf(day, { seed }), {});
  const unlimited = objectiveOf(day, job.tour!.order.slice(1));
  const best = Math.min(unlimited, ...objectives.flat());
  const excessOf = (objective: number) => Math.min(NO_ROUTE_PERCENT, percentAbove(best, objective));
  return { excesses: objectives.map((row) => row.map(excessOf)), unlimited: { excess: excessOf(unlimited), ms } };
}

function rowOf(label: string | number, results: readonly Result[]): (string | number)[] {
  const [first] = results;
  const cells = first!.excesses[0]!.map((_, budget) =>
    first!.excesses.map((_, entrant) => mean(results.map(({ excesses }) => excesses[entrant]![budget]!)).toFixed(2)),
  );
  const excess = mean(results.map(({ unlimited }) => unlimited.excess));
  const ms = Math.max(...results.map(({ unlimited }) => unlimited.ms));
  return [label, ...cells.map((cell) => cell.join(" / ")), `${excess.toFixed(2)} in ${(ms / 1000).toFixed(1)} s`];
}

const command = solvingCommand("days", "Solves one driver's day on road tables, beside PyVRP and VROOM.")
  .argument("[kinds...]", "kinds of day", Object.keys(KINDS))
  .option("--times <list>", "time limits in milliseconds", numbers, [100, 1000, 10_000])
  .option("--sizes <list>", "counts of stops besides the depot", numbers, [60, 100, 200, 500])
  .option("--vroom <file>", "VROOM's executable")
  .option("--python <file>", "a Python that has PyVRP");

await runBench(command, async (client) => {
  const flags = command.opts<Flags>();
  const kinds: (keyof typeof KINDS)[] = command.processedArgs[0];
  const folder = mkdtempSync(join(tmpdir(), "roundsman-days-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const entrants = [
    auto(client),
    ...(flags.python ? [pyvrp(flags.python, folder)] : []),
    ...(flags.vroom ? [vroom(flags.vroom, folder)] : []),
  ];
  const results: Result[] = [];
  for (let seed = 1; seed <= flags.seeds; seed++) {
    for (const kind of kinds) {
      for (const size of flags.sizes) {
        const [table] = TABLES.find(([, stops]) => stops > size) ?? TABLES.at(-1)!;
        const day = makeDay(flags.data, table, size, kind, seed);
        results.push({ kind, size, ...(await race(client, entrants, day, seed, flags)) });
        console.error(rowOf(`${kind}, ${size} stops, seed ${seed}`, results.slice(-1)).join("   "));
      }
    }
  }
  const headings = [...flags.times.map((ms) => `${ms / 1000} s`), "No limit"];
  const tableBy = (key: "kind" | "size", values: readonly (string | number)[]) =>
    markdownTable(
      [key === "kind" ? "Kind" : "Stops", ...headings],
      values.map((value) =>
        rowOf(
          value,
          results.filter((result) => result[key] === value),
        ),
      ),
    );
  console.log(`Mean excess of ${entrants.map(({ name }) => name).join(" / ")}, in percent\n`);
  console.log(`${tableBy("kind", kinds)}\n\n${tableBy("size", flags.sizes)}`);
});
