// A web worker that draws the tour. A long tour takes many frames to draw, and the page must respond meanwhile.
import { screenX, screenY, type Viewport } from "./viewport.js";

export interface Scene {
  /** The layout's points. Only the first scene carries them. */
  readonly points?: Float64Array | undefined;
  /** The stops in order. A round trip ends with its first stop again. */
  readonly driven: Int32Array;
  readonly view: Viewport;
  readonly pixelRatio: number;
  readonly colours: { readonly route: string; readonly stop: string };
}

export interface Picture {
  readonly bitmap: ImageBitmap;
  readonly view: Viewport;
}

/** Many short paths are drawn far faster than one long one. */
const LEGS_PER_STROKE = 64;
const MOST_DOTS = 2500;
const ARROW = { shortestLeg: 46, size: 5, mostLegs: 600 };

type Pen = OffscreenCanvasRenderingContext2D;
type Leg = readonly [fromX: number, fromY: number, toX: number, toY: number];

let points: Float64Array = new Float64Array(0);

self.onmessage = ({ data: scene }: MessageEvent<Scene>) => {
  points = scene.points ?? points;
  const { view, pixelRatio, colours } = scene;
  const canvas = new OffscreenCanvas(Math.ceil(view.width * pixelRatio), Math.ceil(view.height * pixelRatio));
  const pen = canvas.getContext("2d")!;
  pen.scale(pixelRatio, pixelRatio);
  const legs = legsInSight(scene);
  pen.lineWidth = Math.max(0.7, Math.min(2.2, 70 / Math.sqrt(legs.length)));
  pen.strokeStyle = pen.fillStyle = colours.route;
  drawLegs(pen, legs);
  if (legs.length <= ARROW.mostLegs) for (const leg of legs) drawArrow(pen, leg);
  pen.fillStyle = colours.stop;
  if (legs.length <= MOST_DOTS) drawDots(pen, legs);
  const bitmap = canvas.transferToImageBitmap();
  self.postMessage({ bitmap, view } satisfies Picture, { transfer: [bitmap] });
};

function legsInSight({ driven, view }: Scene): Leg[] {
  const legs: Leg[] = [];
  const isOutside = (one: number, other: number, side: number) =>
    Math.max(one, other) < 0 || Math.min(one, other) > side;
  for (let place = 1; place < driven.length; place++) {
    const [from, to] = [driven[place - 1]!, driven[place]!];
    const leg: Leg = [
      screenX(points, from, view),
      screenY(points, from, view),
      screenX(points, to, view),
      screenY(points, to, view),
    ];
    if (!isOutside(leg[0], leg[2], view.width) && !isOutside(leg[1], leg[3], view.height)) legs.push(leg);
  }
  return legs;
}

function drawLegs(pen: Pen, legs: readonly Leg[]): void {
  for (let first = 0; first < legs.length; first += LEGS_PER_STROKE) {
    pen.beginPath();
    for (const [fromX, fromY, toX, toY] of legs.slice(first, first + LEGS_PER_STROKE)) {
      pen.moveTo(fromX, fromY);
      pen.lineTo(toX, toY);
    }
    pen.stroke();
  }
}

function drawArrow(pen: Pen, [fromX, fromY, toX, toY]: Leg): void {
  const length = Math.hypot(toX - fromX, toY - fromY);
  if (length < ARROW.shortestLeg) return;
  const [x, y] = [(fromX + toX) / 2, (fromY + toY) / 2];
  const [dx, dy] = [(ARROW.size * (toX - fromX)) / length, (ARROW.size * (toY - fromY)) / length];
  pen.beginPath();
  pen.moveTo(x + 1.3 * dx, y + 1.3 * dy);
  pen.lineTo(x - dx - dy, y - dy + dx);
  pen.lineTo(x - dx + dy, y - dy - dx);
  pen.fill();
}

function drawDots(pen: Pen, legs: readonly Leg[]): void {
  const radius = Math.max(1.1, Math.min(4, 36 / Math.sqrt(legs.length)));
  for (const [x, y] of legs) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  }
}
