import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { shuffle } from "../../../src/study/shuffle.js";
import type { TimedClient } from "../../client.js";
import { type CommonFlags, numbers, runBench, solvingCommand } from "../../command.js";
import { loadInstance, percentAbove } from "../../instances.js";
import { auto } from "./auto.js";
import type { Entrant } from "./entrant.js";
import { FAMILIES } from "./families.js";
import { plot } from "./plot.js";
import { linkern, lkh, vroom } from "./programs.js";
import { type Result, readResults, where, writeResults } from "./results.js";
import { duelTable, fullTable } from "./tables.js";

interface Flags extends CommonFlags {
  readonly lkh?: string;
  readonly linkern?: string;
  readonly vroom?: string;
  readonly times: number[];
  readonly quick?: true;
  readonly resume?: true;
  readonly out: string;
}

const QUICK = { times: [100, 1000, 3000], seeds: 1 };

function entrantsOf(client: TimedClient, flags: Flags, folder: string): Entrant[] {
  return [
    auto(client),
    ...(flags.lkh ? [lkh(flags.lkh, "POPMUSIC", folder), lkh(flags.lkh, "QUADRANT", folder)] : []),
    ...(flags.linkern ? [linkern(flags.linkern, folder)] : []),
    ...(flags.vroom ? [vroom(flags.vroom, folder)] : []),
  ];
}

function lineUp(only: string[], { data, quick }: Flags) {
  const all = FAMILIES.flatMap(({ name: family, tuned, heldOut }) =>
    [...tuned, ...(quick ? [] : heldOut)].map((name) => ({ family, name, isHeldOut: heldOut.includes(name) })),
  );
  const named = only.map((name) => all.find((known) => known.name === name) ?? { family: name, name, isHeldOut: true });
  return (only.length > 0 ? named : all).map((entry) => ({ ...entry, ...loadInstance(data, entry.name) }));
}

async function race(entrants: Entrant[], only: string[], flags: Flags): Promise<Result[]> {
  const { times: budgets, seeds } = flags.quick ? QUICK : flags;
  const instances = lineUp(only, flags);
  const file = join(flags.out, "peers.csv");
  const results = flags.resume ? readResults(file) : [];
  mkdirSync(flags.out, { recursive: true });
  for (let seed = 1; seed <= seeds; seed++) {
    for (const { family, name: instance, isHeldOut, problem, best } of instances) {
      const heat = { problem, shuffled: shuffle(problem, seed), seed, best, budgets };
      for (const { name: entrant, run } of entrants) {
        if (where(results, { instance, seed, entrant }).length > 0) continue;
        const finds = (await run(heat)) ?? [];
        const percents = finds.map((find) => find && percentAbove(best, find.cost));
        finds.forEach((find, i) => {
          const reached = { budgetMs: budgets[i]!, percent: percents[i], foundMs: find && Math.round(find.ms) };
          results.push({ family, instance, isHeldOut, entrant, seed, ...reached });
        });
        console.error([seed, instance, entrant, ...percents.map((percent) => percent?.toFixed(3) ?? "-")].join("\t"));
      }
      writeResults(file, results);
    }
  }
  return results;
}

async function publish(results: Result[], out: string): Promise<void> {
  console.log(`Mean excess over the best known, in percent:\n\n${fullTable(results)}`);
  const parts = { "All instances": {}, "Tuned on": { isHeldOut: false }, "Held out": { isHeldOut: true } };
  for (const [title, wanted] of Object.entries(parts)) {
    const part = where(results, wanted);
    if (part.some(({ entrant }) => entrant !== "auto"))
      console.log(`\n${title}, auto / best peer:\n\n${duelTable(part)}`);
  }
  writeFileSync(join(out, "peers.svg"), await plot(results));
}

const command = solvingCommand("peers", "Runs auto beside other solvers, one at a time, and compares their tours.")
  .argument("[instances...]", "names of instances; by default those of the five families")
  .option("--lkh <executable>", "LKH-3")
  .option("--linkern <executable>", "Concorde's linkern")
  .option("--vroom <executable>", "VROOM")
  .option("--times <ms,...>", "budgets, rising", numbers, [100, 1000, 10_000, 30_000])
  .option("--quick", "for tuning: one seed, up to 3 s, and no held-out instance")
  .option("--resume", "keep the runs that peers.csv has, and add the others")
  .option("--out <folder>", "for peers.csv and peers.svg", "bench-results");

await runBench(command, async (client) => {
  const flags = command.opts<Flags>();
  const folder = mkdtempSync(join(tmpdir(), "roundsman-peers-"));
  try {
    await publish(await race(entrantsOf(client, flags, folder), command.args, flags), flags.out);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
