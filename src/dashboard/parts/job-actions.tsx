import { TOUR_FORMATS, type TourFormat } from "../../formats/write/names.js";
import type { Job, JobStops } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import { useAction } from "../hooks/loading.js";
import { useSession } from "../session.js";
import { Problem } from "./notices.js";

const LABELS: Record<TourFormat, string> = {
  xlsx: "Driver's sheet (xlsx)",
  html: "Sheet to print",
  csv: "CSV",
  geojson: "GeoJSON",
  gpx: "GPX",
  kml: "KML",
  tsplib: "TSPLIB",
  svg: "SVG",
};
const SAVE_WITHIN_MS = 60_000;

/** Saves a file that was fetched already. A plain link to the API would need the key in its URL. */
function save(file: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), SAVE_WITHIN_MS);
}

export function Downloads({ job, stops }: { job: Job; stops: JobStops }) {
  const { client } = useSession();
  const { run, error } = useAction();
  const { x, lat } = stops.stops[0]!;
  const has = { coordinates: (x ?? lat) !== undefined, "lat and lon": lat !== undefined };
  const isInfeasible = job.tour?.feasible === false;
  const download = async (format: TourFormat) => {
    const name = `${job.name ? `${job.name}-tour` : "tour"}${isInfeasible ? "-infeasible" : ""}.${TOUR_FORMATS[format].extension}`;
    save(await client.downloadTour(job.id, format, { infeasible: isInfeasible }), name);
  };
  return (
    <section class="card">
      <h2>{isInfeasible ? "Download, though it breaks a rule" : "Download"}</h2>
      <div class="buttons">
        {(Object.keys(LABELS) as TourFormat[]).map((format) => {
          const { needs } = TOUR_FORMATS[format];
          const isLacking = needs !== undefined && !has[needs];
          return (
            <button
              key={format}
              type="button"
              class={format === "xlsx" ? "primary" : undefined}
              disabled={isLacking}
              title={isLacking ? `Needs ${needs}` : undefined}
              onClick={() => run(() => download(format))}
            >
              {LABELS[format]}
            </button>
          );
        })}
      </div>
      <Problem error={error} />
    </section>
  );
}

export function Cancel({ jobs }: { jobs: readonly Job[] }) {
  const { client } = useSession();
  const { run, isBusy, error } = useAction();
  // The newest job is cancelled first, so that no queued job starts on the worker that a cancel has just freed.
  const unfinished = jobs.filter((job) => !hasEnded(job)).reverse();
  const cancel = async () => {
    for (const { id } of unfinished) await client.cancelJob(id);
  };
  if (unfinished.length === 0) return null;
  return (
    <>
      <button type="button" class="danger" disabled={isBusy} onClick={() => run(cancel)}>
        Cancel
      </button>
      <Problem error={error} />
    </>
  );
}
