import { badFile, quote, quoteSome } from "../../errors.js";
import { describeJson, isJsonObject, type JsonObject } from "../json/parse.js";
import { checkStopCount, type Reading, warnOnce } from "../reading.js";
import { parseDecimal } from "../text.js";
import { type Column, chooseColumns, isAboutTime, roleOf } from "./csv/headings.js";
import { NumberReader } from "./csv/numbers.js";
import { TimeReader } from "./csv/times.js";
import type { Source } from "./source.js";
import { readFileStops, type StopFields } from "./stops.js";

/** Names of WGS 84, the only coordinate system that RFC 7946 allows. Older files may name theirs in `crs`. */
const LON_LAT = /CRS:?84|EPSG:+4326/i;

interface Point {
  /** The point's path in the file, for error messages. */
  readonly path: string;
  readonly position: unknown;
  readonly properties: JsonObject;
}

/** Each point is a stop. Its properties are read as the columns of a CSV table are. */
export function readGeoJson(json: JsonObject, reading: Reading): Source {
  if (json.crs != null && !LON_LAT.test(nameOfSystem(json.crs))) {
    throw badFile(`the crs is ${quote(nameOfSystem(json.crs))}; export it as WGS 84, in longitude and latitude`);
  }
  const points = featuresOf(json).flatMap(([feature, path]) => pointsOf(feature, path, reading));
  if (points.length === 0) throw badFile("the GeoJSON has no Point or MultiPoint, and so no stops");
  checkStopCount(points.length, "points", "instance.file", reading);

  const columns = columnsOf(points, reading);
  const idKey = columns.find(({ role }) => role === "id")?.heading;
  const times = new TimeReader(columns, new NumberReader(",", reading), reading);
  const stops = points.map(({ path, position, properties }): StopFields => {
    reading.checkpoint();
    const refuseIn =
      ({ heading }: Column) =>
      (fault: string) =>
        badFile(`${path}: the property ${quote(heading)} ${fault}`);
    const cells: string[] = [];
    for (const column of columns) cells[column.index] = textOf(properties[column.heading]);
    const id = idKey === undefined ? "" : textOf(properties[idKey]);
    return { id, ...times.read(cells, refuseIn), ...readPosition(position, path) };
  });
  times.finish();
  const name = typeof json.name === "string" ? json.name : "";
  return { ...readFileStops(stops, (index) => points[index]!.path), name, isClock: times.isClock };
}

function nameOfSystem(crs: unknown): string {
  return isJsonObject(crs) && isJsonObject(crs.properties) ? textOf(crs.properties.name) : textOf(crs);
}

const typeOf = (json: unknown) => (isJsonObject(json) ? textOf(json.type).toLowerCase() : "");

function textOf(value: unknown): string {
  if (typeof value === "string") return value.trim();
  return value == null ? "" : describeJson(value);
}

function itemsOf(holder: JsonObject, key: string, path = key): [item: unknown, path: string][] {
  const items = holder[key];
  if (!Array.isArray(items)) throw badFile(`${path} must be an array, not ${describeJson(items)}`);
  return items.map((item, index) => [item, `${path}[${index}]`]);
}

function featuresOf(json: JsonObject): [feature: unknown, path: string][] {
  if (typeOf(json) === "featurecollection") return itemsOf(json, "features");
  return typeOf(json) === "geometrycollection" ? itemsOf(json, "geometries") : [[json, "the GeoJSON"]];
}

/** `feature` may also be a bare geometry. */
function pointsOf(feature: unknown, path: string, reading: Reading): Point[] {
  if (!isJsonObject(feature)) throw badFile(`${path} must be a Feature, not ${describeJson(feature)}`);
  const geometry = typeOf(feature) === "feature" ? feature.geometry : feature;
  if (!isJsonObject(geometry)) throw badFile(`${path} has no geometry; give it a Point, or remove it`);
  const given = isJsonObject(feature.properties) ? feature.properties : {};
  const properties = feature.id == null || given.id != null ? given : { ...given, id: feature.id };
  const type = typeOf(geometry);
  if (type === "point") return [{ path, position: geometry.coordinates, properties }];
  if (type === "multipoint") {
    const positions = itemsOf(geometry, "coordinates", `${path}, coordinates`);
    return positions.map(([position, at]) => ({ path: at, position, properties }));
  }
  // Our own GeoJSON output has the route as a line beside its stops, and must be readable again.
  if (type === "linestring" || type === "multilinestring") {
    warnOnce(reading, "the GeoJSON's lines are unused; only points are stops");
    return [];
  }
  throw badFile(`${path} has the type ${quote(textOf(geometry.type))}, but a stop is a Point or in a MultiPoint`);
}

function columnsOf(points: readonly Point[], { warnings }: Reading): Column[] {
  const keys = new Set<string>();
  for (const { properties } of points) for (const key in properties) keys.add(key);
  const wanted = [...keys].filter((key) => {
    const role = roleOf(key);
    return role !== undefined && (role === "id" || isAboutTime(role));
  });
  const columns = chooseColumns(wanted, (fault) => badFile(`the properties ${fault}`));
  for (const { heading } of columns) keys.delete(heading);
  if (keys.size > 0) warnings.push(`these properties are unused: ${quoteSome([...keys])}`);
  return columns;
}

function readPosition(position: unknown, path: string): Pick<StopFields, "lat" | "lon"> {
  const numberIn = (value: unknown) => (typeof value === "number" ? value : parseDecimal(textOf(value)));
  const [lon = Number.NaN, lat = Number.NaN] =
    Array.isArray(position) && position.length <= 4 ? position.map(numberIn) : [];
  if (!Number.isNaN(lon) && !Number.isNaN(lat)) return { lat, lon };
  throw badFile(`${path} needs two numbers as its coordinates: longitude, and then latitude`);
}
