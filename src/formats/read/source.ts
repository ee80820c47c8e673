import type { ServiceError } from "../../errors.js";
import type { MatrixCosts, PointCosts } from "../../problem/costs.js";
import type { Approach, Leg } from "../../problem/problem.js";
import type { Windows } from "../../problem/timing.js";

/** What was read from `instance.stops` or from a file. Other fields of the request may add to it, such as a matrix. */
export interface Source {
  readonly size: number;
  readonly name?: string;
  /** One for each stop, or empty. */
  readonly ids?: readonly string[];
  readonly matrix?: MatrixCosts | undefined;
  /** The matrix is known to hold times. */
  readonly isTimed?: boolean;
  readonly places?: PointCosts | undefined;
  /** The error that explains why `places` is missing. It is thrown only if no matrix gives the costs. */
  readonly placesFault?: ServiceError;
  /** Service times. This and `windows` are undefined if no stop has any. */
  readonly services?: Float64Array | undefined;
  readonly windows?: Windows | undefined;
  readonly approaches?: readonly Approach[] | undefined;
  /** The windows were written as times of day. */
  readonly isClock?: boolean;
  readonly fixedEdges?: readonly Leg[];
  readonly oneWayFixedEdges?: boolean;
  /** The route that a TSPLIB SOP file prescribes. `precedences` holds flat pairs: before, after. */
  readonly route?: { readonly start: number; readonly end: number; readonly precedences: Int32Array } | undefined;
}
