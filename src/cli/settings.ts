import { InvalidArgumentError, Option } from "commander";
import { type Ceilings, DEFAULT_CEILINGS, MIB } from "../formats/ceilings.js";
import { availableCores } from "./cores.js";

interface Setting<Value> {
  readonly description: string;
  readonly fallback: Value;
  readonly parse: (text: string) => Value;
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

function whole(description: string, fallback: number, min: number, max: number): Setting<number> {
  return { description, fallback, parse: wholeNumber(min, max) };
}

function text(description: string, fallback: string, choices?: readonly string[]): Setting<string> {
  const parse = (value: string) => {
    if (choices === undefined ? value !== "" : choices.includes(value)) return value;
    throw new InvalidArgumentError(choices ? `It must be one of ${choices.join(", ")}.` : "It must not be empty.");
  };
  return { description, fallback, parse };
}

/** Running without what was asked for, keys above all, would be worse than not starting. */
function unbuilt(what: string): Setting<string> {
  const parse = (value: string) => {
    if (value === "") return value;
    // Not commander's own error, which would print the secret.
    throw new Error(`${what} is not built yet`);
  };
  return { description: "not built yet; refused when set", fallback: "", parse };
}

const table = {
  host: text("address to listen on", "127.0.0.1"),
  httpPort: whole("port for REST; 0 takes a free one", 8080, 0, 65_535),
  grpcPort: whole("port for gRPC; 0 takes a free one", 50_051, 0, 65_535),
  workers: whole("searches that run at once", availableCores(), 1, 1024),
  dataDir: text("folder that holds the stored jobs", ".roundsman"),
  logLevel: text("least level that is logged", "info", ["debug", "info", "warn", "error", "silent"]),
  heartbeatMs: whole("time between heartbeats on an event stream", 15_000, 10, 3_600_000),
  workerHeapMib: whole("heap of each worker", DEFAULT_CEILINGS.heapBytes / MIB, 64, 65_536),
  // V8's longest string is just under 512 MiB.
  maxBodyMib: whole("largest request, after unzipping too", DEFAULT_CEILINGS.bodyBytes / MIB, 1, 500),
  maxMatrixStops: whole("most stops in a matrix", DEFAULT_CEILINGS.matrixStops, 1, 10_000),
  maxStops: whole("most stops in any instance", DEFAULT_CEILINGS.stops, 1, 10_000_000),
  maxTimeMs: whole("longest that a job may run", DEFAULT_CEILINGS.timeMs, 1, Number.MAX_SAFE_INTEGER),
  redisUrl: unbuilt("sharing jobs through Redis (ROUNDSMAN_REDIS_URL)"),
  apiKeys: unbuilt("checking API keys (ROUNDSMAN_API_KEYS)"),
};

export type Settings = { readonly [Name in keyof typeof table]: (typeof table)[Name]["fallback"] };

export const DEFAULT_SETTINGS = Object.fromEntries(
  Object.entries(table).map(([name, { fallback }]) => [name, fallback]),
) as Settings;

/** Each setting as a flag, such as --http-port, and a variable, such as ROUNDSMAN_HTTP_PORT. */
export function settingOptions(): Option[] {
  return Object.entries<Setting<number | string>>(table).map(([name, { description, fallback, parse }]) => {
    const words = name.split(/(?=[A-Z])/);
    return new Option(`--${words.join("-").toLowerCase()} <value>`, description)
      .env(`ROUNDSMAN_${words.join("_").toUpperCase()}`)
      .default(fallback)
      .argParser(parse);
  });
}

export function ceilingsOf(settings: Settings): Ceilings {
  return {
    bodyBytes: settings.maxBodyMib * MIB,
    matrixStops: settings.maxMatrixStops,
    stops: settings.maxStops,
    timeMs: settings.maxTimeMs,
    heapBytes: settings.workerHeapMib * MIB,
  };
}
