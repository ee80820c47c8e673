import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { type Costs, legCostOf } from "../../../src/problem/costs.js";
import type { Entrant, Find, Heat } from "./entrant.js";

/** VROOM needs a full matrix, and on more stops than this takes far longer than any budget. */
const LARGEST_FOR_VROOM = 2500;

export function lkh(executable: string, candidates: "POPMUSIC" | "QUADRANT", folder: string): Entrant {
  return {
    name: candidates === "POPMUSIC" ? "LKH POPMUSIC" : "LKH quadrant",
    run(heat) {
      const { costs } = heat.problem;
      // Matrices and GEO instances have no quadrants. For them LKH uses its default, alpha-nearness.
      const hasQuadrants = costs.kind === "points" && !costs.metric.startsWith("GEO");
      const settings = [
        `PROBLEM_FILE = ${writeTsplib(heat, folder)}`,
        `CANDIDATE_SET_TYPE = ${candidates === "QUADRANT" && !hasQuadrants ? "ALPHA" : candidates}`,
        "INITIAL_PERIOD = 100",
        ...(heat.problem.directed ? [] : ["INITIAL_TOUR_ALGORITHM = GREEDY"]),
        `SEED = ${heat.seed}`,
        "RUNS = 1000000",
        "TRACE_LEVEL = 1",
      ];
      const file = join(folder, "lkh.par");
      writeFileSync(file, `${settings.join("\n")}\n`);
      return watch(executable, [file], /^(?:\* \d+: Cost|Run \d+: Cost|GREEDY|Greedy) = (\d+)/, heat);
    },
  };
}

export function linkern(executable: string, folder: string): Entrant {
  return {
    name: "linkern",
    async run(heat) {
      if (heat.problem.directed) return undefined;
      const flags = ["-s", `${heat.seed}`, "-R", "1000000000", writeTsplib(heat, folder)];
      return watch(executable, flags, /(?:Starting Cycle|Best): (\d+)/, heat);
    },
  };
}

export function vroom(executable: string, folder: string): Entrant {
  return {
    name: "VROOM",
    async run(heat) {
      if (heat.problem.size > LARGEST_FOR_VROOM) return undefined;
      const durations = wholeMatrix(heat);
      const jobs = durations.slice(1).map((_, i) => ({ id: i + 1, location_index: i + 1 }));
      const vehicles = [{ id: 1, start_index: 0, end_index: 0 }];
      const file = join(folder, "vroom.json");
      writeFileSync(file, JSON.stringify({ vehicles, jobs, matrices: { car: { durations } } }));
      return watch(executable, ["-t", "1", "-i", file], /"summary":\{"cost":(\d+)/, heat);
    },
  };
}

/** The peers take whole numbers, so they get drive times in tenths of a second. */
function unitsPerCost(costs: Costs): number {
  return costs.kind === "matrix" && !costs.cells.every(Number.isInteger) ? 10 : 1;
}

function wholeMatrix({ problem, shuffled: { stops } }: Heat): number[][] {
  const cost = legCostOf(problem.costs);
  const units = unitsPerCost(problem.costs);
  return Array.from(stops, (from) => Array.from(stops, (to) => (from === to ? 0 : Math.round(units * cost(from, to)))));
}

function writeTsplib(heat: Heat, folder: string): string {
  const { costs, directed, size } = heat.problem;
  const header = `TYPE: ${directed ? "ATSP" : "TSP"}\nDIMENSION: ${size}\nEDGE_WEIGHT_TYPE: EXPLICIT`;
  const table = () => wholeMatrix(heat).map((row) => row.join(" "));
  const text =
    costs.kind === "points"
      ? heat.shuffled.instance.file
      : `${header}\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n${table().join("\n")}\nEOF\n`;
  const file = join(folder, "instance.tsp");
  writeFileSync(file, `NAME: instance\n${text}`);
  return file;
}

/** Credits a program with each cost at the moment that it prints it, counted from its start. */
async function watch(executable: string, flags: string[], costLine: RegExp, { problem, best, budgets }: Heat) {
  const units = unitsPerCost(problem.costs);
  const finds: Find[] = [];
  const child = spawn(executable, flags, { stdio: ["ignore", "pipe", "ignore"] });
  const startedAt = performance.now();
  const timer = setTimeout(() => child.kill(), budgets.at(-1));
  createInterface(child.stdout).on("line", (line) => {
    const cost = Number(costLine.exec(line)?.[1] ?? Infinity) / units;
    if (cost < (finds.at(-1)?.cost ?? Infinity)) finds.push({ cost, ms: performance.now() - startedAt });
    if (cost <= best) child.kill();
  });
  const [code] = await once(child, "close").finally(() => clearTimeout(timer));
  if (!child.killed && code !== 0) throw new Error(`${executable} ${flags.join(" ")} ended with code ${code}`);
  return budgets.map((budget) => finds.filter(({ ms }) => ms <= budget));
}
