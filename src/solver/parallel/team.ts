import type { Costs } from "../../problem/costs.js";
import { NO_DETAILS } from "../../problem/details.js";
import type { Problem } from "../../problem/problem.js";
import type { RegionPass } from "../auto/regions/pass.js";
import type { CandidateList, Candidates } from "../candidates/candidate-list.js";
import type { Scales } from "../constrained/evaluator.js";
import type { Nearness } from "../constrained/nearness.js";
import type { Budget } from "../core/budget.js";
import type { Tools } from "../core/tools.js";
import type { PopulationData } from "../eax/population.js";
import { sharedArray, sharedCopy } from "./shared-memory.js";

/** Work on a graph in shared memory, which any number of threads may join or leave at any time. */
export type SharedWork =
  | { readonly kind: "evolve"; readonly population: PopulationData }
  | { readonly kind: "pass"; readonly pass: RegionPass };

export type GraphWork = SharedWork & { readonly penalties: Float64Array; readonly candidates: Candidates };

/** A search under rules, from `order`. Each thread has its own, and shows its best on the `board`. */
export interface RouteWork {
  readonly kind: "route";
  readonly board: Int32Array;
  readonly order: Int32Array;
  readonly nearness: Nearness;
  readonly scales: Scales;
}

/** All that a helping thread needs. Its large arrays are shared, so posting it copies next to nothing. */
export interface Briefing {
  readonly work: GraphWork | RouteWork;
  readonly problem: Problem;
  readonly seed: number;
  /** One number: the evaluations of helpers that the leader has yet to count. */
  readonly uncounted: Int32Array;
  /** One number: the leader's `spentShare`. */
  readonly spentShare: Float64Array;
}

/**
 * The helper threads of a job, as its leading thread sees them. The leader posts shared work and does that work itself
 * too, so the job ends on time whether helpers come late, leave early, or never come.
 */
export class Team {
  private readonly uncounted = sharedArray(Int32Array, 1);
  private readonly spentShare = sharedArray(Float64Array, 1);
  private problem: Problem | undefined = undefined;

  /** `post` hands the helpers a new briefing, or dismisses them. */
  constructor(private readonly post: (briefing: Briefing | undefined) => void) {}

  assign(work: SharedWork, tools: Tools, { outgoing, incoming }: Candidates): void {
    const { graph } = tools;
    this.problem ??= sharedProblem(graph.problem);
    const leaving = sharedList(outgoing);
    const candidates = { outgoing: leaving, incoming: graph.directed ? sharedList(incoming) : leaving };
    this.brief({ ...work, penalties: graph.penalties, candidates }, this.problem, tools);
  }

  /** `problem` has the rules that the graph leaves out. */
  assignRoute(work: RouteWork, problem: Problem, tools: Tools): void {
    this.problem = sharedProblem(problem);
    this.brief(work, this.problem, tools);
  }

  dismiss(): void {
    if (this.problem !== undefined) this.post(undefined);
  }

  private brief(work: Briefing["work"], problem: Problem, { random, budget }: Tools): void {
    const { uncounted, spentShare } = this;
    budget.onPoll = () => this.exchangeCounts(budget);
    this.exchangeCounts(budget);
    this.post({ work, problem, seed: random.below(2 ** 30), uncounted, spentShare });
  }

  /** Counts the helpers' evaluations, and tells them how much of the budget is spent. */
  private exchangeCounts(budget: Budget): void {
    budget.countEvaluation(Atomics.exchange(this.uncounted, 0, 0));
    this.spentShare[0] = budget.spentShare;
  }
}

function sharedProblem(problem: Problem): Problem {
  const { timing, distances } = problem;
  const costs = sharedCosts(problem.costs);
  return {
    ...problem,
    ids: [],
    details: NO_DETAILS,
    costs,
    timing: timing && { ...timing, legs: timing.legs === problem.costs ? costs : sharedCosts(timing.legs) },
    distances: distances && { ...distances, cells: sharedCopy(Float64Array, distances.cells) },
  };
}

function sharedCosts(costs: Costs): Costs {
  return costs.kind === "matrix"
    ? { ...costs, cells: sharedCopy(Float64Array, costs.cells) }
    : { ...costs, coordinates: sharedCopy(Float64Array, costs.coordinates) };
}

function sharedList(list: CandidateList): CandidateList {
  return { ...list, entries: sharedCopy(Int32Array, list.entries) };
}
