import { badFile } from "../../../errors.js";
import { isJsonObject, type JsonObject } from "../../json/object.js";
import { describeJson } from "../../json/parse.js";
import type { Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { METRES_IN, sourceOfTravel } from "../travel.js";
import { flattenRows, readElements } from "./elements.js";
import { readRowPair } from "./rows.js";
import { checkSameStops, placesOf } from "./waypoints.js";

/** The reply of sources_to_targets, verbose or not. */
export function readValhallaMatrix(reply: JsonObject, reading: Reading): Source {
  // Older releases wrap these lists in another.
  const [sources, targets] = [reply.sources, reply.targets].map((list) =>
    Array.isArray(list) ? list.flat() : undefined,
  );
  checkSameStops(sources, targets, ["sources", "targets"]);
  const metresPerLength = typeof reply.units === "string" && /^mi/i.test(reply.units) ? METRES_IN.mi : METRES_IN.km;
  const travel = { ...legsIn(reply.sources_to_targets, reading), hasSeconds: true, metresPerLength };
  return { ...sourceOfTravel(travel, reading), places: placesOf(sources, travel.size) };
}

function legsIn(table: unknown, reading: Reading) {
  if (isJsonObject(table)) return readRowPair(table, "durations", reading);
  if (!Array.isArray(table)) throw badFile(`sources_to_targets must be an array of rows, not ${describeJson(table)}`);
  const { items, endsOf, pathOf } = flattenRows(table, (row) => `sources_to_targets[${row}]`);
  const read = ({ from_index, to_index, time, distance }: JsonObject, index: number) => {
    const { from, to } = endsOf(index);
    return { from: from_index ?? from, to: to_index ?? to, time, length: distance };
  };
  return readElements(items, pathOf, read, reading);
}
