/** Recognises an instance file by its content, and hands it to its reader. */

import { badField, badFile, quote, quoteSome, ServiceError } from "../../errors.js";
import { isJsonObject, type JsonObject } from "../json/object.js";
import { looksLikeJson, parseJson } from "../json/parse.js";
import { isZip, openFile } from "../text.js";
import { isDistanceMatrix, isRouteMatrix, readDistanceMatrix, readRouteMatrix } from "./engines/google.js";
import { isGraphHopperMatrix, readGraphHopperMatrix } from "./engines/graphhopper.js";
import { readOsrmTable } from "./engines/osrm.js";
import { readValhallaMatrix } from "./engines/valhalla.js";
import type { FileReading } from "./file-reading.js";
import { readGeoJson } from "./geojson.js";
import { listNameIn, readJsonList } from "./json-list.js";
import { readCsv } from "./sheet/read.js";
import type { Source } from "./source.js";
import { badColumns } from "./table/assignments.js";
import { looksLikeTsplib, readTsplib } from "./tsplib/read.js";
import { looksLikePlainTsptw, readPlainTsptw } from "./tsplib/windows.js";
import { readXlsx } from "./xlsx/read.js";
import { readXml } from "./xml/read.js";
import { looksLikeXml } from "./xml/walk.js";
import { Archive } from "./zip.js";

/** What `openFile` gives, or the JSON that it was parsed as. */
export type OpenedFile = Buffer | JsonObject | unknown[];

type JsonReader = (json: JsonObject, reading: FileReading) => Source;

/**
 * A comment or a code fence above JSON, as when it is pasted from a manual. Without this check it would be refused as
 * broken CSV.
 */
const REMARK_ABOVE_JSON = /^(\s*(\/[/*]|#|```)[^\n]*\n)+\s*(\[\s*)?\{\s*"/;
const LONGEST_REMARK = 2000;

function readerOf(json: JsonObject): JsonReader | undefined {
  if (!("type" in json) && isGraphHopperMatrix(json)) return readGraphHopperMatrix;
  if ("durations" in json || "distances" in json) return readOsrmTable;
  if ("type" in json && [undefined, "features", "geometries"].includes(listNameIn(json)?.toLowerCase()))
    return readGeoJson;
  if ("sources_to_targets" in json) return readValhallaMatrix;
  if (isDistanceMatrix(json)) return readDistanceMatrix;
  if ("code" in json) return readOsrmTable;
  if ("error" in json || ("message" in json && !("instance" in json))) return refuseErrorReply;
  return listNameIn(json) === undefined || "vehicles" in json ? undefined : readWrappedList;
}

/** Whether a JSON body is an instance file rather than a SolveRequest. */
export const isJsonFile = (json: JsonObject) => "vehicles" in json || readerOf(json) !== undefined;

/** GeoJSON and tables may carry members of their own, so those formats are recognised first. */
export const isVroomRequest = (json: unknown): json is JsonObject =>
  isJsonObject(json) && "vehicles" in json && readerOf(json) === undefined;

export function readFile(file: OpenedFile, reading: FileReading): Source {
  const archive = Buffer.isBuffer(file) && isZip(file) ? new Archive(file, reading) : undefined;
  const isWorkbook = archive !== undefined && (archive.has("[Content_Types].xml") || archive.has("xl/workbook.xml"));
  if (reading.sheet !== "" && !isWorkbook)
    throw badField("instance.fileOptions.sheet", "sheet is for a workbook, which this file is not");
  const source = isWorkbook
    ? readXlsx(archive, reading)
    : readContent(archive ? unpack(archive, reading) : file, reading);
  if (reading.columns !== "" && source.details === undefined)
    throw badColumns("columns is for a table, which this file is not");
  return source;
}

/** The KML of a KMZ, or the one file of any other archive. */
function unpack(archive: Archive, reading: FileReading): Buffer {
  const { paths } = archive;
  const path = archive.has("doc.kml")
    ? "doc.kml"
    : (paths.find((name) => name.endsWith(".kml")) ?? (paths.length === 1 ? paths[0] : undefined));
  const content = path === undefined ? undefined : openFile(archive.read(path), reading);
  if (content !== undefined && !isZip(content)) return content;
  const isSpreadsheet = archive.has("content.xml") || paths.some((name) => name.endsWith(".iwa"));
  if (isSpreadsheet)
    throw badFile("the file is a spreadsheet of LibreOffice (.ods) or Numbers; save it as xlsx or CSV");
  throw badFile(
    `the file is a zip archive of ${quoteSome(paths) || "nothing"}; unzip it, and send the file that has the stops`,
  );
}

function readContent(file: OpenedFile, reading: FileReading): Source {
  if (!Buffer.isBuffer(file)) return readJson(file, reading);
  if (looksLikeJson(file)) return readJson(parseJson(file, reading), reading);
  if (looksLikeXml(file)) return readXml(file, reading);
  if (REMARK_ABOVE_JSON.test(file.toString("latin1", 0, LONGEST_REMARK))) {
    throw badFile("line 1: a comment or a code fence stands above the JSON; remove it");
  }
  try {
    if (looksLikeTsplib(file)) return readTsplib(file, reading);
    return looksLikePlainTsptw(file) ? readPlainTsptw(file, reading) : readCsv(file, reading);
  } catch (error) {
    if (
      !(error instanceof ServiceError) ||
      error.fault.kind !== "invalid" ||
      file.includes("\n") ||
      file.includes("\r")
    )
      throw error;
    const cause = "the file has no line ends. curl -d strips them; use --data-binary @file, or -F file=@file";
    throw new ServiceError({ ...error.fault, message: `${error.message}; ${cause}` });
  }
}

function readJson(json: unknown, reading: FileReading): Source {
  if (Array.isArray(json))
    return isRouteMatrix(json) ? readRouteMatrix(json, reading) : readJsonList(json, "", reading);
  const read = isJsonObject(json) ? readerOf(json) : undefined;
  if (read !== undefined) return read(json as JsonObject, reading);
  throw badFile("a JSON file must be a list of stops, GeoJSON with a type, or a routing engine's matrix");
}

function readWrappedList(json: JsonObject, reading: FileReading): Source {
  const key = listNameIn(json)!;
  const unused = Object.keys(json).filter((other) => other !== key && other !== "name");
  if (unused.length > 0)
    reading.warnings.push(`beside the list of stops, these members are unused: ${quoteSome(unused)}`);
  return {
    ...readJsonList(json[key] as unknown[], key.slice(0, 60), reading),
    name: typeof json.name === "string" ? json.name : "",
  };
}

function refuseErrorReply({ error, message }: JsonObject): never {
  const cause = (isJsonObject(error) ? error.message : error) ?? message;
  throw badFile(
    `the file is an error that a service gave, not a table: ${quote(typeof cause === "string" ? cause : "")}`,
  );
}
