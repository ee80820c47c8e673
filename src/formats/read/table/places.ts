import { quote } from "../../../errors.js";
import type { Stop } from "../../../gen/roundsman/v1/solver.js";
import { type Reading, warnOnce } from "../../reading.js";
import { type NumberReader, numbersIn } from "./numbers.js";
import { type Column, cellOf, type RefuseCell, refuseIn, type Table } from "./table.js";

export type Place = Pick<Stop, "lat" | "lon" | "x" | "y">;
type Axis = keyof Place;

const PART = "\\d{1,3}(?:[.,]\\d{1,20})?";
const SEXAGESIMAL = `([+-]?${PART}) ?[°º]? ?(?:(${PART}) ?['′’] ?(?:(${PART}) ?(?:["″”]|''))?)?`;
/** Such as 50°06'12"N, 50.1 N or N 50° 6.2'. */
const ANGLE = new RegExp(`^([NSEW])? ?${SEXAGESIMAL} ?([NSEW])?$`, "i");

const DECIMAL = "([+-]?\\d{1,3}(?:\\.\\d{1,20})?)";
const WITH_COMMA = "([+-]?\\d{1,3},\\d{1,20})";
const WKT = new RegExp(`^(?:SRID=4326;)?POINT ?Z? ?\\( ?${DECIMAL} ${DECIMAL}(?: [-\\d.]{1,30})? ?\\)$`, "i");
/** A map's link, or a geo: URI. Google's !3d and !4d mark the place itself, and its @ only the middle of the view. */
const LINKS = [
  `!3d${DECIMAL}!4d${DECIMAL}`,
  `(?:^geo:|@|[?&](?:q|query|ll|daddr|destination)=)${DECIMAL}(?:,|%2C)[ +]?${DECIMAL}`,
].map((pattern) => new RegExp(pattern, "i"));
const PAIRS = [
  `${DECIMAL}°?(?: ?[,;/|] ?| )${DECIMAL}°?(?:, ?[-\\d.]{1,30})?`,
  `${WITH_COMMA}(?: ?[;/|] ?|,? )${WITH_COMMA}`,
].map((pair) => new RegExp(`^[([]? ?${pair} ?[)\\]]?$`));
const LONGEST_PLACE = 1000;

/** Reads each row's place. A row may have none, since a matrix may give its costs. */
export function readPlaces(table: Table, columns: readonly Column[], reading: Reading): Place[] {
  const numbers = numbersIn(table, columns, reading);
  const readers = [false, true].map((ofPickup) => {
    const own = columns.filter((column) => column.ofPickup === ofPickup);
    return own.length === 1 ? oneCellReader(table, own[0]!, reading) : axesReader(table, own, numbers);
  });
  return table.rows.map((row) => {
    reading.checkpoint();
    return row.position ?? readers[Number(row.end === "pickup")]!(row);
  });
}

type PlaceReader = (row: Table["rows"][number]) => Place;

function axesReader(table: Table, axes: readonly Column[], numbers: NumberReader): PlaceReader {
  return (row) => {
    const place: Place = {};
    if (axes.every((axis) => cellOf(row, axis) === "")) return place;
    for (const axis of axes) {
      const [cell, role, refuse] = [cellOf(row, axis), axis.role as Axis, refuseIn(table, row, axis)];
      if (cell === "") throw refuse("is empty");
      place[role] = role === "x" || role === "y" ? numbers.read(cell, refuse) : readAngle(cell, role, numbers, refuse);
    }
    return place;
  };
}

