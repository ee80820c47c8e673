import { useState } from "preact/hooks";
import type { Job, ListJobsResponse } from "../../gen/types/roundsman/v1/solver.js";
import { JOB_STATES } from "../../job-state.js";
import { useTitle } from "../hooks/browser.js";
import { useLive } from "../hooks/loading.js";
import { Facts, Problem, StateBadge } from "../parts/notices.js";
import { type Column, Pager, Table } from "../parts/table.js";
import { useSession } from "../session.js";
import { age, NONE, nameOf, number, percent, sentence } from "../words.js";

const PAGE_SIZE = 20;

const COLUMNS: readonly Column<Job>[] = [
  { heading: "Name", look: "text", cell: (job) => <a href={`#/jobs/${job.id}`}>{nameOf(job)}</a> },
  { heading: "State", look: "state", cell: ({ state }) => <StateBadge state={state} /> },
  { heading: "Stops", look: "number", cell: ({ stopCount }) => number(stopCount) },
  { heading: "Algorithm", cell: ({ algorithm }) => algorithm },
  { heading: "Cost", look: "number", cell: ({ tour }) => number(tour?.cost) },
  { heading: "Gap", look: "number", cell: ({ gap }) => percent(gap) },
  { heading: "Age", look: "number", cell: ({ createTime }) => age(createTime!) },
];

export function JobsView() {
  useTitle("Jobs");
  const { client, status } = useSession();
  const [state, setState] = useState<Job["state"]>("STATE_UNSPECIFIED");
  const [tokens, setTokens] = useState<string[]>([]);
  const pageToken = tokens.at(-1);
  const { value: page, error } = useLive<ListJobsResponse>(
    async (show, signal) => {
      show(await client.listJobs({ state, pageToken, pageSize: PAGE_SIZE, signal }));
      return false;
    },
    [client, state, pageToken],
  );
  const busy = status === undefined ? NONE : `${status.busyWorkers} of ${status.workers}`;
  const next = page?.nextPageToken;
  return (
    <>
      <div class="heading">
        <h1>Jobs</h1>
        <Facts facts={{ Queued: number(status?.queuedJobs), "Busy workers": busy }} />
      </div>
      <Problem error={error} />
      <section class="card">
        <label class="filter">
          Show
          <select
            value={state}
            onChange={({ currentTarget }) => {
              setState(currentTarget.value as Job["state"]);
              setTokens([]);
            }}
          >
            <option value="STATE_UNSPECIFIED">All states</option>
            {JOB_STATES.map((known) => (
              <option key={known} value={known}>
                {sentence(known)}
              </option>
            ))}
          </select>
        </label>
        <Table label="Jobs" columns={COLUMNS} rows={page?.jobs ?? []} keyOf={({ id }) => id} folds />
        {page?.jobs.length === 0 && (
          <p class="empty">
            There are no jobs here. <a href="#/">Solve an example</a>
          </p>
        )}
        <Pager
          place={`Page ${tokens.length + 1}`}
          onBack={tokens.length > 0 ? () => setTokens(tokens.slice(0, -1)) : undefined}
          onNext={next ? () => next !== pageToken && setTokens([...tokens, next]) : undefined}
        />
      </section>
    </>
  );
}
