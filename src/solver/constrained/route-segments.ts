import type { Budget } from "../core/budget.js";
import { DURATION, EARLIEST, type Segments, TIME_WARP } from "./segments.js";

/**
 * The segment of a route up to each place, and the one from each place on. They are summed only when asked for, so a run
 * of changes in one part of the route costs nothing in the rest.
 */
export class RouteSegments {
  private end = 0;
  /** For how many places after the origin, and how many before the finish, the segments hold. */
  private summedHead = 0;
  private summedTail = 0;
  /** How many of those places have not changed since `save`. */
  private keptHead = 0;
  private keptTail = 0;

  constructor(
    private readonly segments: Segments,
    private readonly path: Int32Array,
    private readonly budget: Budget,
  ) {}

  upTo(place: number): number {
    if (place > this.summedHead) this.sumHead(place);
    return this.segments.upTo(this.path[place]!);
  }

  from(place: number): number {
    if (this.end - place > this.summedTail) this.sumTail(place);
    return this.segments.from(this.path[place]!);
  }

  whole(): number {
    const { segments, path } = this;
    if (segments.areUnused) return segments.whole;
    const place = Math.max(1, this.end - this.summedTail);
    segments.merge(segments.whole, this.upTo(place - 1), path[place - 1]!, path[place]!, this.from(place));
    return segments.whole;
  }

  /** The soonest that the vehicle leaves a place. */
  departure(place: number): number {
    const { table } = this.segments;
    const row = this.upTo(place);
    return table[row + EARLIEST]! + table[row + DURATION]! - table[row + TIME_WARP]!;
  }

  waitsAt(place: number): boolean {
    const { opens, services } = this.segments.network;
    const node = this.path[place]!;
    return this.departure(place) - services[node]! <= opens[node]!;
  }

  timeWarpUpTo(place: number): number {
    return this.segments.table[this.upTo(place) + TIME_WARP]!;
  }

  /** The places from `first` to `last` have changed, and the finish now stands at `end`. */
  forget(first: number, last: number, end: number): void {
    this.end = end;
    this.keptHead = Math.min(this.keptHead, Math.max(0, first - 1));
    this.keptTail = Math.min(this.keptTail, Math.max(0, end - last - 1));
    this.summedHead = Math.min(this.summedHead, Math.max(0, first - 1));
    this.summedTail = Math.min(this.summedTail, Math.max(0, end - last - 1));
  }

  save(): void {
    this.keptHead = this.end;
    this.keptTail = this.end;
  }

  restore(end: number): void {
    this.end = end;
    this.summedHead = Math.min(this.summedHead, this.keptHead);
    this.summedTail = Math.min(this.summedTail, this.keptTail);
  }

  private sumHead(last: number): void {
    const { segments, path } = this;
    if (segments.areUnused) return;
    for (let place = this.summedHead + 1; place <= last; place++) {
      const before = path[place - 1]!;
      const node = path[place]!;
      segments.merge(segments.upTo(node), segments.upTo(before), before, node, segments.alone(node));
    }
    this.budget.spend(2 * (last - this.summedHead));
    this.summedHead = last;
  }

  private sumTail(first: number): void {
    const { segments, path, end } = this;
    if (segments.areUnused) return;
    for (let place = end - this.summedTail - 1; place >= first; place--) {
      const node = path[place]!;
      const next = path[place + 1]!;
      segments.merge(segments.from(node), segments.alone(node), node, next, segments.from(next));
    }
    this.budget.spend(2 * (end - this.summedTail - first));
    this.summedTail = end - first;
  }
}
