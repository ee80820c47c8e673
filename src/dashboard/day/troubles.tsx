import { BROKEN, farFromRoad, whyLeftOut } from "../../formats/write/sheet/reasons.js";
import type { Violation } from "../../gen/types/roundsman/v1/solver.js";
import { labelOf, number } from "../words.js";
import type { Day } from "./day.js";

const MOST_LISTED = 20;

export function troubleOf({ jobStops, tour, figures }: Day, { kind, stop, message }: Violation): string {
  if (kind !== "LATE") return BROKEN[kind] ?? message;
  const closes = jobStops.stops[stop]!.windows.at(-1)!.latest!;
  const { serviceStart } = tour.visits[tour.order.indexOf(stop)]!;
  // The first stop of a round trip can also be late for the return.
  const late = (serviceStart > closes ? serviceStart : tour.finishTime!) - closes;
  return `Late by ${figures.span(late)}, since its window closes at ${figures.time(closes)}`;
}

/** The stops that break a rule, were left out, or may be misplaced, each with the reason. */
export function Troubles({ day }: { day: Day }) {
  const { violations, skipped, visits, order } = day.tour;
  const far = visits
    .map(({ snapMetres }, place) => ({ stop: order[place]!, words: farFromRoad(snapMetres) ?? "" }))
    .filter(({ words }) => words !== "");
  return (
    <>
      <StopList day={day} title="Rules broken" kind="bad" items={violations} why={(item) => troubleOf(day, item)} />
      <StopList day={day} title="Left out" kind="warn" items={skipped} why={whyLeftOut} />
      <StopList day={day} title="Far from a road" kind="warn" items={far} why={({ words }) => words} />
    </>
  );
}

interface ListProps<Item> {
  readonly day: Day;
  readonly title: string;
  readonly kind: "bad" | "warn";
  readonly items: readonly Item[];
  readonly why: (item: Item) => string;
}

function StopList<Item extends { stop: number }>({ day, title, kind, items, why }: ListProps<Item>) {
  if (items.length === 0) return null;
  return (
    <section class={`notice ${kind}`} aria-label={title}>
      <strong>{title}</strong>
      <ul>
        {items.slice(0, MOST_LISTED).map((item, index) => (
          <li key={index}>
            <button type="button" class="link" onClick={() => day.select(item.stop)}>
              {labelOf(day.jobStops.stops, item.stop)}
            </button>
            : {why(item)}
          </li>
        ))}
        {items.length > MOST_LISTED && <li>and {number(items.length - MOST_LISTED)} more</li>}
      </ul>
    </section>
  );
}
