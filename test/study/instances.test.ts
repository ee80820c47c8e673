import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readInstance, readOptima } from "../../src/study/instances.js";
import { readSetups } from "../../src/study/setups.js";
import { shuffle } from "../../src/study/shuffle.js";
import { newFolder } from "../support/clean-up.js";
import { solveHere } from "../support/in-thread.js";
import { randomMatrix, randomStops, tsplibOf } from "../support/instances.js";
import { REQUESTS } from "../support/paper-run.js";

function saved(content) {
  const file = join(newFolder(), "saved.txt");
  writeFileSync(file, content);
  return file;
}

test.each([
  "name,n,best\nring,5,120.5\nstar,9,7\n",
  '\ufeffOur optima\r\n\r\n Optimum ; Instance \r\n120.5;"ring.tsp"\r\n;\r\n7 ; star\r\n;unknown\r\n',
  Buffer.from("\ufeffNAME\tBest known\nring\t120.5\nstar\t7", "utf16le"),
])("a table of optima is read as it was saved: %#", (content) => {
  expect(Object.fromEntries(readOptima(saved(content)))).toEqual({ ring: 120.5, star: 7 });
});

test.each([
  ["ring,120\n", "no line is a header"],
  ["name;best\nring;1,204\n", 'line 2: "1,204" is not a number'],
  ["name,best\nring,1,204\n", "line 2 has 3 cells, but the header has 2"],
  ["name,best\nring,1\nring,2\n", 'line 3: "ring" already has another cost'],
])("a doubtful table is refused: %j", (content, words) => {
  expect(() => readOptima(saved(content))).toThrow(words);
});

test("setups may be listed with commas, in any case, and paper stands for 34", () => {
  expect(readSetups(["lk,hma(2,4)-mns", "PACO", "LK"])).toEqual(["LK", "hMA(2,4)-MNS", "PACO(3,25)"]);
  expect(readSetups(["paper", "auto", "LK"])).toHaveLength(35);
});

test.each([
  ...Object.entries(REQUESTS).map(([kind, request]) => [kind, request(9, 1)]),
  [
    "a one-way matrix with null legs",
    { instance: { matrix: randomMatrix(9).map((row) => row.map((cost) => (cost < 150 ? null : cost / 8))) } },
  ],
  [
    "fixed edges and ends",
    {
      instance: { file: tsplibOf(randomStops(9)).replace("EOF", "FIXED_EDGES_SECTION\n1 2\n-1") },
      route: { start: 4, end: 6 },
    },
  ],
])("shuffling %s keeps the best cost", (_, request) => {
  const { instance, route, price } = shuffle(readInstance(saved(JSON.stringify(request))).problem, 3);
  const { order, cost } = solveHere({ instance, route });
  expect(cost).toBeCloseTo(solveHere(request).cost, 5);
  expect(price(order)).toMatchObject({ cost, violations: [] });
  expect([...price(order).order]).not.toEqual(order);
});
