import { useState } from "preact/hooks";
import { useTitle } from "../hooks/browser.js";
import { useLoaded } from "../hooks/loading.js";
import { Problem } from "../parts/notices.js";
import { useSession } from "../session.js";
import { TOWNS, VILLAGES } from "../start/examples.js";
import { StartForm } from "../start/start-form.js";
import { type Choices, type Source, submissionOf } from "../start/submission.js";

/** The theme has this many colours for curves. */
const MOST_RACERS = 8;
const USUAL_RACERS = ["auto", "LK", "MNS", "hPACO(3,10)-LK/MNS"];

function useAlgorithms() {
  const { client } = useSession();
  const { value = [], error } = useLoaded((signal) => client.listAlgorithms({ signal }), [client]);
  return { algorithms: value, error };
}

export function TryView() {
  useTitle("Try it");
  const { client } = useSession();
  const { algorithms, error } = useAlgorithms();
  const [algorithm, setAlgorithm] = useState("auto");
  const solve = async (source: Source, choices: Choices, form: FormData) => {
    const { id } = await client.createJob(
      await submissionOf(source, { ...choices, algorithm, bound: form.has("bound") }),
    );
    location.hash = `/jobs/${id}`;
  };
  return (
    <>
      <h1>Find a short round</h1>
      <p class="lead">Choose some stops, and watch their tour untangle.</p>
      <Problem error={error} />
      <StartForm example={TOWNS} seconds={20} verb="Solve" onStart={solve}>
        <label class="field">
          Algorithm
          <select value={algorithm} onChange={({ currentTarget }) => setAlgorithm(currentTarget.value)}>
            {algorithms.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        <small>{algorithms.find(({ name }) => name === algorithm)?.description}</small>
        <label class="check">
          <input type="checkbox" name="bound" defaultChecked /> Work out a lower bound
        </label>
      </StartForm>
    </>
  );
}

export function RaceSetUp() {
  useTitle("Race");
  const { client } = useSession();
  const { algorithms, error } = useAlgorithms();
  const race = async (source: Source, choices: Choices, form: FormData) => {
    const racers = form.getAll("racer").map(String);
    if (racers.length < 2 || racers.length > MOST_RACERS)
      throw new Error(`Choose from 2 to ${MOST_RACERS} algorithms.`);
    const ids: string[] = [];
    try {
      for (const algorithm of racers) {
        ids.push((await client.createJob(await submissionOf(source, { ...choices, algorithm }))).id);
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
      <p class="lead">Each gets the same stops and the same time. They take turns where workers are few.</p>
      <Problem error={error} />
      <StartForm example={VILLAGES} seconds={3} verb="Start the race" onStart={race}>
        <fieldset class="racers">
          <legend>Algorithms</legend>
          {algorithms.map(({ name, description }) => (
            <label key={name} class="check" title={description}>
              <input type="checkbox" name="racer" value={name} defaultChecked={USUAL_RACERS.includes(name)} /> {name}
            </label>
          ))}
        </fieldset>
      </StartForm>
    </>
  );
}
