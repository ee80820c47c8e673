import type {
  FileOptions,
  Instance,
  Limits,
  Roads,
  Route,
  SolveRequest,
  Stop as StopMessage,
} from "../gen/types/roundsman/v1/solver.js";

/** Any field may be left out, at any depth. */
type Sparse<Value> = Value extends readonly (infer Item)[]
  ? readonly Sparse<Item>[]
  : Value extends object
    ? { [Field in keyof Value]?: Sparse<Value[Field]> }
    : Value;

/** Fields that were added after the first release may be left out, so that code written against it still compiles. */
export type Stop = Partial<StopMessage> & Pick<StopMessage, "id" | "serviceTime" | "windows">;

/** `null` or Infinity forbids a leg. */
export type Rows = readonly (readonly (number | null)[])[];

/** A SolveRequest in the form that REST takes, with each matrix as a list of rows. */
export interface InstanceRequest extends Omit<Sparse<SolveRequest>, "instance"> {
  instance: Sparse<Omit<Instance, "matrix" | "durations" | "distances" | "fileBytes">> & {
    matrix?: Rows;
    durations?: Rows;
    distances?: Rows;
  };
}

/** An instance file, with the fields that may be sent in the query beside it. */
export interface FileRequest
  extends Partial<Limits>,
    Partial<Pick<SolveRequest, "algorithm" | "seed" | "bound" | "summary">>,
    Partial<Pick<Instance, "name">>,
    Partial<FileOptions>,
    Partial<Omit<Roads, "profile" | "avoid">>,
    Partial<Pick<Route, "start" | "end" | "startId" | "endId" | "open" | "objective" | "maxDistance" | "skipIfNeeded">>,
    Partial<
      Record<
        "latestStartTime" | "latestFinishTime" | "maxDuration" | "maxDrivingTime" | "capacity" | "serviceTime",
        number | string
      >
    > {
  file: string | Uint8Array | Blob;
  /** A number, or a time of day such as "08:30". */
  startTime?: number | string;
  /** Cost per unit of time, or with a unit, such as "36km/h". */
  speed?: number | string;
  /** Such as "30min@11:30-13:30", with commas between several. */
  break?: string;
  /** A road profile's name, or "" for the default one. */
  roads?: string;
  /** Such as "ferries,tolls". */
  avoid?: string;
}

export type Submission = InstanceRequest | FileRequest;

export type Fields = Readonly<Record<string, string | number | boolean | undefined>>;

export function toBody(submission: Submission): { body: FileRequest["file"]; fields: Fields } {
  if (!("file" in submission)) return { body: JSON.stringify(submission, spellOutNumbers), fields: {} };
  const { file, ...fields } = submission;
  return { body: file, fields };
}

export function toQuery(fields: Fields): [name: string, value: string][] {
  return Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
}

/** Sends NaN and Infinity as text. JSON would make them null, so a NaN would silently forbid a leg or drop a limit. */
function spellOutNumbers(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}
