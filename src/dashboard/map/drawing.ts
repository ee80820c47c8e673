import type { Point } from "../../formats/write/projection.js";
import type { JobStops, Tour } from "../../gen/types/roundsman/v1/solver.js";
import { themeColour } from "../hooks/browser.js";
import { labelOf } from "../words.js";
import { drawDot, drawHeading, drawTag } from "./marks.js";
import type { Picture, Scene } from "./painter.js";
import { fitted, type Layout, layOut, screenX, screenY, stopNear, type Viewport, zoomed } from "./viewport.js";

const HOVER_REACH = 14;
const MOST_BROKEN_MARKS = 500;

/**
 * Shows a tour on a canvas. A pan or zoom shifts and scales the last picture at once, while a worker (painter.ts)
 * draws a sharp one.
 */
export class Drawing {
  private readonly layout: Layout;
  private readonly painter = new Worker(new URL("./painter.ts", import.meta.url), { type: "module" });
  private readonly sizes = new ResizeObserver(() => this.resize());
  private view: Viewport;
  private isFitted = true;
  private tour: Tour | undefined;
  private driven = new Int32Array(0);
  private picture: Picture | undefined;
  /** "behind" means that the scene changed while the painter was busy, so it must paint again. */
  private painting: "idle" | "busy" | "behind" = "idle";
  private hovered: number | undefined;
  private frame = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly stops: JobStops,
    private readonly onHover: (label: string) => void,
  ) {
    this.layout = layOut(stops.stops);
    this.view = fitted(this.layout, canvas.clientWidth, canvas.clientHeight);
    this.painter.onmessage = ({ data }: MessageEvent<Picture>) => this.take(data);
    this.sizes.observe(canvas);
  }

  show(tour: Tour): void {
    this.tour = tour;
    this.driven = Int32Array.from(this.stops.open ? tour.order : [...tour.order, tour.order[0]!]);
    this.repaint();
  }

  pan(right: number, down: number): void {
    this.move({ ...this.view, x: this.view.x + right, y: this.view.y + down });
  }

  zoom(factor: number, around: Point = [this.view.width / 2, this.view.height / 2]): void {
    this.move(zoomed(this.view, factor, around));
  }

  fit(): void {
    this.move(fitted(this.layout, this.canvas.clientWidth, this.canvas.clientHeight));
    this.isFitted = true;
  }

  hover(at: Point | undefined): void {
    this.hovered = at && stopNear(this.layout.points, this.view, at, HOVER_REACH);
    this.onHover(this.hovered === undefined ? "" : labelOf(this.stops.stops, this.hovered));
    this.redraw();
  }

  close(): void {
    this.painter.terminate();
    this.sizes.disconnect();
    cancelAnimationFrame(this.frame);
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (this.isFitted) this.fit();
    else this.move({ ...this.view, width, height });
  }

  private move(view: Viewport): void {
    this.view = view;
    this.isFitted = false;
    this.repaint();
    this.redraw();
  }

  private repaint(): void {
    const { view, driven } = this;
    if (driven.length === 0 || view.width === 0 || view.height === 0) return;
    this.painting = this.painting === "idle" ? "busy" : "behind";
    if (this.painting === "behind") return;
    const points = this.picture === undefined ? this.layout.points : undefined;
    const colours = { route: themeColour("series-0"), stop: themeColour("text") };
    this.painter.postMessage({ points, driven, view, pixelRatio: devicePixelRatio, colours } satisfies Scene);
  }

  private take(picture: Picture): void {
    this.picture?.bitmap.close();
    this.picture = picture;
    const isBehind = this.painting === "behind";
    this.painting = "idle";
    if (isBehind) this.repaint();
    this.redraw();
  }

  private redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    const { canvas, view, picture } = this;
    if (picture === undefined) return;
    const [width, height] = [Math.ceil(view.width * devicePixelRatio), Math.ceil(view.height * devicePixelRatio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d")!;
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    const old = picture.view;
    const factor = view.scale / old.scale;
    const [left, top] = [view.x - old.x * factor, view.y - old.y * factor];
    pen.drawImage(picture.bitmap, left, top, old.width * factor, old.height * factor);
    this.drawMarks(pen);
  }

  private drawMarks(pen: CanvasRenderingContext2D): void {
    const { view, driven, hovered, layout } = this;
    const at = (stop: number): Point => [screenX(layout.points, stop, view), screenY(layout.points, stop, view)];
    const paper = themeColour("card");
    const mark = (stop: number, text: string, colour: string, isBelow = false) => {
      const fill = themeColour(colour);
      drawDot(pen, at(stop), 6, fill, paper);
      drawTag(pen, at(stop), { text, fill, ink: paper, isBelow }, view.width);
    };
    const broken = themeColour("bad");
    for (const { stop } of this.tour!.violations.slice(0, MOST_BROKEN_MARKS)) drawDot(pen, at(stop), 6, broken, paper);
    const [start, next] = [at(driven[0]!), at(driven[1] ?? driven[0]!)];
    if (this.stops.open) mark(driven.at(-1)!, "End", "warn");
    drawHeading(pen, start, next, themeColour("good"), paper);
    mark(driven[0]!, this.stops.open ? "Start" : "Start and end", "good", next[1] < start[1]);
    if (hovered !== undefined) mark(hovered, labelOf(this.stops.stops, hovered), "text");
  }
}
