import { quoteSome } from "../../../errors.js";
import { type Details, MOST_DETAILS } from "../../../problem/details.js";
import type { Reading } from "../../reading.js";
import { isAboutVisit, spellRole } from "./roles.js";
import { type Column, shownAt, type Table } from "./table.js";

const BYTES_PER_CELL = 8;

/** The headings, each unlike the others and none empty. A column with no heading and no text is undefined. */
export function distinctHeadings({ headings, rows }: Table): (string | undefined)[] {
  const isFilled = new Uint8Array(headings.length);
  if (headings.includes("")) {
    for (const { cells } of rows)
      for (let index = 0; index < cells.length; index++) if (cells[index]) isFilled[index] = 1;
  }
  const counts = new Map<string, number>();
  const taken = new Set(headings);
  return headings.map((heading, index) => {
    if (heading === "" && !isFilled[index]) return undefined;
    const name = heading || `column ${index + 1}`;
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name} ${count}`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name} ${count}`;
  });
}

const LONGEST_EXAMPLE = 80;

export function showColumns(
  table: Pick<Table, "headings" | "rows">,
  columns: readonly Column[],
  reading: Reading,
): void {
  reading.showColumns?.(
    table.headings.slice(0, MOST_DETAILS).flatMap((heading, index) => {
      const column = columns.findLast((known) => known.index === index);
      const filled = table.rows.find((row) => shownAt(row, index) !== "");
      if (heading === "" && filled === undefined) return [];
      const example = filled === undefined ? "" : shownAt(filled, index).slice(0, LONGEST_EXAMPLE);
      const isDistinct = heading !== "" && table.headings.indexOf(heading) === index;
      return { heading: isDistinct ? heading : `column ${index + 1}`, role: column ? spellRole(column) : "", example };
    }),
  );
}

/** The user's own text: all columns but the id, the place and the times, which the downloads have in their own form. */
export function detailsOf(
  table: Table,
  columns: readonly Column[],
  headings: readonly (string | undefined)[],
  reading: Reading,
): Details {
  const all = headings.flatMap((heading, index) => {
    const column = columns.findLast((known) => known.index === index);
    const rides = column === undefined || !(column.role === "id" || isAboutVisit(column.role));
    return heading === undefined ? [] : { heading, index, role: column ? spellRole(column) : "", rides };
  });
  const riding = all.filter(({ rides }) => rides);
  // Rows may share their text, so it can add up to far more than the file holds.
  let room = reading.ceilings.bodyBytes;
  const kept = riding.slice(0, MOST_DETAILS).filter(({ index }) => {
    room -= table.rows.reduce((sum, row) => sum + shownAt(row, index).length + BYTES_PER_CELL, 0);
    return room >= 0;
  });
  if (kept.length < riding.length) {
    const left = quoteSome(riding.slice(kept.length).map(({ heading }) => heading));
    reading.warnings.push(`there are too many ${table.nouns[1]} for the downloads, which leave out ${left}`);
  }
  return {
    roles: all.map(({ heading, role }) => ({ heading, role })),
    columns: kept.map(({ heading, index }) => ({ heading, cells: table.rows.map((row) => shownAt(row, index)) })),
  };
}
