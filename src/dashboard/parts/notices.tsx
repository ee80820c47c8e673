import { messageOf } from "../../errors.js";
import type { Job } from "../../gen/types/roundsman/v1/solver.js";
import { sentence } from "../words.js";

export function Problem({ error }: { error: unknown }) {
  if (error === undefined || error === "") return null;
  return (
    <p class="notice bad" role="alert">
      {messageOf(error)}
    </p>
  );
}

export function Notices({ title, kind, lines }: { title: string; kind: "warn" | "bad"; lines: readonly string[] }) {
  if (lines.length === 0) return null;
  return (
    <section class={`notice ${kind}`} aria-label={title}>
      <strong>{title}</strong>
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </section>
  );
}

export function StateBadge({ state }: Pick<Job, "state">) {
  return <span class={`badge ${state.toLowerCase()}`}>{sentence(state)}</span>;
}

export function Facts({ facts }: { facts: Readonly<Record<string, string>> }) {
  return (
    <dl class="facts">
      {Object.entries(facts).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
