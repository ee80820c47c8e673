import { badField } from "../errors.js";
import { isJsonObject, type JsonObject } from "../formats/json/object.js";
import { metresBetween } from "../problem/costs.js";
import { type Avoidable, keyOf, type Place } from "../request/road-query.js";
import type { Snap } from "../request/road-table.js";
import {
  type CallKind,
  type EngineLimits,
  EngineTrouble,
  MustSplit,
  type RoadEngine,
  type Session,
  type SnappedPlace,
  type Tile,
  type WantedDirections,
} from "./engine.js";
import { cannotAvoid } from "./errors.js";
import type { EngineReply } from "./http.js";
import { endToEnd } from "./pieces.js";
import { lineIn, listIn, numberIn, objectIn, placeIn, tileIn } from "./replies.js";
import { osrmFormFields, readOsrmForm } from "./valhalla-directions.js";

const EXCLUSIONS: Record<Avoidable, string> = {
  FERRIES: "exclude_ferries",
  TOLLS: "exclude_tolls",
  MOTORWAYS: "exclude_highways",
};
const CODES = { tooMany: 150, tooFar: 154, unconnected: 170, noRoad: 171, exclusionsIgnored: 208, noPath: 442 };
/** Valhalla ignores options that it does not know, so an exclusion is trusted only from this version on. */
const EXCLUDES_FROM = "3.6";
const METRES_PER_KM = 1000;
/** A source is taken to be cut off once this many routes from it have failed, and none was found. */
const ROUTES_TO_GIVE_UP = 3;

/** `careful_matrix` is the slower of Valhalla's two algorithms. Only the embedded engine can be told which to use. */
export type Action = "status" | "locate" | "sources_to_targets" | "careful_matrix" | "route";

/** The way to a Valhalla: over HTTP, or to a child process. */
export interface ValhallaLink extends Pick<RoadEngine, "ready" | "close"> {
  readonly limits: EngineLimits;
  readonly hasCarefulMatrix: boolean;
  send(action: Action, body: object, signal: AbortSignal): Promise<EngineReply>;
}

export interface Costing {
  readonly name: string;
  readonly options: Readonly<JsonObject>;
}

export class Valhalla implements RoadEngine {
  readonly limits: EngineLimits;

  constructor(
    private readonly link: ValhallaLink,
    private readonly costing: Costing,
  ) {
    this.limits = link.limits;
  }

  async ready() {
    await this.link.ready?.();
  }

  async close() {
    await this.link.close?.();
  }

  async snap(places: readonly Place[], session: Session): Promise<(Snap | undefined)[]> {
    if (places.some(({ snapsToAnyRoad }) => snapsToAnyRoad))
      throw badField("instance.roads.snapToAnyRoad", "only a profile whose engine is OSRM can snap to any road");
    if (session.avoid.length > 0) await this.checkExclusions(session);
    const locations = places.map(({ lat, lon, heading, headingTolerance }) => ({
      lat,
      lon,
      heading,
      heading_tolerance: headingTolerance,
    }));
    return this.call("snap", "locate", { locations }, session, (json) =>
      listIn(json, "locations", places.length).map((found, index) => {
        const snaps = listIn(objectIn(found, "location").edges ?? [], "edges").map((edge) => {
          const { correlated_lat, correlated_lon } = objectIn(edge, "edge");
          const onRoad = placeIn(correlated_lat, correlated_lon);
          return { ...onRoad, metres: metresBetween(places[index]!, onRoad) };
        });
        // Beside the nearest well-connected road, Valhalla lists any cut-off one that is nearer still.
        return snaps.sort((one, other) => other.metres - one.metres)[0];
      }),
    );
  }

  /** Each of Valhalla's algorithms misses the way out of some places, so rows that are mostly empty are asked again. */
  async table(sources: readonly SnappedPlace[], targets: readonly SnappedPlace[], session: Session): Promise<Tile> {
    const tile = await this.matrix("sources_to_targets", sources, targets, session);
    const doubtfulRows = () => sources.flatMap((_, row) => (isMostlyEmpty(tile.durations[row]!) ? row : []));
    const rows = this.link.hasCarefulMatrix ? doubtfulRows() : [];
    if (rows.length > 0) {
      const again = await this.matrix(
        "careful_matrix",
        rows.map((row) => sources[row]!),
        targets,
        session,
      );
      for (const [index, row] of rows.entries()) {
        for (const [column, seconds] of again.durations[index]!.entries()) {
          if (tile.durations[row]![column] !== null) continue;
          [tile.durations[row]![column], tile.distances[row]![column]] = [seconds, again.distances[index]![column]!];
        }
      }
    }
    for (const row of doubtfulRows()) await this.fillByRoutes(tile, row, sources[row]!, targets, session);
    return tile;
  }

