import type { Budget } from "../core/budget.js";
import type { Route } from "./route.js";

/** Scores a changed route without making it: leave the route, visit some nodes, and rejoin it. */
export class Trial {
  private at = 0;
  private weight = 0;
  private clock = 0;
  private lateness = 0;

  constructor(
    private readonly route: Route,
    private readonly budget: Budget,
  ) {}

  leaveAfter(place: number): void {
    const { route } = this;
    this.at = route.path[place]!;
    this.weight = route.weightTo[this.at]!;
    if (!route.network.hasWindows) return;
    this.clock = route.departures[this.at]!;
    this.lateness = route.latenessTo[this.at]!;
  }

  visit(node: number): void {
    const { network } = this.route;
    this.weight += network.weight(this.at, node);
    if (network.hasWindows) this.driveTo(node);
    this.at = node;
  }

  /** The places from `first` to `last`, which may run backwards. Gives up once the lateness passes `mostLateness`. */
  follow(first: number, last: number, mostLateness: number): boolean {
    const step = first <= last ? 1 : -1;
    let place = first;
    for (; place !== last + step && this.lateness <= mostLateness; place += step) this.visit(this.route.path[place]!);
    this.budget.spend(2 * step * (place - first));
    return this.lateness <= mostLateness;
  }

  /** The score, if it is below `threshold`. Else it may be any number from `threshold` up. */
  rejoinAt(place: number, threshold: number): number {
    const { route } = this;
    const { network, path } = route;
    const weight = this.weight + network.weight(this.at, path[place]!) + (route.weight - route.weightTo[path[place]!]!);
    if (!network.hasWindows) return weight;
    let least = weight + this.timeScoreFrom(path[place]!);
    if (route.hasExactSummaries) return least;
    let next = place;
    for (; least < threshold && !this.drivesIntoStep(path[next]!); next++)
      least = weight + this.timeScoreFrom(path[next + 1]!);
    this.budget.spend(4 * (next - place));
    if (least >= threshold) return least;
    const { finish } = network;
    const lateness = this.lateness + (route.latenessTo[finish]! - route.latenessTo[this.at]!);
    return weight + route.scoreOf(this.at === finish ? this.clock : route.departures[finish]!, lateness);
  }

  private timeScoreFrom(node: number): number {
    const { route } = this;
    return route.timeScoreFrom(node, this.clock + route.network.time(this.at, node), this.lateness);
  }

  /** Whether the rest is known: the node is the finish, or is left at the same time as on the route. */
  private drivesIntoStep(node: number): boolean {
    this.driveTo(node);
    this.at = node;
    return node === this.route.network.finish || this.clock === this.route.departures[node];
  }

  private driveTo(node: number): void {
    const { network } = this.route;
    const arrival = this.clock + network.time(this.at, node);
    this.lateness += Math.max(0, arrival - network.closes[node]!);
    this.clock = this.route.departureFrom(node, arrival);
  }
}
