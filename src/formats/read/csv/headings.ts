import { quote, type ServiceError } from "../../../errors.js";

export type Role = "id" | "lat" | "lon" | "x" | "y" | "service" | "opens" | "closes" | "hours";

/** A column whose heading was recognised. */
export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly role: Role;
  /** The number of the time window that the column belongs to, from 1. */
  readonly window: number;
  /** What the heading gives as the unit, in lower case. */
  readonly unit: string | undefined;
}

const OWNER = "(stop|customer|client|cust|location|site|point|node|order|job|delivery|place)?";
const WINDOW = "(time|tw|(time|delivery|service)?window)?";
const DEGREES = "(deg|degrees|dd|wgs84)?";

/**
 * The pattern of each role's heading, after lower-casing and removing accents, spaces, punctuation and any unit of
 * time. If several columns could be the id, the earliest pattern wins.
 */
const HEADINGS: readonly [Role, RegExp][] = (
  [
    ["id", `${OWNER}id`],
    ["id", `${OWNER}name|label|title`],
    ["id", `stop|customer|client|location|site|place|city|node|ref|reference|${OWNER}(no|nr|number|code)`],
    ["lat", `(${OWNER}|gps|geo)(lat|latitude|latitud|breite|breitengrad)${DEGREES}`],
    ["lon", `(${OWNER}|gps|geo)(lon|lng|long|longitude|longitud|lange|langengrad)${DEGREES}`],
    ["x", "(coord|pos|point)?x(coord|coordinate|pos)?|easting"],
    ["y", "(coord|pos|point)?y(coord|coordinate|pos)?|northing"],
    ["service", "(service|dwell|unload|unloading)(time|duration)?|(stop|visit)(time|duration)|duration|servicezeit"],
    [
      "opens",
      `${WINDOW}(start|begin|from|open|opens|opening|earliest|early|ready|notbefore|von)(time|at|arrival|start)?`,
    ],
    [
      "closes",
      `${WINDOW}(end|to|until|close|closes|closing|latest|late|due|deadline|notafter|bis)(time|at|arrival|start|date)?`,
    ],
    ["hours", "tw|(time|delivery|service)?windows?|(opening|business)?hours|zeitfenster"],
  ] as const
).map(([role, pattern]) => [role, new RegExp(`^(${pattern})$`)]);

/** The seconds in each unit of time. */
const UNITS: readonly [RegExp, number][] = [
  [/^(ms|milliseconds?)$/, 0.001],
  [/^(s|secs?|seconds?|sek|sekunden)$/, 1],
  [/^(m|mins?|minutes?|minuten)$/, 60],
  [/^(h|hrs?|hours?|std|stunden)$/, 3600],
  [/^(d|days?)$/, 86_400],
];
const LONGEST_HEADING = 80;

export const secondsIn = (unit: string) => UNITS.find(([names]) => names.test(unit))?.[1];
export const isAboutTime = (role: Role) => ["service", "opens", "closes", "hours"].includes(role);

function meaningOf(heading: string): (Omit<Column, "index" | "heading"> & { rank: number }) | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  const spelt = heading
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase();
  const [, name = spelt, inBrackets] = /^(.*?)[([](?:in )?(.*?)\.?[)\]]\W*$/.exec(spelt) ?? [];
  const letters = name.replace(/[^\p{L}\p{N}]/gu, "");
  const rank = HEADINGS.findIndex(([, pattern]) => pattern.test(letters));
  if (rank !== -1) return { rank, role: HEADINGS[rank]![0], window: 1, unit: inBrackets?.trim() };

  // A time's heading may also hold its unit, and the number of its window: "tw2_start_min".
  const unnumbered = letters.replace(/\d{1,2}/, "");
  for (let end = unnumbered.length; end > 1; end--) {
    const unit = unnumbered.slice(end).replace(/^in/, "");
    if (end < unnumbered.length && secondsIn(unit) === undefined) continue;
    const rank = HEADINGS.findIndex(([role, pattern]) => isAboutTime(role) && pattern.test(unnumbered.slice(0, end)));
    const window = Number(/\d{1,2}/.exec(letters)?.[0] ?? 1);
    if (rank !== -1) return { rank, role: HEADINGS[rank]![0], window, unit: unit || inBrackets?.trim() };
  }
  return undefined;
}

export const roleOf = (heading: string) => meaningOf(heading)?.role;

/** Gives each role its column. If there are latitudes or longitudes, x and y are ignored. */
export function chooseColumns(headings: readonly string[], refuse: (fault: string) => ServiceError): Column[] {
  const known = headings.flatMap((heading, index) => {
    const meaning = meaningOf(heading);
    return meaning === undefined ? [] : { ...meaning, index, heading };
  });
  const hasDegrees = known.some(({ role }) => role === "lat" || role === "lon");
  const chosen = new Map<string, Column>();
  for (const column of known.sort((one, other) => one.rank - other.rank)) {
    const { role, window, heading } = column;
    if (hasDegrees && (role === "x" || role === "y")) continue;
    const key = role === "service" ? role : `${role} ${window}`;
    const rival = chosen.get(key);
    if (rival === undefined) chosen.set(key, column);
    else if (role !== "id") throw refuse(`${quote(rival.heading)} and ${quote(heading)} mean the same; rename one`);
  }
  return [...chosen.values()];
}
