import type { Tour } from "../../gen/roundsman/v1/solver.js";
import { toWallClock, writeClock } from "../../problem/clock.js";
import type { Problem } from "../../problem/problem.js";
import { detailColumns } from "./details.js";
import { labelOf, lineOf, placeOf } from "./places.js";
import { skippedRecords, visitRecords } from "./visits.js";
import { decimal, XML_DECLARATION, xmlText } from "./xml.js";

type Field = readonly [name: string, value: string | number | undefined];

const coordinatesOf = ([lat, lon]: readonly [number, number]) => `${decimal(lon)},${decimal(lat)}`;

/**
 * KML 2.2: a Placemark for each stop in order, then for those left out, and the route as a line. The user's text is
 * ExtendedData, since viewers show a description as HTML.
 */
export function writeKml(problem: Problem, tour: Tour): string {
  const { timing, places } = problem;
  const details = detailColumns(problem);
  const timeOf = (time: number | undefined) =>
    time !== undefined && timing?.isClock ? writeClock(toWallClock(time, timing.calendar)) : time;
  const placemark = (stop: number, title: string, own: readonly Field[]) => {
    const fields = [
      ["id", problem.ids[stop]],
      ...own,
      ...details.map(({ heading, cells }): Field => [heading, cells[stop]]),
    ] as Field[];
    const data = fields.flatMap(([name, value]) =>
      value === undefined || value === ""
        ? []
        : `<Data name="${xmlText(name)}"><value>${xmlText(`${value}`)}</value></Data>`,
    );
    const point = `<Point><coordinates>${coordinatesOf(placeOf(places!, stop))}</coordinates></Point>`;
    return `    <Placemark><name>${xmlText(title)}</name><ExtendedData>${data.join("")}</ExtendedData>${point}</Placemark>`;
  };
  const served = visitRecords(problem, tour).map(({ stop, sequence, arrival, departure, violations }) =>
    placemark(stop, `${sequence}. ${labelOf(problem, stop)}`, [
      ["stop", stop],
      ["sequence", sequence],
      ["arrival", timeOf(arrival)],
      ["departure", timeOf(departure)],
      ["violations", violations],
    ]),
  );
  const leftOut = skippedRecords(problem, tour).map(({ stop, skipped }) =>
    placemark(stop, `Left out: ${labelOf(problem, stop)}`, [
      ["stop", stop],
      ["skipped", skipped],
    ]),
  );
  const line = lineOf(problem, tour).map(coordinatesOf);
  const style = "<Style><LineStyle><color>ffeb6325</color><width>4</width></LineStyle></Style>";
  const route = `<LineString><tessellate>1</tessellate><coordinates>${line.join(" ")}</coordinates></LineString>`;
  return [
    XML_DECLARATION,
    '<kml xmlns="http://www.opengis.net/kml/2.2">',
    "  <Document>",
    `    <name>${xmlText(problem.name || "Tour")}</name>`,
    ...served,
    ...leftOut,
    ...(line.length > 1 ? [`    <Placemark><name>Route</name>${style}${route}</Placemark>`] : []),
    "  </Document>",
    "</kml>\n",
  ].join("\n");
}
