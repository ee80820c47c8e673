import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { solveHere } from "../../support/in-thread.js";
import { range } from "../../support/instances.js";

const CASES = new URL("../../cases/files/", import.meta.url);
const example = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url));

const samples = [
  ...readdirSync(CASES).map((name) => [name, readFileSync(new URL(name, CASES)), "evaluations=20"]),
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

test.each(samples)("%s, damaged, gives a tour or a named error", (_, bytes, query) => {
  const property = fc.property(fc.array(damage, { minLength: 1, maxLength: 3 }), (damages) => {
    let tour: ReturnType<typeof solveHere>;
    try {
      tour = solveHere(damages.reduce(damaged, bytes), { query });
    } catch (error) {
      if (error.fault === undefined) throw error;
      expect(error.fault.reason).toMatch(/^(BAD_|IMPOSSIBLE_ROUTE|TOO_LARGE)/);
      expect(error.fault.message).not.toMatch(/undefined|NaN|\[object/);
      return;
    }
    expect(tour.order.toSorted((one, other) => one - other)).toEqual(range(tour.stopCount));
    expect([tour.cost, ...tour.times].every(Number.isFinite)).toBe(true);
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
});
