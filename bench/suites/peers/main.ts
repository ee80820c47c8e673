import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { shuffle } from "../../../src/study/shuffle.js";
import { TimedClient } from "../../client.js";
import { type CommonFlags, numbers, runBench, solvingCommand } from "../../command.js";
import { loadInstance, percentAbove } from "../../instances.js";
import { auto } from "./auto.js";
import type { Entrant, Find } from "./entrant.js";
import { FAMILIES } from "./families.js";
import { generatedInstance } from "./generated.js";
import { plot } from "./plot.js";
import { linkern, lkh, vroom } from "./programs.js";
import { AUTO, distinct, EARLIER, type Result, readResults, where, writeResults } from "./results.js";
import { bestPeerTable, earlierTable, everyPeerTable, noTourTable, reachTable } from "./tables.js";

interface Flags extends CommonFlags {
  readonly lkh?: string;
  readonly linkern?: string;
  readonly vroom?: string;
  readonly earlier?: string;
  readonly times: number[];
  readonly quick?: true;
  readonly resume?: true;
  readonly out: string;
}

const QUICK = { times: [100, 300, 1000], seeds: 1 };

function entrantsOf(client: TimedClient, flags: Flags, folder: string): Entrant[] {
  return [
    auto(AUTO, client),
    ...(flags.earlier ? [auto(EARLIER, new TimedClient(flags.earlier))] : []),
    ...(flags.lkh ? [lkh(flags.lkh, "POPMUSIC", folder), lkh(flags.lkh, "QUADRANT", folder)] : []),
    ...(flags.linkern ? [linkern(flags.linkern, folder)] : []),
    ...(flags.vroom ? [vroom(flags.vroom, folder)] : []),
  ];
}

function lineUp(only: string[], { data, quick }: Flags) {
  const all = FAMILIES.flatMap(({ name: family, tuned, heldOut, isOnGlobe = false }) =>
    [...tuned, ...(quick ? [] : heldOut)].map((name) => ({
      family,
      name,
      isOnGlobe,
      isHeldOut: heldOut.includes(name),
    })),
  );
  const named = only.map(
    (name) => all.find((known) => known.name === name) ?? { family: name, name, isOnGlobe: false, isHeldOut: true },
  );
  return (only.length > 0 ? named : all).map((entry) => ({
    ...entry,
    ...(generatedInstance(entry.name) ?? loadInstance(data, entry.name)),
  }));
}

function outcomeOf(finds: Find[], best: number) {
  const msWithin = (percent: number) => finds.find(({ cost }) => percentAbove(best, cost) <= percent)?.ms;
  const last = finds.at(-1);
  return { percent: last && percentAbove(best, last.cost), withinOneMs: msWithin(1), withinTenthMs: msWithin(0.1) };
}

async function race(entrants: Entrant[], only: string[], flags: Flags): Promise<Result[]> {
  const { times, seeds } = flags.quick ? QUICK : flags;
  const instances = lineUp(only, flags);
  const file = join(flags.out, "peers.csv");
  const results = flags.resume ? readResults(file) : [];
  mkdirSync(flags.out, { recursive: true });
  for (let seed = 1; seed <= seeds; seed++) {
    for (const { family, name: instance, isHeldOut, isOnGlobe, problem, best } of instances) {
      const heat = { problem, shuffled: shuffle(problem, seed), isOnGlobe, seed, best };
      for (const { name: entrant, run } of entrants) {
        const budgets = times.filter((budgetMs) => where(results, { instance, seed, entrant, budgetMs }).length === 0);
        if (budgets.length === 0) continue;
        const outcomes = (await run({ ...heat, budgets }))?.map((finds) => outcomeOf(finds, best)) ?? [];
        const who = { family, instance, isHeldOut, entrant, seed };
        results.push(...outcomes.map((outcome, i) => ({ ...who, budgetMs: budgets[i]!, ...outcome })));
        console.error(
          [seed, instance, entrant, ...outcomes.map(({ percent }) => percent?.toFixed(3) ?? "-")].join("\t"),
        );
      }
      writeResults(file, results);
    }
  }
  return results;
}

async function publish(results: Result[], out: string): Promise<void> {
  const print = (title: string, table: string) => console.log(`${title}:\n\n${table}\n`);
  print("Mean excess in percent, auto / each peer, where both have a tour", everyPeerTable(results));
  print("auto / the best peer", bestPeerTable(results));
  print("The same on held-out instances", bestPeerTable(where(results, { isHeldOut: true })));
  if (distinct(results, "entrant").includes(EARLIER)) print("auto / earlier auto", earlierTable(results));
  print("Runs with no tour yet", noTourTable(results));
  for (const budgetMs of distinct(results, "budgetMs").filter((ms) => ms >= 1000)) {
    print(`Median time in runs of ${budgetMs} ms, auto / the quickest peer`, reachTable(results, budgetMs));
  }
  writeFileSync(join(out, "peers.svg"), await plot(results));
}

const command = solvingCommand("peers", "Runs auto beside other solvers, one at a time, and compares their tours.")
  .argument("[instances...]", "names of instances; by default those of all families")
  .option("--lkh <executable>", "LKH-3")
  .option("--linkern <executable>", "Concorde's linkern")
  .option("--vroom <executable>", "VROOM")
  .option("--earlier <url>", "a running service of another build, whose auto is compared too")
  .option("--times <ms,...>", "budgets, rising", numbers, [100, 300, 1000, 10_000])
  .option("--quick", "for tuning: one seed, up to 1 s, and no held-out instance")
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
