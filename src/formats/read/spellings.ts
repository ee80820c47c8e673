/**
 * What people write in a JSON request or its query in place of a number: "08:00", "8h", "36km/h", or a stop's id. These
 * become the request's own fields, and anything else is left for the strict reader to take or refuse.
 */

import { badField, quote } from "../../errors.js";
import { DAY, parseClock } from "../../problem/clock.js";
import { isJsonObject, type JsonObject } from "../json/object.js";
import { parseDecimal } from "../text.js";
import { pastMidnight } from "./time/midnight.js";
import { parseSpan } from "./time/spans.js";
import { parseStamp } from "./time/stamps.js";

const SPEED = /^(\d{1,15}(?:\.\d{1,15})?) ?([a-z][a-z/]{1,9})$/i;

/** Changes `request` in place, and returns it. */
export function withSpellingsRead(request: JsonObject): JsonObject {
  const { instance } = request;
  const route = isJsonObject(request.route) ? request.route : {};
  let hasClock = readRoute(route);
  const startTime = Number(route[keyIn(route, "startTime")] ?? 0);
  if (isJsonObject(instance)) {
    readSpeed(instance);
    readSpan(instance, "serviceTime", "instance");
    for (const [index, stop] of objectsIn(instance.stops)) hasClock = readStop(stop, index, startTime) || hasClock;
  }
  if (hasClock) {
    route[keyIn(route, "clockTimes")] ??= true;
    request.route ??= route;
  }
  return request;
}

/** The spelling that the object uses for a field: JSON's, or the proto's own. */
function keyIn(holder: JsonObject, name: string): string {
  return name in holder
    ? name
    : ([name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)].find((key) => key in holder) ?? name);
}

const objectsIn = (list: unknown) =>
  (Array.isArray(list) ? [...list.entries()] : []).filter((entry): entry is [number, JsonObject] =>
    isJsonObject(entry[1]),
  );

/** The field's text, unless it is a number in quotes. */
function wordsAt(holder: JsonObject, key: string): string | undefined {
  const value = holder[key];
  if (typeof value !== "string" || /^-?Infinity$|^NaN$/.test(value) || !Number.isNaN(parseDecimal(value)))
    return undefined;
  return value.trim();
}

/** Returns whether the field was a time of day. */
function readTime(holder: JsonObject, key: string, parent: string, example: string): boolean {
  const text = wordsAt(holder, key);
  if (text === undefined) return false;
  const clock = parseClock(text);
  holder[key] = clock ?? parseSpan(text);
  if (holder[key] !== undefined) return clock !== undefined;
  const dated = parseStamp(text) ? "; for dates, send the stops as a file, such as a JSON list" : "";
  throw badField(
    `${parent}.${key}`,
    `${parent}.${key} must be a number, or a time such as "${example}", not the text ${quote(text)}${dated}`,
  );
}

function readSpan(holder: JsonObject, name: string, parent: string): void {
  readTime(holder, keyIn(holder, name), parent, "5min");
}

function readEnds(holder: JsonObject, parent: string, startTime: number): boolean {
  const isClock = ["earliest", "latest"].map((side) => readTime(holder, side, parent, "08:00")).includes(true);
  const { earliest, latest } = holder;
  if (isClock && typeof latest === "number" && (earliest == null || typeof earliest === "number")) {
    const meant = pastMidnight({ earliest: earliest ?? undefined, latest }, startTime);
    Object.assign(holder, { earliest: meant.earliest ?? null, latest: meant.latest });
  }
  return isClock;
}

function readStop(stop: JsonObject, index: number, startTime: number): boolean {
  if (Number.isSafeInteger(stop.id)) stop.id = String(stop.id);
  // Most stops have no text where a number belongs, and there may be a million.
  const spans = [stop.serviceTime, stop.service_time, stop.setupTime, stop.setup_time];
  if (stop.windows === undefined && !spans.some((span) => typeof span === "string")) return false;
  const path = `instance.stops[${index}]`;
  readSpan(stop, "serviceTime", path);
  readSpan(stop, "setupTime", path);
  return objectsIn(stop.windows)
    .map(([at, window]) => readEnds(window, `${path}.windows[${at}]`, startTime))
    .includes(true);
}

/** Returns whether the start is a time of day. */
function readRoute(route: JsonObject): boolean {
  for (const name of ["start", "end"]) {
    const idKey = keyIn(route, `${name}Id`);
    if (Number.isSafeInteger(route[idKey])) route[idKey] = String(route[idKey]);
    if (wordsAt(route, name) && route[idKey] == null) Object.assign(route, { [idKey]: route[name], [name]: null });
  }
  const isClock = readMoment(route, "start");
  const startTime = Number(route[keyIn(route, "startTime")] ?? 0);
  for (const name of ["latestStart", "latestFinish"]) {
    const key = keyIn(route, `${name}Time`);
    if (readMoment(route, name) && (route[key] as number) < startTime) route[key] = (route[key] as number) + DAY;
  }
  for (const name of ["maxDuration", "maxDrivingTime"]) readSpan(route, name, "route");
  for (const [index, rest] of objectsIn(route.breaks)) {
    readSpan(rest, "duration", `route.breaks[${index}]`);
    readEnds(rest, `route.breaks[${index}]`, startTime);
  }
  return isClock;
}

/** A time with a date moves to the field that takes one. */
function readMoment(route: JsonObject, name: string): boolean {
  const key = keyIn(route, `${name}Time`);
  // A + that was left unescaped in a query arrives as a space.
  const text = wordsAt(route, key)?.replace(/(?<=:\d\d(?:\.\d+)?) (?=\d\d:?\d\d$)/, "+");
  if (text === undefined || parseStamp(text) === undefined) return readTime(route, key, "route", "08:00");
  Object.assign(route, { [keyIn(route, `${name}At`)]: text, [key]: null });
  return false;
}

function readSpeed(instance: JsonObject): void {
  const [, amount, unit] = SPEED.exec(wordsAt(instance, "speed") ?? "") ?? [];
  if (unit !== undefined) Object.assign(instance, { speed: Number(amount), [keyIn(instance, "speedUnit")]: unit });
}
