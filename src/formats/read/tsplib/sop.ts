import type { MatrixCosts } from "../../../problem/costs.js";
import type { Source } from "../source.js";

/** This value in row i, column j means that stop j must come before stop i. */
const COMES_BEFORE = -1;

/** Takes the precedences out of a SOP file's matrix, and forbids the legs that would run against them. */
export function takeSopRoute({ size, cells }: MatrixCosts): Source["route"] {
  const isPrecedence = (at: number) => cells[at] === COMES_BEFORE && at % (size + 1) !== 0;
  const precedences = new Int32Array(2 * cells.reduce((count, _, at) => count + Number(isPrecedence(at)), 0));
  for (let at = 0, count = 0; at < cells.length; at++) {
    if (!isPrecedence(at)) continue;
    precedences[count++] = at % size;
    precedences[count++] = Math.floor(at / size);
    cells[at] = Infinity;
  }
  return { start: 0, end: size - 1, precedences };
}
