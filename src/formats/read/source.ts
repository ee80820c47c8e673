import type { ServiceError } from "../../errors.js";
import type { MatrixCosts, PointCosts } from "../../problem/costs.js";
import type { Shipment, StopRules } from "../../problem/day.js";
import type { Details } from "../../problem/details.js";
import type { Approach, Leg } from "../../problem/problem.js";
import type { Windows } from "../../problem/timing.js";
import type { DatedClock } from "./time/calendar.js";

/** The rules of a day that a table's columns give. */
export interface FileRules {
  readonly stops: readonly StopRules[];
  readonly shipments: readonly Shipment[];
  /** The heading of each measure of load. */
  readonly measures: readonly string[];
}

/** What was read from `instance.stops` or from a file. Other fields of the request may add to it, such as a matrix. */
export interface Source {
  readonly size: number;
  readonly name?: string;
  /** One for each stop, or empty. */
  readonly ids?: readonly string[];
  readonly matrix?: MatrixCosts | undefined;
  /** What the costs are known to be. */
  readonly costsAre?: "times" | "lengths";
  /** A bare `speed` divides the file's times, as it always has for OSRM's. Other files' times are taken as they are. */
  readonly isScaledBySpeed?: boolean;
  readonly durations?: MatrixCosts | undefined;
  readonly distances?: MatrixCosts | undefined;
  readonly hasSeconds?: boolean;
  /** The metres in one unit of the distances, or else of costs that are lengths. */
  readonly metresPerLength?: number | undefined;
  readonly places?: PointCosts | undefined;
  /** The error that explains why `places` is missing. It is thrown only if no matrix gives the costs. */
  readonly placesFault?: ServiceError;
  /** Service times. This and `windows` are undefined if no stop has any. */
  readonly services?: Float64Array | undefined;
  /** NaN for a stop whose cell is empty, which tells it from one whose service takes no time. */
  readonly ownServices?: Float64Array;
  readonly windows?: Windows | undefined;
  readonly approaches?: readonly Approach[] | undefined;
  /** The windows were written as times of day. */
  readonly isClock?: boolean;
  readonly dated?: DatedClock | undefined;
  readonly rules?: FileRules | undefined;
  readonly details?: Details | undefined;
  readonly fixedEdges?: readonly Leg[];
  readonly oneWayFixedEdges?: boolean;
  /** The route that a TSPLIB file prescribes. `precedences` holds flat pairs: before, after. */
  readonly route?: { readonly start: number; readonly end?: number; readonly precedences?: Int32Array } | undefined;
}
