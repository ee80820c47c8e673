import type { JsonObject } from "../formats/json/object.js";
import type { LatLon } from "../formats/polyline.js";
import type { Avoidable, Place } from "../request/road-query.js";
import type { Snap } from "../request/road-table.js";

export interface SnappedPlace extends Place {
  readonly snap: Snap;
}

/** Rows of seconds and of metres. A duration of null means that there is no way. */
export interface Tile {
  readonly durations: (number | null)[][];
  readonly distances: (number | null)[][];
  /** Where the engine put the sources and then the targets, if it says. */
  readonly snaps?: readonly (Snap | undefined)[];
}

/** A drive through some places. */
export interface Way {
  readonly line: LatLon[];
  readonly seconds: number;
  readonly metres: number;
}

/** The output options of OSRM's services. */
export interface WantedDirections {
  readonly overview: "simplified" | "full" | "false";
  readonly geometries: "polyline" | "polyline6" | "geojson";
  readonly steps: boolean;
  readonly annotations: string;
  readonly hints: boolean;
}

/** A drive through some places, as OSRM describes it. */
export interface Directions {
  readonly route: JsonObject & { readonly legs: readonly JsonObject[] };
  readonly waypoints: readonly JsonObject[];
}

export type CallKind = "snap" | "table" | "route";

/** One request's use of an engine. */
export interface Session {
  readonly avoid: readonly Avoidable[];
  /** Two of the request's places that lie far apart. */
  readonly anchors: readonly Place[];
  /** Makes one call to the engine: in its turn, with a time-out, and again after an EngineTrouble. */
  ask<Reply>(kind: CallKind, call: (signal: AbortSignal) => Promise<Reply>): Promise<Reply>;
}

/** The most that one call may ask for. */
export interface EngineLimits {
  readonly tileCells: number;
  /** A tile's sources and targets together. */
  readonly tilePlaces: number;
  readonly routePlaces: number;
}

/** A routing engine. Each method makes its calls through the session. */
export interface RoadEngine {
  readonly limits: EngineLimits;
  /** Resolves once the engine can take calls. */
  ready?(): Promise<void>;
  /** Undefined for a place with no road in the engine's range. */
  snap(places: readonly Place[], session: Session): Promise<(Snap | undefined)[]>;
  table(sources: readonly SnappedPlace[], targets: readonly SnappedPlace[], session: Session): Promise<Tile>;
  /** Undefined if some leg has no way. The vehicle may turn round at each place, as it may in a table. */
  route(places: readonly SnappedPlace[], session: Session): Promise<Way | undefined>;
  /** The same drive as `route`. */
  directions(
    places: readonly SnappedPlace[],
    wanted: WantedDirections,
    session: Session,
  ): Promise<Directions | undefined>;
  close?(): Promise<void>;
}

/** A call failed through no fault of the request. The message ends "the engine …", and holds no URL or secret. */
export class EngineTrouble extends Error {
  constructor(
    message: string,
    readonly retry: { readonly afterMs?: number } | false = {},
  ) {
    super(message);
  }
}

/** The engine refused a call as a whole, but may answer its halves. */
export class MustSplit extends Error {
  constructor(readonly why: "tooBig" | "unconnected") {
    super(why);
  }
}
