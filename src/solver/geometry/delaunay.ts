/**
 * Delaunay triangulation by incremental insertion and edge flips (Lawson's method).
 *
 * Its edges bridge clusters, contain the minimum spanning tree, and are found several times sooner than nearest
 * neighbours. After each insertion the triangles cover one large enclosing triangle, and all are anticlockwise.
 *
 * Unlike the textbook method, it snaps points to a grid, moves coincident ones apart, and skips a flip where rounding
 * leaves doubt. The result only suggests candidate edges, so it need not be exactly Delaunay.
 */

import { NONE } from "../../problem/chains.js";
import type { Budget } from "../core/budget.js";
import { Random } from "../core/random.js";

/** Points snap to a grid this wide, which keeps the orientation test exact in a double. */
const GRID = 2 ** 23;
/** The in-circle test is not exact, so it counts only where its result exceeds this share of its terms. */
const CIRCLE_ERROR = 1e-14;
/** Every 4096th point is inserted first, then every 512th, and so on, so that few triangles are ever long and thin. */
const STRIDES = [4096, 512, 64, 8, 1];
const WORK_PER_POINT = 40;

/** Side s of a triangle runs from its corner s to the next one, anticlockwise. Triangle t has the sides from 3t. */
const nextSide = (side: number) => (side % 3 === 2 ? side - 2 : side + 1);
const previousSide = (side: number) => (side % 3 === 0 ? side + 2 : side - 1);

/** The points must be numbered along a curve, since each is located by a walk from the one before. */
export class Triangulation {
  sideCount = 0;
  private readonly pointCount: number;
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private readonly corners: Int32Array;
  /** For each side, the same side in the neighbouring triangle, or NONE. */
  private readonly twins: Int32Array;
  private readonly uncheckedSides: number[] = [];
  private readonly random = new Random(1);
  private lastSide = 0;

  /** `points` has three coordinates per point, none negative. The third is not used. */
  constructor(points: Float64Array, budget: Budget) {
    const count = points.length / 3;
    this.pointCount = count;
    this.xs = new Float64Array(count + 3);
    this.ys = new Float64Array(count + 3);
    this.corners = new Int32Array(6 * count + 3);
    this.twins = new Int32Array(6 * count + 3);
    this.snap(points);
    this.xs.set([-2 * GRID, 6 * GRID, -2 * GRID], count);
    this.ys.set([-2 * GRID, -2 * GRID, 6 * GRID], count);
    this.corners.set([count, count + 1, count + 2]);
    this.twins.fill(NONE, 0, 3);
    this.sideCount = 3;
    STRIDES.forEach((stride, pass) => {
      const done = STRIDES[pass - 1];
      for (let point = 0; point < count; point += stride) {
        if (done === undefined || (point & (done - 1)) !== 0) this.insert(point, budget);
      }
    });
  }

  /** The two ends of each edge, in one array. */
  edges(): Int32Array {
    const { corners, pointCount } = this;
    const edges = new Int32Array(6 * pointCount);
    let length = 0;
    for (let side = 0; side < this.sideCount; side++) {
      const from = corners[side]!;
      const to = corners[nextSide(side)]!;
      if (from > to || to >= pointCount) continue;
      edges[length++] = from;
      edges[length++] = to;
    }
    return edges.subarray(0, length);
  }

  private snap(points: Float64Array): void {
    let widest = Number.MIN_VALUE;
    for (let at = 0; at < points.length; at++) if (points[at]! > widest) widest = points[at]!;
    for (let point = 0; point < this.pointCount; point++) {
      this.xs[point] = Math.floor((points[3 * point]! / widest) * GRID);
      this.ys[point] = Math.floor((points[3 * point + 1]! / widest) * GRID);
    }
  }

  private insert(point: number, budget: Budget): void {
    let first = this.locate(point, budget);
    // Points that coincide are moved a little apart, so that each has neighbours of its own.
    for (let reach = 4; this.isCorner(point, first); reach *= 2) {
      this.xs[point] = Math.abs(this.xs[point]! - this.random.below(Math.min(reach, GRID)));
      this.ys[point] = Math.abs(this.ys[point]! - this.random.below(Math.min(reach, GRID)));
      first = this.locate(point, budget);
    }
    this.split(first, point);
    const { uncheckedSides } = this;
    while (uncheckedSides.length > 0) this.flipIfIllegal(uncheckedSides.pop()!);
    budget.spendOrThrow(WORK_PER_POINT);
  }

