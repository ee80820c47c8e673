import type { Job } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import { useAction } from "../hooks/loading.js";
import { Curl } from "../parts/curl.js";
import { Problem } from "../parts/notices.js";
import { useSession } from "../session.js";
import { labelOf } from "../words.js";
import { type Changes, changedRequest, withPartner } from "./changes.js";
import type { Day } from "./day.js";

interface Props {
  readonly job: Job;
  readonly day: Day;
  readonly changes: Changes;
  readonly onChange: (changes: Changes) => void;
  readonly isAdding: boolean;
  /** Undefined if there is no map to click on. */
  readonly onAdding: ((isAdding: boolean) => void) | undefined;
}

export function ChangePanel({ job, day, changes, onChange, isAdding, onAdding }: Props) {
  const { client } = useSession();
  const { run, isBusy, error } = useAction();
  const { jobStops, tour, selected, figures } = day;
  const route = jobStops.setting!.route!;
  const { added, dropped, locked = route.prefix } = changes;
  const request = changedRequest(job.name, jobStops, tour, changes);
  const nameOf = (stop: number) => labelOf(jobStops.stops, stop);
  const toDrop = selected === undefined ? [] : withPartner(route, selected);
  const mayDrop = toDrop.length > 0 && !toDrop.some((stop) => [route.start, route.end, ...dropped].includes(stop));
  const selectedPlace = tour.order.indexOf(selected ?? -1);

  const runAgain = async () => {
    const { id } = await client.createJob(request);
    if (!hasEnded(job)) await client.cancelJob(job.id);
    location.hash = `/jobs/${id}`;
  };
  const undo = (what: string, change: Partial<Changes>) => (
    <button type="button" class="link" aria-label={`Undo: ${what}`} onClick={() => onChange({ ...changes, ...change })}>
      Undo
    </button>
  );

  return (
    <section class="card changes">
      <h2>Change and run again</h2>
      <p class="muted" aria-live="polite">
        {isAdding
          ? "Click the map where the stop is, or move the map's centre there and press Enter."
          : selected === undefined
            ? "Select a stop to drop it, or to lock the route up to it."
            : `Selected: ${nameOf(selected)}`}
      </p>
      <div class="buttons">
        {onAdding && (
          <button type="button" aria-pressed={isAdding} onClick={() => onAdding(!isAdding)}>
            Add a stop
          </button>
        )}
        <button
          type="button"
          disabled={!mayDrop}
          onClick={() => onChange({ ...changes, dropped: [...dropped, ...toDrop] })}
        >
          Drop it
        </button>
        <button
          type="button"
          disabled={selectedPlace < 1}
          onClick={() => onChange({ ...changes, locked: tour.order.slice(0, selectedPlace + 1) })}
        >
          Lock up to it
        </button>
      </div>
      <ul aria-label="Changes">
        {locked.length > 1 && (
          <li>
            <span>The first {locked.length} stops are locked</span>
            {undo("the lock", { locked: [] })}
          </li>
        )}
        {dropped.map((stop) => (
          <li key={stop}>
            <span>Drop {nameOf(stop)}</span>
            {undo(`drop ${nameOf(stop)}`, {
              dropped: dropped.filter((other) => !withPartner(route, stop).includes(other)),
            })}
          </li>
        ))}
        {added.map((stop, index) => (
          <li key={index}>
            <label class="check">
              Add
              <input
                aria-label="Name of the new stop"
                value={stop.id}
                onInput={({ currentTarget }) =>
                  onChange({ ...changes, added: added.with(index, { ...stop, id: currentTarget.value }) })
                }
              />
              {stop.serviceTime > 0 && <small>{figures.span(stop.serviceTime)} there</small>}
            </label>
            {undo(`add ${stop.id}`, { added: added.toSpliced(index, 1) })}
          </li>
        ))}
      </ul>
      <Problem error={error} />
      <button type="button" disabled={isBusy} onClick={() => run(runAgain)}>
        Run again
      </button>
      <Curl submission={request} />
    </section>
  );
}
