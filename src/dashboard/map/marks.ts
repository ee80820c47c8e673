import type { Point } from "../../formats/write/projection.js";

type Pen = CanvasRenderingContext2D;

const FONT = "600 12px system-ui, sans-serif";
const TAG = { height: 22, padding: 7, gap: 12, longest: 60 };

export function drawDot(pen: Pen, [x, y]: Point, radius: number, fill: string, rim: string): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  fillWithRim(pen, fill, rim);
}

/** Draws an arrowhead just outside a dot, so that the direction shows even where legs are too short for arrows. */
export function drawHeading(pen: Pen, [x, y]: Point, [towardX, towardY]: Point, fill: string, rim: string): void {
  pen.save();
  pen.translate(x, y);
  pen.rotate(Math.atan2(towardY - y, towardX - x));
  pen.beginPath();
  pen.moveTo(22, 0);
  pen.lineTo(10, 7);
  pen.lineTo(10, -7);
  pen.closePath();
  fillWithRim(pen, fill, rim);
  pen.restore();
}

interface Tag {
  readonly text: string;
  readonly fill: string;
  readonly ink: string;
  readonly isBelow: boolean;
}

/** Draws a label above or below a point, moved sideways if need be to stay on the canvas. */
export function drawTag(pen: Pen, [x, y]: Point, { text, fill, ink, isBelow }: Tag, canvasWidth: number): void {
  if (x < 0 || x > canvasWidth) return;
  const shown = text.length > TAG.longest ? `${text.slice(0, TAG.longest)}…` : text;
  pen.font = FONT;
  const width = pen.measureText(shown).width + 2 * TAG.padding;
  const left = Math.max(2, Math.min(canvasWidth - width - 2, x - width / 2));
  const top = isBelow || y < TAG.gap + TAG.height ? y + TAG.gap : y - TAG.gap - TAG.height;
  pen.fillStyle = fill;
  pen.beginPath();
  pen.roundRect(left, top, width, TAG.height, 5);
  pen.fill();
  pen.fillStyle = ink;
  pen.textBaseline = "middle";
  pen.fillText(shown, left + TAG.padding, top + TAG.height / 2 + 1);
}

function fillWithRim(pen: Pen, fill: string, rim: string): void {
  Object.assign(pen, { fillStyle: fill, strokeStyle: rim, lineWidth: 3 });
  pen.stroke();
  pen.fill();
}
