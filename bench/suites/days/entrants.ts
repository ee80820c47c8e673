import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { TimedClient } from "../../client.js";
import { bodyOf, type Day, objectiveOf } from "./day.js";

/** VROOM gives one answer, at its end. A lower level of exploration gives it sooner. */
const VROOM_LEVELS = [0, 5];
/** Time for Python to start and read the day. It is not counted against PyVRP. */
const PYTHON_START_MS = 20_000;

export interface Entrant {
  readonly name: string;
  /** The objective of its best route within each budget, or Infinity. Budgets are in milliseconds, and rise. */
  run(day: Day, budgets: readonly number[], seed: number): Promise<number[]>;
}

interface Find {
  readonly ms: number;
  readonly visits: readonly number[];
}

const bestWithin = (day: Day, finds: readonly Find[], budget: number) =>
  Math.min(...finds.filter(({ ms }) => ms <= budget).map(({ visits }) => objectiveOf(day, visits)));

/** The service plans its search by the time limit, so each budget is a job of its own. Its time includes reading. */
export function auto(client: TimedClient): Entrant {
  return {
    name: "auto",
    async run(day, budgets, seed) {
      const objectives = [];
      for (const timeMs of budgets) {
        const { job } = await client.solve(bodyOf(day, { seed, limits: { timeMs } }), {});
        const objective = objectiveOf(day, job.tour!.order.slice(1));
        if (job.state === "SUCCEEDED" && objective === Infinity) throw new Error("the service sent a wrong route");
        objectives.push(objective);
      }
      return objectives;
    },
  };
}

export function pyvrp(python: string, folder: string): Entrant {
  return {
    name: "PyVRP",
    async run(day, budgets, seed) {
      const file = join(folder, "day.json");
      writeFileSync(file, JSON.stringify(day));
      const flags = [join(import.meta.dirname, "run_pyvrp.py"), file, `${budgets.at(-1)}`, `${seed}`];
      const lines = await linesOf(python, flags, budgets.at(-1)! + PYTHON_START_MS);
      const finds = lines.map(({ line }): Find => JSON.parse(line));
      return budgets.map((budget) => bestWithin(day, finds, budget));
    },
  };
}

export function vroom(executable: string, folder: string): Entrant {
  return {
    name: "VROOM",
    async run(day, budgets) {
      const file = join(folder, "vroom.json");
      writeFileSync(file, JSON.stringify(vroomRequestOf(day)));
      const finds: Find[] = [];
      for (const level of VROOM_LEVELS) {
        const [answer] = await linesOf(executable, ["-t", "1", "-x", `${level}`, "-i", file], budgets.at(-1)!);
        if (answer === undefined) break;
        const steps: { id?: number }[] = JSON.parse(answer.line).routes[0].steps;
        finds.push({ ms: answer.ms, visits: steps.flatMap(({ id }) => id ?? []) });
      }
      return budgets.map((budget) => bestWithin(day, finds, budget));
    },
  };
}

function vroomRequestOf({ matrix, stops, shipments, capacity = 0, shift }: Day) {
  const stepOf = (id: number) => {
    const { serviceTime, window } = stops[id]!;
    return { id, location_index: id, service: serviceTime, time_windows: window && [window] };
  };
  const shipped = new Set(shipments.flatMap(({ pickup, dropoff }) => [pickup, dropoff]));
  return {
    vehicles: [{ id: 1, start_index: 0, end_index: 0, capacity: [capacity], time_window: shift && [0, shift] }],
    jobs: stops.flatMap(({ delivery = 0, pickup = 0 }, id) =>
      id === 0 || shipped.has(id) ? [] : { ...stepOf(id), delivery: [delivery], pickup: [pickup] },
    ),
    shipments: shipments.map(({ pickup, dropoff }) => ({
      amount: [1],
      pickup: stepOf(pickup),
      delivery: stepOf(dropoff),
    })),
    matrices: { car: { durations: matrix } },
  };
}

/** What a program prints within `mostMs`, and when. */
async function linesOf(executable: string, flags: string[], mostMs: number) {
  const child = spawn(executable, flags, { stdio: ["ignore", "pipe", "inherit"], timeout: mostMs });
  const startedAt = performance.now();
  const lines: { line: string; ms: number }[] = [];
  createInterface(child.stdout).on("line", (line) => lines.push({ line, ms: performance.now() - startedAt }));
  const [code] = await once(child, "close");
  if (!child.killed && code !== 0) throw new Error(`${executable} ${flags.join(" ")} ended with code ${code}`);
  return child.killed ? [] : lines;
}
