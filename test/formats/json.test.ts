import fc from "fast-check";
import { expect, test } from "vitest";
import { JsonMatrix } from "../../src/formats/json/matrix-scanner.js";
import { parseJson } from "../../src/formats/json/parse.js";
import { startReading } from "../../src/formats/reading.js";
import { DEFAULT_CEILINGS } from "../../src/request/ceilings.js";
import { faultOf, solveHere } from "../support/in-thread.js";

const parse = (text) => parseJson(Buffer.from(text), startReading(DEFAULT_CEILINGS));

const blank = fc.constantFrom("", "", "", " ", "\n\t", "\r\n");
const padded = (item) => fc.tuple(blank, item, blank).map((parts) => parts.join(""));
const cell = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.stringMatching(/^-?(0|[1-9]\d{0,17})(\.\d{1,17})?([eE][+-]?\d)?$/),
  fc.constant("null"),
);
const tables = fc.integer({ min: 1, max: 4 }).chain((size) => {
  const listOf = (item) => fc.array(padded(item), { minLength: size, maxLength: size }).map((items) => `[${items}]`);
  return padded(listOf(listOf(cell))).map((table) => `{"durations":${table},"code":"Ok"}`);
});

test("the quick reader of tables gives the numbers that JSON.parse does", () => {
  const agrees = (text) => {
    const { durations, code } = parse(text);
    expect([durations.constructor, code]).toEqual([JsonMatrix, "Ok"]);
    expect([...durations.cells]).toEqual(
      JSON.parse(text)
        .durations.flat()
        .map((value) => value ?? Infinity),
    );
  };
  fc.assert(fc.property(tables, agrees), { seed: 1, numRuns: 1000 });
});

test("with one character changed, it takes and refuses what JSON.parse does", () => {
  const outcomeOf = (reader, text) => {
    try {
      return JSON.stringify(reader(text));
    } catch {
      return "refused";
    }
  };
  const agrees = (text, place, character) => {
    const changed = [...text].with(place % text.length, character).join("");
    expect(outcomeOf(parse, changed)).toBe(outcomeOf(JSON.parse, changed));
  };
  const character = fc.constantFrom("", ...'0.,-e[]" x\0');
  fc.assert(fc.property(tables, fc.nat(), character, agrees), { seed: 2, numRuns: 5000 });
});

const matrix = [
  [0, 1],
  [2, 0],
];

test("the spellings that people expect are read", () => {
  const stops = [
    { latitude: 60, lng: 10 },
    { lat: "60", longitude: 11 },
  ];
  expect(solveHere({ instance: { stops }, initial_order: [1, 0] }).cost).toBeCloseTo(111194.02, 1);
  expect(solveHere({ instance: { matrix: matrix.map((row) => row.map(String)) } }).cost).toBe(3);
  expect(solveHere({ instance: { matrix: { cells: matrix.flat() } } }).cost).toBe(3);
  expect(solveHere({ instance: { name: '"matrix": [[5]]', matrix } })).toMatchObject({
    name: '"matrix": [[5]]',
    cost: 3,
  });
});

test("an OSRM table is costed by its durations, and says so", () => {
  const result = solveHere({
    code: "Ok",
    distances: [
      [0, 50],
      [50, 0],
    ],
    durations: matrix,
  });
  expect(result).toMatchObject({ cost: 3, warnings: [expect.stringContaining("costed by their durations")] });
});

test.each([
  [{ instance: { matrix }, seed: -1 }, "seed"],
  [{ instance: { matrix }, limits: { timeMs: 0 } }, "limits.timeMs"],
  [{ instance: { matrix }, limits: { stallMs: "soon" } }, "limits.stallMs"],
  [{ instance: { matrix }, route: { open: "yes" } }, "route.open"],
  [{ instance: { matrix }, route: { start: 1, end: 1, open: true } }, "route.open"],
  [{ instance: { matrix }, algorithm: "CLK", params: { depth: 1 } }, "params.depth"],
  [
    {
      instance: {
        matrix: [
          [0, 1e300],
          [1, 0],
        ],
      },
    },
    "instance.matrix[0][1]",
  ],
  [{ instance: { stops: [{ lat: 1, lon: 2, lng: 2 }] } }, "instance.stops[0].lon"],
  [
    {
      instance: {
        stops: [
          { x: 1, y: 2 },
          { lat: 1, lon: 2 },
        ],
      },
    },
    "instance.stops[1]",
  ],
  [{ code: "NoTable", message: "no route" }, "instance.file"],
  [{ durations: matrix, sources: [{ location: [1, 2] }], destinations: [{ location: [3, 4] }] }, "instance.file"],
])("%j is refused at %s", (request, field) => {
  expect(faultOf(() => solveHere(request))).toMatchObject({ kind: "invalid", field });
});

test.each(["// stops\r\n", "```json\n", "# one\n# two\n"])("JSON under %j is refused for that", (remark) => {
  const file = `${remark}{"durations": [[0, 1], [1, 0]]}`;
  expect(faultOf(() => solveHere({ instance: { file } })).message).toContain("stands above the JSON");
});
