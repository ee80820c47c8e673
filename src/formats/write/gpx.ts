import type { Tour } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";
import { detailLines } from "./details.js";
import { labelOf, lineOf, placeOf, stopsDriven } from "./places.js";
import { decimal, XML_DECLARATION, xmlText } from "./xml.js";

/** GPX's longitudes stop short of 180, which is the same meridian as -180. */
const attributesOf = ([lat, lon]: readonly [number, number]) =>
  `lat="${decimal(lat)}" lon="${decimal(lon === 180 ? -180 : lon)}"`;

const descriptionOf = (lines: readonly string[]) =>
  lines.length === 0 ? "" : `<desc>${xmlText(lines.join("\n"))}</desc>`;

/**
 * A GPX 1.1 route, which a navigator drives point by point. A tour with a polyline also gets a track. Stops that are left
 * out are waypoints beside the route.
 */
export function writeGpx(problem: Problem, tour: Tour): string {
  const points = stopsDriven(problem, tour).map((stop) => {
    const text = `<name>${xmlText(labelOf(problem, stop))}</name>${descriptionOf(detailLines(problem, stop))}`;
    return `    <rtept ${attributesOf(placeOf(problem.places!, stop))}>${text}</rtept>`;
  });
  const skipped = tour.skipped.map(({ stop, message }) => {
    const text = `<name>${xmlText(labelOf(problem, stop))}</name>${descriptionOf([message, ...detailLines(problem, stop)])}<type>skipped</type>`;
    return `  <wpt ${attributesOf(placeOf(problem.places!, stop))}>${text}</wpt>`;
  });
  return [
    XML_DECLARATION,
    '<gpx version="1.1" creator="Roundsman" xmlns="http://www.topografix.com/GPX/1/1">',
    ...skipped,
    "  <rte>",
    `    <name>${xmlText(problem.name || "Tour")}</name>`,
    ...points,
    "  </rte>",
    ...(tour.polyline === "" ? [] : trackOf(problem, tour)),
    "</gpx>\n",
  ].join("\n");
}

function trackOf(problem: Problem, tour: Tour): string[] {
  const points = lineOf(problem, tour).map((place) => `      <trkpt ${attributesOf(place)}/>`);
  return [
    "  <trk>",
    `    <name>${xmlText(problem.name || "Tour")}</name>`,
    "    <trkseg>",
    ...points,
    "    </trkseg>",
    "  </trk>",
  ];
}
