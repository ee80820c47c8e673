import { isJsonObject, type JsonObject } from "../../json/object.js";
import type { Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { METRES_IN, sourceOfTravel } from "../travel.js";
import { readRowPair } from "./rows.js";

/** The matrices of a reply, which a batch job has under `solution`. */
const matricesOf = (reply: JsonObject) => (isJsonObject(reply.solution) ? reply.solution : reply);

export function isGraphHopperMatrix(reply: JsonObject): boolean {
  const matrices = matricesOf(reply);
  const hasRows = (key: string) => Array.isArray(matrices[key]) && Array.isArray(matrices[key][0]);
  if ("durations" in reply) return false;
  return matrices === reply && "distances" in reply
    ? hasRows("times")
    : hasRows("times") || hasRows("weights") || "distances" in matrices;
}

/** Its `weights` are the costs only where it has nothing else. */
export function readGraphHopperMatrix(reply: JsonObject, reading: Reading): Source {
  const matrices = matricesOf(reply);
  if (matrices.times == null && matrices.distances == null) {
    const { size, times: costs } = readRowPair(matrices, "weights", reading);
    return sourceOfTravel({ size, costs, hasSeconds: false, metresPerLength: undefined }, reading);
  }
  return sourceOfTravel(
    { ...readRowPair(matrices, "times", reading), hasSeconds: true, metresPerLength: METRES_IN.m },
    reading,
  );
}
