import type { Budget } from "../core/budget.js";
import type { Random } from "../core/random.js";
import type { BestRoute } from "./best.js";
import type { Nearness } from "./nearness.js";
import type { Ordering } from "./ordering.js";
import type { Route } from "./route.js";
import type { Teammates } from "./teammates.js";

/** What every part of one thread's search for a route works with. */
export interface RouteSearch {
  /** The one route that is being changed. Others are kept as orders, and loaded in turn. */
  readonly route: Route;
  readonly best: BestRoute;
  readonly ordering: Ordering;
  readonly nearness: Nearness;
  readonly random: Random;
  readonly budget: Budget;
  readonly teammates: Teammates | undefined;
}
