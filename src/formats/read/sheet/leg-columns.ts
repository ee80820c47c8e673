/** Recognises a sheet with one leg in each row, and finds its columns. */

import { quote } from "../../../errors.js";
import type { FileReading } from "../file-reading.js";
import { type Assignment, badColumns, indexFor, isInOrder, isNamedBy, parseAssignments } from "../table/assignments.js";
import { spell } from "../table/headings.js";
import { isNumber } from "../table/numbers.js";
import type { Row } from "../table/table.js";
import { timeLikeness } from "../table/times.js";
import { isText, repeatsLabels } from "./labels.js";
import { findHeader, type IsHeading, MOST_ROWS_TO_HEADER, widthOf } from "./sheet.js";

const STOP = "(id|name|index|stop|node|point|waypoint|city|location|place|address|site)";
const PATTERNS = {
  from: `(from|origin|source|src|start|von|input)${STOP}{0,2}|${STOP}(from|1|a)`,
  to: `(to|dest|destination|target|dst|end|nach|ziel)${STOP}{0,2}|${STOP}(to|2|b)`,
  cost: "(total|agg|travel)?(cost|weight|value|kosten)",
  duration:
    "(total)?(travel|driving|drive)?(?:duration|time|dauer|fahrzeit|(?=seconds|min|hours))(?:in)?(?<unit>s|secs?|seconds|sekunden|mins?|minute[sn]|h|hours|std|stunden)?",
  distance:
    "(total)?(travel|driving|road)?(?:distance|dist|length|entfernung|distanz|(?=k|met|mil))(?:in)?(?<unit>m|km|mi|miles|(kilo)?met(er[sn]?|res))?",
};
type LegRole = keyof typeof PATTERNS;
export const LEG_ROLES = Object.keys(PATTERNS) as LegRole[];
export const MEASURES = ["cost", "duration", "distance"] as const;
const HEADINGS = LEG_ROLES.map((role) => [role, new RegExp(`^(?:${PATTERNS[role]})$`)] as const);

export interface LegColumn {
  readonly index: number;
  readonly heading: string;
  readonly unit: string | undefined;
}

export interface LegColumns {
  readonly firstRow: number;
  readonly headings: readonly string[];
  readonly columns: Partial<Record<LegRole, LegColumn>>;
}

function meaningOf(heading: string): { role: LegRole; unit: string | undefined } | undefined {
  const { letters, unit } = spell(heading);
  for (const [role, pattern] of HEADINGS) {
    const match = pattern.exec(letters);
    if (match !== null) return { role, unit: match.groups?.unit ?? unit };
  }
  return undefined;
}

/** Undefined if the rows are not legs. */
export function findLegColumns(
  rows: readonly Row[],
  namesPlace: IsHeading,
  reading: FileReading,
): LegColumns | undefined {
  const assignments = parseAssignments(reading.columns);
  const isNamed = assignments.some(({ role }) => ["from", "to", "cost", "distance"].includes(spell(role).letters));
  if (!isNamed && (assignments.length > 0 || reading.hasMatrix)) return undefined;
  if (isNamed ? isInOrder(assignments) : looksHeadless(rows)) {
    const roles = isNamed ? assignments : parseAssignments("from,to,cost");
    const hasHeader = !rows[0]!.cells.some(isNumber);
    const headings = Array.from(
      { length: widthOf(rows) },
      (_, index) => (hasHeader && rows[0]!.cells[index]) || `column ${index + 1}`,
    );
    return checked({ firstRow: Number(hasHeader), headings, columns: namedColumns(roles, headings) });
  }
  const isHeading = (cell: string) =>
    !isNumber(cell) && (meaningOf(cell) !== undefined || assignments.some((named) => isNamedBy(named, cell)));
  const { index } = findHeader(rows, isHeading);
  const headings = rows[index]!.cells;
  const named = namedColumns(assignments, headings);
  const found = {
    firstRow: index + 1,
    headings,
    columns: { ...knownColumns(headings, named, rows[index + 1]), ...named },
  };
  if (isNamed) return checked(found);
  const { from, to, ...measures } = found.columns;
  if (from === undefined || to === undefined || Object.keys(measures).length === 0) return undefined;
  const hasWindows = timeLikeness(rows[index + 1]?.cells[from.index] ?? "") !== undefined;
  return hasWindows || headings.some(namesPlace) || repeatsLabels(rows[index]!, rows.slice(index + 1))
    ? undefined
    : found;
}

/** Two names and a number in every row. */
const looksHeadless = (rows: readonly Row[]) =>
  rows.length > 2 &&
  rows
    .slice(0, MOST_ROWS_TO_HEADER)
    .every(({ cells }) => cells.length === 3 && isText(cells[0]!) && isText(cells[1]!) && isNumber(cells[2]!));

function namedColumns(assignments: readonly Assignment[], headings: readonly string[]): LegColumns["columns"] {
  const entries = assignments.flatMap((assignment, place) => {
    const { letters, unit } = spell(assignment.role);
    if (letters === "" || letters === "none") return [];
    if (!LEG_ROLES.includes(letters as LegRole)) {
      throw badColumns(`columns has the role ${quote(assignment.role)}, but rows of legs have ${LEG_ROLES.join(", ")}`);
    }
    const index = indexFor(assignment, place, headings);
    const heading = headings[index]!;
    return [[letters, { index, heading, unit: unit ?? meaningOf(heading)?.unit ?? spell(heading).unit }]];
  });
  return Object.fromEntries(entries);
}

function knownColumns(
  headings: readonly string[],
  named: LegColumns["columns"],
  first: Row | undefined,
): LegColumns["columns"] {
  const columns: LegColumns["columns"] = {};
  const isFree = (index: number) =>
    ![...Object.values(named), ...Object.values(columns)].some((column) => column.index === index);
  for (const [index, heading] of headings.entries()) {
    const known = isFree(index) ? meaningOf(heading) : undefined;
    if (known !== undefined) columns[known.role] ??= { index, heading, unit: known.unit };
  }
  // The one other column beside from and to is their cost, whatever it is called.
  const others = [...headings.keys()].filter((index) => headings[index] !== "" && isFree(index));
  const hasMeasure = MEASURES.some((role) => role in columns || role in named);
  if (!hasMeasure && others.length === 1 && isNumber(first?.cells[others[0]!] ?? "")) {
    columns.cost = { index: others[0]!, heading: headings[others[0]!]!, unit: undefined };
  }
  return columns;
}

function checked(found: LegColumns): LegColumns {
  const { columns } = found;
  if (columns.from && columns.to && MEASURES.some((role) => role in columns)) return found;
  throw badColumns("rows of legs need the roles from and to, and one of cost, duration and distance");
}
