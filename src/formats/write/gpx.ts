import type { Tour } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";
import { labelOf, lineOf, placeOf, stopsDriven } from "./places.js";
import { XML_DECLARATION, xmlText } from "./xml.js";

/** JavaScript writes smaller numbers with an exponent, which GPX does not allow. */
const SMALLEST_PLAIN = 1e-6;

const decimal = (degrees: number) => (Math.abs(degrees) < SMALLEST_PLAIN ? degrees.toFixed(9) : `${degrees}`);

/** GPX's longitudes stop short of 180, which is the same meridian as -180. */
const attributesOf = ([lat, lon]: readonly [number, number]) =>
  `lat="${decimal(lat)}" lon="${decimal(lon === 180 ? -180 : lon)}"`;

/**
 * A GPX 1.1 route, which a navigator drives point by point. A tour with a polyline also gets a track. Stops that are left
 * out are waypoints beside the route.
 */
export function writeGpx(problem: Problem, tour: Tour): string {
  const points = stopsDriven(problem, tour).map((stop) => {
    return `    <rtept ${attributesOf(placeOf(problem.places!, stop))}><name>${xmlText(labelOf(problem, stop))}</name></rtept>`;
  });
  const skipped = tour.skipped.map(({ stop, message }) => {
    const text = `<name>${xmlText(labelOf(problem, stop))}</name><desc>${xmlText(message)}</desc><type>skipped</type>`;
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
