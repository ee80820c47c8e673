import type { Point } from "../../formats/write/projection.js";
import type { Drawing } from "./drawing.js";

export const ZOOM_STEP = 1.5;
const PAN_STEP = 60;
const PIXELS_TO_DOUBLE = 300;
const PIXELS_PER_LINE = 30;

const KEYS: Readonly<Record<string, (drawing: Drawing) => void>> = {
  ArrowLeft: (drawing) => drawing.pan(PAN_STEP, 0),
  ArrowRight: (drawing) => drawing.pan(-PAN_STEP, 0),
  ArrowUp: (drawing) => drawing.pan(0, PAN_STEP),
  ArrowDown: (drawing) => drawing.pan(0, -PAN_STEP),
  "+": (drawing) => drawing.zoom(ZOOM_STEP),
  "=": (drawing) => drawing.zoom(ZOOM_STEP),
  "-": (drawing) => drawing.zoom(1 / ZOOM_STEP),
  0: (drawing) => drawing.fit(),
};

const placeOf = ({ offsetX, offsetY }: MouseEvent): Point => [offsetX, offsetY];
const distance = (one: Point, other: Point) => Math.hypot(one[0] - other[0], one[1] - other[1]);

/** Lets mouse, touch and keys pan and zoom the drawing, until `signal` aborts. */
export function followGestures(canvas: HTMLCanvasElement, drawing: Drawing, signal: AbortSignal): void {
  const on = <Name extends keyof HTMLElementEventMap>(name: Name, handle: (event: HTMLElementEventMap[Name]) => void) =>
    canvas.addEventListener(name, handle, { signal, passive: false });
  const pressed = new Map<number, Point>();

  on("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
    drawing.hover(placeOf(event));
  });
  on("pointermove", (event) => {
    const [before, now] = [pressed.get(event.pointerId), placeOf(event)];
    if (before === undefined) return drawing.hover(now);
    const otherFinger = [...pressed.values()].find((place) => place !== before);
    pressed.set(event.pointerId, now);
    if (otherFinger === undefined) drawing.pan(now[0] - before[0], now[1] - before[1]);
    else drawing.zoom((distance(now, otherFinger) || 1) / (distance(before, otherFinger) || 1), otherFinger);
  });
  for (const name of ["pointerup", "pointercancel"] as const) on(name, ({ pointerId }) => pressed.delete(pointerId));
  // Lifting a finger also fires pointerleave, but the stop that it tapped should keep its label.
  on("pointerleave", ({ pointerType }) => pointerType === "mouse" && drawing.hover(undefined));
  on("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
    drawing.zoom(2 ** (-pixels / PIXELS_TO_DOUBLE), placeOf(event));
  });
  on("keydown", (event) => {
    if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    KEYS[event.key]!(drawing);
  });
}
