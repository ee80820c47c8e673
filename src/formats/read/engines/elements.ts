import { badFile } from "../../../errors.js";
import { isJsonObject, type JsonObject } from "../../json/object.js";
import { describeJson } from "../../json/parse.js";
import { checkStopCount, type Reading } from "../../reading.js";
import { parseDecimal } from "../../text.js";
import type { FileTravel } from "../travel.js";

/** One object of a reply that describes each leg by itself. A null is a leg with no way. */
export interface Element {
  readonly from: unknown;
  readonly to: unknown;
  readonly time: unknown;
  readonly length: unknown;
}

const unquoted = (value: unknown) =>
  typeof value === "string" && !Number.isNaN(parseDecimal(value)) ? Number(value) : value;

/** Gathers the elements into matrices. `pathOf` says where an item stands in the file. */
export function readElements(
  items: readonly unknown[],
  pathOf: (index: number) => string,
  read: (item: JsonObject, index: number) => Element,
  reading: Reading,
): Pick<FileTravel, "size" | "times" | "lengths"> {
  const size = Math.sqrt(items.length);
  if (size === 0 || !Number.isInteger(size)) {
    throw badFile(`the reply has ${items.length} legs, but a tour needs a table from every stop to every stop`);
  }
  checkStopCount(size, "matrix", "instance.file", reading);
  const [times, lengths] = [new Float64Array(size * size), new Float64Array(size * size)];
  const isGiven = new Uint8Array(size * size);
  const [lacking, has] = [
    { time: -1, length: -1 },
    { time: false, length: false },
  ];
  for (const [index, item] of items.entries()) {
    if (!isJsonObject(item)) throw badFile(`${pathOf(index)} must be an object, not ${describeJson(item)}`);
    const { from, to, time, length } = read(item, index);
    const element = { from: unquoted(from), to: unquoted(to), time: unquoted(time), length: unquoted(length) };
    const isStop = (end: unknown): end is number =>
      Number.isInteger(end) && (end as number) >= 0 && (end as number) < size;
    if (!isStop(element.from) || !isStop(element.to) || isGiven[element.from * size + element.to]) {
      throw badFile(`${pathOf(index)} repeats a leg, or names a stop that is not among the ${size} of a square table`);
    }
    const cell = element.from * size + element.to;
    isGiven[cell] = 1;
    for (const [measure, cells] of [
      ["time", times],
      ["length", lengths],
    ] as const) {
      const value = element[measure];
      if (value != null && typeof value !== "number") {
        throw badFile(`${pathOf(index)} has ${describeJson(value)} as its ${measure}, not a number`);
      }
      cells[cell] = value ?? Infinity;
      if (element.from === element.to) continue;
      has[measure] ||= value != null;
      if (value === undefined && lacking[measure] === -1) lacking[measure] = index;
    }
    if (index % size === 0) reading.checkpoint();
  }
  const main = has.length && !has.time ? "length" : "time";
  if (lacking[main] !== -1) throw badFile(`${pathOf(lacking[main])} has no ${main}`);
  return { size, times: main === "time" ? times : undefined, lengths: has.length ? lengths : undefined };
}

/** The items of rows that must make a square, with the path of each. */
export function flattenRows(rows: readonly unknown[], pathOfRow: (row: number) => string) {
  const size = rows.length;
  for (const [index, row] of rows.entries()) {
    if (!Array.isArray(row)) throw badFile(`${pathOfRow(index)} must be an array, not ${describeJson(row)}`);
    if (row.length === size) continue;
    throw badFile(
      `${pathOfRow(index)} has ${row.length} legs, but there are ${size} rows; a tour needs a square table`,
    );
  }
  const endsOf = (index: number) => ({ from: Math.floor(index / size), to: index % size });
  return { items: rows.flat(), endsOf, pathOf: (index: number) => `${pathOfRow(endsOf(index).from)}[${index % size}]` };
}
