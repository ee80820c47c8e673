import { useState } from "preact/hooks";
import type { JobStops, TimeWindow, Tour } from "../../gen/types/roundsman/v1/solver.js";
import { writeClock } from "../../problem/clock.js";
import { labelOf, NONE, number } from "../words.js";
import { type Column, Pager, Table } from "./table.js";

const PAGE_SIZE = 25;

export const timeWriter = ({ clockTimes }: JobStops) => (clockTimes ? writeClock : number);

/** Each row is a position in the tour, counted from 0. */
function columnsOf(jobStops: JobStops, { order, visits, violations }: Tour): Column<number>[] {
  const { stops } = jobStops;
  const time = timeWriter(jobStops);
  const span = ({ earliest, latest }: TimeWindow) =>
    [earliest, latest].map((at) => (at === undefined ? "…" : time(at))).join(" – ");
  const windows = (place: number) => stops[order[place]!]!.windows.map(span).join(", ") || NONE;
  const broken = (place: number) =>
    violations.filter(({ stop }) => stop === order[place]).map(({ message }) => message);
  const schedule: Column<number>[] = [
    { heading: "Arrives", look: "number", cell: (place) => time(visits[place]!.arrival) },
    { heading: "Served from", look: "number", cell: (place) => time(visits[place]!.serviceStart) },
    { heading: "Leaves", look: "number", cell: (place) => time(visits[place]!.departure) },
    { heading: "Windows", cell: windows },
  ];
  const breaks = { heading: "Breaks", look: "text broken", cell: (place: number) => broken(place).join("; ") };
  return [
    { heading: "No.", look: "number narrow", cell: (place) => number(place + 1) },
    { heading: "Stop", look: "text", cell: (place) => labelOf(stops, order[place]!) },
    ...(visits.length > 0 ? schedule : []),
    ...(violations.length > 0 ? [breaks] : []),
  ];
}

export function StopTable({ stops, tour }: { stops: JobStops; tour: Tour }) {
  const [first, setFirst] = useState(0);
  const count = tour.order.length;
  const end = Math.min(count, first + PAGE_SIZE);
  const places = Array.from({ length: end - first }, (_, i) => first + i);
  return (
    <section class="card">
      <div class="card-head">
        <h2>Stops in order</h2>
        <span class="muted">{stops.open ? "Ends at its last stop" : "Returns to its first stop"}</span>
      </div>
      <Table label="Stops in order" columns={columnsOf(stops, tour)} rows={places} keyOf={(place) => place} />
      <Pager
        place={`${number(first + 1)}–${number(end)} of ${number(count)}`}
        onBack={first > 0 ? () => setFirst(first - PAGE_SIZE) : undefined}
        onNext={end < count ? () => setFirst(end) : undefined}
      />
    </section>
  );
}
