import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { legCostOf } from "../../../src/problem/costs.js";
import { evaluateHere, faultOf, problemIn, solveHere } from "../../support/in-thread.js";
import { range } from "../../support/instances.js";

const points = (type, ...nodes) =>
  `TYPE: TSP\nDIMENSION: ${nodes.length}\nEDGE_WEIGHT_TYPE: ${type}\nNODE_COORD_SECTION\n` +
  nodes.map((node, i) => `${i + 1} ${node}\n`).join("");
const explicit = (size, layout, weights) =>
  `TYPE: TSP\nDIMENSION: ${size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ${layout}\nEDGE_WEIGHT_SECTION\n${weights}\n`;

test.each([
  ["EUC_2D", "0 0", "1.5 2", 3],
  ["EUC_3D", "0 0 0", "2 3 6", 7],
  ["CEIL_2D", "0 0", "3 4.01", 6],
  ["MAN_2D", "0 0", "3.3 -4.3", 8],
  ["MAN_3D", "1 1 1", "2 3 6", 8],
  ["MAX_2D", "0 0", "3 -4.4", 4],
  ["MAX_3D", "0 0 0", "2 3 6.5", 7],
  ["ATT", "0 0", "30 40", 16],
  // One and a half degrees of the equator, at 111.32 km each, rounded up.
  ["GEO", "0 0", "0 1.30", 167],
  ["XRAY1", "350 0 0", "10 5 7", 2000],
  ["XRAY2", "0 0 0", "10 30 7", 2000],
])("%s from %s to %s is %d", (type, from, to, cost) => {
  expect(legCostOf(problemIn(points(type, from, to)).costs)(0, 1)).toBe(cost);
});

// The weight between nodes 1 and 3 is 13, and so on.
test.each([
  ["FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"],
  ["UPPER_ROW", "12 13 14 23 24 34"],
  ["LOWER_ROW", "12 13 23 14 24 34"],
  ["UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"],
  ["LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"],
  ["UPPER_COL", "12 13 23 14 24 34"],
  ["LOWER_COL", "12 13 14 23 24 34"],
  ["UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"],
  ["LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"],
])("the layout %s", (layout, weights) => {
  const cell = (i, j) => (i === j ? 0 : 10 * Math.min(i, j) + Math.max(i, j) + 11);
  const expected = range(4).flatMap((i) => range(4).map((j) => cell(i, j)));
  expect([...problemIn(explicit(4, layout, weights)).costs.cells]).toEqual(expected);
});

const square = points("EUC_2D", "0 0", "30 0", "30 40", "0 40");
const titled = `NAME: Café €\n${square}`;

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${titled}`)],
  ["UTF-16", Buffer.from(`\ufeff${titled}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(titled, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(titled.replace("€", "\x80"), "latin1")],
  ["gzip", gzipSync(titled)],
  ["old Mac line ends", titled.replaceAll("\n", "\r")],
  ["decimal commas", titled.replace("30 0", "30,0 0").replace("30 40", "30,000 40")],
  ["a spreadsheet's cells", titled.replace(/^(\d) (\d+) (\d+)/gm, '$1;"$2";$3')],
  ["no-break spaces", titled.replaceAll("30 ", "30\u00a0")],
])("a file in %s reads the same", (_, body) => {
  expect(solveHere(body)).toMatchObject({ name: "Café €", cost: 140 });
});

test("a stray byte in UTF-8 is refused by its line", () => {
  const body = Buffer.concat([Buffer.from(titled), Buffer.from("COMMENT: caf\xe9", "latin1")]);
  expect(faultOf(() => solveHere(body)).message).toContain("line 10 is not UTF-8");
});

test("a SOP file is an open route from its first stop to its last, with -1 for a precedence", () => {
  const weights = "0 1 5 9\n-1 0 -1 5\n-1 1 0 1\n-1 -1 -1 0";
  for (const repeat of ["4\n", ""]) {
    const file = explicit(4, "FULL_MATRIX", repeat + weights).replace(/^(TYPE.*\n)?/, "TYPE: SOP\n");
    expect(solveHere(file)).toMatchObject({ order: [0, 2, 1, 3], cost: 11, stopReason: "OPTIMAL" });
    const { violations } = evaluateHere({ instance: { file }, initialOrder: [0, 1, 2, 3] });
    expect(violations).toContainEqual(expect.objectContaining({ kind: "PRECEDENCE", stop: 1, otherStop: 2 }));
  }
});

test("display data gives a matrix its places, and a fault in it is only a warning", () => {
  const file = `${explicit(2, "UPPER_ROW", "7")}\nDISPLAY_DATA_SECTION\n1 0 0\n2 3 4\n`;
  expect([...problemIn(file).places.coordinates]).toEqual([0, 0, 0, 3, 4, 0]);
  expect(solveHere(file.replace("2 3 4", "2 3"))).toMatchObject({
    cost: 14,
    warnings: [expect.stringContaining("display")],
  });
});

test("a fixed edge is driven though it is dear", () => {
  expect(solveHere(`${square}FIXED_EDGES_SECTION\n1 3\n-1\n`)).toMatchObject({ cost: 160, violations: [] });
});

test.each([
  [square.replace("30 40", "30,500 40"), 'line 7: the comma in "30,500" may mark decimals or thousands'],
  [square.replace("30 40", "30, 40"), 'line 7: "30," is not a number'],
  [square.replace("30 40", "30"), "line 7: node 3 needs 2 coordinates"],
  [square.replace("3 30", "2 30"), "line 7: node 2 was already given on line 6"],
  [`${square}5 1 1\n`, "line 9: DIMENSION declares 4 points, but there are more"],
  [square.replace("EUC_2D", "EUC2D"), "did you mean EUC_2D"],
  [square.replace("TSP", "CVRP"), 'line 1: TYPE cannot be "CVRP"'],
  [square.replace("DIMENSION: 4\n", ""), "no DIMENSION"],
  [square.replace("4", "4000000000"), "may have at most 1000000"],
  [explicit(4000, "UPPER_ROW", "1 2"), "needs 7998000 weights, but only 2 were found"],
  [`${square}FIXED_EDGES_SECTION\n1 9\n-1\n`, "line 10: a fixed edge names node 9"],
  [`${square}FIXED_EDGES_SECTION\n1 2\n2 3\n3 1\n-1\n`, "leaves other stops out"],
])("a faulty file is refused: %#", (text, words) => {
  expect(faultOf(() => solveHere(text)).message).toContain(words);
});
