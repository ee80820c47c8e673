import { rangeOf } from "../../problem/cost-range.js";
import type { MatrixCosts } from "../../problem/costs.js";
import type { Budget } from "../core/budget.js";
import { FORBIDDEN, factorToFit, HEAVIEST, type Scale } from "./weights.js";

/** Some callers write a vast cost for "no road", a stand-in for null. Such edges weigh this and a little more. */
const STAND_IN = FORBIDDEN / 2;
/** A forbidden or stand-in edge outweighs up to this many ordinary ones. More would leave too few digits for costs. */
const EDGES_PER_BARRED_EDGE = 64;

export interface WeightMatrix extends Scale {
  /** `stride` cells per row. The dummy node's row and column, which the costs lack, are 0. */
  readonly weights: Int32Array;
}

/** Shifts and scales the costs to whole numbers. */
export function toWeightMatrix(costs: MatrixCosts, stride: number, budget: Budget): WeightMatrix {
  const { size } = costs;
  const { offset, span, standInFrom, hasBarredEdges } = measure(costs, budget);
  const room = hasBarredEdges ? Math.min(HEAVIEST, STAND_IN / Math.min(size + 1, EDGES_PER_BARRED_EDGE)) : HEAVIEST;
  const factor = keepDecimalsExact(factorToFit(span, room), costs);
  const weights = new Int32Array(stride * stride);
  for (let from = 0; from < size; from++) {
    fillWeights(rowOf(costs, from), weights.subarray(from * stride), offset, factor, standInFrom);
    weights[from * stride + from] = 0;
    budget.spendOrThrow(size);
  }
  return { weights, offset, factor };
}

// A function per row is called often enough for the warm-up to compile it. One loop over the matrix would start cold.
function fillWeights(costs: Float64Array, weights: Int32Array, offset: number, factor: number, standInFrom: number) {
  for (let to = 0; to < costs.length; to++) {
    const cost = costs[to]!;
    if (cost < standInFrom) weights[to] = (cost - offset) * factor + 0.5;
    else weights[to] = cost === Infinity ? FORBIDDEN : STAND_IN + (cost - standInFrom) * factor + 0.5;
  }
}

function rowOf({ size, cells }: MatrixCosts, from: number): Float64Array {
  return cells.subarray(from * size, (from + 1) * size);
}

/** The range of the costs. Stand-ins such as 2147483647 are measured apart, or real costs would all round to 0. */
function measure(costs: MatrixCosts, budget: Budget) {
  const all = rangeOf(costs);
  if (all.least > all.most) return { offset: 0, span: 0, standInFrom: Infinity, hasBarredEdges: true };
  const plain = { offset: all.least, span: all.most - all.least, standInFrom: Infinity, hasBarredEdges: all.forbids };
  const middle = (all.least + all.most) / 2;
  const ordinaryFrom = all.least + plain.span / costs.size;
  const { lowMost, standInFrom } = nearestTo(middle, costs, ordinaryFrom, budget);
  if (lowMost <= all.least || lowMost >= ordinaryFrom) return plain;
  const span = Math.max(lowMost - all.least, all.most - standInFrom);
  return standInFrom - all.least > span * costs.size ? { ...plain, span, standInFrom, hasBarredEdges: true } : plain;
}

/** The costs on either side of `middle`. It stops once the lower has reached `enough`, mostly in the first row. */
function nearestTo(middle: number, costs: MatrixCosts, enough: number, budget: Budget) {
  let [lowMost, standInFrom] = [-Infinity, Infinity];
  for (let from = 0; from < costs.size && lowMost < enough; from++) {
    const row = rowOf(costs, from);
    for (let to = 0; to < row.length; to++) {
      if (to === from) continue;
      if (row[to]! < middle) lowMost = Math.max(lowMost, row[to]!);
      else standInFrom = Math.min(standInFrom, row[to]!);
    }
    budget.spendOrThrow(costs.size);
  }
  return { lowMost, standInFrom };
}

/** Lowers the factor to a power of ten if that makes the costs whole with no rounding. Only the first row is tested. */
function keepDecimalsExact(factor: number, { size, cells }: MatrixCosts): number {
  const powerOfTen = 10 ** Math.floor(Math.log10(factor));
  const staysWhole = (cost: number) =>
    cost === Infinity || Math.abs(cost * powerOfTen - Math.round(cost * powerOfTen)) < 1e-6;
  return cells.subarray(1, size).every(staysWhole) ? powerOfTen : factor;
}

export function addToRow(row: Int32Array, toEach: number, byColumn: Int32Array): void {
  for (let to = 0; to < row.length; to++) row[to] = (row[to]! + toEach + byColumn[to]!) | 0;
}
