import { useEffect, useRef } from "preact/hooks";
import { useTitle } from "../hooks/browser.js";
import { Problem } from "../parts/notices.js";

export function KeyView({ refusal, onKey }: { refusal: string | undefined; onKey: (key: string) => void }) {
  useTitle("Key");
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  return (
    <form
      class="card key"
      onSubmit={(event) => {
        event.preventDefault();
        onKey(input.current!.value.trim());
      }}
    >
      <h1>This service needs a key</h1>
      <p class="muted">It is kept in this tab until you close it. You see only the jobs that belong to it.</p>
      <label class="field">
        API key
        <input ref={input} type="password" autocomplete="off" required pattern=" *[!-~]+ *" title="ASCII, no spaces" />
      </label>
      <Problem error={refusal} />
      <button type="submit" class="primary">
        Continue
      </button>
    </form>
  );
}
