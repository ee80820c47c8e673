import type { Tour } from "../../../src/gen/roundsman/v1/solver.js";
import type { TimedClient } from "../../client.js";
import { percentAbove } from "../../instances.js";
import type { Entrant, Find, Heat } from "./entrant.js";
import { NO_TOUR_PERCENT } from "./results.js";

/** The relative error to allow for floating-point sums of decimal costs. */
const ROUNDING = 1e-9;
/** A caller with a hard deadline would leave this much spare, besides the time to send the instance. */
const SPARE_MS = 2;
/** How many jobs measure the time to send an instance. Each ends at its first tour. */
const PROBES = 3;

/** The service plans its search by the time limit, so each budget is a job of its own. */
export function auto(client: TimedClient): Entrant {
  return {
    name: "auto",
    async run(heat) {
      const file = Buffer.from(heat.shuffled.instance.file!);
      let sendingMs = Infinity;
      for (let probe = 0; probe < PROBES; probe++) {
        sendingMs = Math.min(sendingMs, (await client.stream(file, { evaluations: 1 })).sendingMs);
      }
      const finds = [];
      for (const budget of heat.budgets) {
        const timeMs = Math.max(1, budget - sendingMs - SPARE_MS);
        const run = await client.stream(file, { timeMs, seed: heat.seed, targetCost: heat.best * (1 + ROUNDING) });
        const had = run.tours.map((tour) => findOf(heat, tour, run.sendingMs));
        // Having no tour counts as NO_TOUR_PERCENT. A first tour worse than that must not score better by being late.
        const poorFirst = percentAbove(heat.best, had[0]!.cost) > NO_TOUR_PERCENT ? had[0] : undefined;
        finds.push(had.findLast(({ ms }) => ms <= budget) ?? poorFirst);
      }
      return finds;
    },
  };
}

function findOf({ shuffled, problem }: Heat, { order, foundAt }: Tour, sendingMs: number): Find {
  const { cost, violations } = shuffled.price(order);
  const isWhole = new Set(order).size === problem.size && order.length === problem.size;
  if (isWhole && violations.length === 0) return { cost, ms: sendingMs + foundAt!.elapsedMs };
  throw new Error(`${problem.name}: the service sent a wrong tour`);
}
