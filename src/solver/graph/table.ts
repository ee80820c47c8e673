import type { MatrixCosts } from "../../problem/costs.js";
import type { Budget } from "../budget.js";
import { FORBIDDEN, factorToFit, HEAVIEST, type Scale } from "./weights.js";

/** Where callers write a vast number for "no road", such legs weigh this and a little more. */
const STAND_IN = FORBIDDEN / 2;
/** A penalty outweighs up to this many of the longest legs. More would leave too few digits for the costs. */
const LEGS_PER_PENALTY = 64;

export interface Table extends Scale {
  /** `stride` cells a row. Those beyond the matrix are 0. */
  readonly weights: Int32Array;
}

export function tabulate(costs: MatrixCosts, stride: number, budget: Budget): Table {
  const { size, cells } = costs;
  const { offset, span, standInFrom, hasPenalties } = measure(costs, budget);
  const room = hasPenalties ? Math.min(HEAVIEST, STAND_IN / Math.min(size + 1, LEGS_PER_PENALTY)) : HEAVIEST;
  const factor = keepDecimalsExact(factorToFit(span, room), costs);
  const weights = new Int32Array(stride * stride);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      const cost = cells[from * size + to]!;
      let weight = FORBIDDEN;
      if (cost < standInFrom) weight = ((cost - offset) * factor + 0.5) | 0;
      else if (cost !== Infinity) weight = (STAND_IN + (cost - standInFrom) * factor + 0.5) | 0;
      weights[from * stride + to] = weight;
    }
    weights[from * stride + from] = 0;
    budget.spendOrThrow(size);
  }
  return { weights, offset, factor };
}

/** Stand-ins such as 2147483647 are measured apart, or they would squeeze every real cost to nothing. */
function measure(costs: MatrixCosts, budget: Budget) {
  const all = rangeOf(costs, -Infinity, Infinity, budget);
  if (all.least > all.most) return { offset: 0, span: 0, standInFrom: Infinity, hasPenalties: true };
  const plain = { offset: all.least, span: all.most - all.least, standInFrom: Infinity, hasPenalties: all.forbids };
  const middle = (all.least + all.most) / 2;
  const lowSpan = rangeOf(costs, -Infinity, middle, budget).most - all.least;
  if (!(lowSpan > 0) || lowSpan * costs.size >= plain.span) return plain;
  const standInFrom = rangeOf(costs, middle, Infinity, budget).least;
  const span = Math.max(lowSpan, all.most - standInFrom);
  return standInFrom - all.least > span * costs.size ? { ...plain, span, standInFrom, hasPenalties: true } : plain;
}

/** The extremes among legs that cost at least `floor` and less than `ceiling`. */
function rangeOf({ size, cells }: MatrixCosts, floor: number, ceiling: number, budget: Budget) {
  let least = Infinity;
  let most = -Infinity;
  let forbids = false;
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      const cost = cells[from * size + to]!;
      if (to === from) continue;
      if (cost === Infinity) forbids = true;
      if (cost < floor || cost >= ceiling) continue;
      if (cost < least) least = cost;
      if (cost > most) most = cost;
    }
    budget.spendOrThrow(size);
  }
  return { least, most, forbids };
}

/** Costs with few decimals lose nothing under a power of ten. The first row stands for the matrix. */
function keepDecimalsExact(factor: number, { size, cells }: MatrixCosts): number {
  const powerOfTen = 10 ** Math.floor(Math.log10(factor));
  const staysWhole = (cost: number) =>
    cost === Infinity || Math.abs(cost * powerOfTen - Math.round(cost * powerOfTen)) < 1e-6;
  return cells.subarray(1, size).every(staysWhole) ? powerOfTen : factor;
}
