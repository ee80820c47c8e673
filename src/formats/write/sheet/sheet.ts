/** A driver's sheet, as the one table that the workbook, the printed page and the terminal all show. */

import { badField } from "../../../errors.js";
import type { Tour } from "../../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../../problem/problem.js";
import { windowsOf } from "../../../problem/timing.js";
import { detailColumns } from "../details.js";
import { isOnEarth, isOnRoads, placeOf } from "../places.js";
import { decimal } from "../xml.js";
import { type Cell, EMPTY, Figures, plainNumber } from "./figures.js";
import { type Line, linesOf } from "./lines.js";
import { remarksOn } from "./remarks.js";
import { writeEnds } from "./time-words.js";

export interface SheetColumn {
  readonly heading: string;
  /** `own` is the user's text, and a `figure` is short and stays on one line. */
  readonly kind: "name" | "own" | "figure" | "link" | "remarks";
}

export interface SheetRow {
  readonly kind: Line["kind"];
  readonly isBroken: boolean;
  readonly cells: readonly Cell[];
}

export interface DriverSheet {
  readonly title: string;
  readonly facts: readonly (readonly [label: string, text: string])[];
  /** Set if the tour breaks a rule. */
  readonly alert: string | undefined;
  readonly columns: readonly SheetColumn[];
  readonly rows: readonly SheetRow[];
}

interface Column extends SheetColumn {
  cell(line: Line): Cell | undefined;
}

/** Excel takes 65,530 links in a sheet. */
const MOST_STOPS = 50_000;
const MOST_CELLS = 1_000_000;
const OWN_COLUMNS = 12;

export function checkSheetSize({ size, details }: Problem): void {
  const most = Math.min(MOST_STOPS, Math.floor(MOST_CELLS / (OWN_COLUMNS + details.columns.length)));
  if (size > most)
    throw badField("format", `a driver's sheet of these columns holds at most ${most} stops, not ${size}; choose csv`);
}

export function driverSheetOf(problem: Problem, tour: Tour): DriverSheet {
  const figures = new Figures(problem);
  const lines = linesOf(problem, tour);
  const columns = columnsOf(problem, tour, figures).filter(({ cell }) => lines.some((line) => cell(line)?.text));
  return {
    title: problem.name || "Route",
    facts: factsOf(problem, tour, figures, lines),
    alert: tour.violations.length === 0 ? undefined : "This route breaks its rules: see the remarks.",
    columns: columns.map(({ heading, kind }) => ({ heading, kind })),
    rows: lines.map((line) => ({
      kind: line.kind,
      isBroken: Boolean(line.violations?.length),
      cells: columns.map(({ cell }) => cell(line) ?? EMPTY),
    })),
  };
}

function columnsOf(problem: Problem, tour: Tour, figures: Figures): Column[] {
  const { ids, timing, places, details } = problem;
  const figure = (heading: string, cell: Column["cell"]): Column => ({ heading, kind: "figure", cell });
  const ifSet = <Value>(value: Value | undefined, write: (value: Value) => Cell) =>
    value === undefined ? undefined : write(value);
  const remarks = remarksOn(problem, figures, new Map(tour.order.map((stop, place) => [stop, place + 1])));
  const labels = { stop: "", break: "", return: "End", leftOut: "Left out" };
  const leading: Column[] = [
    figure("#", ({ kind, sequence }) => (sequence === undefined ? { text: labels[kind] } : plainNumber(sequence))),
    {
      heading: "Stop",
      kind: "name",
      cell: ({ stop }) => ({ text: stop === undefined ? "Break" : ids[stop] || `Stop ${stop + 1} as sent` }),
    },
  ];
  const trailing: Column[] = [
    figure(
      "Window",
      ({ stop }) =>
        timing &&
        ifSet(stop, (at) => ({
          text: windowsOf(timing.windows, at)
            .map((window) => writeWindow(window, figures))
            .join(", "),
        })),
    ),
    figure("Arrive", ({ arrival, sequence }) =>
      sequence === 1 && arrival === tour.visits[0]?.departure
        ? undefined
        : ifSet(arrival, (time) => figures.moment(time)),
    ),
    figure(figures.hasSeconds ? "Wait (min)" : "Wait", ({ wait }) => ifSet(wait, (span) => figures.minutes(span))),
    figure("Leave", ({ departure }) => ifSet(departure, (time) => figures.moment(time))),
    ...loadColumns(problem),
    figure(legHeading(problem, figures), ({ leg }) =>
      ifSet(leg, (length) => (isLegATime(problem) ? figures.minutes(length) : figures.length(length))),
    ),
    {
      heading: "Navigate",
      kind: "link",
      cell: ({ stop }) => (places && isOnEarth(places) ? ifSet(stop, (at) => linkTo(placeOf(places, at))) : undefined),
    },
    { heading: "Remarks", kind: "remarks", cell: (line) => ({ text: remarks(line) }) },
  ];
  const taken = new Set([...leading, ...trailing].map(({ heading }) => heading.toLowerCase()));
  // The sheet has the loads in columns of its own.
  const loads = new Set(
    details.roles.flatMap(({ heading, role }) => (role === "load" || role === "pickup" ? heading : [])),
  );
  const own = detailColumns(problem, (heading) => taken.has(heading.toLowerCase()), "Input: ")
    .filter((_, index) => !loads.has(details.columns[index]!.heading))
    .map(
      ({ heading, cells }): Column => ({
        heading,
        kind: "own",
        cell: ({ stop }) => ifSet(stop, (at) => ({ text: cells[at]! })),
      }),
    );
  return [...leading, ...own, ...trailing];
}