  route(places: readonly SnappedPlace[], session: Session) {
    const body = { locations: places.map(locationOf), directions_type: "none" };
    return this.call("route", "route", body, session, (json) => {
      const { trip, error_code } = objectIn(json, "trip");
      if (error_code !== undefined) return undefined;
      const { legs, summary } = objectIn(trip, "trip");
      const { time, length } = objectIn(summary, "summary");
      const lines = listIn(legs, "legs", places.length - 1).map((leg) => lineIn(objectIn(leg, "leg").shape));
      const line = endToEnd(lines);
      return { line, seconds: numberIn(time, "time"), metres: METRES_PER_KM * numberIn(length, "length") };
    });
  }

  async directions(places: readonly SnappedPlace[], wanted: WantedDirections, session: Session) {
    const body = { locations: places.map(locationOf), ...osrmFormFields(wanted) };
    return this.call("route", "route", body, session, (json) => {
      const reply = objectIn(json, "route");
      return reply.code === "Ok" ? readOsrmForm(reply, places, wanted) : undefined;
    });
  }

  private matrix(action: Action, sources: readonly SnappedPlace[], targets: readonly SnappedPlace[], session: Session) {
    const body = { sources: sources.map(locationOf), targets: targets.map(locationOf), verbose: false };
    return this.call("table", action, body, session, (json) => {
      const cells = objectIn(json, "matrix").sources_to_targets;
      return tileIn(
        Array.isArray(cells) ? fromVerbose(cells) : objectIn(cells, "matrix"),
        sources.length,
        targets.length,
        METRES_PER_KM,
      );
    });
  }

  private async fillByRoutes(
    tile: Tile,
    row: number,
    source: SnappedPlace,
    targets: readonly SnappedPlace[],
    session: Session,
  ) {
    let [found, failed] = [0, 0];
    for (const [column, target] of targets.entries()) {
      if (tile.durations[row]![column] !== null || keyOf(target) === keyOf(source)) continue;
      const way = await this.route([source, target], session);
      if (way !== undefined) {
        [tile.durations[row]![column], tile.distances[row]![column]] = [way.seconds, way.metres];
        found++;
      } else if (++failed >= ROUTES_TO_GIVE_UP && found === 0) {
        return;
      }
    }
  }

  private async checkExclusions(session: Session): Promise<void> {
    const version = await this.call("snap", "status", {}, session, (json) => String(objectIn(json, "status").version));
    if (!(/^\d/.test(version) && version.localeCompare(EXCLUDES_FROM, "en", { numeric: true }) >= 0))
      throw cannotAvoid(session.avoid);
  }

  private call<Reply>(
    kind: CallKind,
    action: Action,
    fields: object,
    { ask, avoid }: Session,
    read: (json: unknown) => Reply,
  ): Promise<Reply> {
    const { name, options } = this.costing;
    const exclusions = Object.fromEntries(avoid.map((kind) => [EXCLUSIONS[kind], true]));
    const body = { ...fields, costing: name, costing_options: { [name]: { ...options, ...exclusions } } };
    return ask(kind, async (signal) => {
      const { isOk, json } = await this.link.send(action, body, signal);
      const { error_code: code, code: osrmCode, warnings } = isJsonObject(json) ? json : ({} as JsonObject);
      const isIgnored =
        Array.isArray(warnings) && warnings.some((warning) => warning?.code === CODES.exclusionsIgnored);
      if (isIgnored && avoid.length > 0) throw cannotAvoid(avoid);
      const hasNoWay =
        code === CODES.noPath || code === CODES.noRoad || code === CODES.unconnected || osrmCode === "NoRoute";
      if (isOk || (hasNoWay && kind === "route")) return read(json);
      if (hasNoWay) throw new MustSplit("unconnected");
      if (code === CODES.tooMany || osrmCode === "InvalidValue") throw new MustSplit("tooBig");
      if (code === CODES.tooFar)
        throw badField("instance.roads", "some stops lie farther apart than the routing engine allows");
      throw new EngineTrouble(
        `refused a call${typeof code === "number" ? ` with Valhalla's error ${code}` : ""}`,
        false,
      );
    });
  }
}

/**
 * A place as the point of the road that `snap` chose, so that every call uses that same road. Given the place itself,
 * a matrix and a route may each choose another. The `display` point tells on which side of the road the stop lies.
 */
function locationOf({ lat, lon, kerbside, heading, headingTolerance, snap }: SnappedPlace): object {
  const side = kerbside ? { preferred_side: "same", display_lat: lat, display_lon: lon } : {};
  return { lat: snap.lat, lon: snap.lon, heading, heading_tolerance: headingTolerance, ...side };
}

const isMostlyEmpty = (row: readonly (number | null)[]) => 2 * row.filter((cell) => cell === null).length >= row.length;

/** Before version 3.4 there is only this form: rows of objects. */
function fromVerbose(rows: unknown[]): JsonObject {
  const column = (name: string) => rows.map((row) => listIn(row, "row").map((cell) => objectIn(cell, "cell")[name]));
  return { durations: column("time"), distances: column("distance") };
}
