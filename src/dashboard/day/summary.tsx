import type { Job, Tour } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import { useLoaded } from "../hooks/loading.js";
import { Facts } from "../parts/notices.js";
import { useSession } from "../session.js";
import { percent } from "../words.js";
import { type Day, startOf } from "./day.js";

export function Summary({ job, day }: { job: Job; day: Day }) {
  const { client } = useSession();
  const isOver = hasEnded(job);
  // The comparison is an extra, so the page does without it if the call fails.
  const { value: asSent } = useLoaded(
    async (signal) => (isOver ? (await client.evaluateAsSent(job.id, { signal })).tour : undefined),
    [client, job.id, isOver],
  );
  const { legs, stops } = day.jobStops;
  return (
    <section class="card" aria-label="The tour in figures">
      <Facts facts={factsOf(job, day)} />
      {asSent && <p class="saving">{savingOver(asSent, day)}</p>}
      {legs === "STRAIGHT_LINES" && stops[0]!.lat !== undefined && (
        <p class="notice warn">
          <strong>Straight lines.</strong> No roads were used, so the real drive is longer.
        </p>
      )}
    </section>
  );
}

function factsOf({ lowerBound, gap, objective }: Job, { tour, figures }: Day): Record<string, string> {
  const { cost, drivingTime, finishTime } = tour;
  const startTime = startOf(tour);
  const length = figures.lengthOf(tour);
  const driving =
    drivingTime === undefined ? figures.units.cost === "s" && figures.cost(cost) : figures.span(drivingTime);
  const facts = {
    Cost: figures.units.cost === "" && figures.cost(cost),
    Distance: length !== undefined && figures.length(length),
    Driving: driving,
    "Start to finish": finishTime !== undefined && `${figures.time(startTime)}–${figures.time(finishTime)}`,
    Duration: finishTime !== undefined && figures.span(finishTime - startTime),
    "Lower bound": lowerBound !== undefined && objective === "COST" && figures.cost(lowerBound),
    Gap: gap !== undefined && gap > 0 && percent(gap),
  };
  return Object.fromEntries(Object.entries(facts).filter((fact): fact is [string, string] => fact[1] !== false));
}

function savingOver(asSent: Tour, { tour, figures }: Day): string {
  if (asSent.violations.some(({ kind }) => kind === "FORBIDDEN_LEG")) return "The order as sent cannot be driven.";
  const saved = asSent.cost - tour.cost;
  const broken = asSent.feasible || !tour.feasible ? "" : " That order would break a rule.";
  if (Math.abs(saved) <= 1e-9 * asSent.cost) return `As short as the order as sent.${broken}`;
  if (saved < 0) return `${figures.cost(-saved)} more than the order as sent.${broken}`;
  const shorter = figures.units.cost === "s" ? (asSent.distance ?? 0) - (tour.distance ?? 0) : 0;
  const also = shorter > 0 ? ` and ${figures.length(shorter)}` : "";
  return `Saves ${figures.cost(saved)} (${Math.round((100 * saved) / asSent.cost)}%)${also} against the order as sent.${broken}`;
}
