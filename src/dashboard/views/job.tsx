import type { Job, JobStops, Trace } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import { Chart } from "../chart/chart.js";
import { curveOf } from "../chart/curves.js";
import { useTitle } from "../hooks/browser.js";
import { useLive, useLoaded } from "../hooks/loading.js";
import { TourMap } from "../map/tour-map.js";
import { Cancel, Downloads } from "../parts/job-actions.js";
import { Facts, Notices, Problem, StateBadge } from "../parts/notices.js";
import { StopTable, timeWriter } from "../parts/stop-table.js";
import { useSession } from "../session.js";
import { duration, NONE, nameOf, number, percent } from "../words.js";

const TRACE_EVERY_MS = 400;
const MOST_VIOLATIONS_LISTED = 5;

const ENDINGS: Partial<Record<Job["stopReason"], string>> = {
  OPTIMAL: "proven best",
  TIME_LIMIT: "time is up",
  STALLED: "stopped improving",
  TARGET_REACHED: "met its target",
  EVALUATION_LIMIT: "used its evaluations",
  EXHAUSTED: "nothing more to try",
};

export function JobView({ id }: { id: string }) {
  const { client } = useSession();
  const { value: job, error } = useLive<Job>(
    async (show, signal) => {
      for await (const state of client.watchJob(id, { signal })) show(state);
      return true;
    },
    [client, id],
  );
  useTitle(job === undefined ? "Job" : nameOf(job));
  return (
    <>
      <Problem error={error} />
      {job !== undefined && <JobDetails job={job} />}
    </>
  );
}

function JobDetails({ job }: { job: Job }) {
  const { client } = useSession();
  const { id, tour, stopReason } = job;
  const isOver = hasEnded(job);
  const { value: stops, error } = useLoaded((signal) => client.getStops(id, { signal }), [client, id]);
  const { value: trace } = useLive<Trace>(
    async (show, signal) => {
      show(await client.getTrace(id, { signal }));
      return isOver;
    },
    [client, id, isOver],
    TRACE_EVERY_MS,
  );
  const hasMap = (stops?.stops[0]?.x ?? stops?.stops[0]?.lat) !== undefined;
  const table = stops && tour && <StopTable stops={stops} tour={tour} />;
  const ending = ENDINGS[stopReason] ?? [];
  return (
    <>
      <div class="heading">
        <div>
          <h1>{nameOf(job)}</h1>
          <p class="muted">
            <StateBadge state={job.state} />{" "}
            {[`${number(job.stopCount)} stops`, job.algorithm, ending].flat().join(" · ")}
          </p>
        </div>
        <Cancel jobs={[job]} />
      </div>
      <Problem error={error ?? job.error} />
      <Notices title="Rules broken" kind="bad" lines={violationsOf(job)} />
      <div class="job">
        {hasMap && stops && tour ? <TourMap stops={stops} tour={tour} /> : (table ?? <NoTour job={job} />)}
        <div class="stack">
          <section class="card">
            <Facts facts={factsOf(job, stops)} />
          </section>
          <Chart
            title={job.objective === "FINISH_TIME" ? "Finish time" : "Cost"}
            curves={[curveOf(job, trace?.points ?? [], "elapsedMs")]}
            measure="elapsedMs"
            bound={job.lowerBound}
            height={190}
          />
          <Downloads job={job} stops={stops} />
        </div>
      </div>
      <Notices title="Assumed in reading the stops" kind="warn" lines={job.warnings} />
      {hasMap && table}
    </>
  );
}

function NoTour({ job }: { job: Job }) {
  const waitingFor = job.state === "QUEUED" ? "Waiting for a worker…" : "Reading the stops…";
  return (
    <p class="card map empty">{hasEnded(job) && job.tour === undefined ? "It ended with no tour." : waitingFor}</p>
  );
}

function factsOf({ tour, lowerBound, gap }: Job, stops: JobStops | undefined): Record<string, string> {
  const finishTime = tour?.finishTime;
  return {
    Cost: number(tour?.cost),
    "Found after": tour?.foundAt === undefined ? NONE : duration(tour.foundAt.elapsedMs),
    ...(lowerBound === undefined ? {} : { "Lower bound": number(lowerBound), Gap: percent(gap) }),
    ...(stops && finishTime !== undefined ? { Finish: timeWriter(stops)(finishTime) } : {}),
  };
}

function violationsOf({ tour }: Job): string[] {
  const violations = tour?.violations ?? [];
  const rest = violations.length - MOST_VIOLATIONS_LISTED;
  const listed = violations.slice(0, MOST_VIOLATIONS_LISTED).map(({ message }) => message);
  return rest > 0 ? [...listed, `and ${number(rest)} more, in the table`] : listed;
}
