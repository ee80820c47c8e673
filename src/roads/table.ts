import { keyOf, type RoadQuery } from "../request/road-query.js";
import { cellsOf, NO_WAY, newRoadTable, type RoadTable, type Snap, setSnap, snapOf } from "../request/road-table.js";
import type { Metrics } from "../telemetry/metrics.js";
import { copyCells, type Overlap, type TableCache } from "./cache.js";
import type { Session } from "./engine.js";
import type { Profile } from "./profile.js";
import { cutOffAmong, hubsOf, outOfReach } from "./reach.js";
import { anchorsOf, snapAll } from "./snapping.js";
import { type Block, cellCountOf, Tiler } from "./tiling.js";

export interface TableFetch {
  readonly profile: Profile;
  readonly query: RoadQuery;
  readonly ask: Session["ask"];
  readonly cache: TableCache;
  readonly cacheScope: string;
  readonly metrics: Metrics;
  /** Called with the share of the table that has come. */
  readonly onProgress: (share: number) => void;
}

/** Snaps the places, takes what it can from the cache and the rest from the engine, and checks that all are in reach. */
export async function fetchTable(fetch: TableFetch): Promise<RoadTable> {
  const { profile, query, cache, cacheScope, metrics, onProgress } = fetch;
  const keys = query.places.map(keyOf);
  const all = [...keys.keys()];
  const overlap = cache.find(cacheScope, keys);
  const isCached = (place: number) => overlap?.earlier[place] !== undefined;
  const [cached, fresh] = [all.filter(isCached), all.filter((place) => !isCached(place))];

  const snaps = await snapsOf(fetch, fresh, overlap);
  const isNear = (place: number) => (snaps[place]?.metres ?? Infinity) <= query.maxSnapMetres;
  const [near, far] = [all.filter(isNear), all.filter((place) => !isNear(place))];
  const session = { ask: fetch.ask, avoid: query.avoid, anchors: anchorsOf(near.map((place) => query.places[place]!)) };
  const table = newRoadTable(all.length);
  for (const place of near) setSnap(table, place, snaps[place]!);

  // With a required stop too far from a road, the request is refused anyway. Only enough is fetched to name the cut-off ones too.
  const hubs = hubsOf(near);
  const required = new Set(query.placeOfStop.filter((_, stop) => !query.omissible[stop]));
  const isRequired = (place: number) => required.has(place);
  const isDoomed = far.some(isRequired);
  const [nearCached, nearFresh] = [cached.filter(isNear), fresh.filter(isNear)];
  const blocks: Block[] = isDoomed
    ? [
        [hubs, near],
        [near, hubs],
      ]
    : [
        [nearFresh, near],
        [nearCached, nearFresh],
      ];
  const wanted = blocks.reduce((sum, block) => sum + cellCountOf(block), 0);
  let fetched = 0;
  const places = query.places.map((place, index) => snaps[index] && { ...place, snap: snaps[index] });
  const tiler = new Tiler(profile, session, places, table, (cells) => {
    fetched += cells;
    metrics.roadCells.inc({ profile: profile.name, source: "engine" }, cells);
    onProgress(fetched / wanted);
  });
  await tiler.fill(blocks);
  if (overlap !== undefined && tiler.hasMoved) {
    cache.forget(overlap);
    return fetchTable(fetch);
  }
  if (!isDoomed) {
    if (overlap !== undefined) await copyCells(overlap, nearCached, table);
    metrics.roadCells.inc({ profile: profile.name, source: "cache" }, nearCached.length ** 2);
    for (const place of far) forbid(table, place);
    if (far.length === 0) cache.add(cacheScope, keys, table, overlap);
  }
  const cutOff = cutOffAmong(near, table, query.open).filter(isRequired);
  if (!isDoomed && cutOff.length === 0) return table;
  const refused = far.filter(isRequired);
  throw outOfReach(query, { snaps, far: refused, cutOff, swapped: await swappedAmong(refused, fetch, session) });
}

/** Leaves no way to or from a place. */
function forbid(table: RoadTable, place: number): void {
  const { size, durations, distances } = cellsOf(table);
  for (let other = 0; other < size; other++) {
    if (other !== place)
      for (const cells of [durations, distances]) cells[place * size + other] = cells[other * size + place] = NO_WAY;
  }
}

async function snapsOf({ profile, query, ask }: TableFetch, fresh: readonly number[], overlap: Overlap | undefined) {
  const { places, avoid } = query;
  const snaps: (Snap | undefined)[] = places.map((_, place) => {
    const earlier = overlap?.earlier[place];
    return earlier === undefined ? undefined : snapOf(overlap!.entry.table, earlier);
  });
  const found = await snapAll(
    profile,
    fresh.map((place) => places[place]!),
    { ask, avoid, anchors: anchorsOf(places) },
  );
  for (const [index, place] of fresh.entries()) snaps[place] = found[index];
  return snaps;
}

async function swappedAmong(
  far: readonly number[],
  { profile, query }: TableFetch,
  session: Session,
): Promise<number[]> {
  const suspects = far.filter((place) => Math.abs(query.places[place]!.lon) <= 90);
  const swapped = suspects.map((place) => ({
    lat: query.places[place]!.lon,
    lon: query.places[place]!.lat,
    kerbside: false,
  }));
  const snaps = await snapAll(profile, swapped, session);
  return suspects.filter((_, index) => (snaps[index]?.metres ?? Infinity) <= query.maxSnapMetres);
}
