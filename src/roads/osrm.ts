import type { JsonObject } from "../formats/json/parse.js";
import { type Avoidable, keyOf, type Place } from "../request/road-query.js";
import type { Snap } from "../request/road-table.js";
import {
  type CallKind,
  EngineTrouble,
  MustSplit,
  type RoadEngine,
  type Session,
  type SnappedPlace,
  type Tile,
} from "./engine.js";
import { cannotAvoid } from "./errors.js";
import type { EngineServer } from "./http.js";
import { lineIn, listIn, numberIn, objectIn, placeIn, tileIn } from "./replies.js";

const CLASSES: Record<Avoidable, string> = { FERRIES: "ferry", TOLLS: "toll", MOTORWAYS: "motorway" };
const HEADING_TOLERANCE = 60;
/** Stops that lie metres apart get slightly negative cells. Below this, a cell is an error of another kind. */
const LEAST_ROUNDING = -5;

class NoSegment extends Error {
  /** `place` is its index in the URL. */
  constructor(readonly place: number) {
    super();
  }
}

/** An OSRM server. Its limits are the defaults, and keep a URL under the 8 kB that proxies allow. */
export class Osrm implements RoadEngine {
  readonly limits = { tileCells: 10_000, tilePlaces: 200, routePlaces: 200 };

  constructor(private readonly server: EngineServer) {}

  /** One column of a table. /nearest will not do: it names cut-off pieces of road that /table passes over. */
  async snap(places: readonly Place[], session: Session): Promise<(Snap | undefined)[]> {
    if (places.length === 0) return [];
    const { all, options } = layOut(places, places.slice(0, 1), session);
    try {
      return await this.call("snap", all, options, session, (reply) => snapsIn(reply.sources, places.length));
    } catch (error) {
      // Only a server with a default radius says this, and it names one place at a time.
      if (!(error instanceof NoSegment) || all[error.place] === undefined) throw troubleIn(error);
      const isGood = (place: Place) => keyOf(place) !== keyOf(all[error.place]!);
      const snaps = await this.snap(places.filter(isGood), { ...session, anchors: session.anchors.filter(isGood) });
      return places.map((place) => (isGood(place) ? snaps.shift() : undefined));
    }
  }

  async table(sources: readonly SnappedPlace[], targets: readonly SnappedPlace[], session: Session): Promise<Tile> {
    const { all, options } = layOut(sources, targets, session);
    const tile = await this.call("table", all, [...options, "annotations=duration,distance"], session, (reply) => ({
      ...tileIn(reply, sources.length, targets.length),
      snaps: [...snapsIn(reply.sources, sources.length), ...snapsIn(reply.destinations, targets.length)],
    })).catch((error: unknown) => Promise.reject(troubleIn(error)));
    for (const [row, times] of tile.durations.entries()) {
      const lengths = tile.distances[row]!;
      for (let column = 0; column < times.length; column++) {
        if (times[column] === null || Math.min(times[column]!, lengths[column]!) >= LEAST_ROUNDING) continue;
        const way = await this.route([sources[row]!, targets[column]!], session);
        [times[column], lengths[column]] = way ? [way.seconds, way.metres] : [null, null];
      }
    }
    return tile;
  }

  route(places: readonly SnappedPlace[], session: Session) {
    // By default a car may not turn round at a stop, though the table takes it that it can.
    const options = ["overview=full", "geometries=polyline6", "continue_straight=false"];
    return this.call("route", places, options, session, (reply) => {
      if (reply.code === "NoRoute") return undefined;
      const { geometry, duration, distance } = objectIn(listIn(reply.routes, "routes")[0], "route");
      return {
        line: lineIn(geometry),
        seconds: numberIn(duration, "duration"),
        metres: numberIn(distance, "distance"),
      };
    }).catch((error: unknown) => Promise.reject(troubleIn(error)));
  }

  private call<Reply>(
    kind: CallKind,
    places: readonly Place[],
    options: readonly string[],
    { ask, avoid }: Session,
    read: (reply: JsonObject) => Reply,
  ): Promise<Reply> {
    // A server has one profile, and ignores the name in the path.
    const coordinates = places.map(({ lat, lon }) => `${lon.toFixed(6)},${lat.toFixed(6)}`).join(";");
    const path = `/${kind === "route" ? "route" : "table"}/v1/driving/${coordinates}`;
    const exclude = avoid.length > 0 ? [`exclude=${avoid.map((kind) => CLASSES[kind]).join(",")}`] : [];
    return ask(kind, async (signal) => {
      const { json } = await this.server.get(
        path,
        [...options, "generate_hints=false", ...approachOptions(places), ...exclude],
        signal,
      );
      const reply = objectIn(json, "code");
      const { code, message } = reply;
      if (code === "Ok" || (code === "NoRoute" && kind === "route")) return read(reply);
      if (code === "TooBig") throw new MustSplit("tooBig");
      if (code === "NoSegment") throw new NoSegment(Number(/\d+$/.exec(String(message))?.[0]));
      if (avoid.length > 0 && /exclude/i.test(String(message))) throw cannotAvoid(avoid);
      // The message is left out, since it may quote the URL.
      throw new EngineTrouble(`refused a call as ${/^\w{1,40}$/.test(String(code)) ? code : "wrong"}`, false);
    });
  }
}

const troubleIn = (error: unknown) =>
  error instanceof NoSegment ? new EngineTrouble("lost a road that it had found", false) : error;

/**
 * The places of a table's URL, and the options that pick rows and columns from them. The anchors go along unused: a call
 * whose places all lie on one cut-off piece of road would be answered on that piece, unlike every other call.
 */
function layOut(sources: readonly Place[], targets: readonly Place[], { anchors }: Session) {
  const all: Place[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (place: Place) => {
    const key = keyOf(place);
    if (!indexes.has(key)) indexes.set(key, all.push(place) - 1);
    return indexes.get(key);
  };
  const options = [`sources=${sources.map(indexOf).join(";")}`, `destinations=${targets.map(indexOf).join(";")}`];
  for (const anchor of anchors) indexOf(anchor);
  // OSRM refuses a table of one place.
  return { all: all.length === 1 ? [...all, ...all] : all, options };
}

function approachOptions(places: readonly Place[]): string[] {
  const lists = {
    approaches: places.map(({ kerbside }) => (kerbside ? "curb" : "")),
    bearings: places.map(({ heading }) => (heading === undefined ? "" : `${heading},${HEADING_TOLERANCE}`)),
  };
  return Object.entries(lists).flatMap(([name, list]) => (list.some(Boolean) ? `${name}=${list.join(";")}` : []));
}

function snapsIn(waypoints: unknown, count: number): Snap[] {
  return listIn(waypoints, "waypoints", count).map((waypoint) => {
    const { location, distance } = objectIn(waypoint, "waypoint");
    const [lon, lat] = listIn(location, "coordinates", 2);
    const place = placeIn(lat, lon);
    return { lat: place.lat, lon: place.lon, metres: numberIn(distance, "distance") };
  });
}
