import { expect, test } from "vitest";
import { analyse } from "../../../src/study/analysis/analyse.js";
import { ERT_GOALS, ecdf, ert, expectedRunningTime, progress } from "../../../src/study/analysis/curves.js";
import { rankSetups } from "../../../src/study/analysis/ranking.js";
import { tally, testAllPairs } from "../../../src/study/analysis/significance.js";
import { byScale, measureRuns } from "../../../src/study/analysis/study.js";
import { conclusionsOf } from "../../../src/study/report/conclusions.js";
import { range } from "../../support/instances.js";

const effortAt = (ms) => ({
  elapsedMs: ms,
  normalizedTime: ms / 2,
  evaluations: 30 * ms,
  distanceEvaluations: 700 * ms,
});

/** `costs` maps the time of each improvement to its cost. */
function record(setup, endMs, costs, effortOf = effortAt) {
  const points = Object.entries(costs).map(([ms, cost]) => ({ cost, feasible: true, effort: effortOf(Number(ms)) }));
  return { setup, effort: effortOf(endMs), points };
}

const ten = { name: "ten", stopCount: 10, optimum: 200 };
const runs = measureRuns(ten, [
  record("A", 10, { 1: 300, 4: 220, 10: 200 }),
  record("A", 40, { 2: 260, 40: 200 }),
  record("A", 100, { 1: 400, 20: 210 }),
]);
const valueAt = ({ xs, ys }, time) => ys.get("A")[xs.findLastIndex((x) => x <= time)];

test("errors are relative to the optimum, FE to n, and DE to n squared", () => {
  expect(runs[0].steps[1]).toEqual({ error: 0.1, AT: 4, NT: 2, FE: 12, DE: 28 });
  expect(runs.map(({ endError }) => endError)).toEqual([0, 0, 0.05]);
});

test("the best tour found stands in for an optimum that is missing or beaten, and an infeasible one never does", () => {
  const records = [record("A", 9, { 1: 100 }), record("B", 9, { 1: 125 }), record("C", 9, { 1: 50 })];
  records[2].points[0].feasible = false;
  for (const optimum of [undefined, 110]) {
    expect(measureRuns({ ...ten, optimum }, records).map(({ endError }) => endError)).toEqual([0, 0.25, Infinity]);
  }
});

test("a setup without NT borrows the others' unit, and one without DE is not compared by it", () => {
  const plain = (ms) => ({ elapsedMs: ms, evaluations: ms });
  const both = measureRuns(ten, [record("A", 8, { 1: 300 }), record("auto", 8, { 6: 200 }, plain)]);
  expect(both[1].steps[0].NT).toBe(3);
  expect([...ecdf(both, 0, "DE").ys.keys()]).toEqual(["A"]);
});

test("the ECDF is the share of runs that have reached the goal", () => {
  expect([5, 15, 50, 100].map((ms) => valueAt(ecdf(runs, 0, "AT"), ms))).toEqual([0, 1 / 3, 2 / 3, 2 / 3]);
  expect([3, 5, 25, 50].map((ms) => valueAt(ecdf(runs, 0.1, "AT"), ms))).toEqual([0, 1 / 3, 2 / 3, 1]);
});

test("the ERT is all time spent over the successes, and its median over instances is drawn", () => {
  expect(expectedRunningTime(runs, 0, "AT")).toBe((10 + 40 + 100) / 2);
  expect(expectedRunningTime(runs, 0.1, "FE")).toBe((3 * (4 + 40 + 20)) / 3);
  const easy = measureRuns({ ...ten, name: "easy" }, [record("A", 1, { 1: 200 })]);
  const hopeless = measureRuns({ ...ten, name: "hopeless" }, [record("A", 9, { 1: 900 })]);
  expect(ert([...easy, ...hopeless, ...runs], "AT").ys.get("A")[ERT_GOALS.indexOf(0)]).toBe(75);
  expect(ert(hopeless, "AT").ys.get("A")[0]).toBe(Infinity);
});

test("progress is the median error, and instances are grouped by powers of two", () => {
  expect([0.9, 1.5, 3, 30, 100].map((ms) => valueAt(progress(runs, "AT"), ms))).toEqual([Infinity, 1, 0.5, 0.05, 0]);
  const sized = [63, 64, 127].flatMap((stopCount) => measureRuns({ ...ten, stopCount }, [record("A", 1, { 1: 200 })]));
  expect([...byScale(sized)].map(([scale, own]) => [scale, own.length])).toEqual([
    ["32 to 63 stops", 1],
    ["64 to 127 stops", 2],
  ]);
});

const apart = (setups, runCount) =>
  measureRuns(
    ten,
    setups.flatMap((setup, level) =>
      range(runCount).map((i) => record(setup, 50, { [1 + level]: 201 + 100 * level + i })),
    ),
  );

test("Bonferroni's correction shares the level of 0.02 among the pairs", () => {
  // Two samples of five that do not overlap have p = 0.0079: below 0.02, but not 0.02 / 3. Samples of six have 0.0022.
  expect(tally(testAllPairs(apart(["A", "B"], 5), "end error"), "A")).toEqual({ wins: 1, losses: 0 });
  expect(tally(testAllPairs(apart(["A", "B", "C"], 5), "end error"), "A")).toEqual({ wins: 0, losses: 0 });
  expect(tally(testAllPairs(apart(["A", "B", "C"], 6), "end error"), "B")).toEqual({ wins: 1, losses: 1 });
});

test("the global rank is the median of the ranks, leaving out comparisons that all tie", () => {
  const scores = [
    { A: 1, B: 2, C: 3 },
    { A: 1, B: 2, C: 2 },
    { A: 9, B: 1, C: 2 },
    { A: 0, B: 0, C: 0 },
  ];
  const ranking = rankSetups(
    ["C", "B", "A"],
    scores.map((own, i) => ({ title: `${i}`, scores: new Map(Object.entries(own)) })),
  );
  expect(ranking.map(({ setup, place, medianRank }) => [setup, place, medianRank])).toEqual([
    ["A", 1, 1],
    ["B", 2, 2],
    ["C", 3, 2.5],
  ]);
});

test("a setup that is sooner and better throughout is ranked first, and the conclusions say so", () => {
  const studied = apart(["good", "fair", "poor"], 6);
  const study = {
    budget: {},
    setups: ["poor", "good", "fair"],
    instances: [studied[0].instance],
    runs: studied,
    plannedRunCount: 20,
  };
  const analysis = analyse(study);
  expect(analysis.ranking.map(({ setup }) => setup)).toEqual(["good", "fair", "poor"]);
  const text = conclusionsOf(analysis).join(" ");
  for (const words of [
    "good did best over the whole course of a run, ahead of fair and poor.",
    "on average 1.75% over the optimum",
    "better than 2 of the 2",
    "18 of 20 runs",
  ]) {
    expect(text).toContain(words);
  }
});
