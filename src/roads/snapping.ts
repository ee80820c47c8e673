import pMap from "p-map";
import { metresBetween } from "../problem/costs.js";
import type { Place } from "../request/road-query.js";
import type { Snap } from "../request/road-table.js";
import { EngineTrouble, MustSplit, type Session } from "./engine.js";
import type { Profile } from "./profile.js";
import { chunksOf } from "./tiling.js";

const SNAPS_PER_CALL = 200;

/** Finds the road for each place, or undefined where the engine has none in range. */
export async function snapAll(
  profile: Profile,
  places: readonly Place[],
  session: Session,
): Promise<(Snap | undefined)[]> {
  const snapSome = async (some: readonly Place[]): Promise<(Snap | undefined)[]> => {
    try {
      return await profile.engine.snap(some, session);
    } catch (error) {
      if (!(error instanceof MustSplit)) throw error;
      if (some.length > 1)
        return (await pMap(chunksOf(some, Math.ceil(some.length / 2)), snapSome, { concurrency: 1 })).flat();
      if (error.why === "tooBig") throw new EngineTrouble("refuses even one place as too many", false);
      return [undefined];
    }
  };
  return (await pMap(chunksOf(places, SNAPS_PER_CALL), snapSome, { concurrency: profile.terms.callsAtOnce })).flat();
}

/** Two places that lie about as far apart as any. */
export function anchorsOf(places: readonly Place[]): Place[] {
  const farthestFrom = (origin: Place) =>
    places.reduce((best, place) => (metresBetween(origin, place) > metresBetween(origin, best) ? place : best));
  if (places.length === 0) return [];
  const one = farthestFrom(places[0]!);
  return [one, farthestFrom(one)];
}
