import { badFile } from "../../../errors.js";
import type { PointCosts } from "../../../problem/costs.js";
import { isJsonObject } from "../../json/object.js";
import { describeJson } from "../../json/parse.js";
import type { Reading } from "../../reading.js";

const FAR_FROM_ROAD_METRES = 200;
const MOST_NAMED = 10;

/** Longitude and latitude, as OSRM and openrouteservice or as Valhalla write them. */
function locationOf(waypoint: unknown): unknown[] {
  if (!isJsonObject(waypoint)) return [];
  return Array.isArray(waypoint.location) ? waypoint.location : "lat" in waypoint ? [waypoint.lon, waypoint.lat] : [];
}

/** The waypoints' coordinates. They are used only to draw the tour, so missing or bad ones are not an error. */
export function placesOf(waypoints: unknown, size: number): PointCosts | undefined {
  if (!Array.isArray(waypoints) || waypoints.length !== size) return undefined;
  const coordinates = new Float64Array(3 * size);
  for (const [stop, [lon, lat]] of waypoints.map(locationOf).entries()) {
    if (typeof lat !== "number" || typeof lon !== "number" || Math.abs(lat) > 90 || Math.abs(lon) > 180)
      return undefined;
    coordinates.set([lat, lon], 3 * stop);
  }
  return { kind: "points", size, metric: "sphere", coordinates };
}

/** A table between two different sets of places can be square too, and would be misread. */
export function checkSameStops(sources: unknown, destinations: unknown, names = ["sources", "destinations"]): void {
  if (!Array.isArray(sources) || !Array.isArray(destinations)) return;
  const placeOf = (waypoint: unknown) =>
    typeof waypoint === "string" ? waypoint : locationOf(waypoint).map(describeJson).join();
  for (let i = 0; i < Math.max(sources.length, destinations.length); i++) {
    if (placeOf(sources[i]) === placeOf(destinations[i])) continue;
    throw badFile(
      `${names[0]}[${i}] and ${names[1]}[${i}] differ, but a tour needs a table from every stop to every stop`,
    );
  }
}

export function warnOfFarRoads(waypoints: unknown, { warnings }: Reading): void {
  const far = (Array.isArray(waypoints) ? waypoints : []).flatMap((waypoint: unknown, stop) => {
    const metres = isJsonObject(waypoint) ? (waypoint.snapped_distance ?? waypoint.distance) : undefined;
    return typeof metres === "number" && metres > FAR_FROM_ROAD_METRES ? `stop ${stop} by ${Math.round(metres)} m` : [];
  });
  if (far.length === 0) return;
  const rest = far.length > MOST_NAMED ? `, and ${far.length - MOST_NAMED} more` : "";
  warnings.push(
    `to reach a road, the engine moved ${far.slice(0, MOST_NAMED).join(", ")}${rest}; is its map the right one?`,
  );
}
