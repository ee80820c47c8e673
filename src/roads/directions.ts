import type { JsonObject } from "../formats/json/object.js";
import { decodePolyline, encodePolyline } from "../formats/polyline.js";
import type { Avoidable } from "../request/road-query.js";
import type { Directions, Session, SnappedPlace, WantedDirections } from "./engine.js";
import { endToEnd, inPieces } from "./pieces.js";
import type { Profile } from "./profile.js";

export interface DirectionsQuery {
  readonly profile: string;
  readonly avoid: readonly Avoidable[];
  /** In driving order. */
  readonly places: readonly SnappedPlace[];
  readonly wanted: WantedDirections;
}

const SUMS = ["weight", "duration", "distance"];

/** The engine's own route through the places, in OSRM's form. Undefined if some leg has no way. */
export async function fetchDirections(
  profile: Profile,
  { avoid, places, wanted }: DirectionsQuery,
  ask: Session["ask"],
): Promise<Directions | undefined> {
  const session = { ask, avoid, anchors: [] };
  const pieces = await inPieces(profile, places, (some) => profile.engine.directions(some, wanted, session));
  if (!pieces.every((piece) => piece !== undefined)) return undefined;
  if (pieces.length === 1) return pieces[0];
  const routes = pieces.map(({ route }) => route);
  const sumOf = (name: string) => Number(routes.reduce((sum, route) => sum + Number(route[name]), 0).toFixed(1));
  return {
    route: {
      ...routes[0],
      ...(wanted.overview === "false" ? {} : { geometry: joinGeometries(routes, wanted) }),
      legs: routes.flatMap(({ legs }) => legs),
      ...Object.fromEntries(SUMS.map((name) => [name, sumOf(name)])),
    },
    waypoints: endToEnd(pieces.map(({ waypoints }) => waypoints)),
  };
}

function joinGeometries(routes: readonly JsonObject[], { geometries }: WantedDirections): unknown {
  if (geometries === "geojson") {
    const lines = routes.map(({ geometry }) => (geometry as { coordinates: unknown[] }).coordinates);
    return { coordinates: endToEnd(lines), type: "LineString" };
  }
  const decimals = geometries === "polyline6" ? 6 : 5;
  return encodePolyline(endToEnd(routes.map(({ geometry }) => decodePolyline(String(geometry), decimals))), decimals);
}
