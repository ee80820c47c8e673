import type { CandidateList } from "../candidates/candidate-list.js";
import type { Tools } from "../core/tools.js";
import type { WorkingTour } from "../tour/working-tour.js";

const TRIES_PER_CUT = 5;
const MOST_DRAWS = 200;

/**
 * The double-bridge kick: a 4-opt move that Lin-Kernighan cannot easily undo, and that reverses nothing. Its four cuts
 * are found by random walks over the candidate lists, so they lie near each other and the repair is local.
 */
export class DoubleBridge {
  /** The nodes before the cuts, in the order of the tour. */
  private readonly cuts = new Int32Array(4);

  constructor(
    private readonly context: Tools,
    private readonly candidates: CandidateList,
    private readonly tour: WorkingTour,
    private readonly longestWalk: number,
  ) {}

  /**
   * Draws a few nodes, and picks the one whose tour edge most outweighs its lightest candidate: gains are likeliest
   * there.
   */
  drawCentre(): number {
    const { graph, random } = this.context;
    const { entries, stride } = this.candidates;
    const { cycle, forward } = this.tour;
    // On a small instance, many draws would nearly always give the same few nodes.
    const mostDraws = Math.min(MOST_DRAWS, 1 + (graph.size >> 6));
    let centre = 0;
    let mostExcess = -Infinity;
    for (let draws = 1 + random.below(mostDraws); draws > 0; draws--) {
      const node = random.below(graph.size);
      const excess = graph.weight(node, cycle.neighbour(node, forward)) - entries[node * stride]!;
      if (excess <= mostExcess) continue;
      centre = node;
      mostExcess = excess;
    }
    return centre;
  }

  /** Changes nothing where it finds no four edges to cut. */
  kick(centre: number): void {
    const walk = 1 + this.context.random.below(this.longestWalk);
    for (let found = 0, tries = 0; found < 4; tries++) {
      if (tries === 4 * TRIES_PER_CUT) return;
      if (this.addCut(found, tries === 0 ? centre : this.walkFrom(centre, walk + tries))) found++;
    }
    this.reconnect();
  }

  private walkFrom(start: number, steps: number): number {
    const { random, graph, budget } = this.context;
    const { entries, stride, counts } = this.candidates;
    let node = start;
    for (let step = 0; step < steps; step++) {
      const count = counts[node]!;
      const next = count === 0 ? random.below(graph.size) : entries[node * stride + 2 * random.below(count) + 1]!;
      // The dummy is near everything, so walking on from it would make the kick a global one.
      if (next !== graph.dummy || step === steps - 1) node = next;
    }
    budget.spend(steps);
    return node;
  }

  private addCut(count: number, near: number): boolean {
    const { cuts } = this;
    const { cycle, forward } = this.tour;
    const { graph, budget } = this.context;
    let node = near;
    while (graph.weight(node, cycle.neighbour(node, forward)) < 0) {
      node = cycle.neighbour(node, forward);
      budget.spend(1);
    }
    for (let i = 0; i < count; i++) if (cuts[i] === node) return false;
    let at = count;
    for (; at > 0 && Math.imul(cycle.position(cuts[at - 1]!) - cycle.position(node), forward) > 0; at--) {
      cuts[at] = cuts[at - 1]!;
    }
    cuts[at] = node;
    return true;
  }

  /** `a A..b B..c C..d D` becomes `a C..d B..c A..b D`. */
  private reconnect(): void {
    const { tour, cuts } = this;
    const { graph } = this.context;
    const a = cuts[0]!;
    const b = cuts[1]!;
    const c = cuts[2]!;
    const d = cuts[3]!;
    const afterA = tour.cycle.neighbour(a, tour.forward);
    const afterB = tour.cycle.neighbour(b, tour.forward);
    const afterC = tour.cycle.neighbour(c, tour.forward);
    const afterD = tour.cycle.neighbour(d, tour.forward);
    tour.weight +=
      graph.weight(a, afterC) + graph.weight(c, afterA) - graph.weight(a, afterA) - graph.weight(c, afterC);
    tour.weight +=
      graph.weight(b, afterD) + graph.weight(d, afterB) - graph.weight(b, afterB) - graph.weight(d, afterD);
    tour.twoOptMove(a, afterA, d, afterD);
    tour.twoOptMove(a, d, afterC, c);
    tour.twoOptMove(d, c, afterB, b);
    tour.twoOptMove(c, b, afterA, afterD);
  }
}