function readAngle(cell: string, axis: Axis, numbers: NumberReader, refuse: RefuseCell): number {
  const angle = /[NSEW'′’]/i.test(cell) ? parseAngle(cell) : undefined;
  if (angle === undefined) return numbers.read(cell.replace(/ ?°$/, ""), refuse, true);
  if ((angle.axis ?? axis) !== axis) throw refuse(`has ${quote(cell)}, which is no ${axis}; are lat and lon swapped?`);
  return angle.degrees;
}

function parseAngle(text: string): { degrees: number; axis: Axis | undefined } | undefined {
  const [, before, whole, minutes = "0", seconds = "0", after] = ANGLE.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const [degrees, ...sixtieths] = [whole, minutes, seconds].map(toNumber) as [number, number, number];
  if (sixtieths.some((part) => part >= 60)) return undefined;
  const side = (before ?? after)?.toUpperCase();
  const sign = whole.startsWith("-") || side === "S" || side === "W" ? -1 : 1;
  const axis = side === undefined ? undefined : "NS".includes(side) ? "lat" : "lon";
  return { degrees: sign * (Math.abs(degrees) + sixtieths[0] / 60 + sixtieths[1] / 3600), axis };
}

const toNumber = (text: string) => Number(text.replace(",", "."));

/** Two angles. The order is sure where the notation itself fixes it. */
function parsePlace(cell: string): { first: number; second: number; isSure: boolean } | undefined {
  if (cell.length > LONGEST_PLACE) return undefined;
  const text = cell.replace(/\s+/g, " ").replaceAll("\u2212", "-");
  const found = (patterns: readonly RegExp[]) =>
    patterns
      .map((pattern) => pattern.exec(text))
      .find(Boolean)
      ?.slice(1)
      .map(toNumber) as [number, number] | undefined;
  const sure = found([WKT])?.reverse() ?? (/^(https?|geo):/i.test(text) ? found(LINKS) : parseCompassPair(text));
  const [first, second] = sure ?? found(PAIRS) ?? [];
  return first === undefined ? undefined : { first, second: second!, isSure: sure !== undefined };
}

function parseCompassPair(text: string): [number, number] | undefined {
  const halves = /^([NS].*?)[,; ]+([EW].*)$/i.exec(text) ?? /^(.*?[NS])[,; ]+(.*[EW])$/i.exec(text);
  const [lat, lon] = halves?.slice(1).map(parseAngle) ?? [];
  return lat && lon && [lat.degrees, lon.degrees];
}

/** Stricter than reading, so that "12,5" or a house number such as "3/4" is not taken for a place. */
export function looksLikePlace(cell: string): boolean {
  const place = parsePlace(cell);
  return (
    place !== undefined &&
    (place.isSure || /\d[.,]\d+\D+\d+[.,]\d/.test(cell)) &&
    !/^\d\d?\.\d\d ?\/ ?\d\d?\.\d\d$/.test(cell)
  );
}

function oneCellReader(table: Table, column: Column, reading: Reading): PlaceReader {
  const { heading, origin, role } = column;
  const places = new Map(table.rows.map((row) => [row, parsePlace(cellOf(row, column))]));
  const unsure = table.rows.filter((row) => places.get(row)?.isSure === false);
  let isLonFirst = role === "lonLat";
  if (origin === "guessed" && unsure.length > 0 && !/lat/i.test(heading)) {
    const isBeyondPoles = (axis: "first" | "second") => unsure.some((row) => Math.abs(places.get(row)![axis]) > 90);
    const choice = `columns=place:${heading} for lat first, or columns=lonLat:${heading}`;
    const sample = cellOf(unsure[0]!, column);
    isLonFirst = isBeyondPoles("first") && !isBeyondPoles("second");
    // People write lat first, but in a list in brackets both orders are common.
    if (sample.startsWith("[") && isBeyondPoles("first") === isBeyondPoles("second")) {
      throw refuseIn(
        table,
        unsure[0]!,
        column,
      )(`has ${quote(sample)}, in which lat or lon may be first; add ${choice}`);
    }
    const order = isLonFirst ? "lon and then lat" : "lat and then lon";
    warnOnce(reading, `${quote(heading)} was read as ${order}; to choose, add ${choice}`);
  }
  return (row) => {
    const [cell, place] = [cellOf(row, column), places.get(row)];
    if (cell === "") return {};
    if (place === undefined)
      throw refuseIn(table, row, column)(`has ${quote(cell)}, which is not a place such as 50.1, 8.6`);
    const { first, second, isSure } = place;
    return isLonFirst && !isSure ? { lat: second, lon: first } : { lat: first, lon: second };
  };
}
