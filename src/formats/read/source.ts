import type { ServiceError } from "../../errors.js";
import type { MatrixCosts, PointCosts } from "../../problem/costs.js";
import type { Leg } from "../../problem/problem.js";
import type { Windows } from "../../problem/timing.js";

/** What `instance.stops` or a file says. The rest of the request may have to complete it. */
export interface Source {
  readonly size: number;
  readonly name?: string;
  /** One a stop, or none at all. */
  readonly ids?: readonly string[];
  readonly matrix?: MatrixCosts | undefined;
  /** The matrix is known to hold times. */
  readonly isTimed?: boolean;
  readonly places?: PointCosts | undefined;
  /** Why there are no places. It matters only if no matrix gives the costs. */
  readonly placesFault?: ServiceError;
  /** Each is left out where no stop has any. */
  readonly services?: Float64Array | undefined;
  readonly windows?: Windows | undefined;
  /** Its times were written as times of day. */
  readonly isClock?: boolean;
  readonly fixedEdges?: readonly Leg[];
  readonly oneWayFixedEdges?: boolean;
  /** A SOP file's own route. Precedences are pairs of a stop and one that must come later. */
  readonly route?: { readonly start: number; readonly end: number; readonly precedences: Int32Array } | undefined;
}
