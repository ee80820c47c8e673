import { type DescEnum, type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { badField, quote } from "../../errors.js";
import { isRows, readRows } from "../json/matrix-rows.js";
import { isJsonObject, type JsonObject } from "../json/object.js";
import { describeJson } from "../json/parse.js";
import type { Reading } from "../reading.js";
import { suggest } from "../suggest.js";
import { parseDecimal } from "../text.js";
import { messageType, pathTo } from "./descriptors.js";

const MATRIX = messageType("Matrix");
/** Other spellings that people expect, by message. */
const ALIASES: Record<string, Record<string, string>> = { Stop: { lng: "lon", longitude: "lon", latitude: "lat" } };
const ITEMS_PER_CHECKPOINT = 4096;

/**
 * Reads proto3 JSON into the shape that ts-proto generates. Its own `fromJSON` would skip an unknown field and
 * turn text into NaN; this refuses both, and names the field.
 */
export function readJsonMessage<Message>(name: string, json: JsonObject, reading: Reading): Message {
  return readMessage(messageType(name), json, "", reading) as Message;
}

function readMessage(type: DescMessage, json: unknown, path: string, reading: Reading): JsonObject {
  // The cells stay a Float64Array, though the generated type says number[]. Their readers accept either.
  if (type === MATRIX && isRows(json)) return { cells: readRows(json, path, reading).cells };
  if (!isJsonObject(json)) throw mismatch(path, "an object", json);
  const spellings = spellingsOf(type);
  const message: JsonObject = {};
  for (const field of type.fields) message[field.localName] = undefined;
  for (const key in json) {
    const field = spellings.get(key);
    if (field === undefined) throw unknownField(type, path, key);
    const fieldPath = pathTo(path, field.jsonName);
    if (message[field.localName] !== undefined) {
      throw badField(fieldPath, `${fieldPath} is given twice, the second time as ${key}`);
    }
    if (json[key] !== null) message[field.localName] = readField(field, json[key], fieldPath, reading);
  }
  for (const field of type.fields) message[field.localName] ??= defaultOf(field);
  return message;
}

function readField(field: DescField, json: unknown, path: string, reading: Reading): unknown {
  if (field.fieldKind === "map") {
    if (!isJsonObject(json)) throw mismatch(path, "an object", json);
    const entries = Object.entries(json);
    return Object.fromEntries(entries.map(([key, value]) => [key, readOne(field, value, pathTo(path, key), reading)]));
  }
  if (field.fieldKind !== "list") return readOne(field, json, path, reading);
  if (!Array.isArray(json)) throw mismatch(path, "an array", json);
  return json.map((item: unknown, index) => {
    if (index % ITEMS_PER_CHECKPOINT === 0) reading.checkpoint();
    // A fast path, so that no path string is built for each cell of a matrix.
    if (typeof item === "number" && field.scalar === ScalarType.DOUBLE) return item;
    if (item === null && field.parent === MATRIX) return Infinity;
    return readOne(field, item, `${path}[${index}]`, reading);
  });
}

function readOne(field: DescField, json: unknown, path: string, reading: Reading): unknown {
  if (field.message !== undefined) return readMessage(field.message, json, path, reading);
  if (field.enum !== undefined) return readEnum(field.enum, json, path);
  switch (field.scalar) {
    case ScalarType.DOUBLE:
      return readNumber(json, path);
    case ScalarType.UINT32: {
      const value = readNumber(json, path);
      if (value >>> 0 !== value) throw mismatch(path, "a whole number from 0 to 4294967295", json);
      return value >>> 0;
    }
    case ScalarType.BOOL:
      if (typeof json !== "boolean") throw mismatch(path, "true or false", json);
      return json;
    case ScalarType.STRING:
      if (field.fieldKind === "map" && ["number", "boolean"].includes(typeof json)) return String(json);
      if (typeof json !== "string") throw mismatch(path, "text in quotes", json);
      return json;
    case ScalarType.BYTES:
      if (typeof json !== "string" || /[^\w+/=\s-]/.test(json)) throw mismatch(path, "base64", json);
      return Buffer.from(json, "base64");
    default:
      throw new Error(`no reader for the type of ${path}`);
  }
}

/** proto3 JSON allows a number in quotes. */
function readNumber(json: unknown, path: string): number {
  if (typeof json === "number") return json;
  if (json === "Infinity" || json === "-Infinity") return Number(json);
  const value = typeof json === "string" ? parseDecimal(json) : Number.NaN;
  if (Number.isNaN(value)) throw mismatch(path, "a number", json);
  return value;
}

function readEnum(type: DescEnum, json: unknown, path: string): string {
  const wanted = typeof json === "string" ? json.toUpperCase() : json;
  const value = type.values.find(({ name, number }) => name === wanted || number === wanted);
  if (value !== undefined) return value.name;
  const names = type.values.slice(1).map(({ name }) => name);
  throw mismatch(path, `one of ${names.join(", ")}`, json);
}

function defaultOf(field: DescField): unknown {
  if (field.fieldKind === "list") return [];
  if (field.fieldKind === "map") return {};
  if (field.fieldKind === "message" || field.proto.proto3Optional) return undefined;
  if (field.fieldKind === "enum") return field.enum.values[0]!.name;
  if (field.scalar === ScalarType.STRING) return "";
  if (field.scalar === ScalarType.BYTES) return new Uint8Array(0);
  return field.scalar === ScalarType.BOOL ? false : 0;
}

const spellingsByType = new Map<DescMessage, Map<string, DescField>>();

function spellingsOf(type: DescMessage): Map<string, DescField> {
  let spellings = spellingsByType.get(type);
  if (spellings === undefined) {
    spellings = new Map();
    for (const field of type.fields) spellings.set(field.jsonName, field).set(field.name, field);
    for (const [alias, name] of Object.entries(ALIASES[type.name] ?? {})) spellings.set(alias, type.field[name]!);
    spellingsByType.set(type, spellings);
  }
  return spellings;
}

function unknownField(type: DescMessage, path: string, key: string) {
  const known = type.fields.map(({ jsonName }) => jsonName);
  const message = `${path || "the request"} has no field ${quote(key)}; ${suggest(key, known)}`;
  return badField(pathTo(path, key.slice(0, 100)), message);
}

function mismatch(path: string, expected: string, found: unknown) {
  return badField(path, `${path} must be ${expected}, not ${describeJson(found)}`);
}
