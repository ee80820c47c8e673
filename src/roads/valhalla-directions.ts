import type { JsonObject } from "../formats/json/object.js";
import type { Directions, SnappedPlace, WantedDirections } from "./engine.js";
import { noDirections } from "./errors.js";
import { directionsIn } from "./replies.js";

const SHAPE_FORMATS = { polyline: "polyline5", polyline6: "polyline6", geojson: "geojson" };

/** The fields that make Valhalla answer a route in OSRM's form. */
export function osrmFormFields({ annotations, geometries }: WantedDirections): object {
  if (annotations !== "false") throw noDirections("annotations need a profile whose engine is OSRM");
  return { format: "osrm", shape_format: SHAPE_FORMATS[geometries] };
}

/** Valhalla's answer has more than OSRM's, whatever is asked, and no hints. It was sent the points on the road. */
export function readOsrmForm(reply: JsonObject, places: readonly SnappedPlace[], wanted: WantedDirections): Directions {
  const { route, waypoints } = directionsIn(reply, places.length, wanted);
  const { geometry, legs, weight_name } = route;
  const sumsOf = ({ weight, duration, distance }: JsonObject) => ({ weight, duration, distance });
  const legOf = (leg: JsonObject) => ({
    ...(wanted.steps ? { steps: leg.steps, summary: leg.summary } : { steps: [], summary: "" }),
    ...sumsOf(leg),
  });
  return {
    route: {
      ...(wanted.overview === "false" ? {} : { geometry }),
      legs: legs.map(legOf),
      weight_name,
      ...sumsOf(route),
    },
    waypoints: waypoints.map(({ name, location }, index) => ({
      ...(wanted.hints ? { hint: "" } : {}),
      distance: places[index]!.snap.metres,
      name,
      location,
    })),
  };
}
