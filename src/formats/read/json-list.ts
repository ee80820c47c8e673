/** A JSON list of stops: objects whose members are read as columns, or rows of cells. */

import { badFile } from "../../errors.js";
import { isJsonObject, type JsonObject } from "../json/object.js";
import { describeJson } from "../json/parse.js";
import { messageType } from "../proto/descriptors.js";
import { checkStopCount } from "../reading.js";
import type { FileReading } from "./file-reading.js";
import { namedValue, namedValuesOf } from "./json-values.js";
import type { Source } from "./source.js";
import { readTable } from "./table/read.js";
import { tableOfRecords } from "./table/records.js";
import { PROPERTIES } from "./table/table.js";

/**
 * The name of an object's one list of objects, as in {"deliveries": […]}. Undefined if the object has any other list or
 * object, which would be lost, or a field of a request.
 */
export function listNameIn(json: JsonObject): string | undefined {
  const [name, other] = Object.keys(json).filter((key) => typeof json[key] === "object" && json[key] !== null);
  if (name === undefined || other !== undefined) return undefined;
  const fields = ["SolveRequest", "Instance", "Route", "Limits"].flatMap((type) => messageType(type).fields);
  const isField = (key: string) =>
    !["stops", "name"].includes(key) && fields.some((field) => [field.name, field.jsonName].includes(key));
  const list = json[name];
  return Array.isArray(list) && isJsonObject(list[0]) && !Object.keys(json).some(isField) ? name : undefined;
}

export function readJsonList(list: readonly unknown[], path: string, reading: FileReading): Source {
  if (list.length === 0) throw badFile("the JSON list is empty");
  checkStopCount(list.length, "points", "instance.file", reading);
  const hasRows = Array.isArray(list[0]);
  if (hasRows && reading.columns === "") {
    const matrix = 'send a matrix as {"instance": {"matrix": [[…], …]}}';
    throw badFile(`the JSON is an array of rows; ${matrix}, or name the columns of stops as in columns=lat,lon`);
  }
  const records = list.map((item, index) => {
    reading.checkpoint();
    const place = `${path}[${index}]`;
    if (hasRows && Array.isArray(item))
      return { place, values: item.map((cell, at) => namedValue(`column ${at + 1}`, cell)) };
    if (!isJsonObject(item) || hasRows) {
      throw badFile(
        `${place} must be ${hasRows ? "an array" : "an object"} that describes a stop, not ${describeJson(item)}`,
      );
    }
    if (typeof item.id === "number" && Math.abs(item.id) > Number.MAX_SAFE_INTEGER) {
      throw badFile(`${place} has an id that is too long for a JSON number; put it in quotes`);
    }
    return { place, values: namedValuesOf(item) };
  });
  return readTable(tableOfRecords(records, PROPERTIES), reading);
}
