import { MIB } from "../bytes.js";
import { tooLarge } from "../errors.js";

/** The limits on a request's size, which are checked while it is read. */
export interface SizeCeilings {
  /** Applies both before and after unzipping. */
  readonly bodyBytes: number;
  readonly matrixStops: number;
  readonly stops: number;
  readonly jsonDepth: number;
  /** A worker's heap, in which the request must fit once it is parsed. */
  readonly heapBytes: number;
}

/** The context that every reader of a request is given. */
export interface Reading<Ceilings extends SizeCeilings = SizeCeilings> {
  readonly ceilings: Ceilings;
  /** What was assumed or left unused. Readers add to it. */
  readonly warnings: string[];
  /** Throws if the job was cancelled. Long loops call it now and then. */
  checkpoint(): void;
  /** Is told a table's columns whenever more is known of them, so that they can be shown even if the file is refused. */
  readonly showColumns?: (columns: ShownColumn[]) => void;
}

export interface ShownColumn {
  readonly heading: string;
  readonly role: string;
  readonly example: string;
}

export function startReading<Ceilings extends SizeCeilings>(
  ceilings: Ceilings,
  checkpoint = () => {},
): Reading<Ceilings> {
  return { ceilings, warnings: [], checkpoint };
}

export function warnOnce({ warnings }: Reading, warning: string): void {
  if (!warnings.includes(warning)) warnings.push(warning);
}

export function checkStopCount(count: number, kind: "matrix" | "points", field: string, { ceilings }: Reading): void {
  const limit = kind === "matrix" ? Math.min(ceilings.matrixStops, ceilings.stops) : ceilings.stops;
  const what = kind === "matrix" ? "a matrix" : "an instance";
  if (count > limit) throw tooLarge(`${field} has ${count} stops, but ${what} may have at most ${limit}`, field);
}

/**
 * Refuses a request whose estimated need exceeds a worker's heap. One huge allocation past that limit would end the
 * whole process, not only the worker.
 */
export function checkHeapNeed(bytes: number, { ceilings }: Reading): void {
  if (bytes <= ceilings.heapBytes) return;
  const [need, heap] = [bytes, ceilings.heapBytes].map((size) => Math.ceil(size / MIB));
  throw tooLarge(`reading this request would take about ${need} MiB, but a worker's heap is ${heap} MiB`);
}

export function bodyTooLarge(ceilings: SizeCeilings) {
  return tooLarge(`the body may be at most ${ceilings.bodyBytes / MIB} MiB, after unzipping too`);
}
