/** Flattens a JSON object into the cells of one row. */

import { isJsonObject, type JsonObject } from "../json/object.js";
import { guessedMeaning, standardMeaning } from "./table/headings.js";
import { exactCell } from "./table/numbers.js";
import type { NamedValue } from "./table/records.js";
import { isAboutLoad } from "./table/roles.js";

/** A member of an inner object is named like "location.lat". */
export function namedValuesOf(object: JsonObject, prefix = ""): NamedValue[] {
  return Object.entries(object).flatMap(([key, value]) => {
    const name = prefix + key;
    if (isJsonObject(value)) return namedValuesOf(value, `${name}.`);
    return Array.isArray(value) ? listValues(name, value) : [namedValue(name, value)];
  });
}

export function namedValue(name: string, value: unknown): NamedValue {
  return typeof value === "number" ? [name, exactCell(value), String(value)] : [name, textOf(value)];
}

function textOf(value: unknown): string {
  if (typeof value === "string") return value.trim();
  return value == null ? "" : JSON.stringify(value);
}

/** A list of windows is written as a table would have it, and a list of loads gets a column for each measure. */
function listValues(name: string, list: readonly unknown[]): NamedValue[] {
  const key = name.slice(name.lastIndexOf(".") + 1);
  const role = (standardMeaning(key) ?? guessedMeaning(key))?.role;
  if (role !== undefined && isAboutLoad(role)) return list.map((amount, at) => namedValue(`${name} ${at + 1}`, amount));
  if (role !== "window") return [namedValue(name, list.length === 0 ? null : list)];
  const isOneWindow =
    list.length === 2 &&
    list.every(
      (end) => typeof end === "number" || (typeof end === "string" && !/\d ?[-–] ?\d\d?:/.test(end.slice(0, 20))),
    );
  return [[name, (isOneWindow ? [list] : list).map(windowText).join("; ")]];
}

function windowText(window: unknown): string {
  const endIn = (object: JsonObject, role: string) =>
    Object.entries(object).find(([key]) => (standardMeaning(key) ?? guessedMeaning(key))?.role === role)?.[1];
  const ends = isJsonObject(window) ? [endIn(window, "earliest"), endIn(window, "latest")] : window;
  const isPair = Array.isArray(ends) && ends.length === 2 && ends.some((end) => end != null);
  return isPair ? ends.map((end) => namedValue("", end)[1]).join("–") : textOf(window);
}
