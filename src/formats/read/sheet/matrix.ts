import { badFile, quote } from "../../../errors.js";
import { checkStopCount, type Reading } from "../../reading.js";
import type { Source } from "../source.js";
import { NumberReader } from "../table/numbers.js";
import { BLANK, FORBIDDEN, type Grid, HEADINGS_WANTED, tidyColumns, toGrid } from "./labels.js";
import { filledWidth, nameRow, type Sheet } from "./sheet.js";

/** Reads a sheet as a cost matrix, with or without labels. */
export function readMatrixSheet(sheet: Sheet, reading: Reading): Source {
  const grid = toGrid(tidyColumns(sheet.rows, reading));
  const { rows, columns, ids } = grid;
  const size = rows.length;
  checkStopCount(size, "matrix", "instance.file", reading);
  checkShape(grid);
  const cellAt = (from: number, to: number) => rows[from]!.cells[columns[to]!] ?? "";
  const forEachLeg = (visit: (from: number, to: number) => void) => {
    for (let from = 0; from < size; from++) {
      for (let to = 0; to < size; to++) if (to !== from) visit(from, to);
      reading.checkpoint();
    }
  };

  const numbers = new NumberReader(sheet.delimiter ?? ",", reading);
  const filled = { above: false, below: false };
  forEachLeg((from, to) => {
    numbers.note(cellAt(from, to));
    if (cellAt(from, to) !== "") filled[to > from ? "above" : "below"] = true;
  });
  const isTriangle = filled.above !== filled.below;
  if (isTriangle) reading.warnings.push("only one triangle of the matrix is filled, so legs cost the same both ways");

  const cells = new Float64Array(size * size);
  forEachLeg((from, to) => {
    if (isTriangle && to > from !== filled.above) return;
    const cell = cellAt(from, to);
    const refuse = (fault: string) => {
      const label = ids[to] ? ` (${quote(ids[to])})` : "";
      return badFile(`${nameRow(rows[from]!)}: column ${columns[to]! + 1}${label} ${fault}`);
    };
    if (BLANK.test(cell))
      throw refuse(`${cell ? `has ${quote(cell)}` : "is empty"}; write a cost, or inf to forbid the leg`);
    cells[from * size + to] = FORBIDDEN.test(cell) ? Infinity : numbers.read(cell, refuse);
    if (isTriangle) cells[to * size + from] = cells[from * size + to]!;
  });
  return { size, ids, matrix: { kind: "matrix", size, cells } };
}

/**
 * Refuses overlong rows, and a list of stops without a header: it may be square too, but its diagonal gives it away.
 */
function checkShape({ rows, columns, isLabelledTwice }: Grid): void {
  const width = 1 + columns.reduce((last, column) => Math.max(last, column));
  const long = rows.find((row) => filledWidth(row) > width);
  if (long !== undefined) throw badFile(`${nameRow(long)} has ${filledWidth(long)} cells, but the matrix has ${width}`);
  const diagonal = rows.map(({ cells }, stop) => cells[columns[stop]!] ?? "");
  if (isLabelledTwice || (rows.length > 2 && diagonal.every((cell) => cell === diagonal[0]))) return;
  const odd = diagonal.findIndex(
    (cell) => !BLANK.test(cell) && !FORBIDDEN.test(cell) && !/^0([.,]0*)?(e.?0+)?$/i.test(cell),
  );
  if (odd === -1) return;
  const ways = `a matrix without labels needs 0 there, and ${HEADINGS_WANTED}`;
  throw badFile(`${nameRow(rows[odd]!)}: the diagonal has ${quote(diagonal[odd]!)}; ${ways}`);
}
