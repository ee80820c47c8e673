/** Gives the columns of a table their roles: by `columns=`, then by standard headings, then by guesses. */

import { badFile, quote, quoteSome } from "../../../errors.js";
import { MOST_MEASURES } from "../../../problem/day.js";
import type { FileReading } from "../file-reading.js";
import { badColumns, indexFor, meaningOfRole, parseAssignments } from "./assignments.js";
import { guessedMeaning, spell, standardMeaning } from "./headings.js";
import { isNumber } from "./numbers.js";
import { looksLikePlace } from "./places.js";
import { isAboutLoad, isAboutPlace, isAboutTime, isAboutWindow, meaning, type Role, spellRole } from "./roles.js";
import { type Column, isMostly, type Table } from "./table.js";
import { timeLikeness } from "./times.js";

export interface Choice {
  readonly columns: readonly Column[];
  /** Guessed columns that are unused, each with the cause if it is not just that another column has the role. */
  readonly passedOver: Map<Column, string | undefined>;
  /** The indices of columns that are known to hold no rule. */
  readonly plain: ReadonlySet<number>;
}

const PARTNERS: Partial<Record<Role, Role>> = { lat: "lon", lon: "lat", x: "y", y: "x" };
/** A tour that this service wrote may be sent again. Its schedule and loads are results, not rules. */
const OWN_RESULTS =
  /^(load\d*|(arrival|servicestart|departure|finishtime|break(start|end))(clock)?|drivingtime|costtonext)$/;
/** Guessing reads each candidate's cells, so a table of countless columns gets no more than these. */
const MOST_GUESSED = 200;

export function chooseColumns(table: Table, reading: FileReading): Choice {
  const { named, plain } = namedColumns(table, reading.columns);
  const free = table.headings.flatMap((heading, index) =>
    plain.has(index) || named.some((column) => column.index === index) ? [] : { heading, index },
  );
  const hasPositions = table.rows[0]!.position !== undefined;
  const isWanted = ({ role }: Column) => !(hasPositions && isAboutPlace(role));
  const columns = [...named, ...standardColumns(table, free, named, isWanted)];
  for (const index of ownResults(table)) plain.add(index);

  const passedOver: Choice["passedOver"] = new Map();
  // A column called "location" is the id, and may be the place too.
  const isTaken = (index: number) => columns.some((column) => column.index === index && column.role !== "id");
  const candidates = free.slice(0, MOST_GUESSED).filter(({ index }) => !plain.has(index) && !isTaken(index));
  const guesses = candidates.flatMap((candidate) => guessColumn(table, candidate) ?? []).filter(isWanted);
  // Two columns of degrees are surer than one that holds both.
  const isOneCell = ({ role }: Column) => Number(role === "place" || role === "lonLat");
  for (const guess of guesses.sort((one, other) => isOneCell(one) - isOneCell(other))) {
    const obstacle = obstacleTo(guess, reading);
    if (obstacle !== undefined || yieldsTo(guess, columns)) passedOver.set(guess, obstacle);
    else columns.push(guess);
  }
  return { columns: withPlacesSettled(table, columns, passedOver), passedOver, plain };
}

function namedColumns({ headings }: Table, text: string): { named: Column[]; plain: Set<number> } {
  const named: Column[] = [];
  const plain = new Set<number>();
  for (const [place, assignment] of parseAssignments(text).entries()) {
    const given = meaningOfRole(assignment.role);
    const index = indexFor(assignment, place, headings);
    const heading = headings[index]!;
    if (given === undefined) {
      plain.add(index);
      continue;
    }
    const unit = given.unit ?? (standardMeaning(heading) ?? guessedMeaning(heading))?.unit ?? unitIn(heading);
    const column: Column = { ...given, unit, index, heading, origin: "named" };
    if (named.some((other) => isRival(column, other)) && !isAboutLoad(column.role)) {
      throw badColumns(`columns gives ${spellRole(column)} to ${quote(heading)}, but another column has that role`);
    }
    named.push(column);
  }
  return { named, plain };
}

const unitIn = (heading: string) =>
  spell(heading).unit ??
  /(?:^|[\W_])(min|mins|minutes|minuten|h|hours|s|secs?|seconds)\.?$/i.exec(heading)?.[1]?.toLowerCase();

/** If there are latitudes or longitudes, x and y are ignored. */
function standardColumns(
  { nouns, headerPlace }: Table,
  free: readonly Pick<Column, "heading" | "index">[],
  named: readonly Column[],
  isWanted: (column: Column) => boolean,
): Column[] {
  const known = free
    .flatMap((column) => {
      const standard = standardMeaning(column.heading);
      return standard === undefined ? [] : ({ ...standard, ...column, origin: "standard" } as const);
    })
    .filter((column) => isWanted(column) && !yieldsTo(column, named));
  const hasDegrees = known.some(({ role }) => role === "lat" || role === "lon");
  const chosen = new Map<string, Column>();
  for (const column of known.sort((one, other) => one.rank - other.rank)) {
    const { role, heading } = column;
    if (hasDegrees && (role === "x" || role === "y")) continue;
    const rival = chosen.get(spellRole(column));
    if (rival === undefined) chosen.set(spellRole(column), column);
    else if (role !== "id") {
      const fault = `the ${nouns[1]} ${quote(rival.heading)} and ${quote(heading)} mean the same`;
      throw badFile(`${headerPlace}${fault}; rename one, or choose with columns=${spellRole(column)}:${rival.heading}`);
    }
  }
  return [...chosen.values()];
}

