import { withoutIndices } from "../../formats/write/sheet/reasons.js";
import type { Job } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import { useTitle } from "../hooks/browser.js";
import { useLive, useLoaded } from "../hooks/loading.js";
import { Cancel } from "../parts/job-actions.js";
import { Notices, Problem, StateBadge } from "../parts/notices.js";
import { useSession } from "../session.js";
import { duration, nameOf, number } from "../words.js";
import { TourView } from "./tour.js";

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
  const { value: jobStops, error } = useLoaded((signal) => client.getStops(id, { signal }), [client, id]);
  const profile = jobStops?.setting?.roads?.profile;
  const about = [
    `${number(job.stopCount)} stops`,
    jobStops?.legs === "ROADS" && `on roads${profile ? `, as ${profile}` : ""}`,
    job.algorithm,
    tour?.foundAt && `found after ${duration(tour.foundAt.elapsedMs)}`,
    ENDINGS[stopReason],
  ];
  return (
    <>
      <div class="heading">
        <div>
          <h1>{nameOf(job)}</h1>
          <p class="muted">
            <StateBadge state={job.state} /> {about.filter(Boolean).join(" · ")}
          </p>
        </div>
        <Cancel jobs={[job]} />
      </div>
      <Problem error={error ?? job.error} />
      {jobStops && tour ? <TourView job={job} jobStops={jobStops} tour={tour} /> : <NoTour job={job} />}
      <Notices title="Assumed in reading the stops" kind="warn" lines={job.warnings.map(withoutIndices)} />
    </>
  );
}

function NoTour({ job }: { job: Job }) {
  const { state, roadsProgress, tour } = job;
  if (hasEnded(job) && tour === undefined) return <p class="card empty">It ended with no tour.</p>;
  const waitingFor = state === "QUEUED" ? "Waiting for a worker…" : "Reading the stops…";
  return (
    <label class="card map empty">
      {roadsProgress === undefined ? waitingFor : "Fetching the roads…"}
      <progress value={roadsProgress} />
    </label>
  );
}
