/** The few best insertions found so far, best first. Each is a score, the weight that it adds, and one or two places. */
export class Shortlist {
  length = 0;
  /** An insertion must score below this to be listed. */
  cutoff = Infinity;
  readonly scores: Float64Array;
  readonly weights: Float64Array;
  readonly firsts: Int32Array;
  readonly seconds: Int32Array;
  private wanted = 1;

  constructor(most: number) {
    this.scores = new Float64Array(most);
    this.weights = new Float64Array(most);
    this.firsts = new Int32Array(most);
    this.seconds = new Int32Array(most);
  }

  clear(wanted: number, ceiling: number): void {
    this.length = 0;
    this.wanted = wanted;
    this.cutoff = ceiling;
  }

  add(score: number, weight: number, first: number, second: number): void {
    const { scores, weights, firsts, seconds } = this;
    let at = this.length < this.wanted ? this.length++ : this.length - 1;
    for (; at > 0 && scores[at - 1]! > score; at--) {
      scores[at] = scores[at - 1]!;
      weights[at] = weights[at - 1]!;
      firsts[at] = firsts[at - 1]!;
      seconds[at] = seconds[at - 1]!;
    }
    scores[at] = score;
    weights[at] = weight;
    firsts[at] = first;
    seconds[at] = second;
    if (this.length === this.wanted) this.cutoff = scores[this.length - 1]!;
  }
}
