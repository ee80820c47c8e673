import { badFile, quote } from "../../errors.js";
import { isJsonObject, type JsonObject } from "../json/object.js";
import { describeJson } from "../json/parse.js";
import { checkStopCount, type Reading, warnOnce } from "../reading.js";
import { parseDecimal } from "../text.js";
import type { FileReading } from "./file-reading.js";
import { namedValuesOf } from "./json-values.js";
import type { Source } from "./source.js";
import { readTable } from "./table/read.js";
import { type StopRecord, tableOfRecords } from "./table/records.js";
import { PROPERTIES } from "./table/table.js";

/** Names of WGS 84, the only coordinate system that RFC 7946 allows. Older files may name theirs in `crs`. */
const LON_LAT = /CRS:?84|EPSG:+4326/i;

/** Each point is a stop. Its properties are read as the columns of a CSV table are. */
export function readGeoJson(json: JsonObject, reading: FileReading): Source {
  if (json.crs != null && !LON_LAT.test(nameOfSystem(json.crs))) {
    throw badFile(`the crs is ${quote(nameOfSystem(json.crs))}; export it as WGS 84, in longitude and latitude`);
  }
  const points = featuresOf(json).flatMap(([feature, path]) => pointsOf(feature, path, reading));
  if (points.length === 0) throw badFile("the GeoJSON has no Point or MultiPoint, and so no stops");
  checkStopCount(points.length, "points", "instance.file", reading);
  const name = typeof json.name === "string" ? json.name : "";
  return { ...readTable(tableOfRecords(points, PROPERTIES), reading), name };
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
function pointsOf(feature: unknown, path: string, reading: Reading): StopRecord[] {
  if (!isJsonObject(feature)) throw badFile(`${path} must be a Feature, not ${describeJson(feature)}`);
  const geometry = typeOf(feature) === "feature" ? feature.geometry : feature;
  if (!isJsonObject(geometry)) throw badFile(`${path} has no geometry; give it a Point, or remove it`);
  const given = isJsonObject(feature.properties) ? feature.properties : {};
  const properties = feature.id == null || given.id != null ? given : { ...given, id: feature.id };
  const type = typeOf(geometry);
  const values = type.endsWith("point") ? namedValuesOf(properties) : [];
  const pointAt = (position: unknown, place: string) => ({ place, values, position: readPosition(position, place) });
  reading.checkpoint();
  if (type === "point") return [pointAt(geometry.coordinates, path)];
  if (type === "multipoint") {
    const positions = itemsOf(geometry, "coordinates", `${path}, coordinates`);
    return positions.map(([position, at]) => pointAt(position, at));
  }
  // Our own GeoJSON output has the route as a line beside its stops, and must be readable again.
  if (type === "linestring" || type === "multilinestring") {
    warnOnce(reading, "the GeoJSON's lines are unused; only points are stops");
    return [];
  }
  throw badFile(`${path} has the type ${quote(textOf(geometry.type))}, but a stop is a Point or in a MultiPoint`);
}

function readPosition(position: unknown, path: string): { lat: number; lon: number } {
  const numberIn = (value: unknown) => (typeof value === "number" ? value : parseDecimal(textOf(value)));
  const [lon = Number.NaN, lat = Number.NaN] =
    Array.isArray(position) && position.length <= 4 ? position.map(numberIn) : [];
  if (!Number.isNaN(lon) && !Number.isNaN(lat)) return { lat, lon };
  throw badFile(`${path} needs two numbers as its coordinates: longitude, and then latitude`);
}
