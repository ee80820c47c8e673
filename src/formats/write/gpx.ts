import type { PricedTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";
import { labelOf, placeOf, stopsDriven } from "./places.js";
import { XML_DECLARATION, xmlText } from "./xml.js";

/** JavaScript writes smaller numbers with an exponent, which GPX does not allow. */
const SMALLEST_PLAIN = 1e-6;

const decimal = (degrees: number) => (Math.abs(degrees) < SMALLEST_PLAIN ? degrees.toFixed(9) : `${degrees}`);

/** A GPX 1.1 route, which a navigator drives point by point. */
export function writeGpx(problem: Problem, tour: PricedTour): string {
  const points = stopsDriven(problem, tour).map((stop) => {
    const [lat, lon] = placeOf(problem.places!, stop).map(decimal);
    return `    <rtept lat="${lat}" lon="${lon}"><name>${xmlText(labelOf(problem, stop))}</name></rtept>`;
  });
  return [
    XML_DECLARATION,
    '<gpx version="1.1" creator="Roundsman" xmlns="http://www.topografix.com/GPX/1/1">',
    "  <rte>",
    `    <name>${xmlText(problem.name || "Tour")}</name>`,
    ...points,
    "  </rte>",
    "</gpx>\n",
  ].join("\n");
}