  /** Walks from the last triangle to the one that holds `point`, and returns its first side. */
  private locate(point: number, budget: Budget): number {
    const { twins } = this;
    let side = this.lastSide;
    if (this.orientation(side, point) < 0) side = twins[side]!;
    for (;;) {
      // Taking the two other sides in random order rules out a walk in circles.
      const one = this.random.below(2) === 0 ? nextSide(side) : previousSide(side);
      const other = nextSide(side) + previousSide(side) - one;
      if (this.orientation(one, point) < 0) side = twins[one]!;
      else if (this.orientation(other, point) < 0) side = twins[other]!;
      else break;
      budget.spendOrThrow(1);
    }
    this.lastSide = side - (side % 3);
    return this.lastSide;
  }

  /** Positive where the point is to the left of the side, which is where its triangle lies. */
  private orientation(side: number, point: number): number {
    const { xs, ys } = this;
    const a = this.corners[side]!;
    const b = this.corners[nextSide(side)]!;
    return (xs[b]! - xs[a]!) * (ys[point]! - ys[a]!) - (ys[b]! - ys[a]!) * (xs[point]! - xs[a]!);
  }

  private isCorner(point: number, first: number): boolean {
    const { xs, ys, corners } = this;
    for (let side = first; side < first + 3; side++) {
      if (xs[corners[side]!] === xs[point] && ys[corners[side]!] === ys[point]) return true;
    }
    return false;
  }

  /** Each of the three new triangles has the point as its last corner, and an old side as its first. */
  private split(first: number, point: number): void {
    const { corners, twins } = this;
    const a = corners[first]!;
    const b = corners[first + 1]!;
    const c = corners[first + 2]!;
    const second = this.sideCount;
    const third = second + 3;
    this.sideCount += 6;
    this.define(second, b, c, point, twins[first + 1]!);
    this.define(third, c, a, point, twins[first + 2]!);
    this.define(first, a, b, point, twins[first]!);
    this.pair(first + 1, second + 2);
    this.pair(second + 1, third + 2);
    this.pair(third + 1, first + 2);
  }

  private flipIfIllegal(first: number): void {
    const { corners, twins } = this;
    const twin = twins[first]!;
    if (twin === NONE) return;
    const a = corners[first]!;
    const b = corners[first + 1]!;
    const point = corners[first + 2]!;
    const opposite = corners[previousSide(twin)]!;
    // A point that fell on a side left a triangle with no area.
    if (!this.isInCircle(a, b, point, opposite) && this.orientation(first, point) !== 0) return;
    const second = twin - (twin % 3);
    const beyondA = twins[nextSide(twin)]!;
    const beyondB = twins[previousSide(twin)]!;
    const besideB = twins[first + 1]!;
    this.define(first, a, opposite, point, beyondA);
    this.define(second, opposite, b, point, beyondB);
    this.pair(second + 1, besideB);
    this.pair(first + 1, second + 2);
  }

  private isInCircle(a: number, b: number, c: number, point: number): boolean {
    const { xs, ys } = this;
    const ax = xs[a]! - xs[point]!;
    const ay = ys[a]! - ys[point]!;
    const bx = xs[b]! - xs[point]!;
    const by = ys[b]! - ys[point]!;
    const cx = xs[c]! - xs[point]!;
    const cy = ys[c]! - ys[point]!;
    const byA = (ax * ax + ay * ay) * (bx * cy - by * cx);
    const byB = (bx * bx + by * by) * (cx * ay - cy * ax);
    const byC = (cx * cx + cy * cy) * (ax * by - ay * bx);
    return byA + byB + byC > CIRCLE_ERROR * (Math.abs(byA) + Math.abs(byB) + Math.abs(byC));
  }

  private define(first: number, a: number, b: number, point: number, twin: number): void {
    this.corners[first] = a;
    this.corners[first + 1] = b;
    this.corners[first + 2] = point;
    this.pair(first, twin);
    this.uncheckedSides.push(first);
  }

  private pair(side: number, twin: number): void {
    this.twins[side] = twin;
    if (twin !== NONE) this.twins[twin] = side;
  }
}
