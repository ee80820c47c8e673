import { useEffect, useRef } from "preact/hooks";
import type { TimeWindow } from "../../gen/types/roundsman/v1/solver.js";
import { useWidth } from "../hooks/browser.js";
import { labelOf } from "../words.js";
import { type Day, violationsAt } from "./day.js";

const KINDS = { drive: "Driving", wait: "Waiting", service: "Service", rest: "Break", window: "Window" };
const TICK_SECONDS = [60, 300, 900, 1800, 3600, 7200, 14_400, 43_200, 86_400];
const LEAST_TICK_GAP = 48;

type Bar = readonly [kind: keyof typeof KINDS, from: number, to: number];

/** The bars of the leg to a place in the tour, and of the visit there. The place after the last is the return. */
function barsAt({ tour, jobStops }: Day, place: number): Bar[] {
  const { visits, breaks, order, finishTime = 0 } = tour;
  const { arrival = finishTime, serviceStart = arrival, departure = arrival } = visits[place] ?? {};
  const windowBar = ({ earliest = -Infinity, latest = Infinity }: TimeWindow): Bar => ["window", earliest, latest];
  return [
    ...jobStops.stops[order[place % order.length]!]!.windows.map(windowBar),
    ["drive", visits[place - 1]?.departure ?? arrival, arrival],
    ["wait", arrival, serviceStart],
    ["service", serviceStart, departure],
    ...breaks.filter(({ afterVisits }) => afterVisits === place).map(({ start, end }): Bar => ["rest", start, end]),
  ];
}

function ticksOf(from: number, to: number, width: number, hasClock: boolean): number[] {
  const least = ((to - from) * LEAST_TICK_GAP) / Math.max(width, LEAST_TICK_GAP);
  const round = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least)));
  const step = [...(hasClock ? TICK_SECONDS : []), ...round].find((known) => known >= least)!;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

export function Timeline({ day }: { day: Day }) {
  const { tour, jobStops, figures, selected, select } = day;
  const { order, visits } = tour;
  const [axis, list] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const [start, finish] = [visits[0]!.arrival, tour.finishTime!];
  const margin = 0.04 * (finish - start || 1);
  const [from, to] = [start - margin, finish + margin];
  const shareOf = (time: number) => Math.min(100, Math.max(0, (100 * (time - from)) / (to - from)));
  const ticks = ticksOf(from, to, useWidth(axis), figures.hasClock);
  const fullLoad = jobStops.setting?.route?.capacity[0] || Math.max(...visits.map(({ load }) => load[0] ?? 0));
  const hasLoad = visits[0]!.load.length > 0;
  const selectedPlace = order.indexOf(selected ?? -1);

  // Not scrollIntoView, which would also scroll the page away from the map.
  useEffect(() => {
    const holder = list.current!;
    const row = holder.children[selectedPlace] as HTMLElement | undefined;
    if (row === undefined) return;
    holder.scrollTop = Math.min(
      row.offsetTop,
      Math.max(holder.scrollTop, row.offsetTop + row.offsetHeight - holder.clientHeight),
    );
  }, [selectedPlace]);

  const onKeyDown = (event: KeyboardEvent, place: number) => {
    const next = place + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? Number.NaN);
    if (order[next] === undefined) return;
    event.preventDefault();
    select(order[next]);
    (list.current!.children[next] as HTMLElement).focus();
  };

  return (
    <section class={`card timeline ${hasLoad ? "with-load" : ""}`} aria-label="Timeline">
      <div class="card-head">
        <h2>The day</h2>
        <p class="legend">
          {Object.entries(KINDS).map(([kind, name]) => (
            <span key={kind}>
              <i class={kind} /> {name}
            </span>
          ))}
        </p>
      </div>
      <div class="axis muted" aria-hidden="true">
        <span />
        <div ref={axis} class="track">
          {ticks.map((tick) => (
            <small key={tick} style={{ left: `${shareOf(tick)}%` }}>
              {figures.time(tick)}
            </small>
          ))}
        </div>
        {hasLoad && <small>Aboard</small>}
      </div>
      <div ref={list} class="rows">
        {[...order, ...(jobStops.open ? [] : [order[0]!])].map((stop, place) => {
          const { arrival = finish, load = [] } = visits[place] ?? {};
          return (
            <button
              key={place}
              type="button"
              class={violationsAt(tour, stop).length > 0 ? "broken" : undefined}
              aria-pressed={place === selectedPlace}
              tabIndex={place === Math.max(0, selectedPlace) ? 0 : -1}
              onClick={() => select(stop)}
              onKeyDown={(event) => onKeyDown(event, place)}
            >
              <span class="name">
                <small>{place < order.length ? place + 1 : "End"}</small> {labelOf(jobStops.stops, stop)}
                <span class="unseen">, at {figures.time(arrival)}</span>
              </span>
              <span class="track">
                {ticks.map((tick) => (
                  <i key={tick} class="tick" style={{ left: `${shareOf(tick)}%` }} />
                ))}
                {barsAt(day, place)
                  .filter(([, begins, ends]) => shareOf(ends) > shareOf(begins))
                  .map(([kind, begins, ends]) => (
                    <i
                      key={`${kind}${begins}`}
                      class={kind}
                      title={
                        kind === "window"
                          ? KINDS[kind]
                          : `${KINDS[kind]}, ${figures.window({ earliest: begins, latest: ends })}`
                      }
                      style={{ left: `${shareOf(begins)}%`, width: `${shareOf(ends) - shareOf(begins)}%` }}
                    />
                  ))}
              </span>
              {hasLoad && (
                <span class="load" style={{ "--share": `${(100 * (load[0] ?? 0)) / (fullLoad || 1)}%` }}>
                  {figures.load(load)}
                </span>
              )}
            </button>
          );
        })}
      </div>
    </section>
  );
}
