import type { JsonObject } from "../formats/json/object.js";
import { keyOf, type Place } from "../request/road-query.js";
import type { Snap } from "../request/road-table.js";
import {
  type CallKind,
  EngineTrouble,
  MustSplit,
  type RoadEngine,
  type Session,
  type SnappedPlace,
  type Tile,
  type WantedDirections,
} from "./engine.js";
import { cannotAvoid } from "./errors.js";
import type { EngineServer } from "./http.js";
import { layOut, urlOf } from "./osrm-url.js";
import { directionsIn, lineIn, listIn, numberIn, objectIn, placeIn, tileIn } from "./replies.js";

/** Stops that lie metres apart get slightly negative cells. Below this, a cell is an error of another kind. */
const LEAST_ROUNDING = -5;

const NO_HINTS = "generate_hints=false";
/** With fewer places there are too few tiles for hints to pay. */
const LEAST_PLACES_FOR_HINTS = 150;

class HintsRefused extends Error {}

const asHintsRefused = (error: unknown) => Promise.reject(error instanceof EngineTrouble ? new HintsRefused() : error);

class NoSegment extends Error {
  /** `place` is its index in the URL. */
  constructor(readonly place: number) {
    super();
  }
}

/** An OSRM server. Its limits are the defaults, and keep a URL without hints under the 8 kB that proxies allow. */
export class Osrm implements RoadEngine {
  readonly limits = { tileCells: 10_000, tilePlaces: 200, routePlaces: 200 };
  /** A hint spares the server from snapping a place again for each tile, which is half of its work. */
  private readonly hints = new WeakMap<Snap, string>();
  private takesHints = true;

  constructor(private readonly server: EngineServer) {}

  /** One column of a table. /nearest will not do: it names cut-off pieces of road that /table passes over. */
  async snap(places: readonly Place[], session: Session): Promise<(Snap | undefined)[]> {
    if (places.length === 0) return [];
    const { all, options } = layOut(places, places.slice(0, 1), session);
    const wantsHints = this.takesHints && places.length >= LEAST_PLACES_FOR_HINTS;
    try {
      return await this.call("snap", all, [...options, `generate_hints=${wantsHints}`], session, ({ sources }) => {
        const snaps = snapsIn(sources, places.length);
        for (const [index, { hint }] of (sources as JsonObject[]).entries()) {
          if (typeof hint === "string" && /^[\w=-]+$/.test(hint)) this.hints.set(snaps[index]!, hint);
        }
        return snaps;
      });
    } catch (error) {
      // Only a server with a default radius says this, and it names one place at a time.
      if (!(error instanceof NoSegment) || all[error.place] === undefined) throw troubleIn(error);
      const isGood = (place: Place) => keyOf(place) !== keyOf(all[error.place]!);
      const snaps = await this.snap(places.filter(isGood), { ...session, anchors: session.anchors.filter(isGood) });
      return places.map((place) => (isGood(place) ? snaps.shift() : undefined));
    }
  }

  async table(sources: readonly SnappedPlace[], targets: readonly SnappedPlace[], session: Session): Promise<Tile> {
    const tile = await this.tile(sources, targets, session).catch((error: unknown) => Promise.reject(troubleIn(error)));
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
    const options = ["overview=full", "geometries=polyline6", "continue_straight=false", NO_HINTS];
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

  directions(places: readonly SnappedPlace[], wanted: WantedDirections, session: Session) {
    const { hints, ...output } = wanted;
    const options = Object.entries({ ...output, generate_hints: hints, continue_straight: false }).map((pair) =>
      pair.join("="),
    );
    return this.call("route", places, options, session, (reply) =>
      reply.code === "NoRoute" ? undefined : directionsIn(reply, places.length, wanted),
    ).catch((error: unknown) => Promise.reject(troubleIn(error)));
  }

  /** Hints make a long URL. If the server or a proxy does not take one, they are left out from then on. */
  private async tile(
    sources: readonly SnappedPlace[],
    targets: readonly SnappedPlace[],
    session: Session,
  ): Promise<Tile> {
    const layout = layOut(sources, targets, session);
    const options = [...layout.options, "annotations=duration,distance", NO_HINTS];
    const read = (reply: JsonObject) => tileIn(reply, sources.length, targets.length);
    if (this.takesHints && [...sources, ...targets].every(({ snap }) => this.hints.has(snap))) {
      const hints = layout.all.map((place) => ("snap" in place && this.hints.get(place.snap as Snap)) || "");
      const once: Session["ask"] = (kind, call) => session.ask(kind, (signal) => call(signal).catch(asHintsRefused));
      try {
        return await this.call(
          "table",
          layout.all,
          [...options, "skip_waypoints=true"],
          { ...session, ask: once },
          read,
          hints,
        );
      } catch (error) {
        if (!(error instanceof HintsRefused)) throw error;
        this.takesHints = false;
      }
    }
    return this.call("table", layout.all, options, session, (reply) => ({
      ...read(reply),
      snaps: [...snapsIn(reply.sources, sources.length), ...snapsIn(reply.destinations, targets.length)],
    }));
  }

  private call<Reply>(
    kind: CallKind,
    places: readonly Place[],
    options: readonly string[],
    { ask, avoid }: Session,
    read: (reply: JsonObject) => Reply,
    hints?: readonly string[],
  ): Promise<Reply> {
    const { path, query } = urlOf(kind === "route" ? "route" : "table", places, options, avoid, hints);
    return ask(kind, async (signal) => {
      const { json } = await this.server.get(path, query, signal);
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

function snapsIn(waypoints: unknown, count: number): Snap[] {
  return listIn(waypoints, "waypoints", count).map((waypoint) => {
    const { location, distance } = objectIn(waypoint, "waypoint");
    const [lon, lat] = listIn(location, "coordinates", 2);
    const place = placeIn(lat, lon);
    return { lat: place.lat, lon: place.lon, metres: numberIn(distance, "distance") };
  });
}
