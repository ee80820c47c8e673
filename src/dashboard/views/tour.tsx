import { useState } from "preact/hooks";
import type { Job, JobStops, Tour, Trace } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import { Chart } from "../chart/chart.js";
import { curveOf, objectiveName } from "../chart/curves.js";
import { ChangePanel } from "../day/change-panel.js";
import { NO_CHANGES, newStopAt } from "../day/changes.js";
import { type Day, MOST_STOPS_OF_A_DAY, startOf } from "../day/day.js";
import { Figures } from "../day/figures.js";
import { Summary } from "../day/summary.js";
import { Timeline } from "../day/timeline.js";
import { Troubles } from "../day/troubles.js";
import { useLive } from "../hooks/loading.js";
import { StreetMap } from "../map/street-map.js";
import { TourMap } from "../map/tour-map.js";
import { Downloads } from "../parts/job-actions.js";
import { StopTable } from "../parts/stop-table.js";
import { useSession } from "../session.js";

const TRACE_EVERY_MS = 400;
const COST_NAMES: Record<string, string> = { s: "Driving", m: "Distance", km: "Distance" };

/** All that the page shows of a job that has a tour. */
export function TourView({ job, jobStops, tour }: { job: Job; jobStops: JobStops; tour: Tour }) {
  const [selected, select] = useState<number>();
  const [changes, setChanges] = useState(NO_CHANGES);
  const [isAdding, setAdding] = useState(false);
  const day: Day = { jobStops, tour, figures: new Figures(jobStops, startOf(tour)), selected, select };
  const { x, lat } = jobStops.stops[0]!;
  const isDay = job.stopCount <= MOST_STOPS_OF_A_DAY;
  const hasStreetMap = isDay && lat !== undefined;
  const hasMap = (x ?? lat) !== undefined;
  const mayChange = isDay && jobStops.setting !== undefined;
  const addAt = (...place: [lat: number, lon: number]) => {
    setChanges({ ...changes, added: [...changes.added, newStopAt(jobStops, changes, ...place)] });
    setAdding(false);
  };
  const table = <StopTable day={day} />;
  const search = <SearchChart job={job} jobStops={jobStops} />;
  return (
    <>
      <Troubles day={day} />
      <div class="job">
        {hasStreetMap && <StreetMap job={job} day={day} changes={changes} onPlace={isAdding ? addAt : undefined} />}
        {!hasStreetMap && (hasMap ? <TourMap stops={jobStops} tour={tour} /> : table)}
        <div class="stack">
          <Summary job={job} day={day} />
          {mayChange ? (
            <ChangePanel
              job={job}
              day={day}
              changes={changes}
              onChange={setChanges}
              isAdding={isAdding}
              onAdding={hasStreetMap ? setAdding : undefined}
            />
          ) : (
            search
          )}
          <Downloads job={job} stops={jobStops} />
        </div>
      </div>
      {isDay && tour.visits.length > 0 && <Timeline day={day} />}
      {hasMap && table}
      {mayChange && search}
    </>
  );
}

function SearchChart({ job, jobStops }: { job: Job; jobStops: JobStops }) {
  const { client } = useSession();
  const isOver = hasEnded(job);
  const { value: trace } = useLive<Trace>(
    async (show, signal) => {
      show(await client.getTrace(job.id, { signal }));
      return isOver;
    },
    [client, job.id, isOver],
    TRACE_EVERY_MS,
  );
  const { cost, timesAreSeconds } = jobStops.units!;
  const name = job.objective === "COST" && cost !== "" ? COST_NAMES[cost]! : objectiveName(job);
  const unit = job.objective === "COST" ? cost : timesAreSeconds && "s";
  return (
    <Chart
      title={unit ? `${name} (${unit})` : name}
      curves={[curveOf(job, trace?.points ?? [], "elapsedMs")]}
      measure="elapsedMs"
      bound={job.lowerBound}
      height={190}
    />
  );
}
