/**
 * The subgradient ascent of Held and Karp (see Helsgaun 2000, section 4.1): it raises a 1-tree's bound by making nodes
 * with too many tree edges dearer, and leaves cheaper. Any penalties give a valid bound, so it may stop at any step.
 *
 * Departures from Helsgaun: it takes a set number of steps. A step aims at a share of the gap to the best tour
 * (Polyak's rule), and that share falls geometrically. The direction has momentum, and may move whole clusters
 * (moats.ts).
 */

import type { Moats } from "./moats.js";
import type { OneTree } from "./one-tree.js";

/** How much of the last direction is kept, which damps the zigzag between two trees. */
const MOMENTUM = 0.85;

export interface Schedule {
  readonly steps: number;
  /** The share of the gap to the best tour that the first step aims to close, and that the last one does. */
  readonly firstStepSize: number;
  readonly lastStepSize: number;
  /** How much of its time the ascent has used, from 0 to 1. It skips steps to keep up with that. */
  readonly timeUsed?: () => number;
  /** Sees the tree of each step. */
  readonly onStep?: () => void;
}

/** The exact weight of the best tour. A lower bound that reaches `cutoff` proves that tour optimal. */
export interface Goal {
  readonly weight: number;
  readonly cutoff: number;
}

export class SubgradientAscent {
  /** The tree is a tour, so no penalties can do better. */
  foundTour = false;
  private best = -Infinity;
  private readonly bestPenalties: Float64Array;
  private readonly direction: Float64Array;

  constructor(
    private readonly tree: OneTree,
    private readonly moats?: Moats,
  ) {
    this.bestPenalties = tree.penalties.slice();
    this.direction = new Float64Array(tree.penalties.length);
  }

  /** Yields after each step. Returns the bound, and leaves the tree at its best penalties or past the cutoff. */
  *climb({ steps, firstStepSize, lastStepSize, timeUsed, onStep }: Schedule, goal: Goal): Generator<void, number> {
    const { tree, bestPenalties } = this;
    this.best = -Infinity;
    this.direction.fill(0);
    for (let step = 0; step < steps; step = Math.max(step + 1, steps * (timeUsed?.() ?? 0))) {
      const stepSize = firstStepSize * (lastStepSize / firstStepSize) ** (step / steps);
      const value = tree.build();
      this.foundTour = value < Infinity && isAllZero(tree.subgradient);
      if (value >= goal.cutoff || this.foundTour) return value;
      onStep?.();
      if (value > this.best) {
        this.best = value;
        bestPenalties.set(tree.penalties);
      }
      this.move(stepSize * Math.min(goal.weight - this.best, Math.max(this.best, goal.weight / tree.graph.size)));
      yield;
    }
    tree.penalties.set(bestPenalties);
    return tree.build();
  }

  private move(hopedGain: number): void {
    const { direction } = this;
    const { subgradient, penalties } = this.tree;
    for (let port = 0; port < direction.length; port++) direction[port]! *= MOMENTUM;
    const length = hopedGain / (this.moats?.steer(subgradient, direction) ?? steerByPort(subgradient, direction));
    for (let port = 0; port < direction.length; port++) penalties[port]! += length * direction[port]!;
  }
}

/** Adds the subgradient to `direction`, and returns how steeply the tree's value rises along it. */
function steerByPort(subgradient: Int32Array, direction: Float64Array): number {
  let slope = 0;
  for (let port = 0; port < direction.length; port++) {
    direction[port]! += subgradient[port]!;
    slope += subgradient[port]! * subgradient[port]!;
  }
  return slope;
}

function isAllZero(values: Int32Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}
