import type { Fault } from "../../errors.js";
import { SolveRequest, type Tour } from "../../gen/roundsman/v1/solver.js";
import type { Call } from "../../jobs/call.js";
import { isOnlyCutOff } from "../../roads/reach.js";
import type { Service } from "../../service/service.js";
import { readTripQuery, type TripQuery, tripError } from "./trip-query.js";

/** OSRM takes the nearest road, however far it is. */
const UNLIMITED_METRES = 1e9;

const noTrips = () => tripError("NoTrips", "no trip can visit all of the coordinates");

/** Answers as OSRM's /trip does: our order, and the engine's own route through it. */
export async function planTrip(service: Service, url: string, defaultTimeMs: number, call: Call): Promise<object> {
  const query = readTripQuery(url);
  const profile = service.roadProfiles.includes(query.profile) ? query.profile : "";
  const bytes = SolveRequest.encode(requestOf(query, profile)).finish();
  const { tour } = await service.direct.solve({ kind: "SolveRequest", bytes, defaultTimeMs }, call);
  if (!tour?.feasible) throw noTrips();
  const places = snappedPlaces(query, tour);
  const driven = query.isRoundTrip ? [...places, places[0]!] : places;
  const directions = await service.directions(
    { profile, avoid: query.avoid, places: driven, wanted: query.wanted },
    call,
  );
  if (directions === undefined) throw noTrips();
  const waypoints = new Array<object>(places.length);
  for (const [index, stop] of tour.order.entries())
    waypoints[stop] = { waypoint_index: index, trips_index: 0, ...directions.waypoints[index] };
  return { code: "Ok", trips: [directions.route], ...(query.skipsWaypoints ? {} : { waypoints }) };
}

/** A round trip from the first place to the last is the best path between them, and then the way back. */
function requestOf(
  { places, avoid, isRoundTrip, startsAtFirst, endsAtLast }: TripQuery,
  profile: string,
): SolveRequest {
  const last = places.length - 1;
  const route =
    isRoundTrip && !(startsAtFirst && endsAtLast)
      ? { start: endsAtLast ? last : 0 }
      : { start: startsAtFirst ? 0 : undefined, end: endsAtLast ? last : undefined, open: true };
  const roads = {
    profile,
    avoid: [...avoid],
    maxSnapMetres: UNLIMITED_METRES,
    snapToAnyRoad: places[0]!.snapsToAnyRoad ?? false,
  };
  return SolveRequest.create({ instance: { stops: [...places], roads }, route });
}

function snappedPlaces({ places, radiuses }: TripQuery, { order, visits }: Tour) {
  return order.map((stop, index) => {
    const { roadLat, roadLon, snapMetres } = visits[index]!;
    if (snapMetres! > radiuses[stop]!)
      throw tripError("NoSegment", `Could not find a matching segment for coordinate ${stop}`);
    return { ...places[stop]!, snap: { lat: roadLat!, lon: roadLon!, metres: snapMetres! } };
  });
}

/** A fault that OSRM has no code for, such as a wrong key, keeps its status and has our reason as its code. */
export function osrmError(fault: Fault, status: number): { status: number; body: object } {
  const codes: Record<string, string> = {
    OUT_OF_REACH: isOnlyCutOff(fault) ? "NoTrips" : "NoSegment",
    IMPOSSIBLE_ROUTE: "NoTrips",
    TOO_LARGE: "TooBig",
    BAD_FIELD: "InvalidValue",
    BAD_BODY: "InvalidUrl",
    NO_DIRECTIONS: "NotImplemented",
  };
  const code = codes[fault.reason];
  return { status: code === undefined ? status : 400, body: { code: code ?? fault.reason, message: fault.message } };
}
