/** The `columns=` option: roles for headings, or for the columns of a file with no header. */

import { badField, quote, quoteSome } from "../../../errors.js";
import { suggest } from "../../suggest.js";
import { spell } from "./headings.js";
import { isAboutVisit, type Meaning, ROLES } from "./roles.js";

export interface Assignment {
  /** As it was written, such as "latest2" or "service(min)". */
  readonly role: string;
  /** Undefined where the roles are listed in order. */
  readonly heading: string | undefined;
}

const ALIASES = new Map([
  ["name", "id"],
  ["latitude", "lat"],
  ["longitude", "lon"],
  ["lng", "lon"],
  ["latlon", "place"],
  ["windows", "window"],
  ["servicetime", "service"],
  ["setuptime", "parking"],
  ["setup", "parking"],
  ["parkingtime", "parking"],
  ["delivery", "load"],
]);
const NO_ROLE = /^(none|-|)$/i;
/** A heading may hold a comma, so only one that a role and a colon follow parts two assignments. */
const BEFORE_ROLE = /,(?= ?[a-z_]{1,20}\d{0,2}(?: ?\(\w{1,12}\))? ?:)/i;
const LONGEST_TEXT = 10_000;

export const badColumns = (message: string) => badField("instance.fileOptions.columns", message);

export function parseAssignments(text: string): Assignment[] {
  if (text.length > LONGEST_TEXT) throw badColumns(`columns may have at most ${LONGEST_TEXT} characters`);
  if (text.trim() === "") return [];
  if (!text.includes(":")) return text.split(",").map((role) => ({ role: role.trim(), heading: undefined }));
  return text.split(BEFORE_ROLE).map((pair) => {
    const colon = pair.indexOf(":");
    if (colon !== -1) return { role: pair.slice(0, colon).trim(), heading: pair.slice(colon + 1).trim() };
    throw badColumns(`columns has ${quote(pair)} with no heading; write role:heading for all, or roles alone for all`);
  });
}

export const isInOrder = (assignments: readonly Assignment[]) =>
  assignments.length > 0 && assignments[0]!.heading === undefined;

const loosely = (heading: string) => heading.normalize().toLowerCase().replace(/\s+/g, " ");

export const isNamedBy = ({ heading }: Assignment, cell: string) =>
  heading !== undefined && loosely(heading) === loosely(cell);

/** The index of the column that an assignment is about. `place` is its own, in the list. */
export function indexFor(assignment: Assignment, place: number, headings: readonly string[]): number {
  const { heading, role } = assignment;
  if (heading === undefined) {
    if (place < headings.length) return place;
    throw badColumns(`columns names ${quote(role)} for column ${place + 1}, but the file has ${headings.length}`);
  }
  const { letters } = spell(heading);
  const index = [
    headings.indexOf(heading),
    headings.findIndex((cell) => isNamedBy(assignment, cell)),
    headings.findIndex((cell) => letters !== "" && spell(cell).letters === letters),
    // As warnings call a column that has no heading.
    headings.findIndex((_, index) => letters === `column${index + 1}`),
  ].find((found) => found !== -1);
  if (index !== undefined) return index;
  throw badColumns(`columns names the heading ${quote(heading)}, but the file has ${quoteSome(headings)}`);
}

/** Undefined for "none", which keeps a column from any role. */
export function meaningOfRole(text: string): Meaning | undefined {
  if (NO_ROLE.test(text)) return undefined;
  const { letters, unit } = spell(text);
  const [, name = letters, window = "1"] = /^(\D+)(\d{1,2})$/.exec(letters) ?? [];
  const roleFor = (word: string) =>
    ROLES.find((role) => role.toLowerCase() === (ALIASES.get(word) ?? word).toLowerCase());
  const own = roleFor(name);
  const role = own ?? roleFor(name.replace(/^pickup/, ""));
  if (role !== undefined && (own !== undefined || isAboutVisit(role))) {
    return { role, window: Number(window), unit, ofPickup: own === undefined };
  }
  throw badColumns(`columns has no role ${quote(text)}; ${suggest(text, [...ROLES, "none"])}`);
}
