import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../hooks/loading.js";
import { Problem } from "../parts/notices.js";
import type { Example } from "./examples.js";
import { SourcePicker, sourceOf } from "./source-picker.js";
import type { Choices, Source } from "./submission.js";

interface Props {
  readonly example: Example;
  readonly seconds: number;
  readonly verb: string;
  /** The fields that choose the algorithms. */
  readonly children: ComponentChildren;
  readonly onStart: (source: Source, choices: Choices, form: FormData) => Promise<void>;
}

function choicesIn(form: FormData): Choices {
  const text = (name: string) => String(form.get(name) ?? "").trim() || undefined;
  const number = (name: string) => (text(name) === undefined ? undefined : Number(text(name)));
  return {
    timeMs: 1000 * number("seconds")!,
    open: form.has("open") || undefined,
    start: number("start"),
    end: number("end"),
    speed: number("speed"),
    startTime: text("startTime"),
  };
}

function Field({ label, ...input }: { label: string } & InputHTMLAttributes<HTMLInputElement>) {
  return (
    <label class="field">
      {label}
      <input {...input} />
    </label>
  );
}

export function StartForm({ example, seconds, verb, children, onStart }: Props) {
  const [source, setSource] = useState(() => sourceOf(example));
  const { run, isBusy, error } = useAction();
  const { speed = "None", startTime = "0" } = source.choices ?? {};
  return (
    <form
      class="start"
      onSubmit={(event) => {
        event.preventDefault();
        const form = new FormData(event.currentTarget);
        run(() => onStart(source, choicesIn(form), form));
      }}
    >
      <SourcePicker source={source} onPick={setSource} />
      <section class="card">
        <h2>Search</h2>
        {children}
        <div class="pairs">
          <Field label="Seconds" name="seconds" type="number" min={0.001} step="any" required defaultValue={seconds} />
          <label class="check">
            <input type="checkbox" name="open" /> Do not return
          </label>
          <Field label="First stop, from 0" name="start" type="number" min={0} placeholder="Any" />
          <Field label="Last stop" name="end" type="number" min={0} placeholder="Any" />
          <Field label="Speed, for a schedule" name="speed" type="number" min={0} step="any" placeholder={`${speed}`} />
          <Field label="Start time" name="startTime" placeholder={`${startTime}`} />
        </div>
      </section>
      <div class="submit">
        <Problem error={error} />
        <button type="submit" class="primary" disabled={isBusy}>
          {isBusy ? "Sending…" : verb}
        </button>
      </div>
    </form>
  );
}
