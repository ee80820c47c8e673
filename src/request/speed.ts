import { badField, quote } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import { METRES_IN } from "../formats/read/travel.js";
import type { Reading } from "../formats/reading.js";
import type { Instance } from "../gen/roundsman/v1/solver.js";
import type { Costs } from "../problem/costs.js";

const METRES_A_SECOND: readonly [RegExp, number][] = [
  [/^(km\/?h|kph|kmph|km\/hr)$/i, METRES_IN.km / 3600],
  [/^(mph|mi\/h)$/i, METRES_IN.mi / 3600],
  [/^(m\/s|mps)$/i, 1],
];
/** 72 km/h. Hardly any round is faster on average, along straight lines. */
const FASTEST_LIKELY = 20;

/** The metres in one unit of the costs, if they are known to be lengths. */
export function metresPerCost(costs: Costs, source: Source): number | undefined {
  if (costs.kind === "points") return costs.metric === "sphere" ? 1 : costs.metric === "GEO" ? METRES_IN.km : undefined;
  return costs === source.matrix && source.costsAre === "lengths" ? source.metresPerLength : undefined;
}

/** The cost covered in one unit of time, or undefined if legs get their times otherwise. */
export function readSpeed(
  { speed, speedUnit }: Instance,
  costs: Costs,
  source: Source,
  { warnings }: Reading,
): number | undefined {
  if (speed === undefined) {
    if (speedUnit !== undefined) throw badField("instance.speedUnit", "there is a speedUnit, but no speed");
    return undefined;
  }
  const factor = speedUnit === undefined ? 1 : METRES_A_SECOND.find(([names]) => names.test(speedUnit))?.[1];
  if (factor === undefined)
    throw badField("instance.speedUnit", `a speed's unit must be km/h, mph or m/s, not ${quote(speedUnit!)}`);
  if (source.costsAre === "times" || source.durations !== undefined) {
    const divides = source.isScaledBySpeed && speedUnit === undefined;
    warnings.push(
      divides ? "the table's durations were divided by speed" : "the file gives the legs' times, so speed is unused",
    );
    return divides ? speed : source.durations ? undefined : 1;
  }
  const metres = metresPerCost(costs, source);
  if (speedUnit === undefined) {
    if (metres === 1 && speed > FASTEST_LIKELY && Number.isFinite(speed)) {
      const meaning = `speed=${speed} is in metres a second, which is ${Math.round(3.6 * speed)} km/h`;
      warnings.push(`${meaning}; if that is not meant, write speed=${speed}km/h or speed=${speed}mph`);
    }
    return speed;
  }
  if (metres === undefined) warnings.push(`for a speed in ${speedUnit}, the costs were taken to be metres`);
  return (speed * factor) / (metres ?? 1);
}
