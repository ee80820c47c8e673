import { badField } from "../errors.js";
import type { Source } from "../formats/read/source.js";
import type { Reading } from "../formats/reading.js";
import type { SolveRequest } from "../gen/roundsman/v1/solver.js";
import { type Costs, LARGEST_MAGNITUDE, type MatrixCosts } from "../problem/costs.js";
import { packWindows, type Timing } from "../problem/timing.js";
import { timeRuleIn } from "./day.js";
import { checkCells } from "./matrix.js";

interface Legs {
  readonly costs: Costs;
  /** The request's field that the cost matrix came from, for error messages. */
  readonly costsField: string;
  readonly durations: MatrixCosts | undefined;
  readonly speed: number | undefined;
}

/** Builds the timing, if the request has anything to do with time. */
export function readTiming(
  request: SolveRequest,
  source: Source,
  { costs, costsField, durations, speed }: Legs,
  reading: Reading,
): Timing | undefined {
  const need = needForTimes(request, source);
  if (speed !== undefined) checkSpeed(speed, durations);
  else if (durations === undefined && need === undefined) return undefined;
  else if (durations === undefined && costs.kind === "points" && source.costsAre !== "times") {
    const unit = costs.metric === "sphere" ? ", such as 36km/h or 10 metres a second," : "";
    throw badField(
      "instance.speed",
      `with ${need}, legs need times; give a speed${unit} or durations${unit && ", or roads"}`,
    );
  }
  const legs = durations ?? costs;
  if (legs.kind === "matrix") checkCells(legs, "time", durations ? "instance.durations" : costsField, reading);

  const { size, services = new Float64Array(size), windows = packWindows(size, () => []) } = source;
  const { isClock: hasClockWindows = false, dated } = source;
  const { clockTimes = false, startTime, startAt } = request.route!;
  const isClock = hasClockWindows || clockTimes;
  if (isClock && windows.opens.length > 0 && startTime === 0 && startAt === undefined) {
    reading.warnings.push("with no startTime, the route starts at 00:00");
  }
  return { legs, speed: speed ?? 1, services, windows, isClock, hasClockWindows, calendar: dated?.calendar };
}

function needForTimes(request: SolveRequest, source: Source): string | undefined {
  const { windows, services } = source;
  const { route } = request;
  if (windows !== undefined) return "time windows";
  if (services !== undefined) return "service times";
  if (route?.objective === "FINISH_TIME") return "the objective FINISH_TIME";
  return route === undefined || route.startTime === 0 ? timeRuleIn(request, source) : "a startTime";
}

function checkSpeed(speed: number, durations: MatrixCosts | undefined): void {
  if (durations !== undefined) throw badField("instance.speed", "speed and durations both give times; send only one");
  if (speed >= 1 / LARGEST_MAGNITUDE && speed <= LARGEST_MAGNITUDE) return;
  throw badField("instance.speed", `speed must be a finite number above 0, not ${speed}`);
}
