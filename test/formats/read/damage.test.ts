import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { solveHere } from "../../support/in-thread.js";
import { range } from "../../support/instances.js";
import { partsOf, zipOf } from "../../support/workbooks.js";

const CASES = new URL("../../cases/files/", import.meta.url);
const example = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url));

const SAVED = new URL("../../cases/saved/", import.meta.url);
const saved = readFileSync(new URL("expected.jsonl", SAVED), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const RULES = `id;Coordinates;Time slot;Weight (kg);Pair;Type;Parking;Priority;Skip cost
Depot;50°06'N 8°36'E;;;;;;;
A;POINT(8.62 50.16);28.03.2026 23:00 - 29.03.2026 04:00;2,5;p;pickup;1 min;1;
B;50.18, 8.72;29/03/2026 01:00-05:00;2,5;p;drop-off;;2;
C;geo:50.11,8.78;after 23:30;3 kg;;;PT2M;;9000
`;

const samples = [
  ...readdirSync(CASES).map((name) => [name, readFileSync(new URL(name, CASES)), "evaluations=20"]),
  ...saved.map(({ file, query }) => [file, readFileSync(new URL(file, SAVED)), `${query}&evaluations=20`]),
  [
    "a table with rules",
    Buffer.from(RULES),
    "evaluations=20&speed=8&startTime=2026-03-28T22:00&capacity=9&timeZone=Europe/Vienna",
  ],
  ["a TSPTW matrix", Buffer.from("3\n0 1 2\n1 0 2\n2 1 0\n0 50\n3 9\n0 40\n"), ""],
  [
    "a route matrix",
    Buffer.from(
      '[{"destinationIndex":1,"duration":"5s"},{"originIndex":1,"duration":"6s"},{},{"originIndex":1,"destinationIndex":1}]',
    ),
    "",
  ],
  ["a KMZ", zipOf({ "doc.kml": readFileSync(new URL("places.kml", SAVED)) }), ""],
  ["a table with times", example("delivery-day/stops.csv"), "evaluations=20&speed=8&startTime=07:30"],
  ["a request with rules", example("delivery-day/midday.json"), ""],
  ["a matrix without labels", Buffer.from("0;3,5;8\n9;0;2\n5;inf;0\n"), ""],
  [
    "SOP",
    Buffer.from(
      "TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n4\n0 1 5 9\n-1 0 -1 5\n-1 1 0 1\n-1 -1 -1 0\nEOF\n",
    ),
    "",
  ],
];

const SPLINTERS = [
  '"',
  ",",
  ";",
  "\t",
  "\n",
  "\r",
  "\0",
  "-",
  ".",
  ":",
  "[",
  "]",
  "{",
  "}",
  "null",
  "1e999",
  "-1",
  "0",
  "9".repeat(400),
  "é",
  "lat",
  "EOF",
  "__proto__",
  "<",
  "&",
  "</c>",
  "2026-13-01",
];
const damage = fc.record({
  at: fc.nat(9999),
  cut: fc.oneof(fc.nat(3), fc.nat(40), fc.constant(Infinity)),
  put: fc.oneof(
    { arbitrary: fc.constantFrom("", ...SPLINTERS).map((text) => Buffer.from(text)), weight: 4 },
    { arbitrary: fc.uint8Array({ maxLength: 3 }), weight: 1 },
  ),
  repeats: fc.nat(30),
});

/** Replaces `cut` bytes with `put`. One time in three, it also repeats the bytes just before them. */
function damaged(bytes, { at, cut, put, repeats }) {
  const place = Math.floor((at / 10_000) * (bytes.length + 1));
  const again = bytes.subarray(repeats % 3 === 0 ? Math.max(0, place - repeats) : place, place);
  return Buffer.concat([bytes.subarray(0, place), again, put, bytes.subarray(Math.min(bytes.length, place + cut))]);
}

function expectTourOrNamedError(bytes, query) {
  let tour: ReturnType<typeof solveHere>;
  try {
    tour = solveHere(bytes, { query });
  } catch (error) {
    if (error.fault === undefined) throw error;
    expect(error.fault.reason).toMatch(/^(BAD_|IMPOSSIBLE_ROUTE|TOO_LARGE)/);
    expect(error.fault.message).not.toMatch(/(?<!")undefined|NaN|\[object/);
    return;
  }
  expect([...tour.order, ...tour.skipped].toSorted((one, other) => one - other)).toEqual(range(tour.stopCount));
  expect([tour.cost, ...tour.times].every(Number.isFinite)).toBe(true);
  expect(tour.warnings.join()).not.toMatch(/undefined|NaN|\[object/);
}

const damages = fc.array(damage, { minLength: 1, maxLength: 3 });
/** For a longer search by hand. */
const numRuns = Number(process.env.ROUNDSMAN_TEST_FUZZ_RUNS ?? 300);

test.each(samples)("%s, damaged, gives a tour or a named error", (_, bytes, query) => {
  const property = fc.property(damages, (some) => expectTourOrNamedError(some.reduce(damaged, bytes), query));
  fc.assert(property, { seed: 5, numRuns });
});

// Damage to the archive itself hardly gets past its checksums.
test.each([
  "_rels/.rels",
  "xl/workbook.xml",
  "xl/_rels/workbook.xml.rels",
  "xl/styles.xml",
  "xl/sharedStrings.xml",
  "xl/worksheets/sheet2.xml",
])("a workbook whose part %s is damaged gives a tour or a named error", (path) => {
  const parts = partsOf(readFileSync(new URL("../../cases/libreoffice.xlsx", import.meta.url)));
  const property = fc.property(damages, (some) =>
    expectTourOrNamedError(
      zipOf({ ...parts, [path]: some.reduce(damaged, parts[path]) }),
      "speed=10&startTime=08:00&evaluations=20",
    ),
  );
  fc.assert(property, { seed: 5, numRuns: numRuns / 2 });
});
