import type { Tour } from "../../gen/roundsman/v1/solver.js";
import type { PointCosts } from "../../problem/costs.js";
import type { Problem } from "../../problem/problem.js";
import { decodePolyline, type LatLon } from "../polyline.js";
import { detailLines } from "./details.js";
import { isOnEarth, labelOf, placeOf, stopsDriven } from "./places.js";
import { flattenEarth, type Point, rangeOf } from "./projection.js";
import { XML_DECLARATION, xmlText } from "./xml.js";

const SIDE = 1000;
const MARGIN = 40;
/** With more stops than this, dots would hide the route. */
const MOST_DOTS = 5000;
const MOST_LABELS = 60;
const COLOURS = { route: "#2563eb", stop: "#1f2937", start: "#16a34a", broken: "#dc2626" };

/** North is up. The start is green, a stop at which a rule is broken is red, and one that is left out is hollow. */
export function writeSvg(problem: Problem, tour: Tour): string {
  const { points, width, height } = fit(flatten(problem.places!, decodePolyline(tour.polyline)));
  const stroke = Math.min(2.5, 60 / Math.sqrt(problem.size));
  const broken = new Set(tour.violations.map(({ stop }) => stop));
  const detailsAt = (stop: number) => xmlText(["", ...detailLines(problem, stop)].join("\n"));
  const dots = Array.from(tour.order.slice(0, problem.size <= MOST_DOTS ? undefined : 1), (stop, place) => {
    const [x, y] = points[stop]!;
    const label = `${place + 1}. ${xmlText(labelOf(problem, stop))}`;
    const colour = broken.has(stop) ? COLOURS.broken : place === 0 ? COLOURS.start : COLOURS.stop;
    const radius = place === 0 ? 8 : (2 * stroke).toFixed(2);
    const dot = `<circle cx="${x}" cy="${y}" r="${radius}" fill="${colour}"><title>${label}${detailsAt(stop)}</title></circle>`;
    const anchor = x > width / 2 ? "end" : "start";
    const text = `<text x="${x}" y="${y}" dy="-12" text-anchor="${anchor}">${label}</text>`;
    return problem.size <= MOST_LABELS ? dot + text : dot;
  });
  const rings = (problem.size <= MOST_DOTS ? tour.skipped : []).map(({ stop, message }) => {
    const [x, y] = points[stop]!;
    const ring = `r="${(2 * stroke).toFixed(2)}" fill="#fff" stroke="${COLOURS.stop}"`;
    return `<circle cx="${x}" cy="${y}" ${ring}><title>${xmlText(message)}${detailsAt(stop)}</title></circle>`;
  });
  const line =
    tour.polyline === "" ? stopsDriven(problem, tour).map((stop) => points[stop]!) : points.slice(problem.size);
  const pen = `fill="none" stroke="${COLOURS.route}" stroke-width="${stroke.toFixed(2)}" stroke-linejoin="round"`;
  return [
    XML_DECLARATION,
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="16">`,
    `<title>${xmlText(problem.name || "Tour")}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<polyline ${pen} points="${line.join(" ")}"/>`,
    ...rings,
    ...dots,
    "</svg>\n",
  ].join("\n");
}

/** The stops, and after them the points of the streets. */
function flatten(places: PointCosts, streets: readonly LatLon[]): Point[] {
  const pairs = Array.from({ length: places.size }, (_, stop) => placeOf(places, stop)).concat(streets);
  return isOnEarth(places) ? flattenEarth(pairs) : pairs;
}

function fit(points: readonly Point[]): { points: Point[]; width: number; height: number } {
  const across = rangeOf(points.map(([x]) => x));
  const up = rangeOf(points.map(([, y]) => y));
  const longest = Math.max(across.span, up.span) || 1;
  const scaled = (length: number) => Number((MARGIN + SIDE * (length / longest)).toFixed(2));
  return {
    points: points.map(([x, y]) => [scaled(x - across.least), scaled(up.least + up.span - y)]),
    width: Math.ceil(scaled(across.span) + MARGIN),
    height: Math.ceil(scaled(up.span) + MARGIN),
  };
}
