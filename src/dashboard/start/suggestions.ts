import type { RoundsmanClient } from "../../client/client.js";
import { writeClock } from "../../problem/clock.js";
import { MOST_STOPS_OF_A_DAY } from "../day/day.js";
import { type Choices, type Source, submissionOf } from "./submission.js";

/** A larger file is no driver's day, and is not sent ahead just to be looked at. */
export const LARGEST_INSPECTED = 5_000_000;

export const TOWN_SPEED = "30km/h";
const USUAL_START = "08:00";

/** What the form starts with: for places on the earth, a way to travel and a time to start. */
export async function suggestFor(
  source: Source,
  client: RoundsmanClient,
  profile: string | undefined,
): Promise<Choices> {
  if (source.choices !== undefined || source.file.size > LARGEST_INSPECTED) return source.choices ?? {};
  const submission = await submissionOf(source, { speed: TOWN_SPEED });
  if (typeof submission.file === "string") return {};
  const { stops, stopCount, legs, clockTimes, refusal, columns } = await client.inspect(submission);
  const travel = profile === undefined ? { speed: TOWN_SPEED } : { roads: profile };
  // The user is about to mend the columns, and most tables are of places on the earth.
  if (refusal !== "") return columns.length > 0 ? { ...travel, startTime: USUAL_START } : {};
  if (legs !== "STRAIGHT_LINES" || stops[0]!.lat === undefined || stopCount > MOST_STOPS_OF_A_DAY) return {};
  const openings = stops.flatMap(({ windows }) => windows[0]?.earliest ?? []);
  if (!clockTimes && stops.some(({ windows }) => windows.length > 0)) return travel;
  const opens = stops[0]!.windows[0]?.earliest ?? Math.min(8 * 3600, ...openings);
  return { ...travel, startTime: writeClock(opens).slice(0, -3) };
}
