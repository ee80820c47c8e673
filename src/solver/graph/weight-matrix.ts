import type { MatrixCosts } from "../../problem/costs.js";
import type { Budget } from "../core/budget.js";
import { FORBIDDEN, factorToFit, HEAVIEST, type Scale } from "./weights.js";

/** Where callers write a vast number for "no road", such edges weigh this and a little more. */
const STAND_IN = FORBIDDEN / 2;
/** A penalty outweighs up to this many of the longest edges. More would leave too few digits for the costs. */
const EDGES_PER_PENALTY = 64;

export interface Table extends Scale {
  /** `stride` cells a row. Those beyond the matrix are 0. */
  readonly weights: Int32Array;
}

export function tabulate(costs: MatrixCosts, stride: number, budget: Budget): Table {
  const { size } = costs;
  const { offset, span, standInFrom, hasPenalties } = measure(costs, budget);
  const room = hasPenalties ? Math.min(HEAVIEST, STAND_IN / Math.min(size + 1, EDGES_PER_PENALTY)) : HEAVIEST;
  const factor = keepDecimalsExact(factorToFit(span, room), costs);
  const weights = new Int32Array(stride * stride);
  for (let from = 0; from < size; from++) {
    fillWeights(rowOf(costs, from), weights.subarray(from * stride), offset, factor, standInFrom);
    weights[from * stride + from] = 0;
    budget.spendOrThrow(size);
  }
  return { weights, offset, factor };
}

// A row has a function of its own so that the warm-up compiles it. A loop over a whole table would start cold.
function fillWeights(costs: Float64Array, weights: Int32Array, offset: number, factor: number, standInFrom: number) {
  for (let to = 0; to < costs.length; to++) {
    const cost = costs[to]!;
    const weight = cost < standInFrom ? (cost - offset) * factor : STAND_IN + (cost - standInFrom) * factor;
    weights[to] = cost === Infinity ? FORBIDDEN : weight + 0.5;
  }
}

function rowOf({ size, cells }: MatrixCosts, from: number): Float64Array {
  return cells.subarray(from * size, (from + 1) * size);
}

/** Stand-ins such as 2147483647 are measured apart, or they would squeeze every real cost to nothing. */
function measure(costs: MatrixCosts, budget: Budget) {
  const all = rangeOf(costs, -Infinity, Infinity, budget);
  if (all.least > all.most) return { offset: 0, span: 0, standInFrom: Infinity, hasPenalties: true };
  const plain = { offset: all.least, span: all.most - all.least, standInFrom: Infinity, hasPenalties: all.forbids };
  const middle = (all.least + all.most) / 2;
  const ordinaryFrom = all.least + plain.span / costs.size;
  const lowMost = rangeOf(costs, -Infinity, middle, budget, ordinaryFrom).most;
  if (lowMost <= all.least || lowMost >= ordinaryFrom) return plain;
  const standInFrom = rangeOf(costs, middle, Infinity, budget).least;
  const span = Math.max(lowMost - all.least, all.most - standInFrom);
  return standInFrom - all.least > span * costs.size ? { ...plain, span, standInFrom, hasPenalties: true } : plain;
}

interface Range {
  least: number;
  most: number;
  forbids: boolean;
}

/** The extremes among edges that cost at least `floor` and less than `ceiling`, until the most is `enough`. */
function rangeOf(costs: MatrixCosts, floor: number, ceiling: number, budget: Budget, enough = Infinity): Range {
  const range = { least: Infinity, most: -Infinity, forbids: false };
  for (let from = 0; from < costs.size && range.most < enough; from++) {
    widen(range, rowOf(costs, from), from, floor, ceiling);
    budget.spendOrThrow(costs.size);
  }
  return range;
}

function widen(range: Range, row: Float64Array, diagonal: number, floor: number, ceiling: number): void {
  for (let to = 0; to < row.length; to++) {
    const cost = row[to]!;
    if (to === diagonal) continue;
    if (cost === Infinity) range.forbids = true;
    if (cost < range.least && cost >= floor && cost < ceiling) range.least = cost;
    if (cost > range.most && cost >= floor && cost < ceiling) range.most = cost;
  }
}

/** Costs with few decimals lose nothing under a power of ten. The first row stands for the matrix. */
function keepDecimalsExact(factor: number, { size, cells }: MatrixCosts): number {
  const powerOfTen = 10 ** Math.floor(Math.log10(factor));
  const staysWhole = (cost: number) =>
    cost === Infinity || Math.abs(cost * powerOfTen - Math.round(cost * powerOfTen)) < 1e-6;
  return cells.subarray(1, size).every(staysWhole) ? powerOfTen : factor;
}

export function addToRow(row: Int32Array, toEach: number, byColumn: Int32Array): void {
  for (let to = 0; to < row.length; to++) row[to]! += toEach + byColumn[to]!;
}
