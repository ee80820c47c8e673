import { encodePolyline } from "../formats/polyline.js";
import type { Tour } from "../gen/roundsman/v1/solver.js";
import type { RoadQuery } from "../request/road-query.js";
import type { Session, SnappedPlace } from "./engine.js";
import { endToEnd, inPieces } from "./pieces.js";
import type { Profile } from "./profile.js";

/** A drawn way may differ from the table by this share of its length, plus these metres, before that is worth a warning. */
const TOLERANCE = { share: 0.05, metres: 100 };

/** The way along the roads. It is only a picture, so whatever goes wrong with it is a warning. */
export interface Shape {
  readonly polyline: string;
  readonly warning?: string;
}

export const noShape = (cause: string): Shape => ({
  polyline: "",
  warning: `the way along the roads was not drawn: ${cause}`,
});

export async function fetchShape(profile: Profile, query: RoadQuery, tour: Tour, ask: Session["ask"]): Promise<Shape> {
  const session = { ask, avoid: query.avoid, anchors: [] };
  const places = placesDriven(query, tour);
  if (places.length === 1) return { polyline: encodePolyline([[places[0]!.snap.lat, places[0]!.snap.lon]]) };
  const ways = await inPieces(profile, places, (some) => profile.engine.route(some, session));
  if (!ways.every((way) => way !== undefined)) return noShape("the routing engine finds no way for some leg");
  const polyline = encodePolyline(endToEnd(ways.map(({ line }) => line)));
  const [drawn, planned] = [ways.reduce((sum, { metres }) => sum + metres, 0), tour.distance!];
  if (Math.abs(drawn - planned) <= TOLERANCE.share * planned + TOLERANCE.metres) return { polyline };
  const lengths = `${Math.round(drawn)} m long, but the engine's table gives ${Math.round(planned)} m`;
  return { polyline, warning: `the drawn way is ${lengths}; the costs and the schedule follow the table` };
}

/** The places in driving order, with a round trip's return. Stops in a row at one place count once. */
function placesDriven({ places, placeOfStop, open }: RoadQuery, { order, visits }: Tour): SnappedPlace[] {
  const positions = open ? [...order.keys()] : [...order.keys(), 0];
  const placeAt = (position: number) => placeOfStop[order[position]!]!;
  return positions
    .filter((position, index) => index === 0 || placeAt(position) !== placeAt(positions[index - 1]!))
    .map((position) => {
      const { roadLat, roadLon, snapMetres } = visits[position]!;
      return { ...places[placeAt(position)]!, snap: { lat: roadLat!, lon: roadLon!, metres: snapMetres! } };
    });
}
