import type { Metrics } from "../telemetry/metrics.js";
import { availableCores } from "../workers/cores.js";
import { TableCache } from "./cache.js";
import { EmbeddedValhalla } from "./embedded/link.js";
import type { MapReport } from "./embedded/tiles.js";
import type { RoadEngine } from "./engine.js";
import type { ProfileEntry } from "./entries.js";
import { EngineServer } from "./http.js";
import { type ProfileOptions, readProfileOptions } from "./options.js";
import { Osrm } from "./osrm.js";
import { Profile } from "./profile.js";
import { Roads } from "./roads.js";
import { Valhalla, type ValhallaLink } from "./valhalla.js";

const VALHALLA_SERVER_LIMITS = { tileCells: 2500, tilePlaces: 2501, routePlaces: 20 };
const SERVER_TERMS = { callsAtOnce: 4, timeoutMs: 20_000 };
/** The embedded engine runs its calls in libuv's pool, which has four threads. */
const EMBEDDED_TERMS = { callsAtOnce: Math.max(2, Math.min(4, availableCores())), timeoutMs: 120_000 };

export interface RoadSettings {
  readonly roads: readonly ProfileEntry[];
  readonly roadsFile: string;
  readonly roadsCacheMib: number;
  readonly roadsCacheMs: number;
  readonly tilesDir: string;
}

/** Sets up the profiles. It calls no engine, and prepares no map before that is needed. */
export async function openRoads(
  settings: RoadSettings,
  metrics: Metrics,
  report: MapReport,
  allowsOtherNames = false,
): Promise<Roads> {
  const optionsOf = await readProfileOptions(settings.roadsFile, settings.roads, allowsOtherNames);
  // Profiles on one map share its tiles and its process.
  const maps = new Map<string, EmbeddedValhalla>();
  const linkTo = (
    { engine, address }: ProfileEntry,
    { headers, drivesOnLeft = false }: ProfileOptions,
  ): ValhallaLink => {
    if (engine === "valhalla") return valhallaServer(new EngineServer(address, headers));
    const key = `${drivesOnLeft} ${address}`;
    if (!maps.has(key))
      maps.set(key, new EmbeddedValhalla({ file: address, drivesOnLeft, tilesDir: settings.tilesDir }, report));
    return maps.get(key)!;
  };
  const engineOf = (entry: ProfileEntry, options: ProfileOptions): RoadEngine =>
    entry.engine === "osrm"
      ? new Osrm(new EngineServer(entry.address, { ...osrmHeadersFor(entry.address), ...options.headers }))
      : new Valhalla(linkTo(entry, options), { name: entry.costing, options: options.costingOptions ?? {} });
  const profiles = settings.roads.map((entry) => {
    const options = optionsOf.get(entry.name) ?? {};
    const { callsAtOnce, timeoutMs, tileCells } = {
      ...(entry.engine === "map" ? EMBEDDED_TERMS : SERVER_TERMS),
      ...options,
    };
    return new Profile(entry.name, engineOf(entry, options), { callsAtOnce, timeoutMs, tileCells }, metrics);
  });
  return new Roads(profiles, new TableCache(settings.roadsCacheMib, settings.roadsCacheMs), metrics);
}

function valhallaServer(server: EngineServer): ValhallaLink {
  return {
    limits: VALHALLA_SERVER_LIMITS,
    hasCarefulMatrix: false,
    send: (action, body, signal) =>
      action === "status" ? server.get("/status", [], signal) : server.post(`/${action}`, body, signal),
  };
}

/**
 * On a connection that is kept open, osrm-routed holds the end of each reply back for 40 ms (Nagle's algorithm). It has no
 * TLS, so an https address is a proxy's, where a new connection would cost more.
 */
const osrmHeadersFor = (address: string): Record<string, string> =>
  new URL(address).protocol === "http:" ? { connection: "close" } : {};
