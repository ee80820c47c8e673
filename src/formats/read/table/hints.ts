/** Warns of the columns that have no role, and shows how to use those that look like a rule. */

import { quote, quoteSome } from "../../../errors.js";
import type { Reading } from "../../reading.js";
import { parseSpan, secondsIn } from "../time/spans.js";
import { parseStamp } from "../time/stamps.js";
import type { Choice } from "./columns.js";
import { spell } from "./headings.js";
import { isNumber } from "./numbers.js";
import { isAboutPlace, isAboutTime, isAboutWindow, spellRole } from "./roles.js";
import { type Column, isMostly, type Table } from "./table.js";
import { timeLikeness } from "./times.js";

/** Words that give a column of numbers away. */
const TELLTALES: readonly [RegExp, string][] = [
  [/penalty|prize|profit|reward|(skip|drop|miss).*(cost|fee)/, "skipCost"],
  [/prio|urgen|importan/, "priority"],
  [/park|setup/, "parking"],
  [/earliest|open|ready/, "earliest"],
  [/latest|deadline|clos(e|ing)|due/, "latest"],
  [/service|duration|dwell|minute|mins?$|dauer|time$/, "service"],
  [/(pickup|collect|return).*(weight|kg|qty|quantity|amount|load|volume)/, "pickup"],
  [/weight|demand|load|volume|pallet|quantity|qty|kg$|gewicht/, "load"],
];
const MOST_HINTS = 10;
const MOST_EXAMINED = 200;

/** `headings` are the table's, with a name for any that is empty. */
export function warnOfUnused(
  table: Table,
  choice: Choice,
  unused: readonly number[],
  headings: readonly string[],
  { warnings }: Reading,
): void {
  if (unused.length === 0) return;
  const listed = quoteSome(unused.map((index) => headings[index]!));
  warnings.push(`these ${table.nouns[1]} are unused: ${listed}; they ride along to the downloads`);
  const hints: string[] = [];
  const suggested = new Set<string>();
  for (const index of unused.slice(0, MOST_EXAMINED).filter((index) => !choice.plain.has(index))) {
    const [guess, cause] = [...choice.passedOver].find(([column]) => column.index === index) ?? [];
    const role = likelyRole(table, index, guess, choice.columns, suggested);
    if (role === undefined) continue;
    suggested.add(role);
    const heading = headings[index]!;
    const isOtherRole = guess !== undefined && role !== spellRole(guess);
    const way = `${cause === undefined || isOtherRole ? "" : `${cause}; then `}columns=${role}:${heading.slice(0, 80).replace(/\s+/g, " ")} would use it`;
    hints.push(`${quote(heading)} looks like a rule, but is unused: ${way}`);
  }
  warnings.push(...hints.slice(0, MOST_HINTS));
}

function likelyRole(
  table: Table,
  index: number,
  guess: Column | undefined,
  columns: readonly Column[],
  suggested: ReadonlySet<string>,
): string | undefined {
  const { letters, unit } = spell(table.headings[index]!);
  // An "m" alone is more often metres.
  const namesTimeUnit = unit !== undefined && unit !== "m" && secondsIn(unit) !== undefined;
  const holds = (test: (cell: string) => boolean) => isMostly(table, index, test);
  if (!holds(() => true) || (guess !== undefined && isAboutPlace(guess.role) && !guess.ofPickup)) return undefined;
  if (guess !== undefined && guess.role !== "window") return spellRole(guess);
  if (holds((cell) => timeLikeness(cell) === "window")) return guess ? spellRole(guess) : "window";
  if (holds((cell) => timeLikeness(cell) === "moment")) {
    if (/duration|dauer/.test(letters)) return "service";
    const isStart = /start|from|open|earl|begin|after|^ab|von/.test(letters);
    const isEnd = /end|to$|clos|late|by|due|until|before|bis|dead/.test(letters);
    return isStart !== isEnd ? (isStart ? "earliest" : "latest") : suggested.has("earliest") ? "latest" : "earliest";
  }
  if (holds((cell) => timeLikeness(cell) === "date")) return spansDays(table, index, columns) ? "date" : undefined;
  if (holds((cell) => parseSpan(cell) !== undefined) || (namesTimeUnit && holds(isNumber))) return "service";
  const telltale = holds(isNumber) ? TELLTALES.find(([words]) => words.test(letters))?.[1] : undefined;
  return telltale ?? (guess && isAboutTime(guess.role) ? spellRole(guess) : undefined);
}

/** A column of dates matters only if they differ, and the windows have none of their own. */
function spansDays(table: Table, index: number, columns: readonly Column[]): boolean {
  const isUndated = (column: Column) =>
    isAboutWindow(column.role) && !isMostly(table, column.index, (cell) => parseStamp(cell) !== undefined);
  return columns.some(isUndated) && new Set(table.rows.flatMap(({ cells }) => cells[index] || [])).size > 1;
}
