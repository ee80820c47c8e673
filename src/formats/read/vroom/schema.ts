import * as z from "zod/mini";
import { badField } from "../../../errors.js";
import { describeJson } from "../../json/parse.js";

// The keys of a VROOM request. Like VROOM, it passes over keys that it does not know. Each message follows "must be".

export const LARGEST_WHOLE = 2 ** 32 - 1;

const numberThatIs = (what: string, holds: (value: number) => boolean) => z.number(what).check(z.refine(holds, what));
const wholeUpTo = (most: number) =>
  numberThatIs(`a whole number from 0 to ${most}`, (value) => Number.isInteger(value) && value >= 0 && value <= most);
const degrees = (most: number) => numberThatIs(`a number from -${most} to ${most}`, (value) => Math.abs(value) <= most);
const listOf = <Item extends z.ZodMiniType>(item: Item) => z.array(item, "an array");
const listOrNone = <Item extends z.ZodMiniType>(item: Item) => z.prefault(listOf(item), []);
const objectOf = <Shape extends z.core.$ZodLooseShape>(shape: Shape) => z.object(shape, "an object");

const whole = wholeUpTo(LARGEST_WHOLE);
const wholeOr = (usual: number) => z.prefault(whole, usual);
/** JSON.parse would round a larger one. */
const id = wholeUpTo(Number.MAX_SAFE_INTEGER);
const text = z.optional(z.string("a text"));
const amounts = z.optional(listOf(whole));
const location = z.optional(z.tuple([degrees(180), degrees(90)], "[lon, lat]"));
const window = z
  .tuple([whole, whole], "[start, end]")
  .check(z.refine(([start, end]) => start <= end, "a window that does not end before it starts"));
const windows = z.optional(
  listOf(window).check(
    z.refine(
      (all) => all.length > 0 && all.every(([start], i) => i === 0 || start > all[i - 1]![1]),
      "one or more windows, in order and with gaps between them",
    ),
  ),
);
const perType = z.optional(z.record(z.string(), whole, "an object"));

const visit = {
  id,
  description: text,
  location,
  location_index: z.optional(whole),
  setup: wholeOr(0),
  service: wholeOr(0),
  setup_per_type: perType,
  service_per_type: perType,
  time_windows: windows,
};
const demands = { skills: listOrNone(whole), priority: z.prefault(wholeUpTo(100), 0), amount: amounts };
const stepType = z.enum(["start", "job", "pickup", "delivery", "break", "end"], "a type of step");

const vehicle = objectOf({
  id,
  description: text,
  type: text,
  profile: text,
  start: location,
  start_index: z.optional(whole),
  end: location,
  end_index: z.optional(whole),
  capacity: listOrNone(whole),
  skills: listOrNone(whole),
  time_window: z.optional(window),
  breaks: listOrNone(
    objectOf({ id, description: text, service: wholeOr(0), time_windows: windows, max_load: amounts }),
  ),
  costs: z.prefault(
    objectOf({ fixed: wholeOr(0), per_hour: wholeOr(3600), per_km: wholeOr(0), per_task_hour: wholeOr(0) }),
    {},
  ),
  speed_factor: z.prefault(
    numberThatIs("a number above 0 and up to 5", (factor) => factor > 0 && factor <= 5),
    1,
  ),
  max_tasks: z.optional(whole),
  max_travel_time: z.optional(whole),
  max_distance: z.optional(whole),
  steps: listOrNone(objectOf({ type: stepType, id: z.optional(id) })),
});

/** vroom-express takes a number as text too. */
const option = z.optional(z.coerce.number("a number above 0").check(z.positive("a number above 0")));
const anything = z.optional(z.unknown());
const matrices = objectOf({ durations: anything, distances: anything, costs: anything });

const request = objectOf({
  vehicles: listOf(vehicle),
  jobs: listOrNone(objectOf({ ...visit, ...demands, delivery: amounts, pickup: amounts })),
  shipments: listOrNone(objectOf({ ...demands, pickup: objectOf(visit), delivery: objectOf(visit) })),
  matrices: z.optional(z.record(z.string(), matrices, "an object")),
  matrix: anything,
  options: z.prefault(objectOf({ g: anything, c: anything, l: option, t: option }), {}),
});

export type VroomRequest = z.output<typeof request>;
export type Vehicle = VroomRequest["vehicles"][number];
export type VroomVisit = VroomRequest["shipments"][number]["pickup"];

export function parseVroomRequest(json: unknown): VroomRequest {
  const { success, data, error } = z.safeParse(request, json, { reportInput: true });
  if (success) return data;
  const { path, message, input } = error.issues[0]!;
  const keys = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key).slice(0, 100)}`));
  const field = keys.join("").slice(1) || "the body";
  const found =
    Array.isArray(input) && !/^an? (whole|number|text|object)/.test(message) ? "" : `, not ${describeJson(input)}`;
  throw badField(field, input === undefined ? `${field} is missing` : `${field} must be ${message}${found}`);
}
