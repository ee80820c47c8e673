import { flattenEarth, type Point, rangeOf } from "../../formats/write/projection.js";
import type { Stop } from "../../gen/types/roundsman/v1/solver.js";

/** Maps the layout to the canvas, in CSS pixels: a point is multiplied by `scale`, then shifted by `x` and `y`. */
export interface Viewport {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
  readonly width: number;
  readonly height: number;
}

/** The stops with north up, centred on the origin, and scaled so that their bounding box has a longer side of 1. */
export interface Layout {
  /** The x and y of stop 0, then of stop 1, and so on. */
  readonly points: Float64Array;
  readonly width: number;
  readonly height: number;
}

/** The share of the canvas's width or height that a fitted layout fills. */
const FILLED_SHARE = 0.88;

export function layOut(stops: readonly Stop[]): Layout {
  const places: Point[] =
    stops[0]!.lat === undefined
      ? stops.map(({ x, y }) => [x!, y!])
      : flattenEarth(stops.map(({ lat, lon }) => [lat!, lon!]));
  const across = rangeOf(places.map(([x]) => x));
  const up = rangeOf(places.map(([, y]) => y));
  const side = Math.max(across.span, up.span) || 1;
  const points = new Float64Array(2 * stops.length);
  places.forEach(([x, y], stop) => {
    points[2 * stop] = (x - across.least - across.span / 2) / side;
    points[2 * stop + 1] = (up.least + up.span / 2 - y) / side;
  });
  return { points, width: across.span / side, height: up.span / side };
}

export function fitted(layout: Layout, width: number, height: number): Viewport {
  const room = FILLED_SHARE * Math.min(width / layout.width, height / layout.height);
  return { x: width / 2, y: height / 2, scale: room > 0 && room < Infinity ? room : 1, width, height };
}

const SCALES = { least: 50, most: 1e9 };

/** Zooms by the factor `wanted`, within SCALES. The canvas point [x, y] stays where it is. */
export function zoomed(view: Viewport, wanted: number, [x, y]: Point): Viewport {
  const scale = Math.min(SCALES.most, Math.max(SCALES.least, view.scale * wanted));
  const factor = scale / view.scale;
  return { ...view, scale, x: x + (view.x - x) * factor, y: y + (view.y - y) * factor };
}

export const screenX = (points: Float64Array, stop: number, view: Viewport) => view.x + view.scale * points[2 * stop]!;
export const screenY = (points: Float64Array, stop: number, view: Viewport) =>
  view.y + view.scale * points[2 * stop + 1]!;

export function stopNear(points: Float64Array, view: Viewport, [x, y]: Point, reach: number): number | undefined {
  let nearest: number | undefined;
  let least = reach ** 2;
  for (let stop = 0; 2 * stop < points.length; stop++) {
    const squared = (screenX(points, stop, view) - x) ** 2 + (screenY(points, stop, view) - y) ** 2;
    if (squared < least) [nearest, least] = [stop, squared];
  }
  return nearest;
}
