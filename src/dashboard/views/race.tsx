import { useState } from "preact/hooks";
import type { Job, Trace_Point } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded, objectiveOf } from "../../job-state.js";
import { Chart } from "../chart/chart.js";
import { curveOf, MEASURES, type Measure, objectiveName } from "../chart/curves.js";
import { useTitle } from "../hooks/browser.js";
import { useLive } from "../hooks/loading.js";
import { Cancel } from "../parts/job-actions.js";
import { Problem, StateBadge } from "../parts/notices.js";
import { type Column, Table } from "../parts/table.js";
import { useSession } from "../session.js";
import { duration, NONE, nameOf, number, percent } from "../words.js";

/** Racers are polled, since a browser allows too few connections to one server for each to have a stream. */
const LOOK_EVERY_MS = 400;

interface Racer {
  readonly lane: number;
  readonly job: Job;
  readonly points: readonly Trace_Point[];
}

const resultOf = ({ job }: Racer) => (job.tour?.feasible ? objectiveOf(job) : undefined);

function columnsFor(racers: readonly Racer[], measure: Measure): Column<Racer>[] {
  const best = Math.min(...racers.map((racer) => resultOf(racer) ?? Infinity));
  const behind = (result: number | undefined) => (result === undefined || best <= 0 ? undefined : result / best - 1);
  const foundAfter = ({ job: { tour } }: Racer) => {
    const effort = tour?.foundAt?.[measure];
    if (effort === undefined) return tour === undefined ? NONE : "Not counted";
    return measure === "elapsedMs" ? duration(effort) : number(effort);
  };
  const link = ({ lane, job }: Racer) => (
    <a class="lane" style={{ "--lane": `var(--series-${lane})` }} href={`#/jobs/${job.id}`}>
      {job.algorithm}
    </a>
  );
  return [
    { heading: "Algorithm", cell: link },
    { heading: "Behind", look: "number", cell: (racer) => percent(behind(resultOf(racer))) },
    { heading: "Cost", look: "number", cell: ({ job }) => number(job.tour?.cost) },
    { heading: "Found after", look: "number", cell: foundAfter },
    { heading: "State", look: "state", cell: ({ job }) => <StateBadge state={job.state} /> },
  ];
}

export function RaceView({ ids }: { ids: readonly string[] }) {
  useTitle("Race");
  const { client } = useSession();
  const [measure, setMeasure] = useState<Measure>("elapsedMs");
  const { value: racers, error } = useLive<Racer[]>(
    async (show, signal) => {
      const look = async (id: string, lane: number) => ({
        lane,
        job: await client.getJob(id, { summary: true, signal }),
        ...(await client.getTrace(id, { signal })),
      });
      const all = await Promise.all(ids.map(look));
      show(all);
      return all.every(({ job }) => hasEnded(job));
    },
    [client],
    LOOK_EVERY_MS,
  );
  if (racers === undefined) return <Problem error={error} />;
  const jobs = racers.map(({ job }) => job);
  return (
    <>
      <div class="heading">
        <div>
          <h1>Race on {nameOf(jobs[0]!)}</h1>
          <p class="muted">
            {number(jobs[0]!.stopCount)} stops · {duration(jobs[0]!.limits!.timeMs!)} each
          </p>
        </div>
        <Cancel jobs={jobs} />
      </div>
      <Problem error={error} />
      <fieldset class="segments">
        <legend class="unseen">Measure of effort</legend>
        {(Object.keys(MEASURES) as Measure[]).map((known) => (
          <label key={known}>
            <input
              type="radio"
              class="unseen"
              name="measure"
              checked={known === measure}
              onChange={() => setMeasure(known)}
            />
            {MEASURES[known]}
          </label>
        ))}
      </fieldset>
      <Chart
        title={objectiveName(jobs[0]!)}
        curves={racers.map(({ job, points }) => curveOf(job, points, measure))}
        measure={measure}
        height={340}
      />
      <section class="card">
        <Table label="Standings" columns={columnsFor(racers, measure)} rows={racers} keyOf={({ lane }) => lane} folds />
      </section>
    </>
  );
}