/** A file of times alone has no lengths to show. */
const isLegATime = ({ units, distances }: Problem) => units.hasCostsInSeconds && distances === undefined;

function legHeading(problem: Problem, { hasKilometres }: Figures): string {
  if (hasKilometres) return "Drive (km)";
  return isLegATime(problem) ? "Drive (min)" : problem.distances ? "Distance" : "Cost";
}

function writeWindow([opens, closes]: readonly [number, number], figures: Figures): string {
  const [from, to] = [opens, closes].map((end) => (Number.isFinite(end) ? figures.moment(end).text : undefined));
  return writeEnds(from, to);
}

/** Google's documented link, which opens its app on a phone. Its text is the place, for a sheet on paper. */
function linkTo(place: readonly [number, number]): Cell {
  const [lat, lon] = place.map((degrees) => decimal(Number(degrees.toFixed(6))));
  return { text: `${lat}, ${lon}`, link: `https://www.google.com/maps/dir/?api=1&destination=${lat}%2C${lon}` };
}

function loadColumns({ day, units }: Problem): Column[] {
  if (day === undefined) return [];
  const [pickedUp, droppedOff] = (["pickup", "dropoff"] as const).map(
    (end) => new Map(day.shipments.map((shipment) => [shipment[end], shipment.load])),
  );
  return Array.from({ length: day.measures }, (_, measure) => {
    const name = units.measures[measure] ?? (day.measures > 1 ? `${measure + 1}` : undefined);
    const column = (heading: string, amountAt: (line: Line) => number | undefined): Column => ({
      heading: name === undefined ? heading : `${heading}: ${name}`,
      kind: "figure",
      cell: (line) => [amountAt(line)].flatMap((amount) => (amount === undefined ? [] : plainNumber(amount)))[0],
    });
    const moved =
      (own: "delivery" | "pickup", shipped: typeof pickedUp) =>
      ({ stop, kind }: Line) =>
        stop === undefined || kind === "return"
          ? undefined
          : (day.stops[stop]![own][measure] ?? 0) + (shipped!.get(stop)?.[measure] ?? 0) || undefined;
    return [
      column("Deliver", moved("delivery", droppedOff)),
      column("Collect", moved("pickup", pickedUp)),
      column("Aboard", ({ aboard }) => aboard?.[measure]),
    ];
  }).flat();
}

function factsOf(problem: Problem, tour: Tour, figures: Figures, lines: readonly Line[]): DriverSheet["facts"] {
  const { order, skipped, finishTime, drivingTime, visits } = tour;
  const startTime = tour.startTime ?? visits[0]?.arrival;
  const total = lines.reduce((sum, { leg = 0 }) => sum + leg, 0);
  const isStraight = problem.costs.kind === "points" && !isOnRoads(tour) && problem.distances === undefined;
  const facts: [string, string | undefined | false][] = [
    ["Date", figures.day],
    ["Stops", `${order.length}${skipped.length === 0 ? "" : `, and ${skipped.length} left out`}`],
    ["Start", startTime !== undefined && figures.moment(startTime).text],
    ["Finish", finishTime !== undefined && figures.moment(finishTime).text],
    ["Duration", finishTime !== undefined && figures.span(finishTime - startTime!)],
    ["Driving", drivingTime === undefined ? isLegATime(problem) && figures.span(total) : figures.span(drivingTime)],
    ["Distance", figures.hasKilometres && `${figures.length(total).text} km${isStraight ? ", in straight lines" : ""}`],
    [legHeading(problem, figures), !figures.hasKilometres && !isLegATime(problem) && plainNumber(total).text],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}
