import type { Moats } from "./moats.js";
import type { OneTree } from "./one-tree.js";

/** How much of the last direction is kept, which damps the zigzag between two trees. */
const MOMENTUM = 0.85;

export interface Schedule {
  readonly steps: number;
  /** The first step's length as a share of the way to the tour's weight, and the last one's. */
  readonly firstStepSize: number;
  readonly lastStepSize: number;
  /** How much of its time the ascent has used, from 0 to 1. It skips steps to keep up with that. */
  readonly timeUsed?: () => number;
  /** Sees the tree of each step. */
  readonly onStep?: () => void;
}

/** The exact weight of a tour, and the bound that rules out a better one. */
export interface Goal {
  readonly weight: number;
  readonly cutoff: number;
}

/** Raises a 1-tree's value by subgradient steps: ports with too many edges grow dearer, and the others cheaper. */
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

  /** Pauses after each step. Ends with the tree at its best penalties or past the cutoff, and returns its value. */
  *climb({ steps, firstStepSize, lastStepSize, timeUsed, onStep }: Schedule, goal: Goal): Generator<void, number> {
    const { tree, bestPenalties } = this;
    this.best = -Infinity;
    this.direction.fill(0);
    for (let step = 0; step < steps; step = Math.max(step + 1, steps * (timeUsed?.() ?? 0))) {
      const stride = firstStepSize * (lastStepSize / firstStepSize) ** (step / steps);
      const value = tree.build();
      this.foundTour = value < Infinity && isAllZero(tree.subgradient);
      if (value >= goal.cutoff || this.foundTour) return value;
      onStep?.();
      if (value > this.best) {
        this.best = value;
        bestPenalties.set(tree.penalties);
      }
      this.move(stride * Math.min(goal.weight - this.best, Math.max(this.best, goal.weight / tree.graph.size)));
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
