import type { RouteBoard } from "../parallel/route-board.js";
import type { BestRoute } from "./best.js";
import type { Route } from "./route.js";

/** One thread's view of the others that search for the same route. Each searches alone, and shows its best. */
export class Teammates {
  private shown = 0;

  /** `spare` is a route to price the others' orders in. */
  constructor(
    private readonly board: RouteBoard,
    private readonly best: BestRoute,
    private readonly spare: Route,
  ) {}

  /** The best order of each, as of the last exchange, if it has all that this thread's search requires. */
  ordersFor({ prizes }: Route): Int32Array[] {
    return this.board.orders.filter((order) => prizes.lacksNoRequiredStop(order));
  }

  exchange(): void {
    const { board, best, spare } = this;
    if (this.shown < best.improvements && board.post(best.order)) this.shown = best.improvements;
    const isShown = this.shown === best.improvements;
    for (const order of board.readNew()) {
      spare.load(order);
      best.consider(spare);
    }
    if (isShown) this.shown = best.improvements;
  }
}
