/** The entries of ROUNDSMAN_ROADS. An error names an entry by its position, since a URL may hold a secret. */

export const COSTINGS = ["auto", "truck", "bus", "taxi", "motorcycle", "motor_scooter", "bicycle", "pedestrian"];

export const DEFAULT_ROADS = { roadsCacheMib: 256, roadsCacheMs: 3_600_000 };

export interface ProfileEntry {
  readonly name: string;
  readonly engine: "osrm" | "valhalla" | "map";
  /** A server's URL, or a map's path. */
  readonly address: string;
  readonly costing: string;
}

const ENTRY = /^([\w-]{1,64})=(osrm|valhalla|map):(.+)$/s;
const MAP_FILE = /\.pbf(#\w*)?$/i;

/** Whether the text sets up profiles, rather than naming one. */
export const isProfileEntry = (text: string) => text.includes("=") || text.includes(":") || MAP_FILE.test(text);

export function parseProfiles(text: string): ProfileEntry[] {
  const entries = text
    .split(",")
    .map((entry) => entry.trim())
    .filter(Boolean)
    .map(parseEntry);
  const twice = entries.find(({ name }, index) => entries.findIndex((other) => other.name === name) < index);
  if (twice !== undefined) throw new Error(`two road profiles are named ${twice.name}`);
  return entries;
}

function parseEntry(text: string, index: number): ProfileEntry {
  const refuse = (cause: string) => new Error(`road profile ${index + 1} ${cause}`);
  const [, name, engine, target] =
    ENTRY.exec(text) ?? (MAP_FILE.test(text) && !text.includes("://") ? ["", "car", "map", text] : []);
  if (name === undefined || target === undefined) {
    throw refuse("must be like car=osrm:http://osrm:5000, lorry=valhalla:http://valhalla:8002#truck or town.osm.pbf");
  }
  const [, address = target, costing] = /^(.*)#(\w*)$/s.exec(target) ?? [];
  if (engine !== "map" && !(/^https?:\/\//.test(address) && URL.canParse(address)))
    throw refuse("needs an http or https URL");
  if (engine !== "map" && /%(?![0-9a-f]{2})/i.test(address)) throw refuse("has a stray % in its URL; write it as %25");
  if (engine === "osrm" && costing !== undefined)
    throw refuse("has a costing, but an OSRM server has only the profile that it was built with");
  if (engine === "map" && !COSTINGS.includes(costing ?? "auto"))
    throw refuse(`needs one of the costings ${COSTINGS.join(", ")}`);
  return { name, engine: engine as ProfileEntry["engine"], address, costing: costing || "auto" };
}