function ownResults({ headings }: Table): number[] {
  const isOwn = ["stop", "sequence"].every((heading) => headings.includes(heading));
  if (!isOwn || !(headings.includes("cost_to_next") || headings.includes("serviceStart"))) return [];
  return headings.flatMap((heading, index) => (OWN_RESULTS.test(spell(heading).letters) ? index : []));
}

/** A place in one cell is known by its cells, whatever its heading. */
function guessColumn(table: Table, { heading, index }: Pick<Column, "heading" | "index">): Column | undefined {
  const byHeading = guessedMeaning(heading);
  // "Deliver to" is more often an address.
  const mayBeAddress =
    byHeading !== undefined && isAboutWindow(byHeading.role) && /(to|from)$/.test(spell(heading).letters);
  const isPlace = isMostly(table, index, looksLikePlace);
  const saysPlace = byHeading?.role === "place" || byHeading?.role === "lonLat";
  if (mayBeAddress && !isPlace && !isMostly(table, index, (cell) => isNumber(cell) || timeLikeness(cell) !== undefined))
    return undefined;
  const guess = isPlace === saysPlace ? byHeading : isPlace ? meaning("place") : undefined;
  return guess && { ...guess, heading, index, origin: "guessed" };
}

/** A guess must not turn a request that works without it into an error, or change where its costs come from. */
function obstacleTo({ role }: Column, { hasLegTimes, hasMatrix }: FileReading): string | undefined {
  if (isAboutTime(role) && !hasLegTimes) return "legs have no times; give a speed, or roads";
  return isAboutPlace(role) && hasMatrix ? "a matrix gives the costs" : undefined;
}

/** Whether two columns would give the same thing. */
function isRival(one: Column, other: Column): boolean {
  if (one.ofPickup !== other.ofPickup) return false;
  if (isAboutPlace(one.role) && isAboutPlace(other.role)) return PARTNERS[one.role] !== other.role;
  if (!isAboutWindow(one.role) || !isAboutWindow(other.role)) return one.role === other.role;
  return one.window === other.window && (one.role === other.role || [one.role, other.role].includes("window"));
}

/** Loads may have several measures, so guesses at them do not yield to each other. */
function yieldsTo(column: Column, chosen: readonly Column[]): boolean {
  const rivals = chosen.filter((other) => isRival(column, other));
  if (!isAboutLoad(column.role)) return rivals.length > 0;
  return rivals.length === MOST_MEASURES || rivals.some(({ origin }) => origin === "named");
}

/** Checks that each axis has its partner, and keeps a pickup's columns only where a row is to be two stops. */
function withPlacesSettled(table: Table, chosen: readonly Column[], passedOver: Choice["passedOver"]): Column[] {
  const isLone = ({ role, ofPickup }: Column) =>
    role in PARTNERS && !chosen.some((other) => other.role === PARTNERS[role] && other.ofPickup === ofPickup);
  const lone = chosen.find((column) => isLone(column) && column.origin !== "guessed");
  if (lone !== undefined) {
    const partner = PARTNERS[lone.role];
    const fault = `there is a column ${quote(lone.heading)}, but none for ${partner} among ${quoteSome(table.headings)}`;
    throw badFile(`${table.headerPlace}${fault}; name it with columns=${partner}:Heading`);
  }
  const columns = chosen.filter((column) => !isLone(column));
  const placeOf = (ofPickup: boolean) =>
    columns.find((column) => isAboutPlace(column.role) && column.ofPickup === ofPickup);
  const [pickup, dropoff] = [placeOf(true), placeOf(false)];
  if (pickup !== undefined && dropoff === undefined && table.rows[0]!.position === undefined) {
    // A round of collections alone.
    const own = columns.filter((column) => column.ofPickup).map((column) => ({ ...column, ofPickup: false }));
    const others = columns.filter((column) => !column.ofPickup);
    return [...others, ...own.filter((column) => !yieldsTo(column, others))];
  }
  // A file with standard headings for its places has always had one stop in a row.
  if (pickup !== undefined && (pickup.origin === "named" || (dropoff && dropoff.origin !== "standard"))) return columns;
  const stray = columns.find(({ ofPickup, origin }) => ofPickup && origin === "named");
  if (stray !== undefined) throw badColumns(`columns names ${spellRole(stray)}, but no place for the pickup`);
  const hasOwnTimes = columns.some(({ role, ofPickup }) => isAboutTime(role) && !ofPickup);
  for (const column of columns.filter(({ ofPickup }) => ofPickup)) {
    passedOver.set(pickup === undefined && !hasOwnTimes ? { ...column, ofPickup: false } : column, undefined);
  }
  return columns.filter(({ ofPickup }) => !ofPickup);
}
