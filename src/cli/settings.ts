import { Option } from "commander";
import { parseKeys } from "../access/keys.js";
import { MIB } from "../bytes.js";
import { type Ceilings, DEFAULT_CEILINGS } from "../request/ceilings.js";
import { DEFAULT_ROADS, parseProfiles } from "../roads/entries.js";
import { availableCores } from "../workers/cores.js";
import { list, oneOf, optional, type Setting, secret, text, whole } from "./setting-kinds.js";

const HOUR_MS = 3_600_000;

function readRedisUrl(url: string): string {
  if (url === "") return url;
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new Error("it must be like redis://:password@host:6379/0, or rediss:// for TLS");
  }
  // ioredis would take anything else for database 0.
  if (!/^(\/\d*\/?)?$/.test(new URL(url).pathname)) throw new Error("its path must be a database number, such as /0");
  return url;
}

function readOrigin(origin: string): string | undefined {
  return /^https?:\/\/[^/*]+\/?$/i.test(origin) && URL.canParse(origin) ? new URL(origin).origin : undefined;
}

function readBasemapUrl(url: string): string {
  const isTemplate = /^https?:\/\/(\{s\}\.)?[\w.-]+(:\d+)?\//.test(url) && /\{z\}/.test(url) && /\{x\}/.test(url);
  if (url === "" || isTemplate) return url;
  throw new Error("it must be like https://tiles.example.com/{z}/{x}/{y}.png");
}

const definitions = {
  host: text("address to listen on; :: is every address", "127.0.0.1"),
  httpPort: whole("port for REST; 0 takes a free one", 8080, 0, 65_535),
  grpcPort: whole("port for gRPC; 0 takes a free one", 50_051, 0, 65_535),
  workers: whole("searches that run at once", availableCores(), 1, 1024),
  warmUp: oneOf("whether idle workers first solve a few samples, to be quick on real jobs", "on", ["on", "off"]),
  dataDir: text("folder that holds the stored jobs", ".roundsman"),
  logLevel: oneOf("least level that is logged", "info", ["debug", "info", "warn", "error", "silent"]),
  heartbeatMs: whole("time between heartbeats on an event stream", 15_000, 10, HOUR_MS),
  keepAliveMs: whole("how long an idle HTTP connection is kept; set it above your balancer's", 65_000, 1, 24 * HOUR_MS),
  idleMs: whole("how long an upload or a large reply may make no progress", 60_000, 10, 24 * HOUR_MS),
  grpcConnectionAgeMs: whole("when gRPC clients are asked to connect anew; 0 is never", 300_000, 0),
  workerHeapMib: whole("heap of each worker", DEFAULT_CEILINGS.heapBytes / MIB, 64, 65_536),
  // V8's longest string is just under 512 MiB.
  maxBodyMib: whole("largest request, after unzipping too", DEFAULT_CEILINGS.bodyBytes / MIB, 1, 500),
  maxMatrixStops: whole("most stops in a matrix", DEFAULT_CEILINGS.matrixStops, 1, 10_000),
  maxStops: whole("most stops in any instance", DEFAULT_CEILINGS.stops, 1, 10_000_000),
  maxTimeMs: whole("longest that a job may run", DEFAULT_CEILINGS.timeMs, 1),
  dropInTimeMs: whole("longest search of a call to /trip, or of a VROOM request with no options.l", 1000, 1),
  maxJsonDepth: whole("deepest nesting in JSON", DEFAULT_CEILINGS.jsonDepth, 8, 1000),
  maxPopulation: whole("largest population that an algorithm may be given", DEFAULT_CEILINGS.population, 1),
  maxUploadMib: whole("all requests that are arriving or wait for a worker", 1024, 1),
  maxCalls: optional(whole("most Solve calls that run or wait; if set, none is refused for its expected wait", 0, 1)),
  maxStreams: whole("most open streams", 10_000, 1),
  maxJobs: whole("most unfinished stored jobs", 100_000, 1),
  maxKeyJobs: whole("most unfinished stored jobs of one key", 1000, 1),
  maxKeyCallsPerMinute: whole("most calls of one key to one replica", 60_000, 1),
  maxTries: whole("how often a job's worker may die before the job fails", 5, 1, 1000),
  keepJobsMs: whole("how long an ended job is kept; 0 is until it is deleted", 7 * 24 * HOUR_MS, 0),
  drainMs: whole("how long calls are still taken after a stop signal", 0, 0, HOUR_MS),
  shutdownMs: whole("the most time from then until the process exits", 10_000, 100, HOUR_MS),
  redisUrl: secret("ROUNDSMAN_REDIS_URL", "the Redis through which replicas share their jobs", readRedisUrl),
  roads: secret("ROUNDSMAN_ROADS", "road profiles, such as car=osrm:http://osrm:5000 or town.osm.pbf", parseProfiles),
  roadsFile: text("JSON file with further options of the road profiles", ""),
  roadsCacheMib: whole("memory for road tables that were fetched lately; 0 is none", DEFAULT_ROADS.roadsCacheMib, 0),
  roadsCacheMs: whole("how long such a table is kept", DEFAULT_ROADS.roadsCacheMs, 0, 20 * 24 * HOUR_MS),
  roadsRetryMs: whole("how long a stored job tries a sick routing engine", 600_000, 0, 20 * 24 * HOUR_MS),
  tilesDir: text("folder for the tiles of map files; tiles in the data folder unless given", ""),
  basemapUrl: secret("ROUNDSMAN_BASEMAP_URL", "tiles for the dashboard's map, with {z}, {x} and {y}", readBasemapUrl),
  basemapCredit: text("whom the dashboard credits for those tiles", ""),
  role: oneOf("with Redis: api runs no stored jobs, and worker has no API", "all", ["all", "api", "worker"]),
  apiKeys: secret("ROUNDSMAN_API_KEYS", "name:secret,name:secret; callers then need one", parseKeys),
  tlsCertFile: text("certificate chain in PEM, for both ports", ""),
  tlsKeyFile: text("its private key in PEM", ""),
  allowedOrigins: list("other origins whose pages may call", "https://maps.example.com", readOrigin),
  allowedHosts: list("further names of a loopback server without keys", "tsp.example.com", (name) =>
    /^[\w.-]+$/.test(name) ? name : undefined,
  ),
};

export type Settings = { readonly [Name in keyof typeof definitions]: (typeof definitions)[Name]["fallback"] };

export const DEFAULT_SETTINGS = Object.fromEntries(
  Object.entries(definitions).map(([name, { fallback }]) => [name, fallback]),
) as Settings;

/** Each setting as a flag, such as --http-port, and a variable, such as ROUNDSMAN_HTTP_PORT. */
export function settingOptions(): Option[] {
  return Object.entries<Setting<unknown>>(definitions).map(([name, { description, fallback, parse }]) => {
    const words = name.split(/(?=[A-Z])/);
    return new Option(`--${words.join("-").toLowerCase()} <value>`, description)
      .env(`ROUNDSMAN_${words.join("_").toUpperCase()}`)
      .default(fallback)
      .argParser(parse);
  });
}

/** Refuses combinations of settings that are each valid alone. */
export function checkSettings({ role, redisUrl, tlsCertFile, tlsKeyFile, maxUploadMib, maxBodyMib }: Settings): void {
  if (role !== "all" && redisUrl === "") throw new Error(`ROUNDSMAN_ROLE=${role} needs ROUNDSMAN_REDIS_URL`);
  if ((tlsCertFile === "") !== (tlsKeyFile === ""))
    throw new Error("TLS needs both ROUNDSMAN_TLS_CERT_FILE and ROUNDSMAN_TLS_KEY_FILE");
  if (maxUploadMib < maxBodyMib) throw new Error("ROUNDSMAN_MAX_UPLOAD_MIB must be at least ROUNDSMAN_MAX_BODY_MIB");
}

export function ceilingsOf(settings: Settings): Ceilings {
  return {
    bodyBytes: settings.maxBodyMib * MIB,
    matrixStops: settings.maxMatrixStops,
    stops: settings.maxStops,
    timeMs: settings.maxTimeMs,
    jsonDepth: settings.maxJsonDepth,
    population: settings.maxPopulation,
    heapBytes: settings.workerHeapMib * MIB,
  };
}
