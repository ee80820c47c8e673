export const MOST_MEASURES = 16;

export interface Break {
  readonly duration: number;
  readonly earliest: number;
  readonly latest: number;
}

export interface Shipment {
  readonly pickup: number;
  readonly dropoff: number;
  /** One number for each measure, or empty. */
  readonly load: readonly number[];
}

/** A stop's part in the rules of a day. Its loads have one number for each measure, or are empty. */
export interface StopRules {
  readonly delivery: readonly number[];
  readonly pickup: readonly number[];
  readonly skipCost?: number | undefined;
  readonly setupTime: number;
  readonly priority: number;
}

/** The rules of a driver's day, beyond windows and precedences. A limit that is not set is Infinity. */
export interface Day {
  /** The field of one rule that binds the order, for messages. Undefined if the day only has figures to report. */
  readonly firstRule: string | undefined;
  readonly stops: readonly StopRules[];
  /** How many measures a load has, such as kilograms and pallets. */
  readonly measures: number;
  /** Empty if loads are not limited. */
  readonly capacity: readonly number[];
  /** Each is among the problem's precedences too. */
  readonly shipments: readonly Shipment[];
  readonly breaks: readonly Break[];
  readonly latestStartTime: number;
  readonly latestFinishTime: number;
  readonly maxDuration: number;
  readonly maxDrivingTime: number;
  readonly maxDistance: number;
  readonly skipIfNeeded: boolean;
}
