import pMap from "p-map";
import { EngineTrouble, MustSplit, type SnappedPlace } from "./engine.js";
import type { Profile } from "./profile.js";

/** Asks for a route through the places, in as many pieces as the engine needs. Each begins where the last one ends. */
export async function inPieces<Piece>(
  profile: Profile,
  places: readonly SnappedPlace[],
  route: (places: readonly SnappedPlace[]) => Promise<Piece>,
): Promise<Piece[]> {
  const routeOrHalves = async (some: readonly SnappedPlace[]): Promise<Piece[]> => {
    try {
      return [await route(some)];
    } catch (error) {
      if (!(error instanceof MustSplit)) throw error;
      if (some.length <= 2) throw new EngineTrouble("refuses even a route of one leg as too long", false);
      return (await pMap(piecesOf(some, Math.floor(some.length / 2) + 1), routeOrHalves, { concurrency: 1 })).flat();
    }
  };
  const pieces = piecesOf(places, profile.limits.routePlaces);
  return (await pMap(pieces, routeOrHalves, { concurrency: profile.terms.callsAtOnce })).flat();
}

/** Joins pieces, each of which begins with the last item of the one before. */
export const endToEnd = <Item>(pieces: readonly (readonly Item[])[]) =>
  pieces.flatMap((piece, index) => piece.slice(index === 0 ? 0 : 1));

function piecesOf<Item>(places: readonly Item[], size: number): Item[][] {
  const legs = size - 1;
  return Array.from({ length: Math.ceil((places.length - 1) / legs) }, (_, i) =>
    places.slice(i * legs, i * legs + size),
  );
}
