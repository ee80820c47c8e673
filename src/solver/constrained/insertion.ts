import type { Tools } from "../core/tools.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import { Trial } from "./trial.js";

/** Puts stops into a route where they raise its score least. Each place is priced in constant time. */
export class Insertion {
  private readonly trial: Trial;
  /** By place: the score with the stop after it, or a lower bound where the summaries are not exact. */
  private readonly scores: Float64Array;

  constructor(
    private readonly route: Route,
    private readonly ordering: Ordering,
    private readonly tools: Omit<Tools, "graph">,
  ) {
    this.trial = new Trial(route, tools.budget);
    this.scores = new Float64Array(route.network.size);
  }

  /** It overlooks each better place with the chance `blink`, so that the same stops do not always go back alike. */
  insert(stop: number, blink = 0): void {
    const { route, ordering, scores } = this;
    const first = ordering.firstPlaceFor(route, stop);
    const last = this.scorePlaces(stop, first, ordering.lastPlaceFor(route, stop));
    let best = first;
    for (let place = first + 1; place <= last; place++) {
      if (scores[place]! < scores[best]! && this.tools.random.fraction() >= blink) best = place;
    }
    this.tools.budget.spend(4 * (last - first + 1));
    route.insert(stop, route.hasExactSummaries ? best : this.confirmed(stop, best, first, last));
  }

  /** Returns the last place that is worth a look. */
  private scorePlaces(stop: number, first: number, last: number): number {
    const { route, scores } = this;
    const { network, path, weightTo, departures, latenessTo, weight, timeScore } = route;
    const closing = network.closes[stop]!;
    let least = Infinity;
    for (let place = first; place <= last; place++) {
      const before = path[place]!;
      const after = path[place + 1]!;
      const added = network.weight(before, stop) + network.weight(stop, after) - (weightTo[after]! - weightTo[before]!);
      // One more stop hardly ever saves time.
      let score = weight + added + timeScore;
      if (network.hasWindows && score < least) {
        const arrival = departures[before]! + network.time(before, stop);
        const lateness = latenessTo[before]! + Math.max(0, arrival - closing);
        const onward = route.departureFrom(stop, arrival) + network.time(stop, after);
        score = Math.max(score, weight + added + route.timeScoreFrom(after, onward, lateness));
      }
      scores[place] = score;
      if (score < least) least = score;
      const isHopeless =
        network.hasWindows && route.timeWarpPenalty * (departures[after]! - closing) > least - weight - timeScore;
      if (isHopeless && least - weight < network.fault / 2 && departures[after]! > closing) return place;
    }
    return last;
  }

  /** Drives on from each place whose bound leaves it a chance. */
  private confirmed(stop: number, likeliest: number, first: number, last: number): number {
    let best = likeliest;
    let least = this.exactScore(stop, best, Infinity);
    for (let place = first; place <= last && !this.tools.budget.stopped; place++) {
      if (place === likeliest || this.scores[place]! >= least) continue;
      const score = this.exactScore(stop, place, least);
      if (score >= least) continue;
      least = score;
      best = place;
    }
    return best;
  }

  private exactScore(stop: number, place: number, threshold: number): number {
    this.trial.leaveAfter(place);
    this.trial.visit(stop);
    return this.trial.rejoinAt(place + 1, threshold);
  }
}
