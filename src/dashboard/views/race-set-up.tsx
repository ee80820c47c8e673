import { useState } from "preact/hooks";
import { useTitle } from "../hooks/browser.js";
import { useAction, useLoaded } from "../hooks/loading.js";
import { Problem } from "../parts/notices.js";
import { useSession } from "../session.js";
import { RACE_EXAMPLES } from "../start/examples.js";
import { Field, Submit } from "../start/fields.js";
import { SourcePicker, sourceOf } from "../start/source-picker.js";
import { submissionOf } from "../start/submission.js";

/** The theme has this many colours for curves. */
const MOST_RACERS = 8;
const USUAL_RACERS = ["auto", "LK", "MNS", "hPACO(3,10)-LK/MNS"];

export function RaceSetUp() {
  useTitle("Race");
  const { client } = useSession();
  const { value: algorithms = [], error: listError } = useLoaded(
    (signal) => client.listAlgorithms({ signal }),
    [client],
  );
  const [source, setSource] = useState(() => sourceOf(RACE_EXAMPLES[0]!));
  const [seconds, setSeconds] = useState<string | undefined>("3");
  const { run, isBusy, error } = useAction();
  const race = async (racers: string[]) => {
    if (racers.length < 2 || racers.length > MOST_RACERS)
      throw new Error(`Choose from 2 to ${MOST_RACERS} algorithms.`);
    const ids: string[] = [];
    try {
      for (const algorithm of racers) {
        ids.push(
          (await client.createJob(await submissionOf(source, { timeMs: 1000 * Number(seconds), algorithm }))).id,
        );
      }
    } catch (refusal) {
      await Promise.allSettled(ids.map((id) => client.deleteJob(id)));
      throw refusal;
    }
    location.hash = `/race/${ids.join(",")}`;
  };
  return (
    <>
      <h1>Race algorithms</h1>
      <p class="lead">
        Each gets the same stops and the same time. Only auto keeps windows and other rules, so race on plain stops.
      </p>
      <Problem error={listError} />
      <form
        class="start"
        onSubmit={(event) => {
          event.preventDefault();
          const racers = new FormData(event.currentTarget).getAll("racer").map(String);
          run(() => race(racers));
        }}
      >
        <SourcePicker examples={RACE_EXAMPLES} source={source} onPick={setSource} />
        <section class="card">
          <h2>The race</h2>
          <fieldset class="racers">
            <legend>Algorithms</legend>
            {algorithms.map(({ name, description }) => (
              <label key={name} class="check" title={description}>
                <input type="checkbox" name="racer" value={name} defaultChecked={USUAL_RACERS.includes(name)} /> {name}
              </label>
            ))}
          </fieldset>
          <Field label="Seconds" type="number" min={0.001} step="any" required value={seconds} onChange={setSeconds} />
        </section>
        <Submit verb="Start the race" isBusy={isBusy} error={error} />
      </form>
    </>
  );
}
