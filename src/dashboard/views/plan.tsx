import { useMemo, useState } from "preact/hooks";
import { useTitle } from "../hooks/browser.js";
import { useAction, useLoaded } from "../hooks/loading.js";
import { Curl } from "../parts/curl.js";
import { Problem } from "../parts/notices.js";
import { useSession } from "../session.js";
import { DayFields } from "../start/day-fields.js";
import { EXAMPLES } from "../start/examples.js";
import { Field, Picker, Submit, Tick } from "../start/fields.js";
import { columnsField, Reading, type Roles } from "../start/reading.js";
import { SourcePicker, sourceOf } from "../start/source-picker.js";
import { type Choices, type Source, submissionOf } from "../start/submission.js";
import { LARGEST_INSPECTED, suggestFor } from "../start/suggestions.js";

/** A request is inspected once the user has paused for this long. */
const PAUSE_MS = 250;

interface Form {
  readonly source: Source;
  readonly entered: Choices;
  readonly roles: Roles;
}

const formFor = (source: Source): Form => ({ source, entered: {}, roles: new Map() });

function submissionFor({ source, entered, roles }: Form, suggested: Choices) {
  const choices = { ...suggested, ...entered, columns: columnsField(roles) };
  return submissionOf(source, { ...choices, geometry: choices.roads === undefined ? undefined : true });
}

export function PlanView() {
  useTitle("Plan a day");
  const { client, status } = useSession();
  const [form, setForm] = useState(() => formFor(sourceOf(EXAMPLES[0]!)));
  const { source, entered, roles } = form;
  const profile = status?.roadProfiles[0];
  // Whatever keeps a file from being inspected is reported below.
  const suggesting = useMemo(() => suggestFor(source, client, profile).catch(() => ({})), [source, client, profile]);
  const { value: suggested } = useLoaded<Choices>(() => suggesting, [suggesting]);
  const { value: look, error: lookError } = useLoaded(
    async (signal) => {
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      const submission = await submissionFor(form, await suggesting);
      const isInspected = source.file.size > 0 && source.file.size <= LARGEST_INSPECTED;
      return { source, submission, inspection: isInspected ? await client.inspect(submission, { signal }) : undefined };
    },
    [form, suggesting],
  );
  const { inspection, submission } = look?.source === source ? look : {};
  const { run, isBusy, error } = useAction();
  const choices = { ...suggested, ...entered };
  const change = (changed: Choices) => setForm((last) => ({ ...last, entered: { ...last.entered, ...changed } }));
  const solve = async () => {
    const { id } = await client.createJob(await submissionFor(form, await suggesting));
    location.hash = `/jobs/${id}`;
  };
  return (
    <>
      <h1>Plan a day</h1>
      <p class="lead">Drop your spreadsheet of stops, say when the driver works, and get the best order.</p>
      <form
        class="start"
        onSubmit={(event) => {
          event.preventDefault();
          run(solve);
        }}
      >
        <div class="stack">
          <SourcePicker examples={EXAMPLES} source={source} onPick={(picked) => setForm(formFor(picked))} />
          <Problem error={lookError} />
          {inspection && (
            <Reading inspection={inspection} roles={roles} onChange={(given) => setForm({ ...form, roles: given })} />
          )}
        </div>
        <div class="stack">
          <DayFields inspection={inspection} choices={choices} onChange={change} />
          <section class="card">
            <h2>The search</h2>
            <SearchFields choices={choices} onChange={change} />
            {submission && <Curl submission={submission} />}
          </section>
        </div>
        <Submit verb="Solve" isBusy={isBusy} error={error} />
      </form>
    </>
  );
}

function SearchFields({ choices, onChange }: { choices: Choices; onChange: (changed: Choices) => void }) {
  const { client } = useSession();
  const { value: algorithms = [], error } = useLoaded((signal) => client.listAlgorithms({ signal }), [client]);
  const { algorithm = "auto", timeMs, bound } = choices;
  // The text as typed is kept, or "0.0" would turn into "0" on the way to "0.05".
  const [typed, setTyped] = useState<string>();
  const seconds = timeMs === undefined ? undefined : 1000 * Number(typed) === timeMs ? typed : timeMs / 1000;
  return (
    <>
      <Problem error={error} />
      <div class="pairs">
        <Field
          label="Seconds"
          type="number"
          min={0}
          step="any"
          placeholder="While it gains"
          value={seconds}
          onChange={(text) => {
            setTyped(text);
            onChange({ timeMs: text === undefined ? undefined : 1000 * Number(text) });
          }}
        />
        <Picker label="Algorithm" value={algorithm} onChange={(name) => onChange({ algorithm: name })}>
          {algorithms.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </Picker>
      </div>
      <small>{algorithms.find(({ name }) => name === algorithm)?.description}</small>
      <Tick label="Work out a lower bound" value={bound} onChange={(value) => onChange({ bound: value })} />
    </>
  );
}
