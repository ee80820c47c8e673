import { describe, expect, test } from "vitest";
import { mannWhitney, median, ranksOf } from "../../../src/study/analysis/statistics.js";
import { permutations, range } from "../../support/instances.js";

test("the median of values that may be infinite", () => {
  expect([median([10, 2, 9]), median([4, 1, 3, 2]), median([1, 2, Infinity]), median([1, Infinity])]).toEqual([
    9,
    2.5,
    2,
    Infinity,
  ]);
});

test("equal values share the mean of their ranks", () => {
  expect(ranksOf([30, 10, 30, Infinity, 20, Infinity, 30])).toEqual([4, 1, 4, 6.5, 2, 6.5, 4]);
});

describe("the Mann-Whitney test", () => {
  test("five values all below five others are one of 2 in 252 such splits", () => {
    expect(mannWhitney([1, 2, 3, 4, 5], [6, 7, 8, 9, 10])).toEqual({ u: 0, p: 2 / 252 });
    expect(mannWhitney([6, 7, 8, 9, 10], [1, 2, 3, 4, 5])).toEqual({ u: 25, p: 2 / 252 });
  });

  test("five values against four, with U of 3 from its end", () => {
    // 1, 1, 2 and 3 of the 126 splits have a U of 0, 1, 2 and 3.
    expect(mannWhitney([19, 22, 16, 29, 24], [20, 11, 17, 12])).toEqual({ u: 17, p: (2 * 7) / 126 });
  });

  test("with ties, p is the share of all orders that are as extreme", () => {
    const values = [0, 0, 2, 0, 2, 5, Infinity];
    const uOf = (order) =>
      order
        .slice(0, 3)
        .flatMap((a) => order.slice(3).map((b) => (a === b ? 0.5 : Number(a > b))))
        .reduce((sum, win) => sum + win);
    const orders = [...permutations(values)];
    const extreme = orders.filter((order) => Math.abs(uOf(order) - 6) >= Math.abs(uOf(values) - 6));
    const { u, p } = mannWhitney(values.slice(0, 3), values.slice(3));
    expect(u).toBe(uOf(values));
    expect(p).toBeCloseTo(extreme.length / orders.length, 12);
  });

  test("large samples take the normal curve, corrected for continuity and ties", () => {
    // U has the mean 450 and the variance 30 x 30 x 61 / 12, so z is 449.5 / 67.64 = 6.6456.
    expect(
      mannWhitney(
        range(30),
        range(30).map((i) => i + 30),
      ).p / 3.0199e-11,
    ).toBeCloseTo(1, 3);
    // 15 zeros and 5 ones against the reverse: U is 100, and ties leave a variance of 400 / 12 x (41 - 15960 / 1560).
    const { u, p } = mannWhitney(
      range(20).map((i) => Number(i < 5)),
      range(20).map((i) => Number(i < 15)),
    );
    expect(u).toBe(100);
    expect(p).toBeCloseTo(0.00189, 5);
  });

  test("samples that are all alike do not differ", () => {
    expect(mannWhitney(range(30).fill(0), range(30).fill(0))).toEqual({ u: 450, p: 1 });
  });
});
