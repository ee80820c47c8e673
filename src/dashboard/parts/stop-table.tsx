import { useEffect, useState } from "preact/hooks";
import { type Day, violationsAt } from "../day/day.js";
import { troubleOf } from "../day/troubles.js";
import { labelOf, NONE, number } from "../words.js";
import { type Column, Pager, Table } from "./table.js";

const PAGE_SIZE = 25;
const MOST_OWN_COLUMNS = 6;

/** Each row is a position in the tour, counted from 0. */
function columnsOf(day: Day): Column<number>[] {
  const { jobStops, tour, figures, selected } = day;
  const { order, visits, violations } = tour;
  const stopAt = (place: number) => jobStops.stops[order[place]!]!;
  const figure = (heading: string, cell: (place: number) => string) => ({ heading, look: "number", cell });
  const name = (place: number) => (
    <button type="button" class="link" aria-pressed={order[place] === selected}>
      {labelOf(jobStops.stops, order[place]!)}
    </button>
  );
  const schedule = [
    figure("Arrives", (place) => figures.time(visits[place]!.arrival)),
    figure("Waits", (place) => {
      const { arrival, serviceStart } = visits[place]!;
      const rests = tour.breaks.filter(({ afterVisits, start }) => afterVisits === place && start >= arrival);
      const wait = rests.reduce((left, { start, end }) => left - (end - start), serviceStart - arrival);
      return wait > 0 ? figures.span(wait) : NONE;
    }),
    figure("Leaves", (place) => figures.time(visits[place]!.departure)),
    figure(
      "Window",
      (place) =>
        stopAt(place)
          .windows.map((window) => figures.window(window))
          .join(", ") || NONE,
    ),
  ];
  const soFar = figure("Driven", (place) => figures.length(visits[place]!.distance!));
  const aboard = figure(["Aboard", figures.units.measures.join(" / ")].filter(Boolean).join(": "), (place) =>
    figures.load(visits[place]!.load),
  );
  const own = jobStops.columns
    .filter(({ role }) => role === "")
    .slice(0, MOST_OWN_COLUMNS)
    .map(({ heading }) => ({ heading, cell: (place: number) => stopAt(place).details[heading] }));
  const troubles = (place: number) =>
    violationsAt(tour, order[place]!)
      .map((violation) => troubleOf(day, violation))
      .join(". ");
  return [
    { heading: "No.", look: "number narrow", cell: (place) => number(place + 1) },
    { heading: "Stop", look: "text", cell: name },
    ...(visits.length > 0 ? schedule : []),
    ...(visits[0]?.distance === undefined ? [] : [soFar]),
    ...(visits[0]?.load.length ? [aboard] : []),
    ...(violations.length > 0 ? [{ heading: "Rule broken", look: "text broken", cell: troubles }] : []),
    ...own,
  ];
}

export function StopTable({ day }: { day: Day }) {
  const { jobStops, tour, selected, select } = day;
  const [wanted, setFirst] = useState(0);
  const count = tour.order.length;
  const first = wanted < count ? wanted : 0;
  const end = Math.min(count, first + PAGE_SIZE);
  useEffect(() => {
    const place = tour.order.indexOf(selected ?? -1);
    if (place !== -1) setFirst(place - (place % PAGE_SIZE));
  }, [selected]);
  return (
    <section class="card">
      <div class="card-head">
        <h2>Stops in order</h2>
        <span class="muted">{jobStops.open ? "Ends at its last stop" : "Returns to its first stop"}</span>
      </div>
      <Table
        label="Stops in order"
        columns={columnsOf(day)}
        rows={Array.from({ length: end - first }, (_, i) => first + i)}
        keyOf={(place) => place}
        isSelected={(place) => tour.order[place] === selected}
        onSelect={(place) => select(tour.order[place])}
      />
      <Pager
        place={`${number(first + 1)}–${number(end)} of ${number(count)}`}
        onBack={first > 0 ? () => setFirst(first - PAGE_SIZE) : undefined}
        onNext={end < count ? () => setFirst(end) : undefined}
      />
    </section>
  );
}
