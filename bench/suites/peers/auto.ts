import type { Tour } from "../../../src/gen/roundsman/v1/solver.js";
import type { TimedClient } from "../../client.js";
import type { Entrant, Find, Heat } from "./entrant.js";
import { globeFileOf } from "./globe.js";

/** The relative error to allow for floating-point sums of decimal costs. */
const ROUNDING = 1e-9;
/** A caller with a hard deadline would leave this much spare, besides the time to send the instance. */
const SPARE_MS = 2;
/** How many jobs measure the time to send an instance. Each ends at its first tour. */
const PROBES = 3;

/** The service plans its search by the time limit, so each budget is a job of its own. */
export function auto(name: string, client: TimedClient): Entrant {
  return {
    name,
    async run(heat) {
      const file = Buffer.from(heat.isOnGlobe ? globeFileOf(heat) : heat.shuffled.instance.file!);
      const target = heat.isOnGlobe ? undefined : { targetCost: heat.best * (1 + ROUNDING) };
      let sendingMs = Infinity;
      for (let probe = 0; probe < PROBES; probe++) {
        sendingMs = Math.min(sendingMs, (await client.stream(file, { evaluations: 1 })).sendingMs);
      }
      const finds = [];
      for (const budget of heat.budgets) {
        const timeMs = Math.max(1, budget - sendingMs - SPARE_MS);
        const run = await client.stream(file, { timeMs, seed: heat.seed, ...target });
        finds.push(run.tours.map((tour) => findOf(heat, tour, run.sendingMs)).filter(({ ms }) => ms <= budget));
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
