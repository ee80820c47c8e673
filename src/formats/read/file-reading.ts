import type { Reading } from "../reading.js";
import type { DateOptions } from "./time/calendar.js";

/** What the rest of a request tells the reader of its file. */
export interface FileReading extends Reading, DateOptions {
  /** As `columns=` gives it, or empty. */
  readonly columns: string;
  readonly sheet: string;
  /** The start in seconds after midnight, or as the request's number. */
  readonly startTime: number;
  /** The start was written as a time of day. */
  readonly isClockStart: boolean;
  /** The request has a speed, roads or a matrix, without which no window can be kept. */
  readonly hasLegTimes: boolean;
  readonly hasMatrix: boolean;
  /** How many measures the capacity has; 0 if there is none. */
  readonly measures: number;
  /** The route is a round trip from the first row. */
  readonly startsAtFirst: boolean;
  readonly skipsIfNeeded: boolean;
}
